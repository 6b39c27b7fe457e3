//! The library's events on standard error, with one line of progress if that is a terminal.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use errfloor::progress::{Event, Monitor, Progress};
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};

use crate::interrupt::{self, Deferred};
use crate::output::tell;

const REDRAW_PERIOD: Duration = Duration::from_millis(200);
/// Work that has told nothing for this long gets a line with the time that it has taken.
const SILENCE: Duration = Duration::from_millis(1500);

#[derive(Clone)]
pub struct Terminal(Arc<Mutex<State>>);

struct State {
    line: Option<ProgressBar>,
    drawn: Instant,
    is_finished: bool,
    /// The runs that have begun and not ended.
    runs: usize,
    /// While there are any, a signal cancels them instead of ending the program.
    deferred: Option<Deferred>,
}

impl Terminal {
    /// The terminal of the command with this name.
    pub fn new(command: &str) -> Self {
        let command = command.to_owned();
        let start = Instant::now();
        let state = State { line: None, drawn: start, is_finished: false, runs: 0, deferred: None };
        let terminal = Self(Arc::new(Mutex::new(state)));
        if io::stderr().is_terminal() {
            let watched = terminal.clone();
            // Without the thread there is only less to see.
            let _ = thread::Builder::new().spawn(move || {
                loop {
                    thread::sleep(REDRAW_PERIOD);
                    let mut state = watched.state();
                    if !state.is_finished && state.drawn.elapsed() >= SILENCE {
                        state.show(format!("{command}: working, {} s so far", start.elapsed().as_secs()));
                    }
                }
            });
        }
        terminal
    }

    /// A monitor that shows its events here, and that a signal cancels.
    pub fn monitor(&self) -> Monitor {
        let terminal = self.clone();
        Monitor::new(move |event| {
            terminal.state().hear(event);
            if interrupt::is_requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    /// Wipes the line of progress for good.
    pub fn finish(&self) {
        let mut state = self.state();
        state.is_finished = true;
        state.clear();
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn hear(&mut self, event: &Event) {
        match event {
            Event::Begun => {
                self.runs += 1;
                self.deferred.get_or_insert_with(Deferred::begin);
            }
            Event::Ended => {
                self.runs -= 1;
                self.deferred.take_if(|_| self.runs == 0);
                self.clear();
            }
            Event::Progress(progress) if self.drawn.elapsed() >= REDRAW_PERIOD => self.draw(progress),
            Event::Step(step) if io::stderr().is_terminal() => self.say(step),
            Event::Notice(notice) => self.say(notice),
            Event::Warning(warning) => self.say(&format!("warning: {warning}")),
            _ => {}
        }
    }

    fn draw(&mut self, Progress { task, done, unit, failed, seconds_left, .. }: &Progress) {
        let failed = failed.map_or(String::new(), |failed| format!(", {} failed", HumanCount(failed)));
        let left = match seconds_left.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(1.0)).ok()) {
            Some(left) => format!("about {} left", HumanDuration(left)),
            None => "time left unknown".to_owned(),
        };
        self.show(format!("{task}: {} {unit}{failed}, {left}", HumanCount(*done)));
        self.drawn = Instant::now();
    }

    fn show(&mut self, message: String) {
        let line = self.line.get_or_insert_with(|| {
            ProgressBar::no_length()
                .with_style(ProgressStyle::with_template("{wide_msg}").expect("the template is valid"))
        });
        line.set_message(message);
    }

    fn say(&mut self, line: &str) {
        self.clear();
        tell(line);
    }

    fn clear(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}
