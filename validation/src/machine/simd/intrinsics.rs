//! What the implementations in AVX2 and AVX-512 share. Each calls its vector `Register`.

/// The order of 16 bytes that puts their even lanes before their odd ones.
pub(super) const UNZIP: [u8; 16] = [0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15];

/// Methods that are one instruction.
macro_rules! instructions {
    ($($name:ident: $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $name:ident: $intrinsic:ident;)*) => {$(
        impl $trait for Register {
            type Output = Self;
            instructions!($name: $intrinsic;);
        }
    )*};
}

pub(super) use {instructions, operators};
