//! Reed-Solomon codes, and the decoders and post-processing of Blomqvist's paper.

use errfloor_codes::{Code, Iterations, Side, Symbol};

use super::settings::{Decoder, Decoding, Post};
use super::*;
use crate::channel::Symmetric;
use crate::frame::SymbolError;
use crate::machine::Implementation;
use crate::machine::random::Rng;

fn columns_first(decoder: Decoder, post: Post) -> Decoding {
    Decoding {
        decoder,
        post,
        iterations: Iterations::Unlimited,
        first: Some(Side::Column),
        ..Default::default()
    }
}

fn fast(code: &Code, decoder: Decoder, post: Post) -> FrameByFrame {
    FrameByFrame::new(code, &columns_first(decoder, post), Implementation::fast()).unwrap()
}

fn frames(code: &Code, p: f64, count: usize) -> Vec<Vec<SymbolError>> {
    let mut rng = Rng::new(&[24]);
    let cells = code.layout().frame_symbols() as u32;
    let frame = |_| {
        let mut errors = Vec::new();
        Symmetric::q_ary(p, code.symbol_bits()).draw(&mut rng, 0..cells, &mut errors);
        errors
    };
    (0..count).map(frame).collect()
}

/// Every combination of decoder and post-processing that the code allows, under two schedules.
fn variants(code: &Code) -> Vec<Decoding> {
    let mut all = Vec::new();
    for decoder in [Decoder::Ibdd, Decoder::Genie, Decoder::Gmd, Decoder::Gd, Decoder::GmdFirst] {
        for post in Post::NAMES.iter().map(|name| name.parse().unwrap()) {
            let iterations = Iterations::Limited(2);
            all.push(Decoding {
                decoder,
                post,
                iterations,
                reduced_iterations: Some(1),
                ..Default::default()
            });
            let first = (!code.layout().is_chain()).then_some(Side::Column);
            all.push(Decoding { first, ..columns_first(decoder, post) });
        }
    }
    all.retain(|decoding| decoding.resolve(code).is_ok());
    all
}

#[test]
fn the_fast_path_matches_the_plain_one_frame_by_frame() {
    for (name, p) in [
        ("product:rs-7-5-q8+rs-6-2-q8", 0.3),
        ("product:ers-8-3-q8+ers-7-4-q8", 0.33),
        ("product:rs-12-6-q16", 0.42),
        ("product:rs-70-66-q128+rs-5-3-q128", 0.13),
        ("half-product:ers-12-7-q16", 0.3),
        ("staircase:rs-14-10-q16", 0.24),
        ("product:bch-15-7+ebch-16-11", 0.16),
    ] {
        let code: Code = name.parse().unwrap();
        let frames = frames(&code, p, 40);
        let mut failures = 0;
        let mut total = 0;
        for decoding in variants(&code) {
            let [mut fast, mut plain] = [Implementation::fast(), Implementation::Plain]
                .map(|implementation| FrameByFrame::new(&code, &decoding, implementation).unwrap());
            for errors in &frames {
                let residual = fast.step(errors);
                assert_eq!(residual, plain.step(errors), "{code}, {decoding}");
                failures += usize::from(!residual.is_empty());
                total += 1;
            }
        }
        assert!(
            failures > total / 50 && failures < total * 9 / 10,
            "{code}: {failures} of {total} is no test"
        );
    }
}

/// A pattern with the largest `w_D` that `2·w_D < d·d′` allows, crowded into few rows so that it is hard.
/// A column that has `d` errors may have any number more.
fn within_guarantee(code: &Code, rng: &mut Rng) -> Vec<SymbolError> {
    let [row, column] = [0, 1].map(|side| &code.layout().positions()[side].component);
    let mut left = (row.d() * column.d() - 1) / 2;
    let mut errors = Vec::new();
    let mut columns: Vec<usize> = (0..row.n()).collect();
    for &index in rng.choose(&mut columns, row.n()) {
        let counted = left.min(1 + rng.below(column.d()));
        left -= counted;
        let height = column.d() + rng.below(column.n() - column.d() + 1);
        let mut rows: Vec<usize> = (0..height).collect();
        for &at in rng.choose(&mut rows, if counted == column.d() { height } else { counted }) {
            let value = 1 + rng.below((1 << code.symbol_bits()) - 1) as Symbol;
            errors.push(SymbolError { cell: (at * row.n() + index) as u32, value });
        }
    }
    errors
}

const SMALL_PRODUCTS: [&str; 7] = [
    "product:rs-7-5-q8+rs-7-3-q8",
    "product:rs-7-3-q8+rs-7-5-q8",
    "product:ers-8-5-q8+ers-8-3-q8",
    "product:rs-15-9-q16+rs-15-7-q16",
    "product:ers-4-1-q4",
    "product:bch-15-7",
    "product:ebch-16-5+ebch-16-11",
];

#[test]
fn gmd_corrects_half_the_distance_within_its_number_of_trials() {
    let mut rng = Rng::new(&[25]);
    for code in SMALL_PRODUCTS.map(|name| name.parse::<Code>().unwrap()) {
        let [row, column] = [0, 1].map(|side| &code.layout().positions()[side].component);
        let most_row_decodings = column.n() + row.d().min(column.d()).div_ceil(2) - 1;
        let mut decoders =
            [Decoder::Gmd, Decoder::Gd, Decoder::GmdFirst].map(|decoder| fast(&code, decoder, Post::None));
        let mut most_seen = 0;
        for _ in 0..4000 {
            let errors = within_guarantee(&code, &mut rng);
            for decoder in &mut decoders {
                assert_eq!(decoder.step(&errors), [], "{code} {errors:?}");
            }
            let is_hit = |index: &usize| errors.iter().any(|error| error.cell as usize % row.n() == *index);
            let column_decodings = (0..row.n()).filter(is_hit).count();
            most_seen = most_seen.max(decoders[0].take_work().decodings as usize - column_decodings);
        }
        assert!((column.n()..=most_row_decodings).contains(&most_seen), "{code}: {most_seen} row decodings");
    }
}

#[test]
fn gd_decodes_whatever_gmd_decodes_and_a_failure_of_gmd_changes_nothing() {
    let mut both = 0;
    let mut only_gd = 0;
    for code in SMALL_PRODUCTS.map(|name| name.parse::<Code>().unwrap()) {
        let [mut gmd, mut gd] = [Decoder::Gmd, Decoder::Gd].map(|decoder| fast(&code, decoder, Post::None));
        let [mut first, mut iterative] =
            [Decoder::GmdFirst, Decoder::Ibdd].map(|decoder| fast(&code, decoder, Post::Gd));
        for errors in [0.05, 0.15, 0.4].into_iter().flat_map(|p| frames(&code, p, 1000)) {
            let by_gmd = gmd.step(&errors);
            let by_gd = gd.step(&errors);
            if by_gmd == errors && !errors.is_empty() {
                only_gd += usize::from(by_gd.is_empty());
                let by_first = first.step(&errors);
                assert!(by_first == iterative.step(&errors), "{code} {errors:?}");
            } else {
                both += usize::from(by_gmd.is_empty());
                assert_eq!((by_gd, first.step(&errors)), (by_gmd, by_gmd), "{code} {errors:?}");
            }
        }
    }
    assert!(both > 1000 && only_gd > 1000, "{both} and {only_gd} are no test");
}

/// A full block of errors in the corner of a product code whose rows have this length.
fn block(length: u32, rows: u32, columns: u32, value: impl Fn(u32, u32) -> Symbol) -> Vec<SymbolError> {
    let cells = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
    cells
        .map(|(row, column)| SymbolError { cell: row * length + column, value: value(row, column) })
        .collect()
}

#[test]
fn erasures_resolve_a_stall_pattern_that_is_narrower_than_the_distance() {
    for (name, length) in [("product:ers-32-27-q32", 32), ("product:ebch-32-21", 32)] {
        let code: Code = name.parse().unwrap();
        for post in [Post::Erase, Post::Kreshchuk, Post::Emmadi, Post::Gd] {
            let mut decoder = fast(&code, Decoder::Genie, post);
            for (rows, columns, is_resolved) in [(3, 3, true), (5, 5, true), (6, 6, false), (2, 2, true)] {
                assert_eq!(
                    decoder.step(&block(length, rows, columns, |_, _| 1)).is_empty(),
                    is_resolved,
                    "{code} {post}"
                );
            }
            assert_eq!(decoder.take_work().post_processed, 3, "{code} {post}");
        }
    }
}

#[test]
fn the_symbol_flip_takes_the_bits_that_either_parity_symbol_shows() {
    let code: Code = "product:ers-32-27-q32".parse().unwrap();
    let decoding = Decoding { post: Post::Flip, post_iterations: Some(0), ..Default::default() };
    let mut decoder = FrameByFrame::new(&code, &decoding, Implementation::Plain).unwrap();
    let errors = [[1, 2, 3], [4, 1, 1], [5, 1, 8]];
    // The rows sum to 0, 4 and 12, and the columns to 0, 2 and 10.
    let flips = [[31, 2, 10], [4, 6, 14], [12, 14, 14]];
    let mut expected =
        block(32, 3, 3, |row, at| errors[row as usize][at as usize] ^ flips[row as usize][at as usize]);
    expected.retain(|error| error.value != 0);
    assert_eq!(decoder.step(&block(32, 3, 3, |row, at| errors[row as usize][at as usize])), expected);
}

/// In a cycle the columns undo what the rows do, so every further iteration is more work.
#[test]
fn unlimited_iterations_end_when_miscorrections_cycle() {
    let code: Code = "product:rs-7-5-q8".parse().unwrap();
    let mut decoders =
        [Iterations::Limited(100), Iterations::Limited(200), Iterations::Unlimited].map(|iterations| {
            FrameByFrame::new(&code, &Decoding { iterations, ..Default::default() }, Implementation::fast())
                .unwrap()
        });
    let mut cycles = 0;
    for errors in frames(&code, 0.25, 500) {
        let [early, late, unlimited] = decoders
            .each_mut()
            .map(|decoder| (decoder.step(&errors).to_vec(), decoder.take_work().decodings));
        assert_eq!(unlimited.0, late.0);
        if late.1 > early.1 {
            cycles += 1;
            assert!(unlimited.1 < early.1);
        }
    }
    assert!(cycles > 10, "{cycles} cycles are no test");
}
