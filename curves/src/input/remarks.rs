//! What the user is told about a file that was read.

/// The most items that one message lists.
const LISTED: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// Points that are left out, guesses, and contradictions.
    pub warnings: Vec<String>,
    /// What else is not used, and how a convention was read.
    pub notes: Vec<String>,
    /// Why a part that may hold the results was not read. If no curve is found, that is the cause.
    pub cause: Option<String>,
}

impl Remarks {
    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    pub fn left_out(&mut self, cause: String) {
        self.warn(format!("left out: {cause}"));
        self.cause.get_or_insert(cause);
    }

    /// Two places hold points of one curve at one channel quality.
    pub fn repeat(&mut self, later: &str, earlier: &str) {
        self.warn(format!(
            "{later} is at the channel quality of {earlier}, and nothing tells them apart, so both are points of one curve"
        ));
    }

    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Names the columns, fields or variables that play no part.
    pub fn unused(&mut self, names: &[String]) {
        if !names.is_empty() {
            self.note(format!("not used: {}", list(names)));
        }
    }

    /// Takes over the remarks on one part of a file.
    pub fn absorb(&mut self, part: Self, prefix: &str) {
        self.warnings.extend(part.warnings.into_iter().map(|warning| format!("{prefix}{warning}")));
        part.notes.into_iter().for_each(|note| self.note(format!("{prefix}{note}")));
    }
}

/// The first items, and how many more there are.
pub fn list(items: &[String]) -> String {
    let first = items[..items.len().min(LISTED)].join(", ");
    if items.len() > LISTED { format!("{first} and {} more", items.len() - LISTED) } else { first }
}
