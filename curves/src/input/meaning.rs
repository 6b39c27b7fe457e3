//! What a column holds, judged by its name.

use super::cell::{PLUS_MINUS, UNITS, Unit};
use super::role::{Limit, Role};
use super::unit::{joined_units, split_factor, unit_of};
use super::words::{among, compact, look_up, words};

const P: &str = "p ep pin pch pchannel pc pcross pbsc epsilon eps ε crossover crossoverprob crossoverprobability \
    channelp channelerrorprobability channelerrorprobabilityp channelerrorprob channelerrorrate rber prefec \
    channelcrossoverprobability crossoverprobabilityp transitionprobability errorprobabilityp inputerrorrate \
    inputerrorprobability prefecber preber berin inber inputber rawber channelber";
const FRAMES: &str = "frames fra frame nframes numframes framecount totalframes framessent blocks nblocks numblocks \
    totalblocks codewords ncodewords numcodewords words nwords trials ntrials numtrials";
const FRAME_ERRORS: &str = "frameerrors frameerror frameerrs frameerr fe nfe nframeerrors numframeerrors errorframes \
    frameerrorcount blockerrors numblockerrors worderrors codeworderrors failedframes failures decodingfailures";
const BIT_ERRORS: &str =
    "biterrors biterror biterrs biterr be nbe nbiterrors numbiterrors biterrorcount errorbits";
const CHANNEL: &str = "channel channeltype channelmodel chan modulation mod modem modulationformat constellation \
    modcod modulationandcoding modulationscheme modulationtype modtype";
/// Whole names, in lower case, without units and without anything but letters and digits.
const NAMES: [(Role, &str); 17] = [
    (Role::P, P),
    (Role::Ebn0, "ebn0 ebno ebovern0 snrebn0 snrb snrperbit"),
    (Role::Esn0, "esn0 esno esovern0 ecn0 snresn0"),
    (Role::Snr, "snr osnr signaltonoiseratio"),
    (Role::Ber, "pb pout postfec postfecber postber berout outber outputber outputerrorrate"),
    (Role::Fer, "pf pw pfail pframe pblock failurerate"),
    (Role::Frames, FRAMES),
    (Role::Bits, "bits nbits numbits bitcount totalbits bitssent bitssimulated"),
    (Role::FrameErrors, FRAME_ERRORS),
    (Role::BitErrors, BIT_ERRORS),
    (Role::Label, "label curve series legend"),
    (Role::Code, "code"),
    (Role::CodeRate, "coderate"),
    (Role::Method, "method"),
    (Role::Decoder, "decoder algorithm"),
    (Role::Channel, CHANNEL),
    (Role::Setting, "post iterations iters window windowpositions variant model schedule"),
];

const FER: &str = "fer bler wer cer per frameerrorrate frameerrorratio frameerrorprobability blockerrorrate \
    worderrorrate codeworderrorrate blockerrorratio blockerrorprobability worderrorprobability packeterrorrate \
    packeterrorratio packetlossrate";
/// One word or three, which may stand among others.
const RATES: [(Role, &str); 2] =
    [(Role::Ber, "ber biterrorrate biterrorratio biterrorprobability"), (Role::Fer, FER)];
/// Words beside a rate. Those of a title, a spread, an aim or an unknown scale show that it is no rate to read.
const NO_RATE: &str = "vs versus against std stderr stdev stddev sd se sem err error errors sigma var variance delta \
    diff ratio target threshold goal required desired stop stopping setting log x count dev unc uncertainty rel \
    errorbar errorbars errbar bar bars plus minus spread range ci68 ci90 ci99 68ci 90ci 99ci";
const INPUT: &str = "pre prefec in input raw channel chan ch before";
const OUTPUT: &str = "post postfec fec out output after decoded decoding coded final";
const INTERVAL: &str = "ci 95 95ci ci95 conf confidence interval limit bound";
const MARGIN: &str =
    "margin moe halfwidth half hw width pm plusminus ci 95 95ci ci95 conf confidence interval";
const PER: &str = "frame bit block word packet symbol iteration iter s sec second cent";
const LOW: &str = "low lower lo min lb lcl cilow cilo cilower";
const HIGH: &str = "high upper hi max ub ucl cihigh cihi ciupper";

/// The parts that programmers join into the names of counts: `totalFrame`, `n_blk_err`, `Packets lost`.
const FRAME_PARTS: &str = "frames frame frms frm fra blocks block blks blk packets packet pkts pkt codewords \
    codeword cws cw words word shots trials";
pub const ERROR_PARTS: &str =
    "erroneous errored errors error errs err er failures failure failed fails fail wrong bad lost";
pub const FILLER_PARTS: &str = "number numb num nb nr no n of total tot counter count cnt sent simulated sim \
    transmitted tx tested processed in with";
const MOST_PARTS: usize = 6;

/// What a name says of its column.
#[derive(Clone, Debug, PartialEq)]
pub struct Meaning {
    pub role: Role,
    /// What tells this rate from others in the file: `anchor` in `BER anchor`.
    pub qualifier: String,
    /// Whether the name only suggests it, so that the values must bear it out.
    pub is_guess: bool,
}

/// What a column of this name holds, if the name tells.
pub fn meaning(name: &str) -> Option<Meaning> {
    let unit = unit_of(name);
    let name = split_factor(name).map_or(name.to_owned(), |(rest, _)| rest);
    // The quantiles that end a 95% interval.
    let name = joined_units(&name).replace("97.5%", " high").replace("2.5%", " low").replace("(1/", "(");
    let mut words = signed_words(&name);
    if unit != Unit::None && words.len() > 2 && among("in per", words[words.len() - 2]) {
        words.remove(words.len() - 2);
    }
    words.retain(|&word| look_up(&UNITS, word).is_none() && word != "neg");
    let whole = words.concat().to_lowercase().replace('₀', "0");
    let whole = ["numberof", "numof", "noof"].iter().find_map(|of| whole.strip_prefix(of)).unwrap_or(&whole);
    let whole = whole.strip_suffix("db").unwrap_or(whole);
    let named = look_up(&NAMES, whole).or_else(|| named_twice(&words)).map(|role| (role, String::new()));
    // `1 - FER` is the share of successes.
    let is_complement = name.replace(' ', "").replace('−', "-").starts_with("1-");
    match named.or_else(|| qualified_rate(words)).filter(|_| !is_complement) {
        Some((role, qualifier)) => Some(Meaning { role, qualifier, is_guess: false }),
        None => Some(Meaning { role: count(whole)?, qualifier: String::new(), is_guess: true }),
    }
}

/// The channel quality that a longer name speaks of: `EbN0_2`, `snr_anchor`, `p2`.
pub fn quality_within(name: &str) -> Option<Role> {
    let name = compact(name);
    let stems = [
        ("ebn0", Role::Ebn0),
        ("ebno", Role::Ebn0),
        ("esn0", Role::Esn0),
        ("esno", Role::Esn0),
        ("snr", Role::Snr),
    ];
    let numbered = look_up(&NAMES, name.trim_end_matches(|c: char| c.is_ascii_digit()));
    numbered
        .filter(|role| role.is_quality())
        .or(stems.iter().find(|stem| name.contains(stem.0)).map(|stem| stem.1))
}

/// The rates that a text speaks of, each once: `BER (solid), FER (dashed)`.
pub fn rates_within(text: &str) -> Vec<Role> {
    let words = words(text);
    // The word "per" is no packet error rate, and in "bit and frame error rate" the last two words serve both.
    let speaks_of = |list: &str, word: &str| {
        (among(list, word) && word != "per")
            || (compact(text).contains("errorrat") && among(list, &format!("{word}errorrate")))
    };
    RATES
        .iter()
        .filter(|(_, list)| words.iter().any(|word| speaks_of(list, word)))
        .map(|rate| rate.0)
        .collect()
}

/// The limit that a name such as `ci_low`, `upper` or `±` gives, without saying of which rate.
pub fn bare_limit(name: &str) -> Option<Limit> {
    let mut words = signed_words(name);
    limit(&mut words).filter(|_| words.is_empty())
}

/// Splits a compact name into words of these lists, and gives the list of each.
pub fn parts<'a>(name: &str, lists: &[&'a str]) -> Option<Vec<&'a str>> {
    fn split<'a>(name: &str, lists: &[&'a str], most: usize) -> Option<Vec<&'a str>> {
        if name.is_empty() {
            return Some(Vec::new());
        }
        let most = most.checked_sub(1)?;
        let mut words = lists.iter().flat_map(|&list| list.split(' ').map(move |word| (list, word)));
        words.find_map(|(list, word)| {
            Some([split(name.strip_prefix(word)?, lists, most)?, vec![list]].concat())
        })
    }
    split(name, lists, MOST_PARTS)
}

fn count(name: &str) -> Option<Role> {
    const BIT_PARTS: &str = "bits bit";
    let parts = parts(name, &[FRAME_PARTS, BIT_PARTS, ERROR_PARTS, FILLER_PARTS])
        .filter(|_| !name.contains("withno"))?;
    let number = |list: &str| parts.iter().filter(|&&part| part == list).count();
    match (number(FRAME_PARTS), number(BIT_PARTS), number(ERROR_PARTS)) {
        (1, 0, 0) => Some(Role::Frames),
        (1, 0, _) => Some(Role::FrameErrors),
        (0, 1, 0) => Some(Role::Bits),
        (0, 1, _) => Some(Role::BitErrors),
        _ => None,
    }
}

fn signed_words(name: &str) -> Vec<&str> {
    words(name)
        .into_iter()
        .chain(PLUS_MINUS.iter().any(|sign| name.contains(sign)).then_some("plusminus"))
        .collect()
}

/// An axis is often labelled in words and then by its symbol: `Crossover probability ε`, `SNR per bit (Eb/N0)`.
fn named_twice(words: &[&str]) -> Option<Role> {
    (words.len().saturating_sub(4).max(1)..words.len()).find_map(|at| {
        let symbol = look_up(&NAMES, &words[at..].concat()).filter(|role| role.is_quality())?;
        let phrase = look_up(&NAMES, &words[..at].concat())?;
        (phrase == symbol || (phrase == Role::Snr && symbol != Role::P)).then_some(symbol)
    })
}

/// Takes out the words that speak of an interval, and says which part they name.
fn limit(words: &mut Vec<&str>) -> Option<Limit> {
    let has = |list: &str| words.iter().any(|word| among(list, word));
    let (limit, lists) = match () {
        () if has(LOW) => (Limit::Low, [LOW, INTERVAL]),
        () if has(HIGH) => (Limit::High, [HIGH, INTERVAL]),
        // "Half" and "HW" alone may as well be a half-product code or hardware.
        () if has("margin moe halfwidth pm plusminus ci 95ci ci95 conf confidence") => {
            (Limit::Margin, [MARGIN; 2])
        }
        () if has("half") && has("width") => (Limit::Margin, [MARGIN; 2]),
        () => return None,
    };
    words.retain(|word| !lists.iter().any(|list| among(list, word)));
    Some(limit)
}

/// Reads names such as `post-FEC bit error rate`, `BER_in`, `ber_low` and `FER (anchor)`.
fn qualified_rate(mut words: Vec<&str>) -> Option<(Role, String)> {
    let mut spans = [3, 1].into_iter().flat_map(|size| (size..=words.len()).map(move |end| end - size..end));
    let (span, rate) = spans.find_map(|span| {
        let name = words[span.clone()].concat();
        // In "errors per frame" it is a word.
        let is_word =
            among("per", &name) && words.get(span.end).is_some_and(|next| span.start > 0 || among(PER, next));
        Some((
            span,
            look_up(&RATES, name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|_| !is_word)?,
        ))
    })?;
    let numbering = words[span.end - 1].trim_start_matches(char::is_alphabetic);
    words.splice(span, [numbering].into_iter().filter(|digits| !digits.is_empty()));

    // "BER/FER" leaves open which it is.
    let is_either = rates_within(&words.join(" ")).iter().any(|&other| other != rate);
    let has = |list: &str| words.iter().any(|word| among(list, word));
    if has(NO_RATE) || (has("ci") && has("68 90 99")) || is_either {
        return None;
    }
    if has(INPUT) {
        let is_plain = |word: &&str| among(INPUT, word) || among("fec decoding decoder p physical phy", word);
        return (words.iter().all(is_plain) && rate == Role::Ber).then(|| (Role::P, String::new()));
    }
    let role = match limit(&mut words) {
        Some(limit) => rate.limit(limit),
        None if words.iter().any(|word| among("interval width", word))
            || among("limit feclimit", &words.concat()) =>
        {
            return None;
        }
        None => rate,
    };
    // "Bit error rate (BER)" says it twice.
    words.retain(|&word| !among(OUTPUT, word) && (look_up(&RATES, word).is_none() || word == "per"));
    Some((role, words.join(" ")))
}
