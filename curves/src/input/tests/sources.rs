//! The same curves, as each kind of text gives them.

use super::{read, refusal, says, summary};

const ONE: &str = "0.01>1e-6 0.02>1e-3";
const TWO: &str = "old: 0.01>1e-6 0.02>1e-3 | new: 0.01>2e-8 0.02>4e-5";

pub const OF_ONE: [&str; 21] = [
    r#"{"seed": 3, "p": 0.4, "taps": [1, 2, 3], "run": {"crossover": [0.01, 0.02], "ber": [1e-6, 1e-3]}}"#,
    r#"{"meta": {"host": "a"}, "results": [{"params": {"p": 0.01}, "out": {"ber": 1e-6}}, {"params": {"p": 0.02}, "out": {"ber": 1e-3}}]}"#,
    r#"{"columns": ["p", "ber"], "index": [0, 1], "data": [[0.01, 1e-6], [0.02, 1e-3]]}"#,
    r#"[["p", "ber"], [0.01, 1e-6], [0.02, 1e-3]]"#,
    "{\"p\": 0.01, \"ber\": 1e-6, \"worst\": [3, 4]}\n{\"p\": 0.02, \"ber\": 1e-3, \"worst\": []}\n",
    "12:00:01 INFO: p = 0.01, bit error rate = 1e-6\nsaving\n12:07:44 INFO: p = 0.02, bit error rate = 1e-3\n",
    "Starting p=0.01\nBER: 1e-6 | p: 1 % | time: 00:01:02\nBER: 1e-3 | p: 2 % | time: 00:00:03\n",
    "p = 0,01\n  frames = 900\n  BER = 1e-6\np = 0,02\n  frames = 20\n  BER = 1e-3\n",
    "p 0.01 frames 900 BER 1e-6\np 0.02 frames 20 BER 1e-3\n",
    "p=0.01,frames=900,ber=1e-6\np=0.02,frames=20,ber=1e-3\n",
    "p = 0.01:0.01:0.02; ber = 1e-3 * [0.001; ...\n 1]'; % done\n%{\nber = [1 1];\n%}\nsemilogy(p, ber)\n",
    "import numpy as np\np = np.linspace(0.01, 0.02, 2)\nber = np.array([\n  1e-6,  # long run\n  1e-3,\n])\n",
    "p <- c(0.01, 0.02)\nBER <- c(1e-6, 1e-3)\n",
    "p = [0.01\n0.02];\nBER = [1e-6 ...\n1e-3];\nmarkers = [1 2 3];\n",
    "\\begin{axis}[ylabel={Bit error rate (BER)}, xlabel=Crossover probability $\\epsilon$]\n% \\addplot coordinates {(1,1)};\n\\addplot+[red] plot coordinates {(0.01, 1e-6)(0.02, 1e-3)};",
    "\\addplot table[col sep=comma, x=p, y=ber] {\nber,n,p\n1e-6,3,0.01\n1e-3,4,0.02\n};",
    "shots,errors,discards,seconds,decoder,strong_id,json_metadata\n1500000,1,500000,2,a,c1,\"{\"\"p\"\":0.01}\"\n\
     2000,2,0,1,a,c2,\"{\"\"p\"\":0.02}\"\n2000000,2,0,3,a,c1,\"{\"\"p\"\":0.01}\"\n",
    "# printed\n{'p': 0.01, 'ber': 1e-06, 'done': True}\n{'p': 0.02, 'ber': 0.001, 'note': 'a \"b\"', 'done': None}\n",
    "p=0.01 FE=1/1000000\np=0.02 FE=2/2000 (slow, 3 h)\n",
    "p: list = [0.01, 0.02]\ntitle('50% (of')\nber = [1e-6, 1e-3]\n",
    "\\pgfplotstableread[col sep=comma]{\np,ber\n0.01,1e-6\n0.02,1e-3\n}\\runs\n\\addplot table[y=ber] {\\runs};",
];

pub const OF_TWO: [&str; 9] = [
    r#"{"runs": {"old": {"p": [0.01, 0.02], "ber": [1e-6, 1e-3]}, "new": [{"p": 0.01, "ber": 2e-8}, {"p": 0.02, "ber": 4e-5}]}}"#,
    r#"{"p": [0.01, 0.02], "old": {"ber": [1e-6, 1e-3]}, "new": {"ber": [2e-8, 4e-5]}}"#,
    r#"{"p": [0.01, 0.02], "ber": {"old": [1e-6, 1e-3], "new": [2e-8, 4e-5]}}"#,
    r#"[{"name": "old", "p": [0.01, 0.02], "ber": [1e-6, 1e-3]}, {"name": "new", "p": [0.01, 0.02], "ber": [2e-8, 4e-5]}]"#,
    r#"[{"p": 0.01, "old": {"ber": 1e-6}, "new": {"ber": 2e-8}}, {"p": 0.02, "old": {"ber": 1e-3}, "new": {"ber": 4e-5}}]"#,
    "decoder=old\np=0.01 BER=1e-6\np=0.02 BER=1e-3\ndecoder=new\np=0.01 BER=2e-8\np=0.02 BER=4e-5\n",
    "[old] p=0.01 BER=1e-6\n[new] p=0.01 BER=2e-8\n[old] p=0.02 BER=1e-3\n[new] p=0.02 BER=4e-5\n",
    "p = [0.01 0.02];\nBER_old = [1e-6 1e-3];\nBER_new = [2e-8 4e-5];\n",
    "\\begin{semilogyaxis}[xlabel={$p$},ylabel={$\\mathrm{BER}$}]\n\\addplot table[row sep=crcr]{%\n0.01 1e-6\\\\\n0.02 1e-3\\\\\n};\n\
     \\addplot[forget plot] {x};\n\\addplot coordinates {(0.01,2e-8) +- (0,1e-9) (0.02,4e-5)};\n\\legend{old, {\\textbf{new}}}",
];

#[test]
fn every_source_gives_the_same_curves() {
    let cases = OF_ONE.map(|text| (text, ONE)).into_iter().chain(OF_TWO.map(|text| (text, TWO)));
    for (text, expected) in cases {
        assert_eq!(summary(&read(text).0), expected, "{text}");
    }
}

#[test]
fn what_a_source_passes_over_is_named() {
    for (text, words) in [
        (r#"{"p": [0.01, 0.02], "ber": [NaN, 1e-3], "note": "NaN"}"#, "point 1 has no error rate"),
        (OF_TWO[8], "the plot on line 6 has neither"),
    ] {
        assert!(says(&read(text).1.warnings, words), "{text}");
    }
    for (text, words) in [
        (OF_ONE[0], "taps"),
        (OF_ONE[0], "seed"),
        (OF_ONE[5], "line 2"),
        (OF_ONE[13], "markers"),
        (OF_ONE[15], ": n"),
    ] {
        assert!(says(&read(text).1.notes, words), "{text}");
    }
    assert!(refusal("\\addplot table {runs/ber.dat};").contains("from runs/ber.dat; give that file"));
    assert!(refusal("p = [0.01 0.02 0.03];\nber = [0.1 0.2];\n").contains("p has 3, ber has 2"));
}

#[test]
fn a_script_that_assigns_again_has_another_curve() {
    let script = "p = [0.01 0.02];\nber = [1e-6 1e-3];\nplot(p, ber)\np = [0.03 0.04];\nber = [2e-8 4e-5];\n";
    assert_eq!(summary(&read(script).0), format!("block 1: {ONE} | block 2: 0.03>2e-8 0.04>4e-5"));
}

#[test]
fn deep_nesting_is_refused() {
    assert!(refusal("{\"a\":".repeat(100_000)).contains("recursion limit"));
    assert!(refusal(format!("p = [0.01];\nber = {};", "[".repeat(9000))).contains("line 2 computes ber"));
}
