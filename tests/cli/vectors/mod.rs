mod checks;

use serde_json::Value;

use self::checks::{Bch, Stream, extend, g709_holds};
use crate::support::Folder;

const HAMMING_15: Bch = Bch(0x13, 1, 0);
const EBCH_16_11: Bch = Bch(0x13, 1, 1);
const EBCH_16_7: Bch = Bch(0x13, 2, 1);
const EBCH_30_19: Bch = Bch(0x25, 2, 1);

/// The files of one run.
struct Bench {
    report: Value,
    sent: Vec<Vec<u8>>,
    received: Vec<Vec<u8>>,
    decoded: Vec<Vec<u8>>,
    tail: Vec<Vec<u8>>,
    soft: Vec<i32>,
}

/// Loads a file as `$readmemh` does into words of so many bits, of which it gives the highest first.
fn load(folder: &Folder, name: &str, width: usize) -> Vec<Vec<u8>> {
    let text = std::fs::read_to_string(folder.path("bench").join(name)).unwrap_or_default();
    let word = |line: &str| {
        let digits = line.chars().map(|digit| digit.to_digit(16).unwrap());
        let mut bits: Vec<u8> =
            digits.flat_map(|digit| [3, 2, 1, 0].map(|place| (digit >> place & 1) as u8)).collect();
        let word = bits.split_off(bits.len() - width);
        assert!(bits.len() < 4 && !bits.contains(&1), "{name}: {line}");
        word
    };
    text.lines().map(word).collect()
}

fn bench(folder: &Folder, flags: &str) -> Bench {
    let report = folder.json(&format!("vectors {flags} --out bench"));
    let width = report["code"]["frame_bits"].as_u64().unwrap() as usize;
    let [sent, received, decoded, tail] =
        ["sent.hex", "received.hex", "decoded.hex", "tail.hex"].map(|name| load(folder, name, width));
    let signed =
        |bits: Vec<u8>| bits[1..].iter().fold(-i32::from(bits[0]), |sum, &bit| 2 * sum + i32::from(bit));
    let soft = load(folder, "soft.hex", report["soft"]["bits"].as_u64().unwrap_or(0) as usize);
    std::fs::remove_dir_all(folder.path("bench")).unwrap();
    assert!([&sent, &received, &decoded].iter().all(|frames| report["frames"] == frames.len()), "{flags}");
    assert_eq!(report["tail_frames"], tail.len());
    Bench { report, sent, received, decoded, tail, soft: soft.into_iter().map(signed).collect() }
}

fn differences(one: &[u8], other: &[u8]) -> Vec<u64> {
    (0..)
        .zip(one.iter().zip(other))
        .filter(|(_, (one, other))| one != other)
        .map(|(place, _)| place)
        .collect()
}

fn cells(errors: &Value) -> Vec<u64> {
    let mut cells: Vec<u64> =
        errors.as_array().unwrap().iter().map(|error| error["cell"].as_u64().unwrap()).collect();
    cells.sort_unstable();
    cells
}

/// Asserts that `holds` is true of every frame with its tail, and false of some frame once any of a few bits is flipped.
fn assert_encoded(folder: &Folder, flags: &str, holds: impl Fn(&Stream, isize) -> bool) -> Stream {
    let Bench { sent, tail, .. } = bench(folder, &format!("{flags} --p 1e-3"));
    let mut stream = Stream([sent, tail].concat());
    let all_hold = |stream: &Stream| (0..stream.0.len() as isize).all(|frame| holds(stream, frame));
    assert!(all_hold(&stream), "{flags}");
    let last = stream.0.last().unwrap();
    let ones = last.iter().filter(|&&bit| bit == 1).count() as f64;
    let bits = last.len() as f64;
    assert!((ones - bits / 2.0).abs() < 2.5 * bits.sqrt(), "{flags}: five standard deviations");
    for place in [0, last.len() - 1] {
        stream.0[0][place] ^= 1;
        assert!(!all_hold(&stream), "{flags}");
        stream.0[0][place] ^= 1;
    }
    stream
}

#[test]
fn the_frames_of_every_family_satisfy_the_checks_in_the_order_of_the_manual() {
    let folder = &Folder::new();
    assert_encoded(folder, "product:bch-15-11+e2bch-33-21", |stream, f| {
        (0..33).all(|i| HAMMING_15.holds(&stream.row(f, 0, 15, i)))
            && (0..15).all(|j| Bch(0x25, 2, 2).holds(&stream.column(f, 0, [33, 15], j)))
    });
    assert_encoded(folder, "single:bch-31-21", |stream, f| Bch(0x25, 2, 0).holds(&stream.row(f, 0, 31, 0)));
    assert_encoded(folder, "single:bch-255-115 --frames 2", |stream, f| {
        Bch(0x11d, 21, 0).holds(&stream.row(f, 0, 255, 0))
    });
    for (name, code, n) in [("ebch-30-19", EBCH_30_19, 30), ("bch-15-11", HAMMING_15, 15)] {
        assert_encoded(folder, &format!("half-product:{name}"), |stream, f| {
            (0..n).all(|i| code.holds(&stream.folded_row(f, 0, n, i)))
        });
    }
    assert_encoded(folder, "staircase:ebch-30-19", |stream, f| {
        (0..15).all(|i| {
            EBCH_30_19.holds(&[stream.column(f - 1, 0, [15, 15], i), stream.row(f, 0, 15, i)].concat())
        })
    });
    let component = Bch(0x25, 1, 1);
    let [a, b, c] = [0, 100, 200];
    assert_encoded(folder, "braided:ebch-30-24", |stream, f| {
        let column = |start, i| stream.column(f - 1, start, [10, 10], i);
        (0..10).all(|i| {
            component.holds(&[column(b, i), stream.row(f - 1, a, 10, i), stream.row(f, c, 10, i)].concat())
                && component.holds(&[column(c, i), column(a, i), stream.row(f, b, 10, i)].concat())
        })
    });
    assert_encoded(folder, "half-braided:ebch-30-24", |stream, f| {
        let word = |i| {
            [
                stream.column(f - 1, 45, [10, 10], i),
                stream.folded_row(f - 1, 0, 10, i),
                stream.row(f, 45, 10, i),
            ]
        };
        (0..10).all(|i| component.holds(&word(i).concat()))
    });
    for [w, delay] in [[1, 0], [5, 2], [15, 0]] {
        assert_encoded(folder, &format!("zipper(w={w},delay={delay}):ebch-30-19"), |stream, q| {
            (0..w).all(|p| EBCH_30_19.holds(&stream.zipper_word([15, w, delay], q, p)))
        });
    }
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_the_frames_of_the_standards_satisfy_their_checks() {
    let folder = &Folder::new();
    assert_encoded(folder, "g709.2-exact --frames 1 --window 2", g709_holds);
    assert_encoded(folder, "ofec --frames 1 --window 24 --step 2", |stream, f| {
        let words = (0..32).flat_map(|i| {
            [true, false].map(|start| stream.ofec_word(2 * f + i / 16, i as usize % 16, start))
        });
        words.into_iter().all(|word| Bch(0x11d, 2, 1).holds(&word))
    });
}

/// The columns' parity lies in the strong rows, so encoding the words in turn gives no codeword.
#[test]
fn the_frames_of_a_mixed_layout_span_its_whole_code() {
    let folder = &Folder::new();
    folder.write(
        "mixed.toml",
        "position = [{ name = 'weak', component = 'ebch-16-11', words = 8 },\n\
         { name = 'strong', component = 'ebch-16-7', words = 8 },\n\
         { name = 'columns', component = 'ebch-16-11', words = 16 }]\n\
         link = [{ from = 'weak', to = 'columns' }, { from = 'strong', to = 'columns' }]",
    );
    let stream = assert_encoded(folder, "mixed.toml --frames 150", |stream, f| {
        (0..16).all(|i| {
            [EBCH_16_11, EBCH_16_7][i / 8].holds(&stream.row(f, 0, 16, i))
                && EBCH_16_11.holds(&stream.column(f, 0, [16, 16], i))
        })
    });
    let mut basis = Vec::new();
    let rank = stream.0.into_iter().filter(|frame| extend(&mut basis, frame.clone())).count();
    assert_eq!(folder.json("code mixed.toml")["code"]["rate"], rank as f64 / 256.0);
}

/// In the first the parity lies in the earlier block. In the second it is longer than the link that points ahead.
#[test]
fn a_chain_whose_words_cannot_be_encoded_in_turn_is_encoded_too() {
    let folder = &Folder::new();
    let position =
        |words| format!("position = [{{ name = 'a', component = 'ebch-30-24', words = {words} }}]\n");
    folder.write(
        "turned.toml",
        position(15) + "link = [{ from = 'a', to = 'a', shift = 1, starts = [0, 15] }]",
    );
    assert_encoded(folder, "turned.toml", |stream, f| {
        (0..15).all(|i| {
            Bch(0x25, 1, 1).holds(&[stream.row(f, 0, 15, i), stream.column(f - 1, 0, [15, 15], i)].concat())
        })
    });
    let links = "link = [{ from = 'a', to = 'a' }, { from = 'a', to = 'a', shift = 1 }]";
    folder.write("long.toml", position(10).replace("30-24", "30-19") + links);
    assert_encoded(folder, "long.toml --frames 4", |stream, f| {
        let word = |i| {
            [
                stream.column(f - 1, 45, [10, 10], i),
                stream.folded_row(f - 1, 0, 10, i),
                stream.row(f, 45, 10, i),
            ]
        };
        (0..10).all(|i| EBCH_30_19.holds(&word(i).concat()))
    });
}

/// A Hamming word's syndrome is the power of α at its one error.
fn correct(bits: &mut [u8], places: &[usize]) {
    let word: Vec<u8> = places.iter().map(|&place| bits[place]).collect();
    let alone = |at: usize| (0..places.len()).map(|other| u8::from(other == at)).collect::<Vec<_>>();
    let syndrome = HAMMING_15.syndrome(&word, 1);
    if let Some(at) = (0..places.len()).find(|&at| HAMMING_15.syndrome(&alone(at), 1) == syndrome) {
        bits[places[at]] ^= 1;
    }
}

#[test]
fn the_decoded_frames_are_what_a_decoder_makes_of_the_received_ones() {
    let folder = &Folder::new();
    let flags = "product:bch-15-11 --p 0.06 --iterations 2 --frames 40 --seed 7";
    let Bench { report, sent, received, decoded, .. } = bench(folder, flags);
    for (mut bits, decoded) in received.into_iter().zip(&decoded) {
        for [along, across] in [[1, 15], [15, 1]].repeat(2) {
            (0..15).for_each(|word| {
                correct(&mut bits, &(0..15).map(|at| word * across + at * along).collect::<Vec<_>>())
            });
        }
        assert_eq!(&bits, decoded);
    }
    let left = differences(&sent.concat(), &decoded.concat()).len();
    assert!(left > 0 && report["bit_errors"] == left);
    assert_eq!(folder.json(&format!("simulate {flags}"))["points"][0]["bit_errors"], left);
}

/// A window of three blocks holds the words of its two newest.
#[test]
fn a_window_decoder_gives_the_same_from_the_received_frames_and_the_tail() {
    let Bench { sent, received, decoded, tail, .. } =
        bench(&Folder::new(), "staircase:bch-14-10 --p 0.06 --window 3 --iterations 1 --frames 30");
    let mut bits = [vec![vec![0; 49]; 2], received, tail].concat().concat();
    let mut given = Vec::new();
    for newest in 2..bits.len() / 49 {
        for (block, i) in [newest, newest - 1].into_iter().flat_map(|block| (0..7).map(move |i| (block, i))) {
            let column = (0..7).map(|row| 49 * (block - 1) + 7 * row + i);
            correct(&mut bits, &column.chain((0..7).map(|at| 49 * block + 7 * i + at)).collect::<Vec<_>>());
        }
        given.push(bits[49 * (newest - 2)..][..49].to_vec());
    }
    assert!(given[2..] == decoded && decoded != sent);
}

#[test]
fn soft_values_have_the_sign_of_the_received_bit_and_the_noise_of_the_channel() {
    let folder = &Folder::new();
    let flags = "product:ebch-32-26 --ebn0 2 --decoder chase --alpha 0.4 --beta 0.5 --frames 20";
    let Bench { report, sent, received, decoded, soft, .. } = bench(folder, flags);
    assert!(soft.iter().zip(received.concat()).all(|(&value, bit)| (value < 0) == (bit == 1)));
    let step = report["soft"]["step"].as_f64().unwrap();
    let noise = soft
        .iter()
        .zip(sent.concat())
        .map(|(&q, bit)| (f64::from(q) + 0.5) * step - (1.0 - 2.0 * f64::from(bit)));
    let count = soft.len() as f64;
    let variance = 1.0 / (2.0 * (26.0_f64 / 32.0).powi(2) * 10_f64.powf(0.2));
    let found = noise.map(|noise| noise * noise).sum::<f64>() / count;
    assert!(count == 20.0 * 1024.0 && (found / variance - 1.0).abs() < 4.0 * (2.0 / count).sqrt(), "{found}");
    assert!((report["soft"]["llr_step"].as_f64().unwrap() / step * variance / 2.0 - 1.0).abs() < 1e-6);
    let left = differences(&sent.concat(), &decoded.concat()).len();
    assert!(left > 0 && folder.json(&format!("simulate {flags}"))["points"][0]["bit_errors"] == left);

    let coarse = bench(folder, &format!("{flags} --llr-bits 4"));
    let coarse_step = coarse.report["soft"]["step"].as_f64().unwrap();
    let rounded = |q: &i32| (((f64::from(*q) + 0.5) * step / coarse_step).floor() as i32).clamp(-8, 7);
    assert!(coarse.soft == soft.iter().map(rounded).collect::<Vec<_>>());
    assert_eq!(
        folder.json(&format!("simulate {flags} --llr-bits 4"))["points"][0]["bit_errors"],
        coarse.report["bit_errors"]
    );
}

#[test]
fn a_saved_failure_lies_on_random_frames() {
    for flags in [
        "product:ebch-32-21 --p 0.09",
        "zipper(w=5,delay=1):ebch-30-19 --p 0.14 --window 60 --step 10",
        "staircase:ebch-32-26 --p 0.09 --decoder chase --alpha 0.4 --beta 0.5 --window 3",
    ] {
        let folder = &Folder::new();
        folder.text(&format!("simulate {flags} --frames 100 --save-failure saved.json"));
        let failure = &serde_json::from_slice::<Value>(&folder.read("saved.json")).unwrap()["failure"];
        let Bench { sent, received, decoded, .. } = bench(folder, "--replay saved.json");
        let saved: Vec<_> = failure["received"].as_array().unwrap().iter().map(cells).collect();
        assert_eq!(
            sent.iter().zip(&received).map(|(one, other)| differences(one, other)).collect::<Vec<_>>(),
            saved
        );
        let failing = failure["failing"].as_u64().unwrap() as usize;
        assert_eq!(differences(&sent[failing], &decoded[failing]), cells(&failure["residual"]), "{flags}");
        let longer = bench(folder, &format!("--replay saved.json --seed 2 --frames {}", sent.len() + 2));
        assert!(
            longer.sent[0] != sent[0]
                && differences(&longer.sent[failing], &longer.decoded[failing])
                    == cells(&failure["residual"])
        );
    }
}

#[test]
fn planted_patterns_are_saved_as_they_were_counted() {
    let folder = &Folder::new();
    let inject = "inject product:ebch-32-21 --rows 3 --cols 4 --weight 12 --post flip --trials 100";
    let solved =
        folder.json(&format!("{inject} --save-patterns all.json --save-failure failing.json"))["solved"]
            .take();
    let Bench { sent, received, decoded, .. } = bench(folder, "--replay all.json");
    assert_eq!(solved, sent.iter().zip(&decoded).filter(|(sent, decoded)| sent == decoded).count());
    for (sent, received) in sent.iter().zip(&received) {
        let wrong = differences(sent, received);
        let distinct =
            |of: fn(&u64) -> u64| wrong.iter().map(of).collect::<std::collections::BTreeSet<_>>().len();
        assert_eq!([wrong.len(), distinct(|place| place / 32), distinct(|place| place % 32)], [12, 3, 4]);
    }
    assert_eq!(bench(folder, "--replay failing.json").report["frame_errors"], 16);
    assert_eq!(bench(folder, "--replay failing.json --decoder genie --post flip").report["frame_errors"], 0);
    assert!(folder.text("simulate --replay failing.json").contains("16 planted"));
    folder.refuses(&format!("{inject} --save-patterns all.json"), "give --save-patterns a new name");

    folder.text("inject zipper(w=5,delay=1):ebch-60-47 --rows 4 --trials 3 --decoder genie --save-patterns chain.json");
    let chain = bench(folder, "--replay chain.json --failure 3");
    assert!(chain.report["bit_errors"] == 6 && chain.decoded == chain.received);
    folder.refuses("vectors --replay chain.json --failure 4 --out a", "give 1 to 3");
    folder.refuses("vectors --replay chain.json --frames 1 --out a", "raise --frames");
    folder.refuses("vectors --replay all.json --decoder eaed --erase-below 0.1 --out a", "reliabilities");
}

#[test]
fn bad_requests_are_refused_and_no_file_is_lost() {
    let folder = Folder::new();
    folder.write("sent.hex", "mine");
    for (flags, words) in [
        ("holzbaur --p 0.01 --out .", "left as it is"),
        ("holzbaur --p 0.01 --out sent.hex/a", "not a folder"),
        ("holzbaur --out a", "--replay FILE"),
        ("holzbaur --p 0.01,0.02 --out a", "one quality"),
        ("holzbaur --p 0.01 --frames 2000 --out a", "1032 frames"),
        ("holzbaur --p 0.01 --frames 5 --length 9 --out a", "leave out --frames"),
        ("holzbaur --p 0.01 --failure 1 --out a", "give --replay"),
        ("--replay sent.hex --out a", "not a saved frame"),
        ("--replay sent.hex --p 0.01 --out a", "leave out the channel"),
        ("kp4 --p 0.001 --out a", "binary codes"),
        ("cfec --p 0.01 --out a", "name g709.2-exact alone"),
    ] {
        folder.refuses(&format!("vectors {flags}"), words);
    }
    assert!(folder.read("sent.hex") == b"mine" && !folder.path("a").exists());
}
