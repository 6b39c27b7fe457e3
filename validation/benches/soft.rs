//! The throughput of Chase decoding, channel included, with ratios taken within one run.
//!
//! ```sh
//! cargo bench --bench soft                          # every case
//! cargo bench --bench soft -- 'product=./my-peer'   # those whose name holds this, beside a program
//! ```
//!
//! A peer is given the code's name, the Chase bits and Eb/N0 as arguments. Its output starts with its Gbit/s, or with 0 if
//! it cannot run the case.

mod timing;

use errfloor_codes::Code;
use errfloor_validation::ChaseRule::{Aff3ct, Fixed, Kit, Pyndiah};
use errfloor_validation::{Channel, ChaseRule, Decoder, Decoding, Goal, Simulation};

use self::timing::{
    ROUNDS, Result, chosen, frames_of_a_turn, peer_gbit_per_second, processor_seconds, timed,
};

/// The code, the rule, the Chase bits unless they are the default, and an Eb/N0 in the waterfall.
type Case = (&'static str, ChaseRule, Option<u32>, f64);

const CASES: [Case; 22] = [
    ("product:ebch-256-239", Kit, Some(5), 3.8),
    ("product:ebch-256-239", Fixed, Some(5), 3.8),
    ("product:ebch-256-239", Pyndiah, Some(5), 3.9),
    ("product:ebch-256-239", Aff3ct, Some(5), 3.8),
    ("product:ebch-256-239", Kit, Some(4), 3.9),
    ("product:ebch-256-239", Kit, Some(6), 3.7),
    ("product:ebch-1024-1003", Kit, Some(5), 5.3),
    ("product:ebch-512-493", Kit, Some(5), 4.6),
    ("product:ebch-128-113", Kit, Some(5), 3.1),
    ("product:ebch-128-113", Fixed, Some(5), 3.1),
    ("product:ebch-64-51", Kit, Some(5), 2.5),
    ("product:ebch-256-247", Kit, Some(5), 4.4),
    ("product:ebch-64-57", Kit, Some(5), 3.1),
    ("product:ebch-32-26", Kit, Some(5), 2.5),
    ("product:ebch-32-26", Fixed, Some(5), 2.5),
    ("product:ebch-256-231", Kit, Some(5), 3.5),
    ("product:ebch-256-223", Kit, Some(5), 3.4),
    ("staircase:ebch-256-239", Fixed, Some(5), 3.8),
    ("ofec", Fixed, None, 3.72),
    ("zipper(w=16,delay=0):ebch-256-239", Fixed, Some(5), 3.8),
    ("zipper(w=4,delay=0):ebch-256-239", Fixed, Some(5), 3.8),
    ("zipper(w=1,delay=0):ebch-256-239", Fixed, Some(5), 3.8),
];

/// The soft decodings of a word with the default iterations.
fn decodings(name: &str) -> f64 {
    if name == "ofec" { 3.0 } else { 4.0 }
}

fn measure((name, rule, bits, ebn0_db): Case, peer: Option<&str>) -> Result<()> {
    let code = name.parse::<Code>()?;
    let mut decoding = Decoding::default().with_usual_iterations();
    decoding.decoder = Decoder::Chase;
    decoding.chase_rule = Some(rule);
    decoding.chase_bits = bits;
    let decoding = decoding.fitted(&code, Channel::Bpsk, None, |_| {})?;
    let bits = decoding.chase_bits.unwrap_or(0);
    let p = Channel::Bpsk.p_at(ebn0_db, code.rate()).ok_or("BPSK has an Eb/N0")?;
    let simulation = Simulation::new(&code, &decoding, Channel::Bpsk, p, 1)?.threads(1)?;
    // A chain's lead-in is timed too, so its turns are long enough to keep that to a tenth.
    let frames = frames_of_a_turn(&simulation)?.max(50 * decoding.span(&code).held as u64);
    let peer = peer.map(|peer| format!("{peer} '{name}' {bits} {ebn0_db}"));
    let contestants: Vec<_> =
        [Some(simulation.clone()), simulation.with_avx2()].into_iter().flatten().collect();
    let mut seconds = vec![0.0; contestants.len()];
    let mut peers = 0.0;
    for _ in 0..ROUNDS {
        let mut errors = Vec::new();
        for (contestant, seconds) in contestants.iter().zip(&mut seconds) {
            let counts =
                timed(processor_seconds, seconds, || contestant.run(Goal::default().frames(frames)))?;
            errors.push(counts.bit_errors());
        }
        if errors.iter().any(|&count| count != errors[0]) {
            return Err(format!("{name}: the instruction sets leave {errors:?} errors").into());
        }
        peers += peer.as_deref().map_or(Ok(0.0), peer_gbit_per_second)? / ROUNDS as f64;
    }
    let frames = (ROUNDS as u64 * frames) as f64;
    let words = code.layout().positions().iter().map(|position| position.words).sum::<usize>() as f64;
    let columns = |seconds: f64| {
        let megabits = frames * code.frame_bits() as f64 / seconds / 1e6;
        let nanoseconds = 1e9 * seconds / (frames * words * decodings(name));
        let ratio = if peers > 0.0 { format!("{:.0}x", megabits / 1e3 / peers) } else { String::new() };
        format!("{megabits:9.1}{nanoseconds:9.0}{ratio:>12}")
    };
    let columns: String = seconds.into_iter().map(columns).collect();
    println!("{name:36}{:9}{bits:5}{}", rule.to_string(), columns.trim_end());
    Ok(())
}

fn main() -> Result<()> {
    let filters: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let columns = format!("{:>9}{:>9}{:>12}", "Mbit/s", "ns/word", "over peer");
    println!("{:50}{:>30}{:>30}", "", "the best instructions", "AVX2, if that is less");
    println!("{:36}{:9}{:>5}{columns}{columns}", "code", "rule", "bits");
    for case in CASES {
        if let Some(peer) = chosen(&filters, case.0) {
            measure(case, peer)?;
        }
    }
    Ok(())
}
