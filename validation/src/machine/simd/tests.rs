use std::array::from_fn;

use super::*;
use crate::machine::isa::Isa;
use crate::machine::random::Rng;

/// The result of every operation on four pairs of rows, in the natural order of the lanes: one row of each vector, with its signs.
fn results<S: Simd>(simd: S, pairs: [[&Row; 2]; 4], table: &[i16], rank: usize) -> Vec<(Row, u16)> {
    let [a, b, c, d] = pairs.map(|pair| simd.join(pair));
    let mut all =
        vec![a + b, a - b, a & b, a | b, a ^ b, a.without(b), a.saturating_add(b), a.saturating_sub(b)];
    all.extend([a.min(b), a.max(b), a.min_unsigned(b), a.mul_high_unsigned(b), a.mul_low(b), a.abs()]);
    all.extend([a.times_sign(b | simd.splat(1)), a.equals(b), a.exceeds(b).choose(c, d), a.is_negative()]);
    all.extend([simd.splat(table[0]), simd.splat_pair([table[0], table[1]]), a.mul_fraction(b)]);
    all.extend([a.neighbours_added(), simd.lane_numbers() - simd.splat((rank * WIDTH) as i16)]);
    all.push((a | simd.splat(1)).sign_of_product(b | simd.splat(1)).is_negative());
    let (one, other) = (a.zip(b), c.zip(d));
    all.extend(Vector::unzip(from_fn(|half| one[half].add_zipped(other[half]))));
    for end in 0..2 {
        all.extend(Vector::unzip(from_fn(|half| one[half].sort_zipped(other[half])[end])));
    }
    let mut entries = [a, b].map(|vector| vector.mul_high_unsigned(simd.splat(table.len() as i16)));
    simd.look_up(table, &mut entries);
    all.extend(entries);
    all.iter().map(|vector| (*vector.row(rank), (vector.signs() >> (rank * WIDTH)) as u16)).collect()
}

fn shuffled(simd: impl Shuffles, tile: &[Row; WIDTH], twist: usize) -> ([Row; WIDTH], Row) {
    let mut rows = [Row::default(); WIDTH];
    simd.transpose(|rank| &tile[rank], &mut rows);
    (rows, simd.twisted(&tile[0], twist))
}

fn compare_with_the_definition<S: Simd>(simd: S) {
    let mut rng = Rng::new(&[1]);
    for round in 0..200 {
        let mut value =
            || [0, 1, -1, i16::MAX, i16::MIN].get(rng.below(10)).copied().unwrap_or(rng.bits() as i16);
        let tile = from_fn(|_| Row(from_fn(|_| value())));
        let table: Vec<_> = (0..SHORTEST_TABLE << (round % 6)).map(|_| value()).collect();
        assert_eq!(Vector::unzip(tile[0].zip(tile[1])), [tile[0], tile[1]]);
        assert_eq!(shuffled(simd.narrow(), &tile, round), shuffled(Portable, &tile, round));
        let pairs: [_; 4] = from_fn(|pair| [&tile[2 * pair], &tile[2 * pair + 1]]);
        for rank in 0..S::Vector::ROWS {
            let alone = pairs.map(|pair| [pair[rank]; 2]);
            assert_eq!(results(simd, pairs, &table, rank), results(Portable, alone, &table, 0));
        }
    }
}

#[test]
fn every_implementation_gives_the_same_bits() {
    Avx2::within(Isa::best()).into_iter().for_each(compare_with_the_definition);
    Avx512::within(Isa::best()).into_iter().for_each(compare_with_the_definition);
}
