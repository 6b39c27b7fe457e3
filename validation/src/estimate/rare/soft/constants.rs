//! Every constant of the sampling, with its reason. None can bias the estimate of a part that is run.

use super::moves::Move;

// Limits.

/// The amplitudes of one sample. The smallest population and the table of the words then take 400 MB.
pub const MAX_CELLS: usize = 1 << 23;
/// The amplitudes of a population, unless it is of the smallest size. It bounds the memory and a saved state.
pub const POPULATION_CELLS: usize = 1 << 22;
/// The most samples in one call of a decoder. More would not be in a population.
pub const MOST_BATCH: usize = 64;
/// The codewords that the rule remembers: a few megabytes.
pub const MOST_REMEMBERED: usize = 1 << 16;

// Work is counted in amplitudes decoded, so that a plan is the same on every machine. 1e8 take about a second.

/// The work of a stage of the pilot run,
pub const STAGE_WORK: f64 = 1e7;
/// within these numbers of moves. With fewer the particles lag behind their channel; more are better spent on repeats.
pub const STAGE_MOVES: [f64; 2] = [400.0, 2000.0];
/// The effort of the largest part in a repeat of unit size, over that of the pilot run, where that has its fewest moves.
/// Runs with the pilot's scatter by a factor of four, which few repeats average badly.
pub const LARGE_CODE_EFFORT: f64 = 2.5;
/// The most for a stretch of plain simulation, which is lost if the run is killed.
pub const PIECE_WORK: f64 = 2e8;

// The rule.

/// A codeword is looked for among so many more of the worst places than determine one. A failure needs most of its
/// words to be bad, and the search grows fast with these.
pub const SPARE_PLACES: usize = 3;

// The start of a path.

/// Planting starts with a shift between these. The least is the ML distance of an error of 0.4 a bit, at which no decoder
/// fails; the most is beyond what any channel with a rate above 1e-30 gives.
pub const SHIFTS: [f64; 2] = [0.4, 10.0];
/// The hottest noise: a third of the bits are then wrong.
pub const MOST_DEVIATION: f64 = 2.3;
/// A path starts where this share of the samples fail: common, but with most of a chain's lead-ins still clean.
pub const FIRST_FAILURES: f64 = 0.25;
/// The samples that tell whether a level has that share. Half as many would often misjudge it by a factor of two.
pub const SCOUTS: usize = 24;
/// The draws for each sample that is wanted, beyond which the search is given up.
pub const MOST_DRAWS: usize = 200;

// The path.

/// A stage moves the log-density of the particles by this many of its deviations.
pub const STAGE_LENGTH: f64 = 1.0;
/// Relatives lie close together, so that deviation is not believed below this share of the one without failing.
pub const LEAST_SPREAD: f64 = 0.25;
/// The particles of a run of unit effort, and the fewest of any.
pub const PARTICLES: usize = 8;
pub const FEWEST_PARTICLES: usize = 4;
/// Failures whose sizes are within this factor are resampled together.
pub const SIZE_OF_A_STRATUM: usize = 4;

/// Annealing has frozen once a stage renews less than this share of a particle's noise. Runs with thirty times the
/// moves agreed up to there, and lay decades higher three stages on.
pub const LEAST_RENEWAL: f64 = 0.3;
/// Its runs get the effort to renew twice that, but at most so many times the pilot's: beyond, it freezes whatever is spent.
pub const SAFE_RENEWAL: f64 = 2.0 * LEAST_RENEWAL;
pub const MOST_THAWING: f64 = 4.0;
/// The slope of its mass is taken over so many stages: one is too noisy, and more would be too flat.
pub const SLOPE_STAGES: usize = 2;

// The moves.

/// The chances of the moves. The block's own cells decide most, and change most slowly.
pub const PLANTED_MOVES: [(Move, f64); 7] = [
    (Move::Depth, 0.1),
    (Move::Balance, 0.08),
    (Move::Line, 0.35),
    (Move::Cell, 0.12),
    (Move::Word, 0.1),
    (Move::Arms, 0.17),
    (Move::Redraw, 0.08),
];
pub const ANNEALED_MOVES: [(Move, f64); 4] =
    [(Move::Radius, 0.2), (Move::Redraw, 0.45), (Move::Stir, 0.25), (Move::Word, 0.1)];
/// A chain's frames are moved in so many zones, since those far from the failure allow much bolder steps.
pub const ZONES: usize = 4;
/// The logarithm of a move's share varies by this much each way, since the particles differ in what they bear.
pub const BOLDNESS: f32 = 1.4;
/// A step shrinks if about this share of its moves are kept or fewer, where its slope would be too slow to tell.
pub const LEAST_KEPT: f32 = 0.05;
/// A step changes by about this share with each move of the pilot run, so that it settles within a stage.
pub const TUNING_STEP: f32 = 0.15;
/// The steps of a walk in one number. With fewer it would often stay where it is, and waste a decoding.
pub const WALK_STEPS: usize = 3;

// The plan.

/// A part gets effort by the root of its share, since the pilot run is most often low, and at least this much.
pub const LEAST_EFFORT: f64 = 0.01;
/// A run with less effort than this is too skewed. It is made with that much, but only now and then.
pub const SMALLEST_RUN: f64 = 0.5;
/// Annealing is left out if it can add no more than this share of the floor, which the upper limit then allows for.
pub const LEFT_OUT_SHARE: f64 = 0.01;
/// The most by which a caller's work raises its effort. The pilot run tunes for no more.
pub const MOST_ANNEALING_EFFORT: f64 = 10.0;
