//! What result files hold, with everything that is repeated or replaced left out.

use std::collections::{BTreeMap, HashMap};

use errfloor_validation::{Checkpoint, Shard};
use serde_json::Value;

use super::line::Record;
use super::{Setup, Task};

/// One repeat of a rare-event run.
pub struct StoredRepeat {
    /// The shard that ran it.
    pub shard: Shard,
    /// Its share of the time of the run.
    pub seconds: f64,
    /// The estimator's record, as JSON.
    pub record: String,
}

/// All that is known of one task.
pub struct Entry {
    /// The task.
    pub task: Task,
    /// The checksum of the task's line, as this release writes it.
    pub id: String,
    /// How far each shard of a plain simulation has come.
    pub checkpoints: BTreeMap<Shard, Checkpoint>,
    /// The repeats of a rare-event run, by index.
    pub repeats: BTreeMap<u64, StoredRepeat>,
    /// The shards of a rare-event run that have begun, each with the repeats that it had when it last reached its goal.
    pub statuses: BTreeMap<Shard, Option<u64>>,
}

/// The tasks of one or more files, in the order in which they first appear.
#[derive(Default)]
pub struct Contents {
    pub(super) entries: Vec<Entry>,
    places: HashMap<String, usize>,
    /// Each question with its answer, by the text of the question.
    answers: BTreeMap<String, (Value, Value)>,
    pub(super) warnings: Vec<String>,
}

impl Contents {
    /// What was skipped in reading.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Takes in a record, unless its task is unknown.
    pub(super) fn take(&mut self, record: Record, check: String) -> Option<()> {
        match record {
            Record::Task(task) => {
                let id = Record::Task(task.clone()).encode().1;
                let place = *self.places.entry(id.clone()).or_insert(self.entries.len());
                if place == self.entries.len() {
                    self.entries.push(Entry {
                        task,
                        id,
                        checkpoints: BTreeMap::new(),
                        repeats: BTreeMap::new(),
                        statuses: BTreeMap::new(),
                    });
                }
                self.places.insert(check, place);
            }
            Record::Checkpoint { task, shard, state } => {
                let entry = &mut self.entries[*self.places.get(&task)?];
                if entry.is_improved_by(shard, &state) {
                    entry.checkpoints.insert(shard, *state);
                }
            }
            Record::Repeat { task, shard, index, seconds, record } => {
                let entry = &mut self.entries[*self.places.get(&task)?];
                entry.repeats.entry(index).or_insert_with(|| StoredRepeat {
                    shard,
                    seconds,
                    record: record.to_string(),
                });
            }
            Record::Status { task, shard, finished_at } => {
                let known = self.entries[*self.places.get(&task)?].statuses.entry(shard).or_default();
                *known = finished_at.max(*known);
            }
            Record::Answer { question, answer } => {
                self.answers.insert(question.to_string(), (question, answer));
            }
        }
        Some(())
    }

    /// The last answer that was stored for a question.
    pub fn answer(&self, question: &Value) -> Option<&Value> {
        self.answers.get(&question.to_string()).map(|(_, answer)| answer)
    }

    /// Whether it holds any.
    pub fn has_answers(&self) -> bool {
        !self.answers.is_empty()
    }

    pub(super) fn entry(&self, id: &str) -> Option<&Entry> {
        self.places.get(id).map(|&place| &self.entries[place])
    }

    /// Whether a record would add anything. `check` is its checksum.
    pub(super) fn lacks(&self, record: &Record, check: &str) -> bool {
        match record {
            Record::Task(_) => self.entry(check).is_none(),
            Record::Checkpoint { task, shard, state } => {
                self.entry(task).is_none_or(|entry| entry.is_improved_by(*shard, state))
            }
            Record::Repeat { task, index, .. } => {
                self.entry(task).is_none_or(|entry| !entry.repeats.contains_key(index))
            }
            Record::Status { task, shard, finished_at } => {
                self.entry(task).is_none_or(|entry| entry.statuses.get(shard) < Some(finished_at))
            }
            Record::Answer { question, answer } => self.answer(question) != Some(answer),
        }
    }

    /// The fewest records that say all this.
    pub(super) fn into_records(self) -> impl Iterator<Item = Record> {
        let answers =
            self.answers.into_values().map(|(question, answer)| Record::Answer { question, answer });
        let of_tasks =
            self.entries.into_iter().flat_map(|Entry { task, id, checkpoints, repeats, statuses }| {
                let status = |(shard, finished_at)| Record::Status { task: id.clone(), shard, finished_at };
                let statuses: Vec<Record> = statuses.into_iter().map(status).collect();
                let same_id = id.clone();
                let checkpoints = checkpoints.into_iter().map(move |(shard, state)| Record::Checkpoint {
                    task: same_id.clone(),
                    shard,
                    state: Box::new(state),
                });
                let repeats =
                    repeats.into_iter().map(move |(index, StoredRepeat { shard, seconds, record })| {
                        let record = serde_json::from_str(&record).expect("it was written from a JSON value");
                        Record::Repeat { task: id.clone(), shard, index, seconds, record }
                    });
                std::iter::once(Record::Task(task)).chain(checkpoints).chain(repeats).chain(statuses)
            });
        of_tasks.chain(answers)
    }

    /// Takes in what another file holds.
    pub fn absorb(&mut self, mut other: Self) {
        self.warnings.append(&mut other.warnings);
        for record in other.into_records() {
            let check = if matches!(record, Record::Task(_)) { record.encode().1 } else { String::new() };
            self.take(record, check);
        }
    }

    /// The distinct setups, in order.
    pub fn setups(&self) -> Vec<&Setup> {
        let mut setups = Vec::new();
        for Entry { task, .. } in &self.entries {
            if !setups.contains(&&task.setup) {
                setups.push(&task.setup);
            }
        }
        setups
    }
}

impl Entry {
    /// The repeats that this shard ran.
    pub(super) fn repeats_of(&self, shard: Shard) -> u64 {
        self.repeats.values().filter(|repeat| repeat.shard == shard).count() as u64
    }

    fn is_improved_by(&self, shard: Shard, new: &Checkpoint) -> bool {
        let rank = |checkpoint: &Checkpoint| (checkpoint.frames(), checkpoint.finished, checkpoint.seconds);
        self.checkpoints.get(&shard).is_none_or(|old| rank(new) > rank(old))
    }

    /// One shard of the split with the most frames. Different splits share batches, so only one may be counted.
    pub fn split(&self) -> Shard {
        let mut splits = BTreeMap::new();
        for (shard, checkpoint) in &self.checkpoints {
            splits.entry(shard.count()).or_insert((0, *shard)).0 += u128::from(checkpoint.frames());
        }
        splits.into_values().rev().max_by_key(|&(frames, _)| frames).map_or(Shard::WHOLE, |(_, shard)| shard)
    }
}
