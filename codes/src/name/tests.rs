use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{BchSpec, Code, Component, Preset};

fn component(name: &str) -> Component {
    name.parse().unwrap()
}

fn refusal(name: &str) -> String {
    name.parse::<Code>().unwrap_err().to_string()
}

fn generator(name: &str) -> u64 {
    component(name).generator().iter().rev().fold(0, |bits, &bit| bits << 1 | u64::from(bit))
}

#[test]
fn t_and_k_come_from_the_cosets() {
    assert_eq!(component("BCH(127,64)").t(), 10);
    assert_eq!(component("BCH(31,11)").t(), 5);
    assert_eq!(component("bch(n=255,t=9)").k(), 187);
    assert_eq!(component("bch(nu=5,t=4)").t(), 5);
}

#[test]
fn generators_match_independent_values() {
    assert_eq!(generator("bch(nu=8,t=2)"), 0x16f63);
    assert_eq!(generator("bch(nu=8,t=2,poly=0x171)"), 0x18ded);
    assert_eq!(generator("BCH(255,207,shorten=5,poly=0x11d)"), 0x1c7eb85df3c97);
    assert_eq!(generator("bch(nu=8,t=2,subcode=1)"), 0x16f63 ^ (0x16f63 << 1));
    // (x + α)(x + α²) over GF(8) is x² + α⁴x + α³.
    assert_eq!(component("rs-7-5-q8").generator(), [0b011, 0b110, 1]);
}

#[test]
fn every_spelling_resolves_to_the_dashed_form() {
    for (given, resolved) in [
        ("eBCH(195, 178)", "ebch-195-178"),
        ("bch(nu=8,t=2,ext=1,shorten=61)", "ebch-195-178"),
        ("BCH(255,231,3)", "bch-255-231"),
        ("BCH(255,207,shorten=5)", "bch-250-202"),
        ("BCH(250,202,shorten=5)", "bch-250-202"),
        ("bch-128-113", "ebch-128-113"),
        ("BCH-1020-988", "e2bch-1020-988"),
        ("bch(nu=7,t=2,subcode=1,shorten=1)", "bch-126-111-sub1"),
        ("bch(nu=10,t=2,shorten=823,poly=0x481)", "bch-200-180-nu10-poly0x481"),
        ("RS(32,28,q=256)", "rs-32-28-q256"),
        ("RS[8,4,d=5]", "rs-8-4-q16"),
        ("eRS(32,27,2)", "ers-32-27-q32"),
        ("rs(nu=8,t=8)", "rs-255-239-q256"),
    ] {
        assert_eq!(component(given).to_string(), resolved);
        assert_eq!(component(resolved), component(given));
    }
}

#[test]
fn distances_count_the_extension() {
    let distances =
        ["bch-31-26", "ebch-32-26", "e2bch-33-26", "bch-31-25-sub1", "rs-31-27-q32", "ers-32-27-q32"];
    assert_eq!(distances.map(|name| component(name).d()), [3, 4, 4, 4, 5, 6]);
}

#[test]
fn refusals_name_the_fix() {
    for (name, words) in [
        ("product:BCH(127,100)", &["k = 99", "k = 106"][..]),
        ("product:bch(nu=8,t=2,poly=0x11b)", &["not primitive", "0x11d"]),
        ("product:bch(n=255,k=239,poly=0x16f63)", &["is the generator", "leave it out"]),
        ("product:bch(n=255,k=239,poly=0x18ded)", &["is the generator", "poly=0x171"]),
        ("product:Hamming(63,51)", &["not the lengths of a Hamming code"]),
        ("product:BCH(255,231,4)", &["t = 3"]),
        ("product:rs-32-28-q32", &["at most 31"]),
        ("product:bch-70000-69966", &["65535"]),
        ("product:bch-15-7+rs-15-11-q16", &["same alphabet"]),
        ("staircase:bch-255-239", &["staircase:bch-254-238"]),
        ("braided:ebch-256-239", &["braided:ebch-255-238"]),
        ("staircase:ebch-16-7", &["lower t"]),
        ("ebch-128-113", &["product:ebch-128-113"]),
        ("zipper(w=10):bch-126-112", &["1, 3, 7, 9, 21, 63"]),
        ("zipper(w=0):bch-126-112", &["1, 3, 7, 9, 21, 63"]),
        ("zipper(w=1,delay=5000):bch-126-112", &["4096"]),
        ("zipper(9,0):bch-126-112", &["zipper(w=9,delay=0)"]),
        ("zipper:bch-127-113", &["zipper:bch-126-112"]),
        ("stairs:ebch-128-113", &["staircase"]),
    ] {
        let message = refusal(name);
        assert!(words.iter().all(|word| message.contains(word)), "{name}: {message}");
    }
}

#[test]
fn names_resolve_as_papers_write_them() {
    for (resolved, spellings) in [
        (
            "product:bch-63-51",
            "product:BCH(63,51,5)|product:(63, 51, 2)|product:[63,51,5]|product:bch(m=6,t=2)|(63,51) BCH code ^2|pc:BCH(63,51,d_min=5)",
        ),
        (
            "product:ebch-64-51",
            "eBCH(64,51)xeBCH(64,51)|eBCH(64,51) × eBCH(64,51)|ebch-64-51 x ebch-64-51|(eBCH(64,51,6))^2|product:eBCH(64,51)²|TPC extended BCH (64,51)|product:ext-bch-64-51",
        ),
        ("product:ebch-64-57", "product:Hamming(64,57)|product:extended Hamming (64,57,4)|product:eH(64,57)"),
        ("product:bch-63-57", "product:Hamming(63,57)|product:hamming(m=6)"),
        ("product:ebch-72-64", "product:Hamming(72,64)"),
        ("product:ebch-64-57+bch-31-21", "Hamming(64,57) ⊗ BCH(31,21)"),
        ("product:rs-40-36-q64+rs-20-16-q64", "product:RS(40,36)+RS(20,16)|RS(40,36,5)*RS(20,16,2,6)"),
        ("product:rs-20-16-q256+rs-40-36-q256", "RS(20,16) x Reed-Solomon(40,36) over GF(2^8)"),
        ("product:bch-7200-7032-nu14", "product:BCH(7200,7032)"),
        ("staircase:ebch-510-491", "staircase eBCH(510,491)|Staircase(eBCH(510,491))"),
        ("staircase:e2bch-1020-988", "G.709.2|ITU-T G.709.2|g709_2"),
    ] {
        for name in spellings.split('|') {
            assert_eq!(
                name.parse::<Code>().unwrap_or_else(|error| panic!("{name}: {error}")).name(),
                resolved
            );
            assert_eq!(Code::doubts_about_name(name), [""; 0]);
        }
    }
}

#[test]
fn a_likelier_reading_is_named() {
    for (name, kept, other) in [
        ("product:BCH(64,57)", "bch-64-57", "ebch-64-57 with d = 4"),
        ("staircase:bch-256-247", "bch-256-247", "ebch-256-247"),
        ("product:BCH(23,12)", "ebch-23-12", "Golay code, with t = 3 and d = 7"),
        ("product:(24,12)", "e2bch-24-12", "extended Golay code"),
        // 41 divides 2^20 - 1, and 85 divides 2^8 - 1.
        ("product:BCH(41,21)", "e2bch-41-21", "length 41 over GF(2^20)"),
        ("product:BCH(85,69)", "e2bch-85-69", "length 85 over GF(2^8)"),
        ("BCH(3240,3072)^2", "bch-3240-3072", "bch-3240-3072-nu14 with t = 12"),
    ] {
        let code: Code = name.parse().unwrap();
        let doubt = Code::doubts_about_name(name).remove(0);
        assert!(code.components()[0].to_string() == kept && doubt.contains(other), "{doubt}");
        let explicit =
            format!("{}:{}", code.family(), doubt.split("write ").nth(1).unwrap().split(' ').next().unwrap());
        assert!(explicit.parse::<Code>().unwrap() == code && Code::doubts_about_name(&explicit).is_empty());
    }
    assert!(Preset::all().iter().all(|preset| Code::doubts_about_name(&preset.code).is_empty()));
}

#[test]
fn presets_are_written_in_resolved_form() {
    for preset in Preset::all() {
        assert_eq!(preset.name.to_uppercase().parse::<Code>().unwrap().name(), preset.code);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn names_parse_back_and_generators_have_their_roots(
        nu in 3..=12_u32, t in 1..12_usize, variant in 0..5_usize, shorten in 0..300_usize
    ) {
        let (extension, subcode) = [(0, 0), (1, 0), (2, 0), (0, 1), (0, 2)][variant];
        if let Ok(built) = (BchSpec { nu, t, extension, subcode, shorten, polynomial: None }).build() {
            prop_assert_eq!(&component(&built.to_string()), &built);
            prop_assert_eq!(built.generator().len() - 1, built.cyclic_length() - built.k());
            prop_assert!(built.generator().iter().all(|&bit| bit <= 1));
            let field = built.field();
            for root in (1..=2 * built.t()).map(|exponent| field.exp(exponent)) {
                prop_assert_eq!(built.generator().iter().rev().fold(0, |sum, &bit| field.mul(sum, root) ^ bit), 0);
            }
        }
    }
}
