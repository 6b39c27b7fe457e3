//! Each limit of `docs/limits.md`, tried just past it.

use crate::support::{Folder, refuses};

#[test]
fn codes() {
    refuses("code product:ebch-65537-65504", "65535");
    refuses("code product:bch(nu=16,t=256)", "t from 1 to 255");
    refuses("code product:rs-1023-511-q1024", "1 to 255 errors");
    refuses(&format!("code product:{}", "x".repeat(193)), "200 characters");
}

#[test]
fn counts_patterns_and_floors() {
    refuses("count --rows 65 --cols 3 --t 1", "at most 64");
    refuses("count --rows 40 --cols 40 --t 4", "1e11");
    refuses("count --rows 9 --cols 10 --t 2 --method sums", "81 cells");
    refuses(&format!("count --row-sums {0} --col-sums {0}", ["1"; 65].join(",")), "at most 64");
    refuses("patterns --rows 8 --cols 8 --t 2", "add --max-weight 30, or sample it with `errfloor inject`");
    refuses("patterns --rows 8 --cols 16 --t 6", "127 cells");
    refuses("patterns --rows 2 --cols 30 --t 0 --post flip-column --rounds 2", "128 bits");
    refuses("patterns --rows 15 --t 12 --symmetric", "14 rows");
    refuses("patterns --rows 4 --cols 4 --t 2 --show 10001", "10000");
    refuses("floor condo-bch --p 1e-3 --max-size 65", "at most 64");
    refuses("floor condo-bch --p 1e-3 --max-size 40", "6e7 steps");
    refuses("floor holzbaur --p 1e-3 --model holzbaur --max-size 30", "1e10 operations");
    refuses("floor holzbaur --p 1e-3 --model holzbaur --post flip --trials 1000001", "at most 1000000");
}

#[test]
fn layouts() {
    let folder = Folder::new();
    let position = "[[position]]\nname = 'a'\ncomponent = 'ebch-64-51'\nwords = 32\n";
    let link = |shift| format!("[[link]]\nfrom = 'a'\nto = 'a'\nshift = {shift}\n");
    for (layout, words) in [
        (position.repeat(65) + &link(1), "64 positions"),
        (position.to_owned() + &link(1).repeat(4097), "4096 links"),
        (position.to_owned() + &link(4097), "at most 4096"),
        ("#".repeat((1 << 20) + 1), "1 MiB"),
    ] {
        folder.write("layout.toml", layout);
        folder.refuses("code layout.toml", words);
    }
}

#[test]
fn density_evolution() {
    refuses("de g709.2 --window 257", "2 to 256");
    refuses("de g709.2 --window-positions 257", "1 to 256");
    refuses("de g709.2 --positions 10001", "2 to 10000");
}

#[test]
fn reliabilities() {
    refuses("simulate sheikh-c2 --p 0.01 --decoder ibdd-sr --sr-weight 501", "at most 500");
    refuses("simulate product:bch-4097-4071 --p 0.001 --channel qam16", "limit is 16777216");
    refuses("simulate product:bch-1449-1427 --p 0.001 --decoder ibdd-sr", "limited to 2097152");
}

#[test]
fn runs() {
    let folder = Folder::new();
    let run = "simulate haeger-t2 --p 0.01";
    for (flags, words) in [
        ("--threads 1025", "1 to 1024"),
        ("--shard 1/1000001", "1 to 1000000"),
        ("--frames 1000000000000001", "1 to 1e15"),
        ("--errors 1000000000000001", "1 to 1e15"),
        ("--time 366d", "365d"),
    ] {
        folder.refuses(&format!("{run} {flags}"), words);
    }
    std::fs::File::create(folder.path("frame.json")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.refuses("simulate --replay frame.json", "64 MiB");
}

#[test]
fn tables_of_error_rates() {
    let folder = Folder::new();
    let curves: String = (0..41).map(|index| format!("{index},0.01,1e-5\n")).collect();
    for (table, words) in [
        (" ".repeat((16 << 20) + 1), "16 MiB"),
        ("0.01,1e-5\n".repeat(100_001), "100000 lines"),
        ("0".repeat(10_001), "10000 bytes"),
        ("0,".repeat(1000), "1000 cells"),
        ("title\n".repeat(1001), "1000 lines that are not points"),
        (format!("label,p,ber\n{curves}"), "40 curves"),
    ] {
        folder.write("table.csv", table);
        folder.refuses("plot table.csv --out figure.svg", words);
    }
}

#[test]
fn points_to_check() {
    let folder = Folder::new();
    folder.write("table.csv", format!("p,ber\n{}", "0.01,1e-5\n".repeat(201)));
    folder.refuses("check table.csv --code g709.2", "at most 200 points");
}

#[test]
fn design_and_reproduce() {
    refuses("design --rate 0.9991", "0.3 to 0.999");
    refuses("design --rate 0.9 --max-t 13", "1..=12");
    refuses("design --rate 0.9 --top 101", "1..=100");
    refuses("reproduce --depth 2e6", "1e-4 to 1e6");
    refuses("predict product:ebch-16-11 --measure --p 1e-3:0.151:1e-3", "at most 150");
}
