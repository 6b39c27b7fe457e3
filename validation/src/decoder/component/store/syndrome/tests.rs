use errfloor_codes::{Code, Component};

use super::*;
use crate::machine::isa::Isa;
use crate::machine::random::Rng;

/// One word of a product code, and the plain decoder to hold it against.
struct Word {
    store: SyndromeStore,
    flips: Flips,
    isas: Vec<Isa>,
}

impl Word {
    fn new(name: &str) -> Self {
        let code: Code = format!("product:{name}").parse().unwrap();
        let ring = Ring::new(code.layout(), 1);
        Self {
            flips: Flips::new(&ring),
            store: SyndromeStore::new(&code, ring, false),
            isas: Isa::available().collect(),
        }
    }

    fn toggle(&mut self, bits: &[usize]) {
        self.store.flip_all(self.store.ring.site(0, 0), bits.iter().map(|&at| Flip::bit(0, at)));
    }

    /// Compares the two decoders on the word as it stands, and tells whether it decodes.
    fn check(&mut self) -> bool {
        let site = self.store.ring.site(0, 0);
        let errors: Vec<usize> = self.store.word(site, 0).iter().map(|&(at, _)| at).collect();
        let mut expected = self.store.solvers[0].codec.correct(&errors);
        expected.iter_mut().for_each(|flips| flips.sort_unstable());
        for &isa in &self.isas {
            self.store.isa = isa;
            self.flips.clear();
            let solved = self.store.solve(site, 0, usize::MAX, &mut self.flips);
            let mut found: Vec<usize> = self.flips.iter().map(|flip| flip.at.into()).collect();
            found.sort_unstable();
            assert_eq!(solved.then_some(found), expected, "{errors:?} {isa:?}");
        }
        expected.is_some()
    }
}

/// Every pattern on the parity bits has a syndrome of its own. Those that decode fill the spheres of radius `t`.
fn check_every_syndrome(name: &str) {
    let component = name.parse::<Component>().unwrap();
    let mut word = Word::new(name);
    let n = component.n();
    let k = component.k();
    let mut decodable = usize::from(word.check());
    for gray in 1..1_usize << (n - k) {
        word.toggle(&[k + gray.trailing_zeros() as usize]);
        decodable += usize::from(word.check());
    }
    let choose = |count: usize| (0..count).fold(1, |ways, taken| ways * (n - taken) / (taken + 1));
    assert_eq!(decodable, (0..=component.t()).map(choose).sum(), "{name}");
}

#[test]
fn every_syndrome_of_a_small_field_decodes_as_in_the_plain_decoder() {
    for name in
        ["ebch-16-7", "bch-15-5", "bch-15-1", "e2bch-16-4", "bch-31-16", "bch-28-12-sub1", "bch-63-45"]
    {
        check_every_syndrome(name);
    }
}

#[test]
#[ignore = "20 seconds; .ci/run runs it"]
fn slowly_every_syndrome_of_a_strong_code_decodes_as_in_the_plain_decoder() {
    for name in ["bch-31-11", "ebch-30-9", "bch-63-39", "e2bch-64-44", "bch-127-106"] {
        check_every_syndrome(name);
    }
}

/// Half of the words lie near a wrong codeword, since a random one hardly ever miscorrects if `t` is large.
#[test]
fn words_of_every_field_and_strength_decode_as_in_the_plain_decoder() {
    let mut rng = Rng::new(&[6]);
    let options = ["ext=0", "ext=1", "ext=2", "subcode=1", "subcode=2"];
    for (nu, t) in (6..=16_usize).flat_map(|nu| [1, 2, 3, 4, 5, 6, 7, 9, 16, 17].map(|t| (nu, t))) {
        let order = (1 << nu) - 1;
        let length = (order - rng.below(order / 4) * rng.below(2)).min(400 + rng.below(800));
        let name = format!("bch(nu={nu},t={t},shorten={},{})", order - length, options[rng.below(5)]);
        let Ok(component) = name.parse::<Component>() else {
            assert!(nu * t + 2 >= length, "{name}");
            continue;
        };
        let mut word = Word::new(&name);
        let mut places = (0..component.n()).collect::<Vec<_>>();
        let mut codeword = vec![0; component.n()];
        for trial in 0..1200 / t {
            if trial % 50 == 0 {
                codeword.fill(0);
                codeword[rng.below(component.k())] = 1;
                word.store.codec(0).encode(&mut codeword);
            }
            let wrong: Vec<usize> =
                (0..component.n()).filter(|&at| trial % 2 == 1 && codeword[at] == 1).collect();
            let count = rng.below(component.t() + 4);
            let errors = [rng.choose(&mut places, count), &wrong].concat();
            word.toggle(&errors);
            assert!(word.check() || count > component.t(), "{name}");
            word.toggle(&errors);
            assert_eq!(word.store.words.states.iter().max(), Some(&0), "{name}");
        }
    }
}

/// Weights cross the size of a list, and the 255 of a pending mark, in both directions.
#[test]
fn a_word_lists_its_errors_at_any_weight() {
    let mut rng = Rng::new(&[7]);
    let mut word = Word::new("bch-300-273");
    let site = word.store.ring.site(0, 0);
    let mut places = (0..300).collect::<Vec<_>>();
    let mut wrong = std::collections::BTreeSet::new();
    for trial in 0..600 {
        word.store.isa = word.isas[trial % word.isas.len()];
        let count = [rng.below(40), rng.below(20), rng.below(301)][trial % 3];
        let wanted = rng.choose(&mut places, count).iter().copied().collect();
        let mut flips: Vec<usize> = wrong.symmetric_difference(&wanted).copied().collect();
        let all = flips.len();
        word.toggle(rng.choose(&mut flips, all));
        wrong = wanted;
        assert!(word.store.word(site, 0).into_iter().map(|(at, _)| at).eq(wrong.iter().copied()));
        assert_eq!(usize::from(word.store.words.pending[site.base]), count.min(255));
        word.check();
    }
}
