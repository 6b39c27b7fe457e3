//! Uses the library as another program would: through its public interface, with or without the feature `cli`.

mod calls;
mod compare;
mod imports;
mod own;
mod proofs;
mod python_keywords;
mod regrouping;
mod released;
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "../interface/0.1.1/program.rs"]
mod released_0_1_1;
mod twins;
