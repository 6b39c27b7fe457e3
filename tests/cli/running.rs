//! Watching and signalling a command while it runs.

use std::process::Command;
use std::time::Duration;

use crate::support::Folder;

/// Waits until a result file holds this many checkpoints.
pub fn wait_for_checkpoints(folder: &Folder, name: &str, count: usize) {
    wait_for_records(folder, name, "checkpoint", count);
}

/// The same for any kind of record.
pub fn wait_for_records(folder: &Folder, name: &str, kind: &str, count: usize) {
    for _ in 0..6000 {
        let text = std::fs::read_to_string(folder.path(name)).unwrap_or_default();
        if text.matches(&format!("\n{{\"{kind}\"")).count() >= count {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("{name} never held {count} records of the kind {kind}");
}

pub fn kill(signal: &str, process: u32) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{signal} {process}")]).status().unwrap().success()
    );
}
