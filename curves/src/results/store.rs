//! A result file that is open for appending, or a stand-in that keeps results in memory.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use errfloor_validation::{Checkpoint, Shard};
use serde_json::Value;

use super::contents::Entry;
use super::line::{HEADER, MAX_LINE_BYTES, Record};
use super::{Contents, Task};
use crate::disk;
use crate::error::{Error, Result, refuse};

const SYNC_PERIOD: Duration = Duration::from_secs(5);

/// The results so far, and where new ones go.
#[derive(Default)]
pub struct Store {
    contents: Contents,
    sink: Option<Sink>,
}

struct Sink {
    file: BufWriter<File>,
    path: PathBuf,
    /// What must precede the next record: the rest of the header, or the end of a torn line.
    lead: Vec<u8>,
    synced: Instant,
}

impl Store {
    /// Opens or creates a file, and locks it until the store is dropped.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::default()) };
        let name = path.display();
        if path == Path::new("-") || (path.exists() && !path.is_file()) {
            refuse!("{name} is not a regular file; give --out a file name, such as run.jsonl");
        }
        let unusable = |cause| Error::Unopenable { path: path.to_owned(), cause };
        let mut file = open_alone(path).map_err(unusable)?.ok_or_else(|| Error::Locked(path.to_owned()))?;
        let contents = Contents::read_from(&file, path)?;
        let lead = lead(&mut file).map_err(unusable)?;
        let sink = Sink { file: BufWriter::new(file), path: path.to_owned(), lead, synced: Instant::now() };
        Ok(Self { contents, sink: Some(sink) })
    }

    /// The file, if there is one.
    pub fn path(&self) -> Option<&Path> {
        self.sink.as_ref().map(|sink| &*sink.path)
    }

    /// The results so far.
    pub fn contents(&self) -> &Contents {
        &self.contents
    }

    /// Declares a task if it is new, and gives what is known of it.
    pub fn declare(&mut self, task: &Task) -> Result<&Entry> {
        let id = self.append(Record::Task(task.clone()))?;
        Ok(self.contents.entry(&id).expect("the task has just been taken in"))
    }

    /// Records how far a shard of a task has come.
    pub fn save_checkpoint(&mut self, task: &Task, shard: Shard, state: &Checkpoint) -> Result<()> {
        let task = self.declare(task)?.id.clone();
        self.append(Record::Checkpoint { task, shard, state: Box::new(state.clone()) })?;
        self.flush(false)
    }

    /// Records one repeat of a task.
    pub fn save_repeat(
        &mut self,
        task: &Task,
        shard: Shard,
        index: u64,
        seconds: f64,
        record: Value,
    ) -> Result<()> {
        let task = self.declare(task)?.id.clone();
        self.append(Record::Repeat { task, shard, index, seconds, record })?;
        self.flush(false)
    }

    /// Records that a shard of a rare-event task has begun, or that it has reached its goal.
    pub fn save_status(&mut self, task: &Task, shard: Shard, is_finished: bool) -> Result<()> {
        let entry = self.declare(task)?;
        let task = entry.id.clone();
        let finished_at = is_finished.then(|| entry.repeats_of(shard));
        self.append(Record::Status { task, shard, finished_at })?;
        self.sync()
    }

    /// Records a finished row of a comparison.
    pub fn save_answer(&mut self, question: Value, answer: Value) -> Result<()> {
        self.append(Record::Answer { question, answer })?;
        self.sync()
    }

    /// Records whatever `other` adds.
    pub fn absorb(&mut self, other: Contents) -> Result<()> {
        other.into_records().try_for_each(|record| self.append(record).map(drop))?;
        self.sync()
    }

    /// Makes sure that everything is on the disk.
    pub fn sync(&mut self) -> Result<()> {
        self.flush(true)
    }

    fn append(&mut self, record: Record) -> Result<String> {
        let (line, check) = record.encode();
        if line.len() as u64 > MAX_LINE_BYTES {
            refuse!("a record would pass the limit of {} MiB; use fewer points", MAX_LINE_BYTES >> 20);
        }
        if self.contents.lacks(&record, &check) {
            if let Some(sink) = &mut self.sink {
                let bytes = [std::mem::take(&mut sink.lead), line].concat();
                sink.file.write_all(&bytes).map_err(|error| sink.unwritable(error))?;
            }
            self.contents.take(record, check.clone());
        }
        Ok(check)
    }

    fn flush(&mut self, must_sync: bool) -> Result<()> {
        let Some(sink) = &mut self.sink else { return Ok(()) };
        sink.file.flush().map_err(|error| sink.unwritable(error))?;
        if must_sync || sink.synced.elapsed() > SYNC_PERIOD {
            disk::where_offered(sink.file.get_ref().sync_data()).map_err(|error| sink.unwritable(error))?;
            sink.synced = Instant::now();
        }
        Ok(())
    }
}

impl Sink {
    fn unwritable(&self, cause: io::Error) -> Error {
        Error::Unwritable { path: self.path.clone(), cause }
    }
}

/// Opens a file for this writer alone, or gives `None` if another has it. Others may read it meanwhile.
#[cfg(not(windows))]
fn open_alone(path: &Path) -> io::Result<Option<File>> {
    let file = File::options().read(true).append(true).create(true).open(path)?;
    // Some cluster file systems have no locks. There a second writer wastes its time, but changes no count.
    Ok((!matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))).then_some(file))
}

/// A lock on Windows would keep readers out too, so the file is shared for reading only instead.
#[cfg(windows)]
fn open_alone(path: &Path) -> io::Result<Option<File>> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    match File::options().read(true).append(true).create(true).share_mode(FILE_SHARE_READ).open(path) {
        Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => Ok(None),
        opened => opened.map(Some),
    }
}

/// What a file of ours needs before a further line.
fn lead(file: &mut File) -> io::Result<Vec<u8>> {
    let length = file.metadata()?.len();
    if length <= HEADER.len() as u64 {
        return Ok(format!("{}\n", &HEADER[length as usize..]).into());
    }
    let mut last = [0];
    file.seek(SeekFrom::End(-1))?;
    file.read_exact(&mut last)?;
    Ok(if last == *b"\n" { Vec::new() } else { b"\n".to_vec() })
}
