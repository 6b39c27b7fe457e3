//! Turns text into LaTeX that prints it as it is, with no package and in any font encoding.

use crate::text::{Setting, Text};

/// The Greek letters from α and from Α, in the order of Unicode. LaTeX has no name for those that look Latin.
const GREEK: [&str; 2] = [
    r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega",
    r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega",
];

/// Each entry is a character followed by its spelling in math mode. The dollar is here because in text LaTeX
/// takes it from a font that many installations have only as a bitmap.
const MATH: &str = "$\\$ {\\lbrace }\\rbrace \\\\backslash << >> || −- ·\\cdot ⋅\\cdot ∙\\cdot •\\bullet ×\\times ÷\\div \
    ±\\pm ∓\\mp ≤\\leq ⩽\\leq ≥\\geq ⩾\\geq ≪\\ll ≫\\gg ≈\\approx ≃\\simeq ≅\\cong ∼\\sim ≠\\neq ≡\\equiv ∝\\propto \
    ∞\\infty →\\rightarrow ←\\leftarrow ↔\\leftrightarrow ↑\\uparrow ↓\\downarrow ⇒\\Rightarrow ⇐\\Leftarrow \
    ⇔\\Leftrightarrow ↦\\mapsto µ\\mu ϵ\\epsilon ϑ\\vartheta ϕ\\phi ϖ\\varpi ϱ\\varrho \u{2126}\\Omega ∆\\Delta ℓ\\ell \
    ℏ\\hbar ∂\\partial ∇\\nabla √\\surd ∑\\Sigma ∏\\Pi ∫\\smallint ∈\\in ∉\\notin ⊂\\subset ⊃\\supset ⊆\\subseteq \
    ⊇\\supseteq ∩\\cap ∪\\cup ∅\\emptyset ∀\\forall ∃\\exists ¬\\neg ∧\\wedge ∨\\vee ⊕\\oplus ⊗\\otimes ⊙\\odot ∘\\circ \
    ∗\\ast ⋆\\star ⊥\\perp ∥\\parallel ∣\\mid ⌊\\lfloor ⌋\\rfloor ⌈\\lceil ⌉\\rceil ⟨\\langle ⟩\\rangle ⋯\\cdots \
    °{}^\\circ ′{}' ″{}'' †\\dagger ‡\\ddagger §\\mathsection ¶\\mathparagraph ∕/ ⁄/ ½\\frac12 ¼\\frac14 \
    ¾\\frac34 ⅓\\frac13 ⅔\\frac23 ⅛\\frac18 𝔽\\mathbf{F} ℕ\\mathbf{N} ℤ\\mathbf{Z} ℝ\\mathbf{R} ℂ\\mathbf{C}";

/// Raised and lowered characters, and the plain ones that they stand for.
const SCRIPTS: [(&str, &str, &str); 2] = [
    ("textsuperscript", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵗᵏᵐ", "0123456789+−=()niTtkm"),
    ("textsubscript", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ", "0123456789+−=()aeoxhklmnpstijruv"),
];

/// What LaTeX's default encoding lacks and its T1 encoding has.
const T1_ONLY: &str = "ÐðÞþĄąĘęĐđĮįŲųŊŋ«»‹›„‚";
/// Latin letters that neither encoding has.
const UNSET_LATIN: &str = "ĦħĸĿŀŉŦŧſ";
/// What LaTeX's default encoding has outside ASCII and the Latin letters.
const PUNCTUATION: &str = "¡¿£–—‘’“”…ȘșȚț";

/// LaTeX that prints this text as it is.
pub fn latex_text(plain: &str) -> String {
    text(&plain.into())
}

pub(super) fn text(text: &Text) -> String {
    let run = |(setting, run): &(Setting, String)| {
        let run: String = run.chars().map(|c| spelling(c).unwrap_or_else(|| by_engine(c, "?"))).collect();
        match setting {
            Setting::Upright => run.replace("--", "-{}-").replace("--", "-{}-"),
            Setting::Italic => format!(r"\textit{{{run}}}"),
            Setting::Subscript => format!(r"\textsubscript{{{run}}}"),
            Setting::Superscript => format!(r"\textsuperscript{{{run}}}"),
        }
    };
    text.runs.iter().map(run).collect()
}

/// Several lines, for a node that has an `align` option.
pub(super) fn lines(lines: &[Text]) -> String {
    // The braces keep a leading `[` or `*` from being read as an argument of `\\`.
    lines.iter().map(|line| format!("{{{}}}", text(line))).collect::<Vec<_>>().join(r"\\")
}

/// Whether pdfLaTeX prints this character.
pub(crate) fn is_typeset(c: char) -> bool {
    spelling(c).is_some()
}

/// The character itself in an engine that knows Unicode, and `otherwise` in pdfLaTeX.
fn by_engine(c: char, otherwise: &str) -> String {
    format!(r"\errfloorchar{{{c}}}{{{otherwise}}}")
}

fn spelling(c: char) -> Option<String> {
    for (command, small, plain) in SCRIPTS {
        if let Some((_, plain)) = small.chars().zip(plain.chars()).find(|&(small, _)| small == c) {
            return Some(format!("\\{command}{{{}}}", spelling(plain)?));
        }
    }
    if let Some(symbol) = MATH.split(' ').find_map(|entry| entry.strip_prefix(c)) {
        return Some(format!("${symbol}$"));
    }
    let greek = |case: usize, first: char| {
        GREEK[case].split(' ').nth(c as usize - first as usize).map(|letter| format!("${letter}$"))
    };
    Some(match c {
        '#' | '%' | '&' | '_' => format!("\\{c}"),
        '^' | '~' => format!("\\{c}{{}}"),
        '"' => r"\texttt{\char34}".to_owned(),
        '`' => "{}`".to_owned(),
        '‐' | '‑' => "-".to_owned(),
        '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{feff}' => String::new(),
        'α'..='ω' => greek(0, 'α')?,
        'Α'..='Ω' => greek(1, 'Α')?,
        _ if c.is_whitespace() => " ".to_owned(),
        _ if T1_ONLY.contains(c) => by_engine(c, &format!(r"\fontencoding{{T1}}\selectfont {c}")),
        _ if UNSET_LATIN.contains(c) => return None,
        ' '..='~' | 'À'..='ž' => c.to_string(),
        _ if PUNCTUATION.contains(c) => c.to_string(),
        _ => return None,
    })
}
