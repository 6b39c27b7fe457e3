use errfloor_codes::Component;

use super::*;
use crate::machine::random::Rng;

fn bits(word: u32) -> Vec<Entry> {
    (0..32).filter(|at| word >> at & 1 == 1).map(|at| (at, 1)).collect()
}

fn mask(entries: &[Entry]) -> u32 {
    entries.iter().fold(0, |word, &(at, _)| word | 1 << at)
}

fn codewords(component: &Component) -> Vec<u32> {
    let codec = of(component);
    let encode = |data: u32| {
        let mut word: Vec<Symbol> = (0..component.n()).map(|at| (data >> at & 1) as Symbol).collect();
        codec.encode(&mut word);
        mask(&entries(&word))
    };
    (0..1 << component.k()).map(encode).collect()
}

#[test]
fn every_received_word_decodes_as_a_search_over_all_codewords_does() {
    let mut rng = Rng::new(&[4]);
    for name in [
        "bch-7-4",
        "bch-15-7",
        "bch-15-5",
        "ebch-14-5",
        "e2bch-14-4",
        "e2bch-13-7",
        "bch-14-5-sub1",
        "bch-14-4-sub2",
    ] {
        let component: Component = name.parse().unwrap();
        let codec = of(&component);
        let codewords = codewords(&component);
        assert_eq!(
            codewords[1..].iter().map(|word| word.count_ones() as usize).min(),
            Some(component.d()),
            "{name}"
        );
        for received in 0..1_u32 << component.n() {
            assert_eq!(codec.is_codeword(&bits(received)), codewords.contains(&received));
            for erased in [0, (rng.bits() & rng.bits()) as u32 % (1 << component.n())] {
                let cost = |word: u32| 2 * ((word ^ received) & !erased).count_ones() + erased.count_ones();
                let nearest = codewords.iter().copied().find(|&word| (cost(word) as usize) < component.d());
                let erasures: Vec<usize> = bits(erased).iter().map(|&(at, _)| at).collect();
                let decoded = codec.decode(&bits(received), &erasures).map(|flips| received ^ mask(&flips));
                assert_eq!(decoded, nearest, "{name} {received:b} {erased:b}");
            }
        }
    }
}

#[test]
fn known_counts_of_miscorrections_and_codewords() {
    let codec = of(&"bch-15-7".parse().unwrap());
    let triples = (0..1_u32 << 15).filter(|word| word.count_ones() == 3);
    assert_eq!(triples.filter(|&word| codec.decode(&bits(word), &[]).is_some()).count(), 180);

    let codec = of(&"ebch-32-26".parse().unwrap());
    let pairs = || (0..32).flat_map(|low| (low + 1..32).map(move |high| (low, high)));
    let quadruples =
        pairs().flat_map(|(a, b)| pairs().filter(move |&(c, _)| c > b).map(move |(c, d)| [a, b, c, d]));
    assert_eq!(quadruples.filter(|places| codec.is_codeword(&places.map(|at| (at, 1)))).count(), 1240);
}

#[test]
fn long_and_strong_codes_correct_up_to_their_bound() {
    let mut rng = Rng::new(&[5]);
    for name in ["bch-255-91", "bch-250-202", "e2bch-1020-988", "bch(nu=16,t=12,shorten=64000,subcode=2)"] {
        let component: Component = name.parse().unwrap();
        let codec = of(&component);
        for errors in 0..=component.t() {
            let mut sent: Vec<Symbol> = (0..component.n()).map(|_| rng.below(2) as Symbol).collect();
            codec.encode(&mut sent);
            let mut places: Vec<usize> = (0..component.n()).collect();
            let (wrong, erased) = rng.choose(&mut places, component.d() - 1 - errors).split_at(errors);
            let mut word = sent.clone();
            wrong.iter().for_each(|&at| word[at] ^= 1);
            erased.iter().for_each(|&at| word[at] = rng.below(2) as Symbol);
            codec.decode(&entries(&word), erased).unwrap().iter().for_each(|&(at, value)| word[at] ^= value);
            assert_eq!(word, sent, "{name}");
        }
    }
}
