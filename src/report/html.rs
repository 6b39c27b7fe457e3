//! The elements of a report in a notebook.

/// An element that holds plain text.
pub fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escaped(text))
}

/// Words go to the left, and numbers to the right.
pub fn cell(text: &str, is_heading: bool, is_words: bool) -> String {
    let tag = if is_heading { "th" } else { "td" };
    let side = if is_words { "left" } else { "right" };
    format!("<{tag} style=\"text-align:{side}\">{}</{tag}>", escaped(text))
}

/// A table of rows, each given as its cells.
pub fn table(title: Option<&str>, rows: impl IntoIterator<Item = String>) -> String {
    let caption = title.map(|title| element("caption", title)).unwrap_or_default();
    let rows: String = rows.into_iter().map(|cells| format!("<tr>{cells}</tr>\n")).collect();
    format!("<table>{caption}\n{rows}</table>")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
