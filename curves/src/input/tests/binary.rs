//! Files that other programs wrote, and the limits on compressed ones.

use std::io::{Cursor, Write};

use errfloor_validation::Channel;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::{read, refusal, says, summary};
use crate::input::limits::MAX_UNPACKED_BYTES;

pub const ROWS: &[u8] = include_bytes!("../../../fixtures/rows.npy");
pub const RECORDS: &[u8] = include_bytes!("../../../fixtures/records.npy");
const ARRAYS: &[u8] = include_bytes!("../../../fixtures/arrays.npz");
const WORKSPACE: &[u8] = include_bytes!("../../../fixtures/workspace.mat");
const BOOK: &[u8] = include_bytes!("../../../fixtures/book.xlsx");

const PLAIN: &str = "0.0165>1.5e-6 0.02>1.05e-3 0.0225>4e-3";
const ANCHOR: &str = "0.0165>2e-8 0.02>3e-5 0.0225>1e-3";

#[test]
fn numpy_arrays_are_read() {
    // Big-endian singles in Fortran's order, with a vector in each row.
    let (curves, remarks) = read(ROWS);
    assert!(summary(&curves) == PLAIN && says(&remarks.warnings, "no header"));
    let curves = read(RECORDS).0;
    assert_eq!((summary(&curves).as_str(), curves[0].curve.points[0].frames), (PLAIN, Some(900)));
    let (curves, remarks) = read(ARRAYS);
    assert_eq!(summary(&curves), format!("plain: {PLAIN} | anchor: {ANCHOR}"));
    assert!(
        curves[0].channel == Some(Channel::Bsc)
            && says(&remarks.notes, "taps")
            && says(&remarks.notes, "notes")
    );
}

/// The workspace without its compression, as `-v6` writes it.
pub fn plain_workspace() -> Vec<u8> {
    let mut file = WORKSPACE[..128].to_vec();
    let mut rest = &WORKSPACE[128..];
    while let Some((&[_, _, _, _, a, b, c, d], data)) = rest.split_first_chunk() {
        let packed;
        (packed, rest) = data.split_at(u32::from_le_bytes([a, b, c, d]) as usize);
        std::io::copy(&mut flate2::read::ZlibDecoder::new(packed), &mut file).unwrap();
    }
    file
}

#[test]
fn a_matlab_workspace_is_read_without_its_leftovers() {
    for file in [WORKSPACE, &plain_workspace()] {
        let (curves, remarks) = read(file);
        assert_eq!(summary(&curves), "plain: 4>4e-3 5>1.05e-3 6>1.5e-6 | anchor: 4>1e-3 5>3e-5 6>2e-8");
        assert_eq!((curves[0].channel, curves[0].curve.points[2].frames), (Some(Channel::Qam16), Some(900)));
        assert!(says(&remarks.notes, "not used: noise, p"), "{remarks:?}");
    }
    assert!(refusal([&WORKSPACE[..124], b"\0\x02IM"].concat()).contains("'-v7'"));
}

#[test]
fn each_worksheet_is_a_curve_or_is_named() {
    let (curves, remarks) = read(BOOK);
    assert_eq!(summary(&curves), format!("plain: {PLAIN} | anchor: {ANCHOR}"));
    assert!(says(&remarks.warnings, "left out: the worksheet About"));
}

macro_rules! fixture {
    ($name:literal) => {
        &include_bytes!(concat!("../../../fixtures/", $name))[..]
    };
}

#[test]
fn formats_merged_cells_names_and_figures_are_read_as_they_show() {
    for file in [fixture!("formats.xlsx"), fixture!("names.mat"), fixture!("lines.fig")] {
        assert_eq!(summary(&read(file).0), format!("plain: {PLAIN} | anchor: {ANCHOR}"));
    }
    assert_eq!(read(fixture!("formats.xlsx")).0[1].curve.points[2].frames, Some(2500));
    assert_eq!(summary(&read(fixture!("cells.mat")).0), format!("1: {PLAIN} | 2: 0.0165>2e-8 0.02>3e-5"));
    assert_eq!(summary(&read(fixture!("view.npy")).0), PLAIN);
    assert!(says(&read([RECORDS, RECORDS].concat()).1.warnings, "only the first of several arrays"));
}

#[test]
fn what_is_not_read_is_named_with_an_export_that_works() {
    let version_4 = [0_u32, 1, 1, 0, 2].map(u32::to_le_bytes).concat();
    for (file, words) in [
        (fixture!("formulas.xlsx"), "the formulas under BER were never calculated"),
        (fixture!("thousands.xlsx"), "3000000 shown as 0.0,,"),
        (fixture!("pickled.npz"), "results is a pickled object"),
        (&[&version_4, &b"p\0"[..], &0.01_f64.to_le_bytes()].concat(), "version 4"),
    ] {
        assert!(refusal(file).contains(words), "{}", refusal(file));
    }
}

#[test]
fn files_that_are_cut_short_are_refused() {
    for file in [ROWS, ARRAYS, WORKSPACE, BOOK] {
        assert!(refusal(&file[..file.len() - 9]).contains("damaged or cut short"));
    }
}

#[test]
fn unpacking_stops_at_the_limit() {
    // A flushed block of zeros refers only to zeros before it, so it can be repeated.
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    let mut block = || {
        let before = packer.get_ref().len();
        packer.write_all(&[0; 1 << 16]).and_then(|()| packer.flush()).unwrap();
        packer.get_ref()[before..].to_vec()
    };
    let packed = [block(), block().repeat(MAX_UNPACKED_BYTES as usize >> 16)].concat();
    let mat =
        [&WORKSPACE[..128], &15_u32.to_le_bytes(), &(packed.len() as u32).to_le_bytes(), &packed].concat();
    assert!(refusal(mat).contains("limit of 64 MiB"));

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("a.npy", zip::write::SimpleFileOptions::default()).unwrap();
    let mut archive = archive.finish().unwrap().into_inner();
    let directory = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    archive[directory + 24..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    assert!(refusal(archive).contains("limit of 64 MiB"));
}

#[test]
fn deep_matlab_cells_are_refused() {
    let wrap = |inner: Vec<u8>, _| {
        let words = [14, 40 + inner.len() as u32, 6, 8, 1, 0, 5, 8, 1, 1, 1 << 16 | 1, u32::from(b'c')];
        [words.map(u32::to_le_bytes).concat(), inner].concat()
    };
    let cells = (0..40).fold([14, 0].map(u32::to_le_bytes).concat(), wrap);
    assert!(refusal([&WORKSPACE[..128], &cells].concat()).contains("more than 32 deep"));
}
