//! Plants stall patterns and counts those that a decoder resolves, as in Section 4.2 of Holzbaur et al.,
//! "Improved Decoding and Error Floor Analysis of Staircase Codes".

mod matrix;
mod placement;
mod scattered;
mod words;

use errfloor_codes::Code;

use self::placement::Placement;
use crate::channel::{Channel, Symmetric};
use crate::decoder::settings::Decoding;
use crate::error::{Error, catch_abort};
use crate::frame::patch::Edge;
use crate::frame::{SendingOrder, Shape};
use crate::machine::random::Rng;
use crate::machine::threads::{Event, Job, Next, Threads};
use crate::trial::{FailingFrame, Probe};

/// The trials that share a random stream.
const BATCH: u64 = 64;

/// Stall patterns of one shape, each alone in an error-free frame or chain.
///
/// The columns are drawn from one position, and the rows from all words that cross it: in a staircase
/// code from the blocks on both sides. In the symmetric families rows and columns are the same words. In zipper
/// codes and oFEC the words lie wherever the errors of the pattern can. Where words differ in strength, those that the
/// shape cannot stall are left out.
///
/// ```
/// # use errfloor_validation as errfloor;
/// use errfloor::{Channel, Decoding, Injection, Post, Shape};
///
/// let mut decoding = Decoding::default();
/// decoding.post = Post::Flip;
/// let shape = Shape { rows: 3, cols: 3, weight: 9 };
/// let injection = Injection::new(&"product:ebch-128-113".parse()?, &decoding, Channel::Bsc, shape, 1)?;
/// assert_eq!(injection.run(100)?, 100);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Injection {
    code: Code,
    decoding: Decoding,
    placement: Placement,
    values: Symmetric,
    seed: u64,
    threads: Threads,
}

impl std::fmt::Debug for Injection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Injection").field("code", &self.code).finish_non_exhaustive()
    }
}

impl Injection {
    /// Checks the task. A wrong symbol has one wrong bit on the binary channel, and any value on the q-ary one.
    pub fn new(
        code: &Code,
        decoding: &Decoding,
        channel: Channel,
        shape: Shape,
        seed: u64,
    ) -> Result<Self, Error> {
        if decoding.decoder.properties().needs_llrs {
            return Err(Error::NotApplicable(format!(
                "planted errors have no reliabilities for {} to use; choose another --decoder",
                decoding.name()
            )));
        }
        decoding.check_endless("inject")?;
        let decoding = decoding.resolve(code)?;
        let placement = Placement::new(code, decoding.span(code).held, shape)?;
        let values = channel.symmetric(1e-12, code.symbol_bits());
        Ok(Self { code: code.clone(), decoding, placement, values, seed, threads: Threads::new(None)? })
    }

    /// The fewest errors in a stall pattern of a shape.
    #[doc(hidden)]
    pub fn least_weight(code: &Code, rows: usize, cols: usize) -> usize {
        placement::least_weight(code, rows, cols)
    }

    /// Runs on this many threads. The count stays the same.
    pub fn threads(self, threads: usize) -> Result<Self, Error> {
        Ok(Self { threads: Threads::new(Some(threads))?, ..self })
    }

    /// How many of `trials` patterns leave no error.
    pub fn run(&self, trials: u64) -> Result<u64, Error> {
        Ok(self.watch(trials, |_| true)?.1)
    }

    /// The trials made and those solved. `watch` sees the first many times a second, and can end the run.
    #[doc(hidden)]
    pub fn watch(&self, trials: u64, mut watch: impl FnMut(u64) -> bool) -> Result<(u64, u64), Error> {
        let work = |probe: &mut Probe, job: &mut Job<(u64, u64)>| {
            let mut rng = self.stream(job.number);
            let mut solved = 0;
            let count = BATCH.min(trials - job.number * BATCH);
            for _ in 0..count {
                let errors = self.placement.draw(&mut rng, &self.values, || job.is_cancelled())?;
                solved += u64::from(self.first_failure(probe, &errors).is_none());
            }
            Some((count, solved))
        };
        let mut total = (0, 0);
        let listen = |event| {
            if let Event::Done((count, solved)) = event {
                total = (total.0 + count, total.1 + solved);
            }
            if watch(total.0) { Next::Continue } else { Next::WindUp }
        };
        self.threads.run(
            0..trials.div_ceil(BATCH),
            || Probe::new(&self.code, &self.decoding),
            work,
            listen,
        )?;
        Ok(total)
    }

    /// Plants the same patterns again, and gives the first `most`: of all, or of those that leave errors. Each has the number
    /// of its trial, and what the decoder leaves is still to be filled in. It ends early if `stop` says so.
    #[doc(hidden)]
    pub fn patterns(
        &self,
        trials: u64,
        most: usize,
        only_failures: bool,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<FailingFrame>, Error> {
        let mut probe = Probe::new(&self.code, &self.decoding)?;
        let order = SendingOrder::new(&self.code);
        let mut found = Vec::new();
        let mut rng = self.stream(0);
        for trial in 0..trials {
            if found.len() == most || stop() {
                break;
            }
            if trial % BATCH == 0 {
                rng = self.stream(trial / BATCH);
            }
            let Some(errors) = self.placement.draw(&mut rng, &self.values, stop) else { break };
            let failing = catch_abort(|| Ok(self.first_failure(&mut probe, &errors)))?;
            if failing.is_some() || !only_failures {
                found.push(self.as_sent(&order, &errors, failing, trial));
            }
        }
        Ok(found)
    }

    fn stream(&self, batch: u64) -> Rng {
        Rng::new(&[self.seed, batch])
    }

    /// The first frame in which the decoder leaves errors of a pattern.
    fn first_failure(&self, probe: &mut Probe, errors: &[Edge]) -> Option<usize> {
        let patch = &self.placement.patch;
        probe.run(patch, errors, patch.frames - probe.decoder.delay())
    }

    /// A pattern that is resolved points at its first frame. The frames end with the last that matters.
    fn as_sent(
        &self,
        order: &SendingOrder,
        errors: &[Edge],
        failing: Option<usize>,
        trial: u64,
    ) -> FailingFrame {
        let frames = || errors.iter().map(|edge| usize::from(edge.frame));
        let failing = failing.or(frames().min()).unwrap_or(0);
        let mut received = vec![Vec::new(); frames().fold(failing, usize::max) + 1];
        errors.iter().for_each(|edge| received[usize::from(edge.frame)].push(edge.error()));
        let received = received.into_iter().map(|errors| order.sorted_as_sent(errors)).collect();
        FailingFrame { frame: trial, received, failing, residual: Vec::new(), llrs: Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decoder::settings::{Decoder, Post};

    fn solved(
        code: &str,
        decoder: Decoder,
        post: Post,
        (rows, cols, weight): (usize, usize, usize),
        trials: u64,
    ) -> u64 {
        let decoding = Decoding { decoder, post, ..Decoding::default() };
        let shape = Shape { rows, cols, weight };
        let code = Code::from_definition(code).unwrap();
        Injection::new(&code, &decoding, Channel::Bsc, shape, 1).unwrap().run(trials).unwrap()
    }

    #[test]
    fn a_genie_stalls_on_every_pattern_and_flipping_resolves_the_narrow_ones() {
        let two_periods = "position = [{ name = 'a', component = 'ebch-60-47', words = 15 }]\n\
                           link = [{ from = 'a', to = 'a', shift = 1 }, { from = 'a', to = 'a', shift = 2 }]";
        assert_eq!(Injection::least_weight(&Code::from_toml(two_periods).unwrap(), 4, 4), 12);
        assert_eq!(solved(two_periods, Decoder::Genie, Post::None, (5, 5, 8), 200), 0);
        for (code, shape) in [
            ("product:ebch-60-47", (4, 5, 16)),
            ("half-product:ebch-60-47", (5, 5, 8)),
            ("staircase:ebch-60-47", (4, 5, 16)),
            ("braided:ebch-60-47", (4, 5, 16)),
            ("half-braided:ebch-60-47", (5, 5, 8)),
            ("zipper(w=1,delay=0):ebch-60-47", (4, 4, 6)),
            ("zipper(w=5,delay=1):ebch-60-47", (5, 5, 8)),
            ("ofec", (3, 3, 9)),
            ("g709.2-exact", (4, 4, 16)),
        ] {
            assert_eq!(solved(code, Decoder::Genie, Post::None, shape, 200), 0, "{code}");
            assert_eq!(solved(code, Decoder::Genie, Post::Flip, shape, 200), 200, "{code}");
        }
    }

    #[test]
    fn a_shape_that_stalls_only_the_weaker_words_is_planted_on_those() {
        let half = "position = [{ name = 's', component = 'ebch-64-45', words = 32 },\n\
                    { name = 'w', component = 'ebch-64-51', words = 32 }]\n\
                    link = [{ from = 's', to = 's' }, { from = 's', to = 'w' }, { from = 'w', to = 'w' }]";
        let product = "position = [{ name = 's', component = 'ebch-64-45', words = 32 },\n\
                       { name = 'w', component = 'ebch-64-51', words = 32 },\n\
                       { name = 'c', component = 'ebch-64-51', words = 64 }]\n\
                       link = [{ from = 's', to = 'c' }, { from = 'w', to = 'c' }]";
        for (code, side, weight) in [(half, 4, 6), (half, 5, 10), (product, 3, 9), (product, 4, 16)] {
            assert_eq!(Injection::least_weight(&Code::from_toml(code).unwrap(), side, side), weight);
            assert_eq!(solved(code, Decoder::Genie, Post::None, (side, side, weight), 200), 0);
        }
    }

    /// Three rows with the same four errors all miscorrect alike, and so hide from flipping, exactly if those
    /// four lie in a word of weight 6. The extended (32,21) code has 992 such words, each with 15 subsets of
    /// four among the 35,960, and no subset lies in two.
    #[test]
    fn miscorrections_hide_the_share_of_patterns_that_the_weight_spectrum_gives() {
        let hidden = 1000 - solved("product:ebch-32-21", Decoder::Ibdd, Post::Flip, (3, 4, 12), 1000);
        let share: f64 = 992.0 * 15.0 / 35_960.0;
        assert!(
            (hidden as f64 - 1000.0 * share).abs() < 4.0 * (1000.0 * share * (1.0 - share)).sqrt(),
            "{hidden}"
        );
    }
}
