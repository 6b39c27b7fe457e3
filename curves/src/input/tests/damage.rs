//! Whatever is done to a file, the readers give valid points or a message. `PROPTEST_CASES` makes this a long run.

use errfloor_analysis::LogReal;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::forms::forms;
use super::sources::{OF_ONE, OF_TWO};
use super::{binary, parse, tables};
use crate::input::options::Hints;

const PIECES: &str = r#"[-0-9.,;:=|e"'#%<^±*/x() \t\r\n\[\]{}\\]{0,4}|\PC{1,3}|ber|p|e999999999|10\^|NaN|\.\.\.|\n\n\n|total|ci|1e-6\)"#;

fn check(bytes: &[u8]) -> Result<(), TestCaseError> {
    let Ok((series, _)) = parse(bytes, &Hints { frame_bits: Some(1000), ..Hints::default() }) else {
        return Ok(());
    };
    for point in series.iter().flat_map(|series| &series.curve.points) {
        prop_assert!(
            point.p.is_some_and(|p| p > 0.0 && p <= 0.5) || point.ebn0_db.is_some_and(f64::is_finite)
        );
        let rates = [point.ber, point.fer].into_iter().flat_map(|rate| [rate.value, rate.low, rate.high]);
        prop_assert!(rates.flatten().all(|rate| rate <= LogReal::ONE));
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn edited_text_gives_valid_points_or_a_message(
        sample in select([&OF_ONE[..], &OF_TWO, &tables::SAMPLES, &forms().map(|(_, text)| text).collect::<Vec<_>>()].concat()),
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, PIECES), 1..5),
    ) {
        let mut chars: Vec<char> = sample.chars().collect();
        for (at, length, insert) in edits {
            let at = at.index(chars.len() + 1);
            chars.splice(at..(at + length).min(chars.len()), insert.chars());
        }
        check(String::from_iter(chars).as_bytes())?;
    }

    #[test]
    fn edited_arrays_give_valid_points_or_a_message(
        mut file in select(vec![binary::ROWS.to_vec(), binary::RECORDS.to_vec(), binary::plain_workspace()]),
        edits in prop::collection::vec((any::<Index>(), prop_oneof![0..20_u8, b'0'..=b'9', any::<u8>()]), 1..4),
    ) {
        for (at, byte) in edits {
            *at.get_mut(&mut file) = byte;
        }
        check(&file)?;
    }
}
