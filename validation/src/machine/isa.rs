//! Runs a hot loop with the best vector instructions that the processor has.
//!
//! The loops are plain Rust, compiled once for each instruction set. They use only integer and
//! IEEE arithmetic without fused operations, so every set gives the same bits.

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa(Extension);

#[derive(Clone, Copy, Debug)]
enum Extension {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Isa {
    /// Every usable set, the best last.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let extended = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt");
            let avx512 = avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl");
            [avx2.then_some(Extension::Avx2), avx512.then_some(Extension::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let extended: [Option<Extension>; 0] = [];
        std::iter::once(Extension::Baseline).chain(extended.into_iter().flatten()).map(Self)
    }

    /// The fastest usable set.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self(Extension::Baseline))
    }

    /// Whether it includes AVX2.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn has_avx2(self) -> bool {
        !matches!(self.0, Extension::Baseline)
    }

    /// Whether one register holds eight numbers of 64 bits.
    pub fn is_wide(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return matches!(self.0, Extension::Avx512);
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Runs `work`. Mark it and what it calls `#[inline(always)]`, or it stays baseline code.
    #[inline(always)]
    #[allow(unsafe_code, reason = "the only way to enter code compiled for instructions found at run time")]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            Extension::Baseline => work(),
            // SAFETY: only `available` makes an `Isa`, after detecting every feature that the function enables.
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2 => unsafe { with_avx2(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512 => unsafe { with_avx512(work) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl")]
pub(super) fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}
