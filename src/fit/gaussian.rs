//! The Gaussian tail, on whose scale a waterfall is nearly straight.

use std::f64::consts::{PI, SQRT_2};

use statrs::function::erf::{erfc, erfc_inv};

/// `Q(z)`.
pub fn tail(z: f64) -> f64 {
    erfc(z / SQRT_2) / 2.0
}

/// `z = Q⁻¹(rate)`, kept finite.
pub fn z_score(rate: f64) -> f64 {
    SQRT_2 * erfc_inv(2.0 * rate.clamp(1e-305, 0.999))
}

pub fn density(z: f64) -> f64 {
    (-z * z / 2.0).exp() / (2.0 * PI).sqrt()
}
