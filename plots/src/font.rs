//! The built-in DejaVu Sans: its widths, and subsets of it to embed in SVG. No system font is ever read.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use subsetter::GlyphRemapper;
use ttf_parser::{Face, RawFace, Tag};

pub(crate) const FAMILY: &str = "DejaVu Sans";

static UPRIGHT: LazyLock<Face<'static>> = LazyLock::new(|| face(dejavu::sans::regular()));

fn face(data: &[u8]) -> Face<'_> {
    Face::parse(data, 0).expect("the built-in font is valid")
}

pub(crate) fn has(c: char) -> bool {
    UPRIGHT.glyph_index(c).is_some()
}

/// The width of `text` at font size 1. The oblique face has the same widths, and kerning only narrows them.
pub(crate) fn width(text: &str) -> f64 {
    let advance = |c| Some(f64::from(UPRIGHT.glyph_hor_advance(UPRIGHT.glyph_index(c)?)?));
    let em = f64::from(UPRIGHT.units_per_em());
    text.chars().map(|c| advance(c).unwrap_or(em)).sum::<f64>() / em
}

/// A TrueType font with only these characters.
///
/// `subsetter` serves PDF and so drops the character map and the OS/2 table. Browsers need both back.
pub(crate) fn subset(data: &[u8], characters: &BTreeSet<char>) -> Vec<u8> {
    let whole = face(data);
    let mut remapper = GlyphRemapper::new();
    let glyphs: Vec<(char, u16)> =
        characters.iter().filter_map(|&c| Some((c, remapper.remap(whole.glyph_index(c)?.0)))).collect();
    let outlines = subsetter::subset(data, 0, &remapper).expect("the built-in font can be subset");
    let outlines = RawFace::parse(&outlines, 0).expect("a subset is a font");
    let map = character_map(&glyphs);
    let os2 = Tag::from_bytes(b"OS/2");
    let mut tables = vec![(Tag::from_bytes(b"cmap"), map.as_slice())];
    tables.extend(whole.raw_face().table(os2).map(|table| (os2, table)));
    tables.extend(outlines.table_records.into_iter().filter_map(|r| Some((r.tag, outlines.table(r.tag)?))));
    tables.sort();
    assemble(&tables)
}

/// A `cmap` table with one subtable of format 12 (Windows, full Unicode).
fn character_map(glyphs: &[(char, u16)]) -> Vec<u8> {
    let groups = glyphs.len() as u32;
    let header = [1, 3 << 16 | 10, 12, 12 << 16, 16 + 12 * groups, 0, groups];
    let body = glyphs.iter().flat_map(|&(c, glyph)| [c.into(), c.into(), glyph.into()]);
    header.into_iter().chain(body).flat_map(u32::to_be_bytes).collect()
}

/// The table directory of the OpenType specification, followed by the tables.
fn assemble(tables: &[(Tag, &[u8])]) -> Vec<u8> {
    let count = tables.len() as u16;
    let search_range = 16 << count.ilog2();
    let header = [1, 0, count, search_range, count.ilog2() as u16, 16 * count - search_range];
    let mut directory: Vec<u8> = header.into_iter().flat_map(u16::to_be_bytes).collect();
    let mut body = Vec::new();
    for (tag, table) in tables {
        let start = body.len();
        body.extend_from_slice(table);
        body.resize(body.len().next_multiple_of(4), 0);
        let (words, _) = body[start..].as_chunks::<4>();
        let checksum = words.iter().fold(0u32, |sum, &word| sum.wrapping_add(u32::from_be_bytes(word)));
        let offset = 12 + 16 * tables.len() + start;
        directory.extend([tag.0, checksum, offset as u32, table.len() as u32].map(u32::to_be_bytes).concat());
    }
    [directory, body].concat()
}
