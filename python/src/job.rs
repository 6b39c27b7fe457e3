//! A call on a thread of its own, so that Python's thread stays free for other threads, progress and Ctrl-C.

use std::ops::ControlFlow;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use errfloor::progress::{Event, Monitor};
use errfloor::report::harmless;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::exception::{guarded, refusal};
use crate::keywords::{Given, Keywords};
use crate::pool::on_own_threads;
use crate::{commands, own};

/// The task, the units done, their name, the frames that failed, and the seconds left.
type Progress = (String, u64, String, Option<u64>, Option<f64>);

#[derive(Default)]
struct State {
    progress: Option<Progress>,
    /// Whether each is a warning, and its text.
    messages: Vec<(bool, String)>,
    answer: Option<PyResult<Answer>>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    finished: Condvar,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn hear(&self, event: &Event) {
        let mut state = self.state();
        match *event {
            Event::Progress(now) => {
                state.progress =
                    Some((now.task.into(), now.done, now.unit.into(), now.failed, now.seconds_left));
            }
            Event::Step(text) | Event::Notice(text) => state.messages.push((false, harmless(text.into()))),
            Event::Warning(text) => state.messages.push((true, harmless(text.into()))),
            _ => {}
        }
    }
}

/// A command that is running.
#[pyclass(frozen, module = "errfloor._native")]
pub struct Job {
    shared: Arc<Shared>,
    monitor: Monitor,
}

#[pymethods]
impl Job {
    /// Reads the keywords, and starts.
    #[new]
    fn new(command: &str, given: Given, decoders: Vec<(String, Py<PyAny>, bool)>) -> PyResult<Self> {
        let shared = Arc::new(Shared::default());
        let listener = shared.clone();
        let worker = shared.clone();
        let monitor = Monitor::new(move |event| {
            listener.hear(event);
            ControlFlow::Continue(())
        });
        let mut keywords = Keywords::new(given);
        keywords.own =
            decoders.into_iter().map(|(name, build, is_soft)| own::decoding(name, build, is_soft)).collect();
        let work = guarded(|| commands::prepare(command, &mut keywords, monitor.clone()))?;
        keywords.finish()?;
        keywords.doubts.iter().for_each(|doubt| shared.hear(&Event::Warning(doubt)));
        std::thread::Builder::new().spawn(move || {
            let answer = on_own_threads(|| work().map(Answer::from).map_err(refusal));
            worker.state().answer = Some(answer);
            worker.finished.notify_all();
        })?;
        Ok(Self { shared, monitor })
    }

    /// Waits without the GIL, for at most so long, and tells whether the command has ended.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> bool {
        py.detach(|| {
            let Shared { finished, .. } = &*self.shared;
            let time = Duration::from_millis(milliseconds);
            let waited =
                finished.wait_timeout_while(self.shared.state(), time, |state| state.answer.is_none());
            waited.unwrap_or_else(PoisonError::into_inner).0.answer.is_some()
        })
    }

    /// The newest progress and all messages since the last call.
    fn news(&self) -> (Option<Progress>, Vec<(bool, String)>) {
        let mut state = self.shared.state();
        (state.progress.take(), std::mem::take(&mut state.messages))
    }

    fn cancel(&self) {
        self.monitor.cancel();
    }

    /// What the command gave, once it has ended.
    fn answer(&self) -> PyResult<Answer> {
        self.shared
            .state()
            .answer
            .take()
            .unwrap_or_else(|| Err(PyRuntimeError::new_err("there is no answer yet")))
    }
}
