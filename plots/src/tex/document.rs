//! What surrounds a picture.

use crate::style::LEADING;

/// Chooses between a character and what pdfLaTeX prints for it. Only the Unicode engines have `\Umathcode`.
const CHARACTER: &str = r"\ifdefined\Umathcode\def\errfloorchar#1#2{#1}\else\protected\def\errfloorchar#1#2{{#2}}\fi
";

/// What must be defined before some LaTeX that holds [escaped text](super::latex_text).
pub fn latex_definitions(latex: &str) -> &'static str {
    if latex.contains(r"\errfloorchar") { CHARACTER } else { "" }
}

/// Wraps a picture so that the one file both compiles alone and can be `\input`.
///
/// LaTeX makes `\@nodocument` mean `\relax` once a document has begun, which tells the two cases apart.
/// `fix-cm` gives the default font every size, and a small installation has no `standalone`.
pub(super) fn document(picture: &str) -> String {
    let character = latex_definitions(picture);
    format!(
        r"% Written by errfloor. Compile this file alone, or \input it into a document that loads pgfplots.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\errfloorbegin{{}}\def\errfloorend{{}}%
\else
  \def\errfloorbegin{{\RequirePackage{{fix-cm}}%
    \IfFileExists{{standalone.cls}}{{\documentclass[tikz,border=1pt]{{standalone}}}}{{\documentclass{{article}}\pagestyle{{empty}}}}%
    \usepackage{{pgfplots}}\begin{{document}}}}%
  \def\errfloorend{{\end{{document}}}}%
\fi
\errfloorbegin
{character}{picture}\end{{tikzpicture}}%
\errfloorend
"
    )
}

pub(super) fn font(size: f64) -> String {
    format!(r"\fontsize{{{size}}}{{{:.1}}}\selectfont", LEADING * size)
}
