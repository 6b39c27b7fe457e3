//! What a column can hold.

/// The meaning of a column. Those of one kind stand together, and each displays as it is spelled in `--column`.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    strum::Display,
    strum::EnumString,
    strum::VariantArray
)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Role {
    P,
    Ebn0,
    Esn0,
    /// A signal-to-noise ratio that does not say which.
    Snr,
    Ber,
    BerLow,
    BerHigh,
    /// Half the width of an interval.
    BerMargin,
    Fer,
    FerLow,
    FerHigh,
    FerMargin,
    Frames,
    Bits,
    FrameErrors,
    BitErrors,
    /// Tells curves apart.
    Label,
    Code,
    CodeRate,
    Method,
    Decoder,
    Channel,
    /// A setting, such as the number of iterations, that tells curves apart.
    Setting,
    Ignore,
}

/// The part of an interval that a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Low,
    High,
    Margin,
}

impl Role {
    /// Whether it says how good the channel is.
    pub fn is_quality(self) -> bool {
        matches!(self, Self::P | Self::Ebn0 | Self::Esn0 | Self::Snr)
    }

    pub fn is_result(self) -> bool {
        matches!(self, Self::Ber | Self::Fer | Self::BitErrors | Self::FrameErrors)
    }

    pub fn is_rate(self) -> bool {
        matches!(self, Self::Ber | Self::Fer)
    }

    pub fn is_rate_or_limit(self) -> bool {
        (Self::Ber..=Self::FerMargin).contains(&self)
    }

    pub fn is_count(self) -> bool {
        (Self::Frames..=Self::BitErrors).contains(&self)
    }

    pub fn is_text(self) -> bool {
        (Self::Label..=Self::Setting).contains(&self)
    }

    /// Whether a user can give it to a column.
    pub fn is_assignable(self) -> bool {
        self != Self::Snr && !(Self::Code..=Self::Setting).contains(&self)
    }

    /// The role of a limit on this rate.
    pub fn limit(self, limit: Limit) -> Self {
        let (ber, fer) = match limit {
            Limit::Low => (Self::BerLow, Self::FerLow),
            Limit::High => (Self::BerHigh, Self::FerHigh),
            Limit::Margin => (Self::BerMargin, Self::FerMargin),
        };
        if self == Self::Ber { ber } else { fer }
    }
}
