//! The lines of a file of cases.

use std::fmt;

use errfloor::{Code, Decoder, Decoding, Post};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::Result;

/// A code, a decoder and a target.
#[derive(Deserialize)]
pub struct Case {
    code: String,
    decoder: Option<Decoder>,
    post: Option<Post>,
    iterations: Option<String>,
    window: Option<usize>,
    target_ber: Option<f64>,
}

impl Case {
    pub fn code(&self) -> Result<Code> {
        Ok(self.code.parse()?)
    }

    pub fn target_ber(&self) -> f64 {
        self.target_ber.unwrap_or(1e-15)
    }

    pub fn decoding(&self) -> Result<Decoding> {
        let mut decoding = Decoding::default();
        (decoding.decoder, decoding.post) = (self.decoder.unwrap_or_default(), self.post.unwrap_or_default());
        decoding.iterations = self.iterations.as_deref().map_or(Ok(decoding.iterations), str::parse)?;
        decoding.window = self.window;
        Ok(decoding)
    }
}

/// The code, and the settings that are not the default.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = [
            self.decoder.map(|decoder| decoder.to_string()),
            self.post.map(|post| post.to_string()),
            self.iterations.as_ref().map(|iterations| {
                format!("{iterations} iteration{}", if iterations == "1" { "" } else { "s" })
            }),
            self.window.map(|window| format!("window {window}")),
            self.target_ber.map(|ber| format!("at {ber:e}")),
        ];
        write!(f, "`{}`", self.code)?;
        settings.into_iter().flatten().try_for_each(|setting| write!(f, ", {setting}"))
    }
}

/// Some columns of the lines that hold all the words.
pub fn with<T: DeserializeOwned>(file: &str, words: &[String]) -> Result<Vec<T>> {
    let lines = file.lines().enumerate();
    let kept = lines.filter(|(index, line)| *index == 0 || words.iter().all(|word| line.contains(word)));
    let text = kept.map(|(_, line)| line).collect::<Vec<_>>().join("\n");
    Ok(csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<csv::Result<_>>()?)
}
