//! Every constant of the sampling, with its reason.
//!
//! None of those that steer the sampling can bias an estimate: they only set its variance and its cost.

// Limits.

/// Each point adds a stage and a decoding of every particle.
pub const MAX_POINTS: usize = 200;
/// Lower values only lengthen the path: the floor has long been a power of `p`.
pub const LOWEST_P: f64 = 1e-9;
/// Annealing starts no higher, since the channel of BPSK ends at one half.
pub const HIGHEST_P: f64 = 0.49;
/// The cells of one sample. With 1% of them wrong, the smallest population takes 100 MB.
pub const MAX_CELLS: f64 = (1 << 26) as f64;
/// The errors in a population, unless it is of the smallest size. It bounds the memory and a saved state.
pub const MAX_ERRORS: f64 = 4e5;
/// The words of a support fit the bits of a `u128`.
pub const MAX_SUPPORT: usize = 128;
/// In a layout without two sides, codewords up to this weight are looked for among the words of a support. With 7 the
/// search would take 20 times as long, more than the decoding.
pub const MAX_SEARCHED_CODEWORD: usize = 5;
/// The frames after which following a cluster gives up. The estimate then says so.
pub const MAX_CLUSTER: usize = 2000;

// Work is counted in channel errors decoded, so that a plan is the same on every machine. 1e8 take some seconds.

/// The fixed cost of a frame, as measured.
pub const FRAME_WORK: f64 = 30.0;
/// The cost of decoding one word with the plain component decoder, as measured.
pub const WORD_WORK: f64 = 40.0;
/// The cost of growing a tree and redrawing all frames around it, for each error, as measured.
pub const SPARING_WORK: f64 = 0.5;
/// The most for one piece of the pilot run, and for a stretch of plain simulation, which is lost if the run is killed.
pub const PIECE_WORK: f64 = 2e7;
/// The most that the floor, and the rest, each get in a repeat of unit size, so that a slow code still has repeats.
pub const REPEAT_WORK: f64 = 2e8;
/// The share of that for a stage of the first look at a class, of which there can be dozens.
pub const FIRST_LOOK: f64 = 0.15;
/// The share of all these that a rough run gets.
pub const ROUGH: f64 = 0.05;
/// In a large code it gets more, so that a repeat still decodes so many samples: some ten moves for each particle and stage.
/// With fewer the particles lag behind their channel, and nearly every run is far too low.
pub const ROUGH_SAMPLES: f64 = 4000.0;
/// The most of that share, beyond which it would not be a short run.
pub const MOST_ROUGH: f64 = 0.5;
/// The most by which a caller's work raises the effort of annealing. A rough pilot takes it for that much too easy.
pub const ROUGH_ANNEALING: f64 = 2.0;
/// The least share for the floor in a repeat if its gaps are slow and the distance is odd. With the usual one, most
/// rough runs were thirty times too low.
pub const SLOW_GAPS_BUDGET: f64 = 0.3;

// The path. Short stages cost nothing, since the moves of a stage are in proportion to its length.

/// A stage lowers the log-odds of an error in the support by this much.
pub const TILT_STAGE: f64 = 0.5;
/// A stage lowers the mean number of errors by this many deviations.
pub const COOLING_STAGE: f64 = 1.0;
/// One planting is cooled over at most so many stages. Its own path is about twice as long, so beyond them it is
/// cheaper to plant afresh.
pub const STAGES_OF_A_PLANTING: f64 = 4.0;
/// Annealing starts where this share of the samples fail: common, but with most of a chain's lead-ins still clean.
pub const FIRST_FAILURES: f64 = 0.2;
/// Planting starts no lower than this many errors a word if the decoder resolves nearly all patterns, since it
/// then takes other errors to defeat it.
pub const SPARSE_ERRORS: f64 = 0.6;

// The moves. The variance changed by under a third when any one of these was tripled or divided by three.

/// How often each move is made, in the order of `moves::Move`: those inside a support, and those that reach outside.
pub const INSIDE_MOVES: [f64; 3] = [0.1, 0.3, 0.25];
pub const OUTSIDE_MOVES: [f64; 5] = [0.03, 0.3, 0.2, 0.15, 0.08];
/// The same for jumps, which pay at any tilt, and the tries in one: about one in `t!` finds a codeword.
pub const JUMP_MOVES: f64 = 0.1;
pub const JUMP_TRIES: usize = 8;
/// The same for the refresh while `p` falls, when the errors outside set the weights.
pub const COOLING_REFRESH: f64 = 1.5;
/// The share of the refreshes that spare a tree, and the depths among which they choose. Two or three iterations leave trees of
/// up to that depth, and the errors within one are still the slowest, so the plain refresh keeps most moves.
pub const SPARING_MOVES: f64 = 0.4;
pub const SPARED_DEPTHS: usize = 3;
/// Above this tilt a gap costs more than it gains, so moves outside become rarer, down to a share.
pub const GAP_TILT: f64 = 1.5;
pub const LEAST_OUTSIDE: f64 = 0.05;
/// How many times longer than the inside the gaps take to mix, as measured with t = 3.
pub const GAP_SLOWNESS: f64 = 6.0;
/// The moves in which they mix among words that all cross, at an odd distance. The few cells are then mostly gaps,
/// and with the usual sweep a half-product code came out a third too low in most runs.
pub const CLIQUE_SWEEP: f64 = 1000.0;
/// The share of the moves within a codeword that guess a word's first decoding. Otherwise an error inside is taken
/// to be there still with this chance, and one outside with any.
pub const FIRST_PASS: f64 = 0.25;
pub const INSIDE_LASTS: f64 = 0.9;
/// The bounds on the tries in one move within a codeword, which together cost half a decoding. Each finds a codeword
/// about once in `t!`, and an arm has only so many parts to try.
pub const FEWEST_CODEWORD_TRIES: f64 = 4.0;
pub const MOST_CODEWORD_TRIES: f64 = 100.0;
/// Where fewer than this share of the flips are kept, moves inside become rarer in proportion, down to this share.
pub const LEAST_FLIPS: f64 = 0.1;
/// The acceptance to which the pilot tunes a refresh: near the optimum of a random walk, which is flat around it.
pub const ACCEPTANCE: f64 = 0.3;
/// The step of that tuning, in the logarithm of the share: it settles in some tens of moves.
pub const TUNING_STEP: f64 = 0.1;
/// The stretches of a chain whose refresh is tuned apart. More would get too few moves each.
pub const MAX_ZONES: usize = 12;
/// A class is taken to have no supports if so many draws find none.
pub const MAX_SUPPORT_SEARCH: usize = 3000;
/// A class is planted only if one try in so many finds a codeword for it.
pub const MAX_CODEWORD_SEARCH: f64 = 2e4;

/// A stratum spans so many counts of errors inside, and gets particles by this power of its mass: halfway between
/// following the weights and ignoring them.
pub const STRATUM_ERRORS: usize = 2;
pub const STRATUM_POWER: f64 = 0.5;

// The pilot run and the plan.

/// The particles of the pilot and of the smallest run: enough for a variance to about a third.
pub const PARTICLES: usize = 16;
/// A class is planted at the lowest tilt at which it fails with this share of its best rate. Each halving of the odds
/// below that costs more draws than it saves moves.
pub const OFTEN: f64 = 0.1;
/// The most draws on one support. More would leave too few different supports.
pub const DRAWS_OF_A_SUPPORT: usize = 8;
/// The sweeps of a particle for each unit of length, in the first look at a part and in the second.
pub const FIRST_LOOK_SWEEPS: f64 = 3.0;
pub const SECOND_LOOK_SWEEPS: f64 = 9.0;
/// A part with this share gets the second look.
pub const SECOND_LOOK_SHARE: f64 = 0.1;
/// The same with a codeword for a side, where the first look was up to 30 times too low.
pub const SECOND_LOOK_SHARE_OF_CODEWORDS: f64 = 0.005;
/// The second look takes enough moves for the log-weights of a stage to have this variance.
pub const PILOT_VARIANCE: f64 = 0.5;
/// The pilot measures the variance within each stage. Neighbouring stages are correlated, which about doubles it.
pub const CORRELATION: f64 = 2.0;
/// A class with this share of the floor has the next larger ones tried. The shares fall quickly with size.
pub const GROWING_SHARE: f64 = 0.02;
/// A part below this share in the pilot is left out, which allows for a pilot that is a hundred times too low.
pub const NEGLIGIBLE: f64 = 1e-4;
/// Annealing ends once its failures have all been of planted classes for so many stages: some 50 looks, so others are
/// a few percent there, and fewer below, having more errors.
pub const OVERTAKEN_STAGES: usize = 3;
/// The most that a part which is run only now and then should add to a repeat, as a share of the mean.
pub const LARGEST_LUMP: f64 = 0.5;
/// What is added to the share of each class when effort is shared out, again because the pilot may be low.
pub const CLASS_MARGIN: f64 = 0.02;
/// The same for the rest, of which one particle in 16 decides what the pilot finds.
pub const REST_MARGIN: f64 = 0.06;
/// The relative variance of a repeat of unit size. Larger ones are too skewed for Student's interval.
pub const VARIANCE: f64 = 0.25;
/// From this rate of failures on, plain simulation is always the quicker.
pub const COMMON: f64 = 2e-3;
/// The failures of plain simulation in a repeat of unit size: [`VARIANCE`], if their sizes triple the variance.
pub const PLAIN_FAILURES: f64 = 3.0 / VARIANCE;
/// A run that plants blocks of codewords stops on its precision only after twice the usual repeats: with t = 4, twelve
/// agreed within 30% on half of another run's value.
pub const REPEATS_WITH_CODEWORDS: usize = 24;
/// The effort of the run behind a saved failure. Its weight is not used, so it only has to reach a typical one.
pub const FAILURE_EFFORT: f64 = 0.25;
