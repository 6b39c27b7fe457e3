//! Lets a run save and print what it has when Ctrl-C or a scheduler's signal arrives.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

struct Flags {
    /// While set, a signal ends the program at once.
    idle: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { idle: Arc::new(true.into()), received: Arc::default() };
    for signal in [SIGINT, SIGTERM].into_iter().chain(other_signals()) {
        // Without a handler the signal ends the program, which loses at most a second of work.
        let _ = flag::register_conditional_default(signal, flags.idle.clone())
            .and_then(|_| flag::register_usize(signal, flags.received.clone(), signal as usize));
    }
    flags
});

/// What schedulers send before a limit on time, and a closed terminal. One that the caller has us ignore, as `nohup`
/// does with SIGHUP, must stay ignored. Only Linux tells which those are, so elsewhere SIGHUP is left alone.
#[cfg(unix)]
fn other_signals() -> Vec<i32> {
    use signal_hook::consts::{SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_ignored = |signal: i32| mask.map_or(signal == SIGHUP, |mask| mask >> (signal - 1) & 1 == 1);
    [SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU].into_iter().filter(|&signal| !is_ignored(signal)).collect()
}

#[cfg(not(unix))]
fn other_signals() -> Vec<i32> {
    Vec::new()
}

/// While this lives, a signal only makes [`is_requested`] true.
pub struct Deferred(());

impl Deferred {
    pub fn begin() -> Self {
        FLAGS.idle.store(false, SeqCst);
        Self(())
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        // `timeout` and `mpirun` send their signal twice, and the second must not cut off the report.
        FLAGS.idle.store(!is_requested(), SeqCst);
    }
}

/// Whether the run should end now.
pub fn is_requested() -> bool {
    FLAGS.received.load(SeqCst) != 0
}

/// Ends the program by the signal that was deferred, if there was one, so that a calling script stops too.
pub fn obey() {
    if is_requested() {
        let _ = signal_hook::low_level::emulate_default_handler(FLAGS.received.load(SeqCst) as i32);
    }
}

/// Makes a write past `ulimit -f` an error, as on a full disk, instead of the end of the program.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}
