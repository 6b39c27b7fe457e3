//! The words of a name.

/// The runs of letters and digits.
pub fn words(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// A name in lower case, without anything but letters and digits.
pub fn compact(name: &str) -> String {
    words(name).concat().to_lowercase()
}

/// Whether a word is in a list of words in lower case.
pub fn among(list: &str, word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    !word.is_empty() && list.contains(&word) && list.split(' ').any(|known| known == word)
}

/// Whether any word of a name is in the list.
pub fn mentions(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| among(list, word))
}

/// What goes with the first list that holds the word.
pub fn look_up<T: Copy>(table: &[(T, &str)], word: &str) -> Option<T> {
    table.iter().find(|(_, list)| among(list, word)).map(|&(found, _)| found)
}
