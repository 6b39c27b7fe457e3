//! The spellings of named choices, in flags, files and messages.

/// Gives an enum that derives `strum::VariantNames` its list of spellings, and the refusal of any other text.
///
/// The enum names the refusal by `#[strum(parse_err_ty = Error, parse_err_fn = Name::unknown)]`.
#[macro_export]
macro_rules! spellings {
    ($name:ident, $error:ident) => {
        $crate::spellings!($name, $error, "is unknown");
    };
    ($name:ident, $error:ident, $fault:literal) => {
        $crate::spellings!($name, $error, $fault, except []);
    };
    // The excepted spellings are no choices for users.
    ($name:ident, $error:ident, $fault:literal, except $unlisted:expr) => {
        impl $name {
            /// The spelling of every choice.
            pub const NAMES: &[&str] = {
                const ALL: &[&str] = <$name as strum::VariantNames>::VARIANTS;
                const UNLISTED: &[&str] = &$unlisted;
                &$crate::spelling::without::<{ ALL.len() - UNLISTED.len() }>(ALL, UNLISTED)
            };

            fn unknown(text: &str) -> $error {
                $error::Invalid(format!("{text:?} {}; use one of {}", $fault, Self::NAMES.join(", ")))
            }
        }
    };
}

/// The `N` names that are not `unlisted`, in order. An unlisted name that is not among them fails to compile.
pub const fn without<const N: usize>(names: &[&'static str], unlisted: &[&str]) -> [&'static str; N] {
    let mut listed = [""; N];
    let mut count = 0;
    let mut rest = names;
    while let [name, later @ ..] = rest {
        if !is_among(name, unlisted) {
            listed[count] = name;
            count += 1;
        }
        rest = later;
    }
    listed
}

const fn is_among(name: &str, names: &[&str]) -> bool {
    match names {
        [first, rest @ ..] => first.eq_ignore_ascii_case(name) || is_among(name, rest),
        [] => false,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_left_out_wherever_it_stands() {
        assert_eq!(super::without(&["ibdd", "own", "chase"], &["own"]), ["ibdd", "chase"]);
    }
}
