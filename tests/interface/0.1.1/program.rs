// Written by record.py. Never adapt it to a change.

const _: () = {
    use errfloor::AnalysisError as _;
    fn Invalid(it: errfloor::AnalysisError) {
        let errfloor::AnalysisError::Invalid { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::AnalysisError::Invalid;
    fn TooLarge(it: errfloor::AnalysisError) {
        let errfloor::AnalysisError::TooLarge { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::AnalysisError::TooLarge;
    fn NotApplicable(it: errfloor::AnalysisError) {
        let errfloor::AnalysisError::NotApplicable { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::AnalysisError::NotApplicable;
    fn Unsettled(it: errfloor::AnalysisError) {
        let errfloor::AnalysisError::Unsettled { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::AnalysisError::Unsettled;
    let _ = errfloor::AnalysisError::Cancelled;
    fn traits_0(it: errfloor::AnalysisError) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Channel as _;
    let _ = errfloor::Channel::Bsc;
    let _ = errfloor::Channel::Qsc;
    let _ = errfloor::Channel::Bpsk;
    let _ = errfloor::Channel::Qam16;
    let _ = errfloor::Channel::Qam64;
    let _ = errfloor::Channel::Qam256;
    assert!(errfloor::Channel::Bsc as isize == 0);
    assert!(errfloor::Channel::Qsc as isize == 1);
    assert!(errfloor::Channel::Bpsk as isize == 2);
    assert!(errfloor::Channel::Qam16 as isize == 3);
    assert!(errfloor::Channel::Qam64 as isize == 4);
    assert!(errfloor::Channel::Qam256 as isize == 5);
    const _: &'static [&'static str] = <errfloor::Channel>::NAMES;
    fn is_qam(_0: errfloor::Channel) -> bool { <errfloor::Channel>::is_qam(_0) }
    fn p_at(_0: errfloor::Channel, _1: f64, _2: f64) -> Option<f64> { <errfloor::Channel>::p_at(_0, _1, _2) }
    fn ebn0_db_at(_0: errfloor::Channel, _1: f64, _2: f64) -> Option<f64> { <errfloor::Channel>::ebn0_db_at(_0, _1, _2) }
    fn traits_0(it: errfloor::Channel) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::convert::From<errfloor::SymbolChannel> + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
    fn traits_1<'de>(it: errfloor::Channel) -> impl serde::Deserialize<'de> { it }
    fn traits_2(it: errfloor::SymbolChannel) -> impl std::convert::From<errfloor::Channel> { it }
};

const _: () = {
    use errfloor::Code as _;
    fn product(_0: errfloor::Component, _1: errfloor::Component) -> Result<errfloor::Code, errfloor::CodeError> { <errfloor::Code>::product(_0, _1) }
    fn from_toml(_0: &str) -> Result<errfloor::Code, errfloor::CodeError> { <errfloor::Code>::from_toml(_0) }
    fn name<'it>(_0: &'it errfloor::Code) -> &'it str { <errfloor::Code>::name(_0) }
    fn family<'it>(_0: &'it errfloor::Code) -> errfloor::Family { <errfloor::Code>::family(_0) }
    fn remark<'it>(_0: &'it errfloor::Code) -> Option<&'static str> { <errfloor::Code>::remark(_0) }
    fn components<'it>(_0: &'it errfloor::Code) -> Vec<&'it errfloor::Component> { <errfloor::Code>::components(_0) }
    fn symbol_bits<'it>(_0: &'it errfloor::Code) -> u32 { <errfloor::Code>::symbol_bits(_0) }
    fn frame_bits<'it>(_0: &'it errfloor::Code) -> u64 { <errfloor::Code>::frame_bits(_0) }
    fn rate<'it>(_0: &'it errfloor::Code) -> f64 { <errfloor::Code>::rate(_0) }
    fn rate_is_exact<'it>(_0: &'it errfloor::Code) -> bool { <errfloor::Code>::rate_is_exact(_0) }
    fn new(_0: errfloor::Family, _1: errfloor::Component) -> Result<errfloor::Code, errfloor::CodeError> { <errfloor::Code>::new(_0, _1) }
    fn zipper(_0: errfloor::Component, _1: usize, _2: usize) -> Result<errfloor::Code, errfloor::CodeError> { <errfloor::Code>::zipper(_0, _1, _2) }
    fn doubts_about_name(_0: &str) -> Vec<String> { <errfloor::Code>::doubts_about_name(_0) }
    fn traits_0(it: errfloor::Code) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::CodeError> { it }
};

const _: () = {
    use errfloor::CodeError as _;
    fn Name(it: errfloor::CodeError) {
        let errfloor::CodeError::Name { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::CodeError::Name;
    fn Component(it: errfloor::CodeError) {
        let errfloor::CodeError::Component { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::CodeError::Component;
    fn Layout(it: errfloor::CodeError) {
        let errfloor::CodeError::Layout { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::CodeError::Layout;
    fn Iterations(it: errfloor::CodeError) {
        let errfloor::CodeError::Iterations { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::CodeError::Iterations;
    fn traits_0(it: errfloor::CodeError) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Component as _;
    fn n<'it>(_0: &'it errfloor::Component) -> usize { <errfloor::Component>::n(_0) }
    fn k<'it>(_0: &'it errfloor::Component) -> usize { <errfloor::Component>::k(_0) }
    fn t<'it>(_0: &'it errfloor::Component) -> usize { <errfloor::Component>::t(_0) }
    fn d<'it>(_0: &'it errfloor::Component) -> usize { <errfloor::Component>::d(_0) }
    fn symbol_bits<'it>(_0: &'it errfloor::Component) -> u32 { <errfloor::Component>::symbol_bits(_0) }
    fn traits_0(it: errfloor::Component) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::CodeError> { it }
};

const _: () = {
    use errfloor::Counts as _;
    fn frames<'it>(_0: &'it errfloor::Counts) -> u64 { <errfloor::Counts>::frames(_0) }
    fn frame_errors<'it>(_0: &'it errfloor::Counts) -> u64 { <errfloor::Counts>::frame_errors(_0) }
    fn symbol_errors<'it>(_0: &'it errfloor::Counts) -> u64 { <errfloor::Counts>::symbol_errors(_0) }
    fn bit_errors<'it>(_0: &'it errfloor::Counts) -> u64 { <errfloor::Counts>::bit_errors(_0) }
    fn bursts<'it>(_0: &'it errfloor::Counts) -> u64 { <errfloor::Counts>::bursts(_0) }
    fn work<'it>(_0: &'it errfloor::Counts) -> errfloor::Work { <errfloor::Counts>::work(_0) }
    fn shapes<'it>(_0: &'it errfloor::Counts) -> impl std::iter::Iterator<Item = (errfloor::Shape, u64)> { <errfloor::Counts>::shapes(_0) }
    fn fer<'it>(_0: &'it errfloor::Counts, _1: &errfloor::Code) -> errfloor::Estimate { <errfloor::Counts>::fer(_0, _1) }
    fn ser<'it>(_0: &'it errfloor::Counts, _1: &errfloor::Code) -> errfloor::Estimate { <errfloor::Counts>::ser(_0, _1) }
    fn ber<'it>(_0: &'it errfloor::Counts, _1: &errfloor::Code) -> errfloor::Estimate { <errfloor::Counts>::ber(_0, _1) }
    fn traits_0(it: errfloor::Counts) -> impl Clone + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::ops::AddAssign<&'static errfloor::Counts> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1<'de>(it: errfloor::Counts) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Decoder as _;
    let _ = errfloor::Decoder::Ibdd;
    let _ = errfloor::Decoder::Genie;
    let _ = errfloor::Decoder::Anchor;
    let _ = errfloor::Decoder::Extrinsic;
    let _ = errfloor::Decoder::IbddSr;
    let _ = errfloor::Decoder::Gmd;
    let _ = errfloor::Decoder::Gd;
    let _ = errfloor::Decoder::GmdFirst;
    let _ = errfloor::Decoder::Own;
    assert!(errfloor::Decoder::Ibdd as isize == 0);
    assert!(errfloor::Decoder::Genie as isize == 1);
    assert!(errfloor::Decoder::Anchor as isize == 2);
    assert!(errfloor::Decoder::Extrinsic as isize == 3);
    assert!(errfloor::Decoder::IbddSr as isize == 4);
    assert!(errfloor::Decoder::Gmd as isize == 5);
    assert!(errfloor::Decoder::Gd as isize == 6);
    assert!(errfloor::Decoder::GmdFirst as isize == 7);
    assert!(errfloor::Decoder::Own as isize == 8);
    const _: &'static [&'static str] = <errfloor::Decoder>::NAMES;
    fn traits_0(it: errfloor::Decoder) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
    fn traits_1<'de>(it: errfloor::Decoder) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Decoding as _;
    fn Decoding(it: errfloor::Decoding) {
        let errfloor::Decoding { decoder: _decoder, post: _post, iterations: _iterations, window: _window, step: _step, length: _length, order: _order, first: _first, reduced_iterations: _reduced_iterations, reduced_t: _reduced_t, conflict_threshold: _conflict_threshold, revisit: _revisit, post_iterations: _post_iterations, weights: _weights, weight_unit: _weight_unit, plain_iterations: _plain_iterations, .. } = &it else { return };
        let _: *const errfloor::Decoder = &raw const *_decoder;
        let _: *const errfloor::Post = &raw const *_post;
        let _: *const errfloor::Iterations = &raw const *_iterations;
        let _: *const Option<usize> = &raw const *_window;
        let _: *const Option<usize> = &raw const *_step;
        let _: *const Option<u64> = &raw const *_length;
        let _: *const Option<errfloor::Order> = &raw const *_order;
        let _: *const Option<errfloor::Side> = &raw const *_first;
        let _: *const Option<u32> = &raw const *_reduced_iterations;
        let _: *const Option<usize> = &raw const *_reduced_t;
        let _: *const Option<usize> = &raw const *_conflict_threshold;
        let _: *const Option<bool> = &raw const *_revisit;
        let _: *const Option<u32> = &raw const *_post_iterations;
        let _: *const Option<Vec<f64>> = &raw const *_weights;
        let _: *const Option<errfloor::WeightUnit> = &raw const *_weight_unit;
        let _: *const Option<u32> = &raw const *_plain_iterations;
    }
    fn resolve<'it>(_0: &'it errfloor::Decoding, _1: &errfloor::Code) -> Result<errfloor::Decoding, errfloor::SimulationError> { <errfloor::Decoding>::resolve(_0, _1) }
    fn own<D: errfloor::own::Decode + 'static>(_0: impl std::convert::Into<String>, _1: impl std::ops::Fn(&errfloor::own::Window) -> Result<D, errfloor::own::Failure> + Send + Sync + 'static) -> errfloor::Decoding { <errfloor::Decoding>::own(_0, _1) }
    fn name<'it>(_0: &'it errfloor::Decoding) -> String { <errfloor::Decoding>::name(_0) }
    fn warning<'it>(_0: &'it errfloor::Decoding, _1: &errfloor::Code) -> Option<String> { <errfloor::Decoding>::warning(_0, _1) }
    fn traits_0(it: errfloor::Decoding) -> impl Clone + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display { it }
    fn traits_1<'de>(it: errfloor::Decoding) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Doubt as _;
    let _ = errfloor::Doubt::FewRepeats;
    let _ = errfloor::Doubt::Scattered;
    fn Unseen(it: errfloor::Doubt) {
        let errfloor::Doubt::Unseen { factor: _factor, .. } = &it else { return };
        let _: *const f64 = &raw const *_factor;
    }
    let _ = errfloor::Doubt::EndlessBursts;
    let _ = errfloor::Doubt::NothingFound;
    fn traits_0(it: errfloor::Doubt) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Error as _;
    fn Invalid(it: errfloor::Error) {
        let errfloor::Error::Invalid { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::Error::Invalid;
    fn NoDesign(it: errfloor::Error) {
        let errfloor::Error::NoDesign { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::Error::NoDesign;
    fn Cancelled(it: errfloor::Error) {
        let errfloor::Error::Cancelled { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::Error::Cancelled;
    fn Unwritable(it: errfloor::Error) {
        let errfloor::Error::Unwritable { path: _path, cause: _cause, fix: _fix, .. } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_path;
        let _: *const std::io::Error = &raw const *_cause;
        let _: *const &'static str = &raw const *_fix;
    }
    fn Code(it: errfloor::Error) {
        let errfloor::Error::Code { 0: _0 } = &it else { return };
        let _: *const errfloor::CodeError = &raw const *_0;
    }
    let _ = errfloor::Error::Code;
    fn Analysis(it: errfloor::Error) {
        let errfloor::Error::Analysis { 0: _0 } = &it else { return };
        let _: *const errfloor::AnalysisError = &raw const *_0;
    }
    let _ = errfloor::Error::Analysis;
    fn Simulation(it: errfloor::Error) {
        let errfloor::Error::Simulation { 0: _0 } = &it else { return };
        let _: *const errfloor::SimulationError = &raw const *_0;
    }
    let _ = errfloor::Error::Simulation;
    fn File(it: errfloor::Error) {
        let errfloor::Error::File { 0: _0 } = &it else { return };
        let _: *const errfloor::curves::Error = &raw const *_0;
    }
    let _ = errfloor::Error::File;
    fn Plot(it: errfloor::Error) {
        let errfloor::Error::Plot { 0: _0 } = &it else { return };
        let _: *const errfloor::plot::PlotError = &raw const *_0;
    }
    let _ = errfloor::Error::Plot;
    fn traits_0(it: errfloor::Error) -> impl Send + Sync + Unpin + std::convert::From<errfloor::AnalysisError> + std::convert::From<errfloor::CodeError> + std::convert::From<errfloor::SimulationError> + std::convert::From<errfloor::curves::Error> + std::convert::From<errfloor::plot::PlotError> + std::error::Error + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::Estimate as _;
    fn Estimate(it: errfloor::Estimate) {
        let errfloor::Estimate { value: _value, low: _low, high: _high, .. } = &it else { return };
        let _: *const Option<f64> = &raw const *_value;
        let _: *const f64 = &raw const *_low;
        let _: *const f64 = &raw const *_high;
    }
    fn exact(_0: u64, _1: u64) -> errfloor::Estimate { <errfloor::Estimate>::exact(_0, _1) }
    fn traits_0(it: errfloor::Estimate) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Family as _;
    let _ = errfloor::Family::Product;
    let _ = errfloor::Family::HalfProduct;
    let _ = errfloor::Family::Staircase;
    let _ = errfloor::Family::Braided;
    let _ = errfloor::Family::HalfBraided;
    let _ = errfloor::Family::Custom;
    let _ = errfloor::Family::Zipper;
    let _ = errfloor::Family::Ofec;
    assert!(errfloor::Family::Product as isize == 0);
    assert!(errfloor::Family::HalfProduct as isize == 1);
    assert!(errfloor::Family::Staircase as isize == 2);
    assert!(errfloor::Family::Braided as isize == 3);
    assert!(errfloor::Family::HalfBraided as isize == 4);
    assert!(errfloor::Family::Custom as isize == 5);
    assert!(errfloor::Family::Zipper as isize == 6);
    assert!(errfloor::Family::Ofec as isize == 7);
    fn traits_0(it: errfloor::Family) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::CodeError> { it }
};

const _: () = {
    use errfloor::Goal as _;
    fn Goal(it: errfloor::Goal) {
        let errfloor::Goal { frames: _frames, errors: _errors, time: _time, .. } = &it else { return };
        let _: *const Option<u64> = &raw const *_frames;
        let _: *const Option<u64> = &raw const *_errors;
        let _: *const Option<std::time::Duration> = &raw const *_time;
    }
    fn frames(_0: errfloor::Goal, _1: u64) -> errfloor::Goal { <errfloor::Goal>::frames(_0, _1) }
    fn errors(_0: errfloor::Goal, _1: u64) -> errfloor::Goal { <errfloor::Goal>::errors(_0, _1) }
    fn time(_0: errfloor::Goal, _1: std::time::Duration) -> errfloor::Goal { <errfloor::Goal>::time(_0, _1) }
    fn traits_0(it: errfloor::Goal) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Injection as _;
    fn new(_0: &errfloor::Code, _1: &errfloor::Decoding, _2: errfloor::Channel, _3: errfloor::Shape, _4: u64) -> Result<errfloor::Injection, errfloor::SimulationError> { <errfloor::Injection>::new(_0, _1, _2, _3, _4) }
    fn threads(_0: errfloor::Injection, _1: usize) -> Result<errfloor::Injection, errfloor::SimulationError> { <errfloor::Injection>::threads(_0, _1) }
    fn run<'it>(_0: &'it errfloor::Injection, _1: u64) -> Result<u64, errfloor::SimulationError> { <errfloor::Injection>::run(_0, _1) }
    fn traits_0(it: errfloor::Injection) -> impl Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::Iterations as _;
    fn Limited(it: errfloor::Iterations) {
        let errfloor::Iterations::Limited { 0: _0 } = &it else { return };
        let _: *const u32 = &raw const *_0;
    }
    let _ = errfloor::Iterations::Limited;
    let _ = errfloor::Iterations::Unlimited;
    fn exhaustive(it: errfloor::Iterations) { match it { errfloor::Iterations::Limited { .. } | errfloor::Iterations::Unlimited { .. } => {} } }
    const _: u32 = <errfloor::Iterations>::MAX;
    fn traits_0(it: errfloor::Iterations) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::CodeError> { it }
    fn traits_1<'de>(it: errfloor::Iterations) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::LogReal as _;
    const _: errfloor::LogReal = <errfloor::LogReal>::ZERO;
    const _: errfloor::LogReal = <errfloor::LogReal>::ONE;
    fn new(_0: f64) -> errfloor::LogReal { <errfloor::LogReal>::new(_0) }
    fn from_log10(_0: f64) -> errfloor::LogReal { <errfloor::LogReal>::from_log10(_0) }
    fn ln(_0: errfloor::LogReal) -> f64 { <errfloor::LogReal>::ln(_0) }
    fn log10(_0: errfloor::LogReal) -> f64 { <errfloor::LogReal>::log10(_0) }
    fn value(_0: errfloor::LogReal) -> f64 { <errfloor::LogReal>::value(_0) }
    fn is_zero(_0: errfloor::LogReal) -> bool { <errfloor::LogReal>::is_zero(_0) }
    fn powi(_0: errfloor::LogReal, _1: usize) -> errfloor::LogReal { <errfloor::LogReal>::powi(_0, _1) }
    fn max(_0: errfloor::LogReal, _1: errfloor::LogReal) -> errfloor::LogReal { <errfloor::LogReal>::max(_0, _1) }
    fn min(_0: errfloor::LogReal, _1: errfloor::LogReal) -> errfloor::LogReal { <errfloor::LogReal>::min(_0, _1) }
    fn traits_0(it: errfloor::LogReal) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::iter::Sum + std::ops::Add<Output = errfloor::LogReal> + std::ops::Div<Output = errfloor::LogReal> + std::ops::Mul<Output = errfloor::LogReal> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Methods as _;
    fn Methods(it: errfloor::Methods) {
        let errfloor::Methods { plain: _plain, annealing: _annealing, planting: _planting, planted_words: _planted_words, floor_only: _floor_only, .. } = &it else { return };
        let _: *const bool = &raw const *_plain;
        let _: *const bool = &raw const *_annealing;
        let _: *const bool = &raw const *_planting;
        let _: *const usize = &raw const *_planted_words;
        let _: *const bool = &raw const *_floor_only;
    }
    fn traits_0(it: errfloor::Methods) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1<'de>(it: errfloor::Methods) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Order as _;
    let _ = errfloor::Order::Newest;
    let _ = errfloor::Order::Oldest;
    assert!(errfloor::Order::Newest as isize == 0);
    assert!(errfloor::Order::Oldest as isize == 1);
    const _: &'static [&'static str] = <errfloor::Order>::NAMES;
    fn traits_0(it: errfloor::Order) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
    fn traits_1<'de>(it: errfloor::Order) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Post as _;
    let _ = errfloor::Post::None;
    let _ = errfloor::Post::Flip;
    let _ = errfloor::Post::Erase;
    let _ = errfloor::Post::Kreshchuk;
    let _ = errfloor::Post::Emmadi;
    let _ = errfloor::Post::Gd;
    assert!(errfloor::Post::None as isize == 0);
    assert!(errfloor::Post::Flip as isize == 1);
    assert!(errfloor::Post::Erase as isize == 2);
    assert!(errfloor::Post::Kreshchuk as isize == 3);
    assert!(errfloor::Post::Emmadi as isize == 4);
    assert!(errfloor::Post::Gd as isize == 5);
    const _: &'static [&'static str] = <errfloor::Post>::NAMES;
    fn traits_0(it: errfloor::Post) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
    fn traits_1<'de>(it: errfloor::Post) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Preset as _;
    fn Preset(it: errfloor::Preset) {
        let errfloor::Preset { name: _name, code: _code, source: _source, .. } = &it else { return };
        let _: *const String = &raw const *_name;
        let _: *const String = &raw const *_code;
        let _: *const String = &raw const *_source;
    }
    fn all() -> &'static [errfloor::Preset] { <errfloor::Preset>::all() }
    fn traits_0(it: errfloor::Preset) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1<'de>(it: errfloor::Preset) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::RareEstimate as _;
    fn RareEstimate(it: errfloor::RareEstimate) {
        let errfloor::RareEstimate { ber: _ber, ser: _ser, fer: _fer, repeats: _repeats, doubts: _doubts, methods: _methods, planted_classes: _planted_classes, planted_share: _planted_share, planted_ber: _planted_ber, shapes: _shapes, .. } = &it else { return };
        let _: *const errfloor::Estimate = &raw const *_ber;
        let _: *const errfloor::Estimate = &raw const *_ser;
        let _: *const errfloor::Estimate = &raw const *_fer;
        let _: *const usize = &raw const *_repeats;
        let _: *const Vec<errfloor::Doubt> = &raw const *_doubts;
        let _: *const errfloor::Methods = &raw const *_methods;
        let _: *const Vec<String> = &raw const *_planted_classes;
        let _: *const f64 = &raw const *_planted_share;
        let _: *const errfloor::Estimate = &raw const *_planted_ber;
        let _: *const Vec<errfloor::ShapeShare> = &raw const *_shapes;
    }
    fn precision<'it>(_0: &'it errfloor::RareEstimate) -> f64 { <errfloor::RareEstimate>::precision(_0) }
    fn traits_0(it: errfloor::RareEstimate) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::RareGoal as _;
    fn RareGoal(it: errfloor::RareGoal) {
        let errfloor::RareGoal { precision: _precision, repeats: _repeats, time: _time, .. } = &it else { return };
        let _: *const Option<f64> = &raw const *_precision;
        let _: *const Option<u64> = &raw const *_repeats;
        let _: *const Option<std::time::Duration> = &raw const *_time;
    }
    fn precision(_0: errfloor::RareGoal, _1: f64) -> errfloor::RareGoal { <errfloor::RareGoal>::precision(_0, _1) }
    fn repeats(_0: errfloor::RareGoal, _1: u64) -> errfloor::RareGoal { <errfloor::RareGoal>::repeats(_0, _1) }
    fn time(_0: errfloor::RareGoal, _1: std::time::Duration) -> errfloor::RareGoal { <errfloor::RareGoal>::time(_0, _1) }
    fn traits_0(it: errfloor::RareGoal) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::RareSimulation as _;
    fn new(_0: &errfloor::Code, _1: &errfloor::Decoding, _2: errfloor::Channel, _3: &[f64], _4: u64) -> Result<errfloor::RareSimulation, errfloor::SimulationError> { <errfloor::RareSimulation>::new(_0, _1, _2, _3, _4) }
    fn threads(_0: errfloor::RareSimulation, _1: usize) -> Result<errfloor::RareSimulation, errfloor::SimulationError> { <errfloor::RareSimulation>::threads(_0, _1) }
    fn floor_only(_0: errfloor::RareSimulation) -> errfloor::RareSimulation { <errfloor::RareSimulation>::floor_only(_0) }
    fn run<'it>(_0: &'it errfloor::RareSimulation, _1: errfloor::RareGoal) -> Result<Vec<errfloor::RareEstimate>, errfloor::SimulationError> { <errfloor::RareSimulation>::run(_0, _1) }
    fn traits_0(it: errfloor::RareSimulation) -> impl Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::Shape as _;
    fn Shape(it: errfloor::Shape) {
        let errfloor::Shape { rows: _rows, cols: _cols, weight: _weight } = &it else { return };
        let _: *const usize = &raw const *_rows;
        let _: *const usize = &raw const *_cols;
        let _: *const usize = &raw const *_weight;
    }
    fn traits_0(it: errfloor::Shape) -> impl Clone + Copy + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1<'de>(it: errfloor::Shape) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::ShapeShare as _;
    fn ShapeShare(it: errfloor::ShapeShare) {
        let errfloor::ShapeShare { rows: _rows, cols: _cols, share: _share, .. } = &it else { return };
        let _: *const usize = &raw const *_rows;
        let _: *const usize = &raw const *_cols;
        let _: *const f64 = &raw const *_share;
    }
    fn traits_0(it: errfloor::ShapeShare) -> impl Clone + Copy + Send + Sync + Unpin + serde::Serialize + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::Side as _;
    let _ = errfloor::Side::Row;
    let _ = errfloor::Side::Column;
    fn exhaustive(it: errfloor::Side) { match it { errfloor::Side::Row { .. } | errfloor::Side::Column { .. } => {} } }
    assert!(errfloor::Side::Row as isize == 0);
    assert!(errfloor::Side::Column as isize == 1);
    const _: &'static [&'static str] = <errfloor::Side>::NAMES;
    fn traits_0(it: errfloor::Side) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
    fn traits_1<'de>(it: errfloor::Side) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Simulation as _;
    fn new(_0: &errfloor::Code, _1: &errfloor::Decoding, _2: errfloor::Channel, _3: f64, _4: u64) -> Result<errfloor::Simulation, errfloor::SimulationError> { <errfloor::Simulation>::new(_0, _1, _2, _3, _4) }
    fn threads(_0: errfloor::Simulation, _1: usize) -> Result<errfloor::Simulation, errfloor::SimulationError> { <errfloor::Simulation>::threads(_0, _1) }
    fn run<'it>(_0: &'it errfloor::Simulation, _1: errfloor::Goal) -> Result<errfloor::Counts, errfloor::SimulationError> { <errfloor::Simulation>::run(_0, _1) }
    fn traits_0(it: errfloor::Simulation) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::SimulationError as _;
    fn Invalid(it: errfloor::SimulationError) {
        let errfloor::SimulationError::Invalid { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::SimulationError::Invalid;
    fn TooLarge(it: errfloor::SimulationError) {
        let errfloor::SimulationError::TooLarge { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::SimulationError::TooLarge;
    fn NotApplicable(it: errfloor::SimulationError) {
        let errfloor::SimulationError::NotApplicable { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::SimulationError::NotApplicable;
    fn Decoder(it: errfloor::SimulationError) {
        let errfloor::SimulationError::Decoder { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::SimulationError::Decoder;
    fn traits_0(it: errfloor::SimulationError) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::SymbolChannel as _;
    let _ = errfloor::SymbolChannel::Binary;
    let _ = errfloor::SymbolChannel::QAry;
    assert!(errfloor::SymbolChannel::Binary as isize == 0);
    assert!(errfloor::SymbolChannel::QAry as isize == 1);
    const _: &'static [&'static str] = <errfloor::SymbolChannel>::NAMES;
    fn symbol_p(_0: errfloor::SymbolChannel, _1: u32, _2: f64) -> f64 { <errfloor::SymbolChannel>::symbol_p(_0, _1, _2) }
    fn p_at(_0: errfloor::SymbolChannel, _1: u32, _2: f64) -> f64 { <errfloor::SymbolChannel>::p_at(_0, _1, _2) }
    fn wrong_share(_0: errfloor::SymbolChannel, _1: u32, _2: f64) -> f64 { <errfloor::SymbolChannel>::wrong_share(_0, _1, _2) }
    fn traits_0(it: errfloor::SymbolChannel) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::Target as _;
    fn Target(it: errfloor::Target) {
        let errfloor::Target { ber: _ber, p: _p, ebn0_db: _ebn0_db, ncg_db: _ncg_db, gap_to_capacity_db: _gap_to_capacity_db, p_interval: _p_interval, ncg_db_interval: _ncg_db_interval, .. } = &it else { return };
        let _: *const f64 = &raw const *_ber;
        let _: *const Option<f64> = &raw const *_p;
        let _: *const Option<f64> = &raw const *_ebn0_db;
        let _: *const Option<f64> = &raw const *_ncg_db;
        let _: *const Option<f64> = &raw const *_gap_to_capacity_db;
        let _: *const Option<(f64, f64)> = &raw const *_p_interval;
        let _: *const Option<(f64, f64)> = &raw const *_ncg_db_interval;
    }
    fn traits_0(it: errfloor::Target) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::WeightUnit as _;
    let _ = errfloor::WeightUnit::Llr;
    let _ = errfloor::WeightUnit::Amplitude;
    assert!(errfloor::WeightUnit::Llr as isize == 0);
    assert!(errfloor::WeightUnit::Amplitude as isize == 1);
    const _: &'static [&'static str] = <errfloor::WeightUnit>::NAMES;
    fn traits_0(it: errfloor::WeightUnit) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::SimulationError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::SimulationError> + strum::VariantNames { it }
    fn traits_1<'de>(it: errfloor::WeightUnit) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::Work as _;
    fn Work(it: errfloor::Work) {
        let errfloor::Work { decodings: _decodings, miscorrections: _miscorrections, post_processed: _post_processed, .. } = &it else { return };
        let _: *const u64 = &raw const *_decodings;
        let _: *const u64 = &raw const *_miscorrections;
        let _: *const u64 = &raw const *_post_processed;
    }
    fn traits_0(it: errfloor::Work) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::ops::AddAssign + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1<'de>(it: errfloor::Work) -> impl serde::Deserialize<'de> { it }
};

const _: () = {
    use errfloor::check::Cause as _;
    let _ = errfloor::check::Cause::Genie;
    let _ = errfloor::check::Cause::RealDecoder;
    let _ = errfloor::check::Cause::EsN0;
    let _ = errfloor::check::Cause::FerForBer;
    let _ = errfloor::check::Cause::BerForFer;
    fn Iterations(it: errfloor::check::Cause) {
        let errfloor::check::Cause::Iterations { 0: _0 } = &it else { return };
        let _: *const errfloor::Iterations = &raw const *_0;
    }
    let _ = errfloor::check::Cause::Iterations;
    fn Window(it: errfloor::check::Cause) {
        let errfloor::check::Cause::Window { 0: _0 } = &it else { return };
        let _: *const usize = &raw const *_0;
    }
    let _ = errfloor::check::Cause::Window;
    let _ = errfloor::check::Cause::TooFewErrors;
    let _ = errfloor::check::Cause::BelowBound;
    let _ = errfloor::check::Cause::BeyondCapacity;
    let _ = errfloor::check::Cause::SoftDecisions;
    fn name(_0: errfloor::check::Cause) -> &'static str { <errfloor::check::Cause>::name(_0) }
    fn traits_0(it: errfloor::check::Cause) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1(it: &'static str) -> impl std::convert::From<errfloor::check::Cause> { it }
    fn traits_2<'_derivative_strum>(it: &'static str) -> impl std::convert::From<&'_derivative_strum errfloor::check::Cause> { it }
};

const _: () = {
    use errfloor::check::Check as _;
    fn Check(it: errfloor::check::Check) {
        let errfloor::check::Check { points: _points, warnings: _warnings, .. } = &it else { return };
        let _: *const Vec<errfloor::check::CheckedPoint> = &raw const *_points;
        let _: *const Vec<String> = &raw const *_warnings;
    }
    fn figure<'it>(_0: &'it errfloor::check::Check) -> errfloor::figure::Figure { <errfloor::check::Check>::figure(_0) }
    fn new(_0: &errfloor::Code, _1: &errfloor::curves::Curve, _2: &errfloor::check::CheckOptions) -> Result<errfloor::check::Check, errfloor::Error> { <errfloor::check::Check>::new(_0, _1, _2) }
    fn of_file(_0: &errfloor::Code, _1: impl std::convert::AsRef<std::path::Path>, _2: &errfloor::check::CheckOptions) -> Result<errfloor::check::Check, errfloor::Error> { <errfloor::check::Check>::of_file(_0, _1, _2) }
    fn disagrees<'it>(_0: &'it errfloor::check::Check) -> bool { <errfloor::check::Check>::disagrees(_0) }
    fn report<'it>(_0: &'it errfloor::check::Check) -> errfloor::report::Report { <errfloor::check::Check>::report(_0) }
    fn traits_0(it: errfloor::check::Check) -> impl Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::check::CheckOptions as _;
    fn CheckOptions(it: errfloor::check::CheckOptions) {
        let errfloor::check::CheckOptions { decoding: _decoding, channel: _channel, time: _time, assume_errors: _assume_errors, seed: _seed, threads: _threads, reading: _reading, curve: _curve, monitor: _monitor, .. } = &it else { return };
        let _: *const errfloor::Decoding = &raw const *_decoding;
        let _: *const Option<errfloor::Channel> = &raw const *_channel;
        let _: *const std::time::Duration = &raw const *_time;
        let _: *const u64 = &raw const *_assume_errors;
        let _: *const u64 = &raw const *_seed;
        let _: *const Option<usize> = &raw const *_threads;
        let _: *const errfloor::curves::ReadOptions = &raw const *_reading;
        let _: *const Option<String> = &raw const *_curve;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::check::CheckOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::check::CheckedPoint as _;
    fn CheckedPoint(it: errfloor::check::CheckedPoint) {
        let errfloor::check::CheckedPoint { p: _p, verdict: _verdict, cause: _cause, reason: _reason, our_ber: _our_ber, our_fer: _our_fer, our_method: _our_method, .. } = &it else { return };
        let _: *const f64 = &raw const *_p;
        let _: *const errfloor::check::Verdict = &raw const *_verdict;
        let _: *const Option<errfloor::check::Cause> = &raw const *_cause;
        let _: *const String = &raw const *_reason;
        let _: *const errfloor::curves::Rate = &raw const *_our_ber;
        let _: *const errfloor::curves::Rate = &raw const *_our_fer;
        let _: *const errfloor::curves::Method = &raw const *_our_method;
    }
    fn traits_0(it: errfloor::check::CheckedPoint) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::check::Direction as _;
    let _ = errfloor::check::Direction::Above;
    let _ = errfloor::check::Direction::Below;
    fn exhaustive(it: errfloor::check::Direction) { match it { errfloor::check::Direction::Above { .. } | errfloor::check::Direction::Below { .. } => {} } }
    assert!(errfloor::check::Direction::Above as isize == 0);
    assert!(errfloor::check::Direction::Below as isize == 1);
    fn traits_0(it: errfloor::check::Direction) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::check::Verdict as _;
    let _ = errfloor::check::Verdict::Consistent;
    fn Inconsistent(it: errfloor::check::Verdict) {
        let errfloor::check::Verdict::Inconsistent { 0: _0 } = &it else { return };
        let _: *const errfloor::check::Direction = &raw const *_0;
    }
    let _ = errfloor::check::Verdict::Inconsistent;
    let _ = errfloor::check::Verdict::Undecided;
    fn name(_0: errfloor::check::Verdict) -> &'static str { <errfloor::check::Verdict>::name(_0) }
    fn traits_0(it: errfloor::check::Verdict) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1(it: &'static str) -> impl std::convert::From<errfloor::check::Verdict> { it }
    fn traits_2<'_derivative_strum>(it: &'static str) -> impl std::convert::From<&'_derivative_strum errfloor::check::Verdict> { it }
};

const _: () = {
    use errfloor::code::Parameters as _;
    fn Parameters(it: errfloor::code::Parameters) {
        let errfloor::code::Parameters { code: _code, .. } = &it else { return };
        let _: *const errfloor::Code = &raw const *_code;
    }
    fn new(_0: &errfloor::Code) -> errfloor::code::Parameters { <errfloor::code::Parameters>::new(_0) }
    fn report<'it>(_0: &'it errfloor::code::Parameters) -> errfloor::report::Report { <errfloor::code::Parameters>::report(_0) }
    fn traits_0(it: errfloor::code::Parameters) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::code::Presets as _;
    fn Presets(it: errfloor::code::Presets) {}
    fn report<'it>(_0: &'it errfloor::code::Presets) -> errfloor::report::Report { <errfloor::code::Presets>::report(_0) }
    fn traits_0(it: errfloor::code::Presets) -> impl Clone + Copy + Default + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::count::BigUint as _;
};

const _: () = {
    use errfloor::count::Count as _;
    fn Count(it: errfloor::count::Count) {
        let errfloor::count::Count { by_weight: _by_weight, .. } = &it else { return };
        let _: *const std::collections::BTreeMap<usize, errfloor::count::BigUint> = &raw const *_by_weight;
    }
    fn new(_0: &errfloor::count::Grid, _1: errfloor::count::CountMethod) -> Result<errfloor::count::Count, errfloor::Error> { <errfloor::count::Count>::new(_0, _1) }
    fn with_sums(_0: &[usize], _1: &[usize]) -> Result<errfloor::count::Count, errfloor::Error> { <errfloor::count::Count>::with_sums(_0, _1) }
    fn total<'it>(_0: &'it errfloor::count::Count) -> errfloor::count::BigUint { <errfloor::count::Count>::total(_0) }
    fn report<'it>(_0: &'it errfloor::count::Count) -> errfloor::report::Report { <errfloor::count::Count>::report(_0) }
    fn traits_0(it: errfloor::count::Count) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::count::CountMethod as _;
    let _ = errfloor::count::CountMethod::Recursion;
    let _ = errfloor::count::CountMethod::Sums;
    assert!(errfloor::count::CountMethod::Recursion as isize == 0);
    assert!(errfloor::count::CountMethod::Sums as isize == 1);
    const _: &'static [&'static str] = <errfloor::count::CountMethod>::NAMES;
    fn traits_0(it: errfloor::count::CountMethod) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::count::Grid as _;
    fn new(_0: usize, _1: usize, _2: usize, _3: usize) -> Result<errfloor::count::Grid, errfloor::AnalysisError> { <errfloor::count::Grid>::new(_0, _1, _2, _3) }
    fn symmetric(_0: usize, _1: usize) -> Result<errfloor::count::Grid, errfloor::AnalysisError> { <errfloor::count::Grid>::symmetric(_0, _1) }
    fn rows<'it>(_0: &'it errfloor::count::Grid) -> usize { <errfloor::count::Grid>::rows(_0) }
    fn cols<'it>(_0: &'it errfloor::count::Grid) -> usize { <errfloor::count::Grid>::cols(_0) }
    fn row_t<'it>(_0: &'it errfloor::count::Grid) -> usize { <errfloor::count::Grid>::row_t(_0) }
    fn col_t<'it>(_0: &'it errfloor::count::Grid) -> usize { <errfloor::count::Grid>::col_t(_0) }
    fn is_symmetric<'it>(_0: &'it errfloor::count::Grid) -> bool { <errfloor::count::Grid>::is_symmetric(_0) }
    fn traits_0(it: errfloor::count::Grid) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::count::Shape as _;
    fn same(it: *mut errfloor::count::Shape) -> *mut errfloor::count::Grid { it }
};

const _: () = {
    use errfloor::count::grid as _;
    fn grid(_0: Option<usize>, _1: Option<usize>, _2: Option<(usize, usize)>, _3: bool) -> Result<errfloor::count::Grid, errfloor::Error> { errfloor::count::grid(_0, _1, _2, _3) }
};

const _: () = {
    use errfloor::count::stall_patterns as _;
    fn stall_patterns(_0: &errfloor::count::Grid, _1: errfloor::count::CountMethod) -> Result<std::collections::BTreeMap<usize, errfloor::count::BigUint>, errfloor::AnalysisError> { errfloor::count::stall_patterns(_0, _1) }
};

const _: () = {
    use errfloor::count::with_sums as _;
    fn with_sums(_0: &[usize], _1: &[usize]) -> Result<errfloor::count::BigUint, errfloor::AnalysisError> { errfloor::count::with_sums(_0, _1) }
};

const _: () = {
    use errfloor::curves::ColumnRoles as _;
    fn traits_0(it: errfloor::curves::ColumnRoles) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::curves::Error> { it }
};

const _: () = {
    use errfloor::curves::Curve as _;
    fn Curve(it: errfloor::curves::Curve) {
        let errfloor::curves::Curve { label: _label, code: _code, code_rate: _code_rate, method: _method, decoder: _decoder, points: _points } = &it else { return };
        let _: *const String = &raw const *_label;
        let _: *const Option<String> = &raw const *_code;
        let _: *const Option<f64> = &raw const *_code_rate;
        let _: *const errfloor::curves::Method = &raw const *_method;
        let _: *const Option<String> = &raw const *_decoder;
        let _: *const Vec<errfloor::curves::Point> = &raw const *_points;
    }
    fn traits_0(it: errfloor::curves::Curve) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::curves::Decimal as _;
    let _ = errfloor::curves::Decimal::Point;
    let _ = errfloor::curves::Decimal::Comma;
    fn exhaustive(it: errfloor::curves::Decimal) { match it { errfloor::curves::Decimal::Point { .. } | errfloor::curves::Decimal::Comma { .. } => {} } }
    assert!(errfloor::curves::Decimal::Point as isize == 0);
    assert!(errfloor::curves::Decimal::Comma as isize == 1);
    fn traits_0(it: errfloor::curves::Decimal) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::curves::Error as _;
    fn Invalid(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Invalid { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::curves::Error::Invalid;
    fn Unreadable(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Unreadable { path: _path, cause: _cause } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_path;
        let _: *const std::io::Error = &raw const *_cause;
    }
    fn Unopenable(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Unopenable { path: _path, cause: _cause } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_path;
        let _: *const std::io::Error = &raw const *_cause;
    }
    fn Unwritable(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Unwritable { path: _path, cause: _cause } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_path;
        let _: *const std::io::Error = &raw const *_cause;
    }
    fn Locked(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Locked { 0: _0 } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_0;
    }
    let _ = errfloor::curves::Error::Locked;
    fn Newer(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Newer { 0: _0 } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_0;
    }
    let _ = errfloor::curves::Error::Newer;
    fn Code(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Code { 0: _0 } = &it else { return };
        let _: *const errfloor::CodeError = &raw const *_0;
    }
    let _ = errfloor::curves::Error::Code;
    fn Simulation(it: errfloor::curves::Error) {
        let errfloor::curves::Error::Simulation { 0: _0 } = &it else { return };
        let _: *const errfloor::SimulationError = &raw const *_0;
    }
    let _ = errfloor::curves::Error::Simulation;
    fn traits_0(it: errfloor::curves::Error) -> impl Send + Sync + Unpin + std::convert::From<errfloor::CodeError> + std::convert::From<errfloor::SimulationError> + std::error::Error + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::curves::FileCurve as _;
    fn FileCurve(it: errfloor::curves::FileCurve) {
        let errfloor::curves::FileCurve { curve: _curve, channel: _channel, foreign_channel: _foreign_channel, assumes_bpsk: _assumes_bpsk, .. } = &it else { return };
        let _: *const errfloor::curves::Curve = &raw const *_curve;
        let _: *const Option<errfloor::Channel> = &raw const *_channel;
        let _: *const Option<String> = &raw const *_foreign_channel;
        let _: *const bool = &raw const *_assumes_bpsk;
    }
    fn traits_0(it: errfloor::curves::FileCurve) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::curves::Method as _;
    let _ = errfloor::curves::Method::DensityEvolution;
    let _ = errfloor::curves::Method::Floor;
    let _ = errfloor::curves::Method::Simulation;
    let _ = errfloor::curves::Method::RareEvent;
    let _ = errfloor::curves::Method::Scaling;
    let _ = errfloor::curves::Method::Imported;
    fn exhaustive(it: errfloor::curves::Method) { match it { errfloor::curves::Method::DensityEvolution { .. } | errfloor::curves::Method::Floor { .. } | errfloor::curves::Method::Simulation { .. } | errfloor::curves::Method::RareEvent { .. } | errfloor::curves::Method::Scaling { .. } | errfloor::curves::Method::Imported { .. } => {} } }
    assert!(errfloor::curves::Method::DensityEvolution as isize == 0);
    assert!(errfloor::curves::Method::Floor as isize == 1);
    assert!(errfloor::curves::Method::Simulation as isize == 2);
    assert!(errfloor::curves::Method::RareEvent as isize == 3);
    assert!(errfloor::curves::Method::Scaling as isize == 4);
    assert!(errfloor::curves::Method::Imported as isize == 5);
    fn name(_0: errfloor::curves::Method) -> &'static str { <errfloor::curves::Method>::name(_0) }
    fn traits_0(it: errfloor::curves::Method) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> { it }
    fn traits_1(it: &'static str) -> impl std::convert::From<errfloor::curves::Method> { it }
    fn traits_2<'_derivative_strum>(it: &'static str) -> impl std::convert::From<&'_derivative_strum errfloor::curves::Method> { it }
};

const _: () = {
    use errfloor::curves::Point as _;
    fn Point(it: errfloor::curves::Point) {
        let errfloor::curves::Point { p: _p, ebn0_db: _ebn0_db, ber: _ber, fer: _fer, frames: _frames, frame_errors: _frame_errors, bit_errors: _bit_errors } = &it else { return };
        let _: *const Option<f64> = &raw const *_p;
        let _: *const Option<f64> = &raw const *_ebn0_db;
        let _: *const errfloor::curves::Rate = &raw const *_ber;
        let _: *const errfloor::curves::Rate = &raw const *_fer;
        let _: *const Option<u64> = &raw const *_frames;
        let _: *const Option<u64> = &raw const *_frame_errors;
        let _: *const Option<u64> = &raw const *_bit_errors;
    }
    fn add_limits<'it>(_0: &'it mut errfloor::curves::Point) -> bool { <errfloor::curves::Point>::add_limits(_0) }
    fn traits_0(it: errfloor::curves::Point) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::curves::Rate as _;
    fn Rate(it: errfloor::curves::Rate) {
        let errfloor::curves::Rate { value: _value, low: _low, high: _high } = &it else { return };
        let _: *const Option<errfloor::LogReal> = &raw const *_value;
        let _: *const Option<errfloor::LogReal> = &raw const *_low;
        let _: *const Option<errfloor::LogReal> = &raw const *_high;
    }
    fn traits_0(it: errfloor::curves::Rate) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::convert::From<errfloor::Estimate> + std::convert::From<errfloor::LogReal> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::curves::ReadOptions as _;
    fn ReadOptions(it: errfloor::curves::ReadOptions) {
        let errfloor::curves::ReadOptions { code: _code, columns: _columns, skip_lines: _skip_lines, decimal: _decimal, .. } = &it else { return };
        let _: *const Option<errfloor::Code> = &raw const *_code;
        let _: *const Vec<errfloor::curves::ColumnRoles> = &raw const *_columns;
        let _: *const Vec<errfloor::curves::SkippedLines> = &raw const *_skip_lines;
        let _: *const Option<errfloor::curves::Decimal> = &raw const *_decimal;
    }
    fn traits_0(it: errfloor::curves::ReadOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::curves::Reading as _;
    fn Reading(it: errfloor::curves::Reading) {
        let errfloor::curves::Reading { curves: _curves, warnings: _warnings, notes: _notes, .. } = &it else { return };
        let _: *const Vec<errfloor::curves::FileCurve> = &raw const *_curves;
        let _: *const Vec<String> = &raw const *_warnings;
        let _: *const Vec<String> = &raw const *_notes;
    }
    fn traits_0(it: errfloor::curves::Reading) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::curves::SkippedLines as _;
    fn traits_0(it: errfloor::curves::SkippedLines) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::curves::Error> { it }
};

const _: () = {
    use errfloor::curves::read as _;
    fn read(_0: &[impl std::convert::AsRef<std::path::Path>], _1: &errfloor::curves::ReadOptions) -> Result<errfloor::curves::Reading, errfloor::curves::Error> { errfloor::curves::read(_0, _1) }
};

const _: () = {
    use errfloor::design::Candidate as _;
    fn Candidate(it: errfloor::design::Candidate) {
        let errfloor::design::Candidate { code: _code, post: _post, real: _real, tied: _tied, target: _target, floor_ber: _floor_ber, floor_converged: _floor_converged, floor_model: _floor_model, .. } = &it else { return };
        let _: *const errfloor::Code = &raw const *_code;
        let _: *const errfloor::floor::Post = &raw const *_post;
        let _: *const Option<errfloor::predict::Real> = &raw const *_real;
        let _: *const bool = &raw const *_tied;
        let _: *const errfloor::Target = &raw const *_target;
        let _: *const errfloor::LogReal = &raw const *_floor_ber;
        let _: *const bool = &raw const *_floor_converged;
        let _: *const errfloor::floor::Model = &raw const *_floor_model;
    }
    fn traits_0(it: errfloor::design::Candidate) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::design::Design as _;
    fn Design(it: errfloor::design::Design) {
        let errfloor::design::Design { candidates: _candidates, measured: _measured, searched: _searched, floor_too_high: _floor_too_high, simulated: _simulated, complete: _complete, .. } = &it else { return };
        let _: *const Vec<errfloor::design::Candidate> = &raw const *_candidates;
        let _: *const Vec<errfloor::design::MeasuredCandidate> = &raw const *_measured;
        let _: *const usize = &raw const *_searched;
        let _: *const usize = &raw const *_floor_too_high;
        let _: *const usize = &raw const *_simulated;
        let _: *const bool = &raw const *_complete;
    }
    fn new(_0: &errfloor::design::DesignOptions) -> Result<errfloor::design::Design, errfloor::Error> { <errfloor::design::Design>::new(_0) }
    fn report<'it>(_0: &'it errfloor::design::Design) -> errfloor::report::Report { <errfloor::design::Design>::report(_0) }
    fn traits_0(it: errfloor::design::Design) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::design::DesignOptions as _;
    fn DesignOptions(it: errfloor::design::DesignOptions) {
        let errfloor::design::DesignOptions { rate: _rate, target_ber: _target_ber, max_bits: _max_bits, max_t: _max_t, families: _families, posts: _posts, iterations: _iterations, window: _window, miscorrection: _miscorrection, top: _top, formulas: _formulas, measure: _measure, effort: _effort, decoder: _decoder, monitor: _monitor, .. } = &it else { return };
        let _: *const f64 = &raw const *_rate;
        let _: *const f64 = &raw const *_target_ber;
        let _: *const u64 = &raw const *_max_bits;
        let _: *const usize = &raw const *_max_t;
        let _: *const Vec<errfloor::Family> = &raw const *_families;
        let _: *const Vec<errfloor::floor::Post> = &raw const *_posts;
        let _: *const errfloor::Iterations = &raw const *_iterations;
        let _: *const Option<usize> = &raw const *_window;
        let _: *const errfloor::evolution::Miscorrection = &raw const *_miscorrection;
        let _: *const usize = &raw const *_top;
        let _: *const bool = &raw const *_formulas;
        let _: *const bool = &raw const *_measure;
        let _: *const errfloor::predict::Effort = &raw const *_effort;
        let _: *const errfloor::Decoder = &raw const *_decoder;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    const _: usize = <errfloor::design::DesignOptions>::MAX_T;
    const _: usize = <errfloor::design::DesignOptions>::MAX_TOP;
    fn traits_0(it: errfloor::design::DesignOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::design::MeasuredCandidate as _;
    fn MeasuredCandidate(it: errfloor::design::MeasuredCandidate) {
        let errfloor::design::MeasuredCandidate { code: _code, decoding: _decoding, target: _target, converged: _converged, miss: _miss, .. } = &it else { return };
        let _: *const errfloor::Code = &raw const *_code;
        let _: *const errfloor::Decoding = &raw const *_decoding;
        let _: *const errfloor::Target = &raw const *_target;
        let _: *const bool = &raw const *_converged;
        let _: *const Option<String> = &raw const *_miss;
    }
    fn traits_0(it: errfloor::design::MeasuredCandidate) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::evolution::Evolution as _;
    fn Evolution(it: errfloor::evolution::Evolution) {
        let errfloor::evolution::Evolution { iterations: _iterations, schedule: _schedule, first: _first, window: _window, step: _step, positions: _positions, miscorrection: _miscorrection, .. } = &it else { return };
        let _: *const errfloor::Iterations = &raw const *_iterations;
        let _: *const Option<errfloor::evolution::Schedule> = &raw const *_schedule;
        let _: *const Option<errfloor::Side> = &raw const *_first;
        let _: *const Option<errfloor::evolution::Window> = &raw const *_window;
        let _: *const Option<usize> = &raw const *_step;
        let _: *const Option<usize> = &raw const *_positions;
        let _: *const errfloor::evolution::Miscorrection = &raw const *_miscorrection;
    }
    fn traits_0(it: errfloor::evolution::Evolution) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::evolution::Miscorrection as _;
    let _ = errfloor::evolution::Miscorrection::None;
    let _ = errfloor::evolution::Miscorrection::Published;
    let _ = errfloor::evolution::Miscorrection::Derived;
    assert!(errfloor::evolution::Miscorrection::None as isize == 0);
    assert!(errfloor::evolution::Miscorrection::Published as isize == 1);
    assert!(errfloor::evolution::Miscorrection::Derived as isize == 2);
    const _: &'static [&'static str] = <errfloor::evolution::Miscorrection>::NAMES;
    fn traits_0(it: errfloor::evolution::Miscorrection) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::evolution::Schedule as _;
    let _ = errfloor::evolution::Schedule::RowColumn;
    let _ = errfloor::evolution::Schedule::Parallel;
    let _ = errfloor::evolution::Schedule::Newest;
    let _ = errfloor::evolution::Schedule::Oldest;
    assert!(errfloor::evolution::Schedule::RowColumn as isize == 0);
    assert!(errfloor::evolution::Schedule::Parallel as isize == 1);
    assert!(errfloor::evolution::Schedule::Newest as isize == 2);
    assert!(errfloor::evolution::Schedule::Oldest as isize == 3);
    const _: &'static [&'static str] = <errfloor::evolution::Schedule>::NAMES;
    fn traits_0(it: errfloor::evolution::Schedule) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::evolution::Waterfall as _;
    fn new(_0: &errfloor::Code, _1: &errfloor::evolution::Evolution) -> Result<errfloor::evolution::Waterfall, errfloor::AnalysisError> { <errfloor::evolution::Waterfall>::new(_0, _1) }
    fn settings<'it>(_0: &'it errfloor::evolution::Waterfall) -> &'it errfloor::evolution::Evolution { <errfloor::evolution::Waterfall>::settings(_0) }
    fn is_ensemble<'it>(_0: &'it errfloor::evolution::Waterfall) -> bool { <errfloor::evolution::Waterfall>::is_ensemble(_0) }
    fn threshold<'it>(_0: &'it errfloor::evolution::Waterfall) -> f64 { <errfloor::evolution::Waterfall>::threshold(_0) }
    fn layout_threshold<'it>(_0: &'it errfloor::evolution::Waterfall) -> f64 { <errfloor::evolution::Waterfall>::layout_threshold(_0) }
    fn settled_layout_threshold<'it>(_0: &'it errfloor::evolution::Waterfall) -> Option<f64> { <errfloor::evolution::Waterfall>::settled_layout_threshold(_0) }
    fn threshold_c<'it>(_0: &'it errfloor::evolution::Waterfall) -> f64 { <errfloor::evolution::Waterfall>::threshold_c(_0) }
    fn error_rate<'it>(_0: &'it errfloor::evolution::Waterfall, _1: f64) -> Result<errfloor::LogReal, errfloor::AnalysisError> { <errfloor::evolution::Waterfall>::error_rate(_0, _1) }
    fn p_at<'it>(_0: &'it errfloor::evolution::Waterfall, _1: f64) -> Result<Option<f64>, errfloor::AnalysisError> { <errfloor::evolution::Waterfall>::p_at(_0, _1) }
    fn traits_0(it: errfloor::evolution::Waterfall) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::evolution::WaterfallCurve as _;
    fn WaterfallCurve(it: errfloor::evolution::WaterfallCurve) {
        let errfloor::evolution::WaterfallCurve { threshold_p: _threshold_p, threshold_c: _threshold_c, target: _target, points: _points, .. } = &it else { return };
        let _: *const f64 = &raw const *_threshold_p;
        let _: *const f64 = &raw const *_threshold_c;
        let _: *const errfloor::Target = &raw const *_target;
        let _: *const Vec<errfloor::evolution::WaterfallPoint> = &raw const *_points;
    }
    fn new(_0: &errfloor::Code, _1: &errfloor::evolution::WaterfallCurveOptions) -> Result<errfloor::evolution::WaterfallCurve, errfloor::Error> { <errfloor::evolution::WaterfallCurve>::new(_0, _1) }
    fn figure<'it>(_0: &'it errfloor::evolution::WaterfallCurve) -> Result<errfloor::figure::Figure, errfloor::Error> { <errfloor::evolution::WaterfallCurve>::figure(_0) }
    fn report<'it>(_0: &'it errfloor::evolution::WaterfallCurve) -> errfloor::report::Report { <errfloor::evolution::WaterfallCurve>::report(_0) }
    fn traits_0(it: errfloor::evolution::WaterfallCurve) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::evolution::WaterfallCurveOptions as _;
    fn WaterfallCurveOptions(it: errfloor::evolution::WaterfallCurveOptions) {
        let errfloor::evolution::WaterfallCurveOptions { p: _p, channel: _channel, target_ber: _target_ber, evolution: _evolution, .. } = &it else { return };
        let _: *const Vec<f64> = &raw const *_p;
        let _: *const errfloor::SymbolChannel = &raw const *_channel;
        let _: *const f64 = &raw const *_target_ber;
        let _: *const errfloor::evolution::Evolution = &raw const *_evolution;
    }
    fn traits_0(it: errfloor::evolution::WaterfallCurveOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::evolution::WaterfallPoint as _;
    fn WaterfallPoint(it: errfloor::evolution::WaterfallPoint) {
        let errfloor::evolution::WaterfallPoint { p: _p, ber: _ber, ser: _ser, .. } = &it else { return };
        let _: *const f64 = &raw const *_p;
        let _: *const errfloor::LogReal = &raw const *_ber;
        let _: *const errfloor::LogReal = &raw const *_ser;
    }
    fn traits_0(it: errfloor::evolution::WaterfallPoint) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::evolution::Window as _;
    fn Frames(it: errfloor::evolution::Window) {
        let errfloor::evolution::Window::Frames { 0: _0 } = &it else { return };
        let _: *const usize = &raw const *_0;
    }
    let _ = errfloor::evolution::Window::Frames;
    fn Positions(it: errfloor::evolution::Window) {
        let errfloor::evolution::Window::Positions { 0: _0 } = &it else { return };
        let _: *const usize = &raw const *_0;
    }
    let _ = errfloor::evolution::Window::Positions;
    fn traits_0(it: errfloor::evolution::Window) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::figure::Abscissa as _;
    let _ = errfloor::figure::Abscissa::P;
    let _ = errfloor::figure::Abscissa::Ebn0;
    assert!(errfloor::figure::Abscissa::P as isize == 0);
    assert!(errfloor::figure::Abscissa::Ebn0 as isize == 1);
    fn traits_0(it: errfloor::figure::Abscissa) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::figure::Axes as _;
    fn Axes(it: errfloor::figure::Axes) {
        let errfloor::figure::Axes { x_axis: _x_axis, y_axis: _y_axis, x_limits: _x_limits, y_limits: _y_limits, x_scale: _x_scale, title: _title, x_label: _x_label, y_label: _y_label, font_size: _font_size, uncoded: _uncoded, capacity: _capacity, .. } = &it else { return };
        let _: *const Option<errfloor::figure::Abscissa> = &raw const *_x_axis;
        let _: *const Option<errfloor::figure::Ordinate> = &raw const *_y_axis;
        let _: *const Option<errfloor::plot::Limits> = &raw const *_x_limits;
        let _: *const Option<errfloor::plot::Limits> = &raw const *_y_limits;
        let _: *const Option<errfloor::figure::XScale> = &raw const *_x_scale;
        let _: *const Option<String> = &raw const *_title;
        let _: *const Option<String> = &raw const *_x_label;
        let _: *const Option<String> = &raw const *_y_label;
        let _: *const Option<f64> = &raw const *_font_size;
        let _: *const bool = &raw const *_uncoded;
        let _: *const bool = &raw const *_capacity;
    }
    fn traits_0(it: errfloor::figure::Axes) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::figure::Destination as _;
    fn new(_0: impl std::convert::AsRef<std::path::Path>) -> Result<errfloor::figure::Destination, errfloor::Error> { <errfloor::figure::Destination>::new(_0) }
    fn picture(_0: impl std::convert::AsRef<std::path::Path>) -> Result<errfloor::figure::Destination, errfloor::Error> { <errfloor::figure::Destination>::picture(_0) }
    fn check_apart_from<'it>(_0: &'it errfloor::figure::Destination, _1: &[std::path::PathBuf]) -> Result<(), errfloor::Error> { <errfloor::figure::Destination>::check_apart_from(_0, _1) }
    fn traits_0(it: errfloor::figure::Destination) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::figure::Figure as _;
    fn Figure(it: errfloor::figure::Figure) {
        let errfloor::figure::Figure { title: _title, curves: _curves, target_ber: _target_ber, colours: _colours, joined: _joined, overlay: _overlay, x_axis: _x_axis, .. } = &it else { return };
        let _: *const String = &raw const *_title;
        let _: *const Vec<errfloor::curves::Curve> = &raw const *_curves;
        let _: *const Option<f64> = &raw const *_target_ber;
        let _: *const Vec<usize> = &raw const *_colours;
        let _: *const std::collections::BTreeMap<usize, Vec<std::ops::RangeInclusive<f64>>> = &raw const *_joined;
        let _: *const bool = &raw const *_overlay;
        let _: *const Option<errfloor::figure::Abscissa> = &raw const *_x_axis;
    }
    fn new(_0: impl std::convert::Into<String>, _1: Vec<errfloor::curves::Curve>) -> errfloor::figure::Figure { <errfloor::figure::Figure>::new(_0, _1) }
    fn chart<'it>(_0: &'it errfloor::figure::Figure, _1: &errfloor::figure::Axes) -> Result<(errfloor::plot::Chart, Vec<String>), errfloor::Error> { <errfloor::figure::Figure>::chart(_0, _1) }
    fn save<'it>(_0: &'it errfloor::figure::Figure, _1: &errfloor::figure::Destination, _2: &errfloor::figure::Axes) -> Result<Vec<String>, errfloor::Error> { <errfloor::figure::Figure>::save(_0, _1, _2) }
    fn save_all<'it>(_0: &'it errfloor::figure::Figure, _1: &[errfloor::figure::Destination], _2: &errfloor::figure::Axes, _3: &mut errfloor::report::Report) -> Result<(), errfloor::Error> { <errfloor::figure::Figure>::save_all(_0, _1, _2, _3) }
    fn traits_0(it: errfloor::figure::Figure) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::figure::Ordinate as _;
    let _ = errfloor::figure::Ordinate::Ber;
    let _ = errfloor::figure::Ordinate::Fer;
    assert!(errfloor::figure::Ordinate::Ber as isize == 0);
    assert!(errfloor::figure::Ordinate::Fer as isize == 1);
    fn traits_0(it: errfloor::figure::Ordinate) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::figure::Plot as _;
    fn Plot(it: errfloor::figure::Plot) {
        let errfloor::figure::Plot { figure: _figure, .. } = &it else { return };
        let _: *const errfloor::figure::Figure = &raw const *_figure;
    }
    fn new(_0: &[impl std::convert::AsRef<std::path::Path>], _1: &errfloor::figure::PlotOptions) -> Result<errfloor::figure::Plot, errfloor::Error> { <errfloor::figure::Plot>::new(_0, _1) }
    fn report<'it>(_0: &'it errfloor::figure::Plot) -> errfloor::report::Report { <errfloor::figure::Plot>::report(_0) }
    fn traits_0(it: errfloor::figure::Plot) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::figure::PlotOptions as _;
    fn PlotOptions(it: errfloor::figure::PlotOptions) {
        let errfloor::figure::PlotOptions { reading: _reading, labels: _labels, monitor: _monitor, .. } = &it else { return };
        let _: *const errfloor::curves::ReadOptions = &raw const *_reading;
        let _: *const Vec<String> = &raw const *_labels;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::figure::PlotOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::figure::XScale as _;
    let _ = errfloor::figure::XScale::Linear;
    let _ = errfloor::figure::XScale::Log;
    assert!(errfloor::figure::XScale::Linear as isize == 0);
    assert!(errfloor::figure::XScale::Log as isize == 1);
    fn traits_0(it: errfloor::figure::XScale) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::floor::Floor as _;
    fn new(_0: &errfloor::Code, _1: &errfloor::floor::FloorOptions) -> Result<errfloor::floor::Floor, errfloor::AnalysisError> { <errfloor::floor::Floor>::new(_0, _1) }
    fn with_progress(_0: &errfloor::Code, _1: &errfloor::floor::FloorOptions, _2: &mut dyn std::ops::FnMut(errfloor::floor::FloorProgress) -> std::ops::ControlFlow<()>) -> Result<errfloor::floor::Floor, errfloor::AnalysisError> { <errfloor::floor::Floor>::with_progress(_0, _1, _2) }
    fn max_size<'it>(_0: &'it errfloor::floor::Floor) -> usize { <errfloor::floor::Floor>::max_size(_0) }
    fn assumptions<'it>(_0: &'it errfloor::floor::Floor) -> Vec<String> { <errfloor::floor::Floor>::assumptions(_0) }
    fn bounds<'it>(_0: &'it errfloor::floor::Floor, _1: f64) -> errfloor::floor::FloorBounds { <errfloor::floor::Floor>::bounds(_0, _1) }
    fn leading_term<'it>(_0: &'it errfloor::floor::Floor) -> Option<&'it errfloor::floor::LeadingTerm> { <errfloor::floor::Floor>::leading_term(_0) }
    fn threshold<'it>(_0: &'it errfloor::floor::Floor) -> Option<f64> { <errfloor::floor::Floor>::threshold(_0) }
    fn at<'it>(_0: &'it errfloor::floor::Floor, _1: f64) -> errfloor::floor::FloorPoint { <errfloor::floor::Floor>::at(_0, _1) }
    fn terms<'it>(_0: &'it errfloor::floor::Floor, _1: f64) -> Vec<errfloor::floor::Term> { <errfloor::floor::Floor>::terms(_0, _1) }
    fn traits_0(it: errfloor::floor::Floor) -> impl Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::FloorBounds as _;
    fn FloorBounds(it: errfloor::floor::FloorBounds) {
        let errfloor::floor::FloorBounds { ber_low: _ber_low, ber_high: _ber_high, fer_low: _fer_low, fer_high: _fer_high, caveat: _caveat, .. } = &it else { return };
        let _: *const Option<errfloor::LogReal> = &raw const *_ber_low;
        let _: *const Option<errfloor::LogReal> = &raw const *_ber_high;
        let _: *const Option<errfloor::LogReal> = &raw const *_fer_low;
        let _: *const Option<errfloor::LogReal> = &raw const *_fer_high;
        let _: *const Option<&'static str> = &raw const *_caveat;
    }
    fn traits_0(it: errfloor::floor::FloorBounds) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::FloorCurve as _;
    fn FloorCurve(it: errfloor::floor::FloorCurve) {
        let errfloor::floor::FloorCurve { points: _points, .. } = &it else { return };
        let _: *const Vec<errfloor::floor::FloorCurvePoint> = &raw const *_points;
    }
    fn new(_0: &errfloor::Code, _1: &errfloor::floor::FloorCurveOptions) -> Result<errfloor::floor::FloorCurve, errfloor::Error> { <errfloor::floor::FloorCurve>::new(_0, _1) }
    fn figure<'it>(_0: &'it errfloor::floor::FloorCurve) -> errfloor::figure::Figure { <errfloor::floor::FloorCurve>::figure(_0) }
    fn report<'it>(_0: &'it errfloor::floor::FloorCurve) -> errfloor::report::Report { <errfloor::floor::FloorCurve>::report(_0) }
    fn traits_0(it: errfloor::floor::FloorCurve) -> impl Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::floor::FloorCurveOptions as _;
    fn FloorCurveOptions(it: errfloor::floor::FloorCurveOptions) {
        let errfloor::floor::FloorCurveOptions { p: _p, floor: _floor, terms: _terms, trials: _trials, seed: _seed, monitor: _monitor, .. } = &it else { return };
        let _: *const Vec<f64> = &raw const *_p;
        let _: *const errfloor::floor::FloorOptions = &raw const *_floor;
        let _: *const Option<usize> = &raw const *_terms;
        let _: *const Option<u64> = &raw const *_trials;
        let _: *const Option<u64> = &raw const *_seed;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::floor::FloorCurveOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::floor::FloorCurvePoint as _;
    fn FloorCurvePoint(it: errfloor::floor::FloorCurvePoint) {
        let errfloor::floor::FloorCurvePoint { rates: _rates, bounds: _bounds, status: _status, terms: _terms, .. } = &it else { return };
        let _: *const errfloor::floor::FloorPoint = &raw const *_rates;
        let _: *const errfloor::floor::FloorBounds = &raw const *_bounds;
        let _: *const errfloor::floor::Status = &raw const *_status;
        let _: *const Vec<errfloor::floor::Term> = &raw const *_terms;
    }
    fn traits_0(it: errfloor::floor::FloorCurvePoint) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::FloorOptions as _;
    fn FloorOptions(it: errfloor::floor::FloorOptions) {
        let errfloor::floor::FloorOptions { model: _model, post: _post, xi: _xi, max_size: _max_size, channel: _channel, solved: _solved, first: _first, .. } = &it else { return };
        let _: *const errfloor::floor::Model = &raw const *_model;
        let _: *const errfloor::floor::Post = &raw const *_post;
        let _: *const f64 = &raw const *_xi;
        let _: *const Option<usize> = &raw const *_max_size;
        let _: *const errfloor::SymbolChannel = &raw const *_channel;
        let _: *const Vec<errfloor::floor::Solved> = &raw const *_solved;
        let _: *const Option<errfloor::Side> = &raw const *_first;
    }
    fn traits_0(it: errfloor::floor::FloorOptions) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::FloorPoint as _;
    fn FloorPoint(it: errfloor::floor::FloorPoint) {
        let errfloor::floor::FloorPoint { p: _p, ber: _ber, ser: _ser, fer: _fer, converged: _converged, assumed_share: _assumed_share, .. } = &it else { return };
        let _: *const f64 = &raw const *_p;
        let _: *const errfloor::LogReal = &raw const *_ber;
        let _: *const errfloor::LogReal = &raw const *_ser;
        let _: *const errfloor::LogReal = &raw const *_fer;
        let _: *const bool = &raw const *_converged;
        let _: *const f64 = &raw const *_assumed_share;
    }
    fn traits_0(it: errfloor::floor::FloorPoint) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::FloorProgress as _;
    fn FloorProgress(it: errfloor::floor::FloorProgress) {
        let errfloor::floor::FloorProgress { size: _size, steps: _steps, .. } = &it else { return };
        let _: *const usize = &raw const *_size;
        let _: *const u64 = &raw const *_steps;
    }
    fn traits_0(it: errfloor::floor::FloorProgress) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::LeadingTerm as _;
    fn LeadingTerm(it: errfloor::floor::LeadingTerm) {
        let errfloor::floor::LeadingTerm { weight: _weight, patterns: _patterns, patterns_are_exact: _patterns_are_exact, rates_are_exact: _rates_are_exact, .. } = &it else { return };
        let _: *const usize = &raw const *_weight;
        let _: *const errfloor::count::BigUint = &raw const *_patterns;
        let _: *const bool = &raw const *_patterns_are_exact;
        let _: *const bool = &raw const *_rates_are_exact;
    }
    fn traits_0(it: errfloor::floor::LeadingTerm) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::Model as _;
    let _ = errfloor::floor::Model::Exact;
    let _ = errfloor::floor::Model::Minimal;
    let _ = errfloor::floor::Model::Smith;
    let _ = errfloor::floor::Model::Holzbaur;
    let _ = errfloor::floor::Model::Condo;
    let _ = errfloor::floor::Model::Ibdd;
    assert!(errfloor::floor::Model::Exact as isize == 0);
    assert!(errfloor::floor::Model::Minimal as isize == 1);
    assert!(errfloor::floor::Model::Smith as isize == 2);
    assert!(errfloor::floor::Model::Holzbaur as isize == 3);
    assert!(errfloor::floor::Model::Condo as isize == 4);
    assert!(errfloor::floor::Model::Ibdd as isize == 5);
    const _: &'static [&'static str] = <errfloor::floor::Model>::NAMES;
    fn traits_0(it: errfloor::floor::Model) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::floor::Post as _;
    let _ = errfloor::floor::Post::None;
    let _ = errfloor::floor::Post::Flip;
    let _ = errfloor::floor::Post::Erase;
    assert!(errfloor::floor::Post::None as isize == 0);
    assert!(errfloor::floor::Post::Flip as isize == 1);
    assert!(errfloor::floor::Post::Erase as isize == 2);
    const _: &'static [&'static str] = <errfloor::floor::Post>::NAMES;
    fn traits_0(it: errfloor::floor::Post) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::convert::TryFrom<errfloor::Post, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
    fn traits_1(it: errfloor::Post) -> impl std::convert::From<errfloor::floor::Post> { it }
};

const _: () = {
    use errfloor::floor::Solved as _;
    fn Solved(it: errfloor::floor::Solved) {
        let errfloor::floor::Solved { rows: _rows, cols: _cols, weight: _weight, share: _share } = &it else { return };
        let _: *const usize = &raw const *_rows;
        let _: *const usize = &raw const *_cols;
        let _: *const usize = &raw const *_weight;
        let _: *const f64 = &raw const *_share;
    }
    fn traits_0(it: errfloor::floor::Solved) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1(it: errfloor::Shape) -> impl std::convert::From<&'static errfloor::floor::Solved> { it }
};

const _: () = {
    use errfloor::floor::Status as _;
    let _ = errfloor::floor::Status::Converged;
    let _ = errfloor::floor::Status::Approximation;
    let _ = errfloor::floor::Status::LowPLimit;
    let _ = errfloor::floor::Status::UpperEstimate;
    let _ = errfloor::floor::Status::NotConverged;
    let _ = errfloor::floor::Status::AboveThreshold;
    assert!(errfloor::floor::Status::Converged as isize == 0);
    assert!(errfloor::floor::Status::Approximation as isize == 1);
    assert!(errfloor::floor::Status::LowPLimit as isize == 2);
    assert!(errfloor::floor::Status::UpperEstimate as isize == 3);
    assert!(errfloor::floor::Status::NotConverged as isize == 4);
    assert!(errfloor::floor::Status::AboveThreshold as isize == 5);
    fn is_trusted(_0: errfloor::floor::Status) -> bool { <errfloor::floor::Status>::is_trusted(_0) }
    fn traits_0(it: errfloor::floor::Status) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::floor::Term as _;
    fn Term(it: errfloor::floor::Term) {
        let errfloor::floor::Term { rows: _rows, cols: _cols, weight: _weight, multiplicity: _multiplicity, ber: _ber, share: _share, assumed: _assumed, solved: _solved, .. } = &it else { return };
        let _: *const usize = &raw const *_rows;
        let _: *const usize = &raw const *_cols;
        let _: *const usize = &raw const *_weight;
        let _: *const errfloor::count::BigUint = &raw const *_multiplicity;
        let _: *const errfloor::LogReal = &raw const *_ber;
        let _: *const f64 = &raw const *_share;
        let _: *const bool = &raw const *_assumed;
        let _: *const Option<f64> = &raw const *_solved;
    }
    fn traits_0(it: errfloor::floor::Term) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1(it: errfloor::Shape) -> impl std::convert::From<&'static errfloor::floor::Term> { it }
};

const _: () = {
    use errfloor::gain::capacity_p as _;
    fn capacity_p(_0: f64) -> f64 { errfloor::gain::capacity_p(_0) }
};

const _: () = {
    use errfloor::gain::ebn0_db_at_p as _;
    fn ebn0_db_at_p(_0: f64, _1: f64) -> f64 { errfloor::gain::ebn0_db_at_p(_0, _1) }
};

const _: () = {
    use errfloor::gain::gap_to_capacity_db as _;
    fn gap_to_capacity_db(_0: f64, _1: f64) -> f64 { errfloor::gain::gap_to_capacity_db(_0, _1) }
};

const _: () = {
    use errfloor::gain::net_coding_gain_db as _;
    fn net_coding_gain_db(_0: f64, _1: f64, _2: f64) -> f64 { errfloor::gain::net_coding_gain_db(_0, _1, _2) }
};

const _: () = {
    use errfloor::gain::p_at_ebn0 as _;
    fn p_at_ebn0(_0: f64, _1: f64) -> f64 { errfloor::gain::p_at_ebn0(_0, _1) }
};

const _: () = {
    use errfloor::measure::DEFAULT_SEED as _;
    const _: u64 = errfloor::measure::DEFAULT_SEED;
};

const _: () = {
    use errfloor::measure::InjectOptions as _;
    fn InjectOptions(it: errfloor::measure::InjectOptions) {
        let errfloor::measure::InjectOptions { rows: _rows, cols: _cols, weight: _weight, trials: _trials, decoding: _decoding, channel: _channel, seed: _seed, threads: _threads, monitor: _monitor, .. } = &it else { return };
        let _: *const Option<usize> = &raw const *_rows;
        let _: *const Option<usize> = &raw const *_cols;
        let _: *const Option<usize> = &raw const *_weight;
        let _: *const u64 = &raw const *_trials;
        let _: *const errfloor::Decoding = &raw const *_decoding;
        let _: *const errfloor::SymbolChannel = &raw const *_channel;
        let _: *const u64 = &raw const *_seed;
        let _: *const Option<usize> = &raw const *_threads;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::measure::InjectOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::measure::Injected as _;
    fn Injected(it: errfloor::measure::Injected) {
        let errfloor::measure::Injected { shape: _shape, trials: _trials, solved: _solved, interrupted: _interrupted, .. } = &it else { return };
        let _: *const errfloor::Shape = &raw const *_shape;
        let _: *const u64 = &raw const *_trials;
        let _: *const u64 = &raw const *_solved;
        let _: *const bool = &raw const *_interrupted;
    }
    fn new(_0: &errfloor::Code, _1: &errfloor::measure::InjectOptions) -> Result<errfloor::measure::Injected, errfloor::Error> { <errfloor::measure::Injected>::new(_0, _1) }
    fn report<'it>(_0: &'it errfloor::measure::Injected) -> errfloor::report::Report { <errfloor::measure::Injected>::report(_0) }
    fn traits_0(it: errfloor::measure::Injected) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::measure::MergeOptions as _;
    fn MergeOptions(it: errfloor::measure::MergeOptions) {
        let errfloor::measure::MergeOptions { out: _out, monitor: _monitor, .. } = &it else { return };
        let _: *const Option<std::path::PathBuf> = &raw const *_out;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::measure::MergeOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::measure::Merged as _;
    fn Merged(it: errfloor::measure::Merged) {
        let errfloor::measure::Merged { runs: _runs, seeds: _seeds, .. } = &it else { return };
        let _: *const errfloor::measure::Runs = &raw const *_runs;
        let _: *const std::collections::BTreeSet<u64> = &raw const *_seeds;
    }
    fn new(_0: &[impl std::convert::AsRef<std::path::Path>], _1: &errfloor::measure::MergeOptions) -> Result<errfloor::measure::Merged, errfloor::Error> { <errfloor::measure::Merged>::new(_0, _1) }
    fn is_complete<'it>(_0: &'it errfloor::measure::Merged) -> bool { <errfloor::measure::Merged>::is_complete(_0) }
    fn figure<'it>(_0: &'it errfloor::measure::Merged) -> errfloor::figure::Figure { <errfloor::measure::Merged>::figure(_0) }
    fn report<'it>(_0: &'it errfloor::measure::Merged) -> errfloor::report::Report { <errfloor::measure::Merged>::report(_0) }
    fn traits_0(it: errfloor::measure::Merged) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::measure::ReplayOptions as _;
    fn ReplayOptions(it: errfloor::measure::ReplayOptions) {
        let errfloor::measure::ReplayOptions { code: _code, decoding: _decoding, encode: _encode, monitor: _monitor, .. } = &it else { return };
        let _: *const Option<errfloor::Code> = &raw const *_code;
        let _: *const Option<errfloor::Decoding> = &raw const *_decoding;
        let _: *const bool = &raw const *_encode;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::measure::ReplayOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::measure::Replayed as _;
    fn Replayed(it: errfloor::measure::Replayed) {
        let errfloor::measure::Replayed { left: _left, work: _work, is_as_saved: _is_as_saved, .. } = &it else { return };
        let _: *const errfloor::Shape = &raw const *_left;
        let _: *const errfloor::Work = &raw const *_work;
        let _: *const bool = &raw const *_is_as_saved;
    }
    fn new(_0: impl std::convert::AsRef<std::path::Path>, _1: &errfloor::measure::ReplayOptions) -> Result<errfloor::measure::Replayed, errfloor::Error> { <errfloor::measure::Replayed>::new(_0, _1) }
    fn disagrees<'it>(_0: &'it errfloor::measure::Replayed) -> bool { <errfloor::measure::Replayed>::disagrees(_0) }
    fn report<'it>(_0: &'it errfloor::measure::Replayed) -> errfloor::report::Report { <errfloor::measure::Replayed>::report(_0) }
    fn traits_0(it: errfloor::measure::Replayed) -> impl Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::measure::Runs as _;
    fn counts<'it>(_0: &'it errfloor::measure::Runs) -> impl std::iter::Iterator<Item = (&'it errfloor::Decoding, f64, &'it errfloor::Counts)> { <errfloor::measure::Runs>::counts(_0) }
    fn estimates<'it>(_0: &'it errfloor::measure::Runs) -> impl std::iter::Iterator<Item = (&'it errfloor::Decoding, f64, &'it errfloor::RareEstimate)> { <errfloor::measure::Runs>::estimates(_0) }
    fn curves<'it>(_0: &'it errfloor::measure::Runs) -> Vec<errfloor::curves::Curve> { <errfloor::measure::Runs>::curves(_0) }
    fn traits_0(it: errfloor::measure::Runs) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::measure::ShardChoice as _;
    fn is_auto(_0: errfloor::measure::ShardChoice) -> bool { <errfloor::measure::ShardChoice>::is_auto(_0) }
    fn traits_0(it: errfloor::measure::ShardChoice) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::Error> { it }
};

const _: () = {
    use errfloor::measure::SimulateOptions as _;
    fn SimulateOptions(it: errfloor::measure::SimulateOptions) {
        let errfloor::measure::SimulateOptions { p: _p, ebn0_db: _ebn0_db, channel: _channel, decoding: _decoding, decoders: _decoders, frames: _frames, errors: _errors, time: _time, rare: _rare, floor_only: _floor_only, precision: _precision, repeats: _repeats, seed: _seed, threads: _threads, out: _out, shard: _shard, encode: _encode, save_failure: _save_failure, monitor: _monitor, .. } = &it else { return };
        let _: *const Vec<f64> = &raw const *_p;
        let _: *const Vec<f64> = &raw const *_ebn0_db;
        let _: *const Option<errfloor::Channel> = &raw const *_channel;
        let _: *const errfloor::Decoding = &raw const *_decoding;
        let _: *const Vec<errfloor::Decoder> = &raw const *_decoders;
        let _: *const Option<u64> = &raw const *_frames;
        let _: *const Option<u64> = &raw const *_errors;
        let _: *const Option<std::time::Duration> = &raw const *_time;
        let _: *const bool = &raw const *_rare;
        let _: *const bool = &raw const *_floor_only;
        let _: *const Option<f64> = &raw const *_precision;
        let _: *const Option<u64> = &raw const *_repeats;
        let _: *const u64 = &raw const *_seed;
        let _: *const Option<usize> = &raw const *_threads;
        let _: *const Option<std::path::PathBuf> = &raw const *_out;
        let _: *const errfloor::measure::ShardChoice = &raw const *_shard;
        let _: *const bool = &raw const *_encode;
        let _: *const Option<std::path::PathBuf> = &raw const *_save_failure;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::measure::SimulateOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::measure::Simulated as _;
    fn Simulated(it: errfloor::measure::Simulated) {
        let errfloor::measure::Simulated { runs: _runs, interrupted: _interrupted, save_error: _save_error, .. } = &it else { return };
        let _: *const errfloor::measure::Runs = &raw const *_runs;
        let _: *const bool = &raw const *_interrupted;
        let _: *const Option<errfloor::Error> = &raw const *_save_error;
    }
    fn new(_0: &errfloor::Code, _1: &errfloor::measure::SimulateOptions) -> Result<errfloor::measure::Simulated, errfloor::Error> { <errfloor::measure::Simulated>::new(_0, _1) }
    fn curves<'it>(_0: &'it errfloor::measure::Simulated) -> Vec<errfloor::curves::Curve> { <errfloor::measure::Simulated>::curves(_0) }
    fn figure<'it>(_0: &'it errfloor::measure::Simulated) -> errfloor::figure::Figure { <errfloor::measure::Simulated>::figure(_0) }
    fn report<'it>(_0: &'it errfloor::measure::Simulated) -> errfloor::report::Report { <errfloor::measure::Simulated>::report(_0) }
    fn traits_0(it: errfloor::measure::Simulated) -> impl Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::own::ComponentDecoder as _;
    fn new(_0: &errfloor::Component) -> errfloor::own::ComponentDecoder { <errfloor::own::ComponentDecoder>::new(_0) }
    fn component<'it>(_0: &'it errfloor::own::ComponentDecoder) -> &'it errfloor::Component { <errfloor::own::ComponentDecoder>::component(_0) }
    fn decode<'it>(_0: &'it errfloor::own::ComponentDecoder, _1: &mut [errfloor::own::Symbol], _2: &[usize]) -> Result<Option<usize>, errfloor::SimulationError> { <errfloor::own::ComponentDecoder>::decode(_0, _1, _2) }
    fn traits_0(it: errfloor::own::ComponentDecoder) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::own::Decode as _;
    struct Least(std::cell::Cell<()>);
    impl errfloor::own::Decode for Least {
        fn decode<'it>(self: &'it mut Self, _1: &mut [errfloor::own::Symbol]) -> Result<(), errfloor::own::Failure> { unimplemented!() }
    }
    struct Most(std::cell::Cell<()>);
    impl errfloor::own::Decode for Most {
        fn decode<'it>(self: &'it mut Self, _1: &mut [errfloor::own::Symbol]) -> Result<(), errfloor::own::Failure> { unimplemented!() }
        fn reset<'it>(self: &'it mut Self) -> Result<(), errfloor::own::Failure> { unimplemented!() }
    }
    fn object(_: &dyn errfloor::own::Decode) {}
};

const _: () = {
    use errfloor::own::Failure as _;
    fn same(it: *mut errfloor::own::Failure) -> *mut Box<dyn std::error::Error + Send + Sync> { it }
};

const _: () = {
    use errfloor::own::Symbol as _;
    fn same(it: *mut errfloor::own::Symbol) -> *mut u16 { it }
};

const _: () = {
    use errfloor::own::Window as _;
    fn new(_0: &errfloor::Code, _1: Option<usize>, _2: Option<usize>) -> Result<errfloor::own::Window, errfloor::SimulationError> { <errfloor::own::Window>::new(_0, _1, _2) }
    fn code<'it>(_0: &'it errfloor::own::Window) -> &'it errfloor::Code { <errfloor::own::Window>::code(_0) }
    fn frames<'it>(_0: &'it errfloor::own::Window) -> usize { <errfloor::own::Window>::frames(_0) }
    fn step<'it>(_0: &'it errfloor::own::Window) -> usize { <errfloor::own::Window>::step(_0) }
    fn rows<'it>(_0: &'it errfloor::own::Window) -> usize { <errfloor::own::Window>::rows(_0) }
    fn columns<'it>(_0: &'it errfloor::own::Window) -> usize { <errfloor::own::Window>::columns(_0) }
    fn is_sent<'it>(_0: &'it errfloor::own::Window, _1: usize) -> bool { <errfloor::own::Window>::is_sent(_0, _1) }
    fn words<'it>(_0: &'it errfloor::own::Window) -> Vec<errfloor::own::Words> { <errfloor::own::Window>::words(_0) }
    fn traits_0(it: errfloor::own::Window) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::own::Words as _;
    fn decoder<'it>(_0: &'it errfloor::own::Words) -> &'it errfloor::own::ComponentDecoder { <errfloor::own::Words>::decoder(_0) }
    fn places<'it>(_0: &'it errfloor::own::Words) -> impl std::iter::ExactSizeIterator<Item = &'it [usize]> { <errfloor::own::Words>::places(_0) }
    fn traits_0(it: errfloor::own::Words) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::parse::code as _;
    fn code(_0: &str) -> Result<errfloor::Code, errfloor::Error> { errfloor::parse::code(_0) }
};

const _: () = {
    use errfloor::parse::count as _;
    fn count(_0: &str) -> Result<u64, errfloor::Error> { errfloor::parse::count(_0) }
};

const _: () = {
    use errfloor::parse::decibel_precision as _;
    fn decibel_precision(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::decibel_precision(_0) }
};

const _: () = {
    use errfloor::parse::decibels as _;
    fn decibels(_0: &str) -> Result<Vec<f64>, errfloor::Error> { errfloor::parse::decibels(_0) }
};

const _: () = {
    use errfloor::parse::depth as _;
    fn depth(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::depth(_0) }
};

const _: () = {
    use errfloor::parse::doubts as _;
    fn doubts(_0: &str, _1: &str) -> Vec<String> { errfloor::parse::doubts(_0, _1) }
};

const _: () = {
    use errfloor::parse::font_size as _;
    fn font_size(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::font_size(_0) }
};

const _: () = {
    use errfloor::parse::overhead as _;
    fn overhead(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::overhead(_0) }
};

const _: () = {
    use errfloor::parse::pair as _;
    fn pair(_0: &str) -> Result<(usize, usize), errfloor::Error> { errfloor::parse::pair(_0) }
};

const _: () = {
    use errfloor::parse::post_iterations as _;
    fn post_iterations(_0: &str) -> Result<u32, errfloor::Error> { errfloor::parse::post_iterations(_0) }
};

const _: () = {
    use errfloor::parse::precision as _;
    fn precision(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::precision(_0) }
};

const _: () = {
    use errfloor::parse::probabilities as _;
    fn probabilities(_0: &str) -> Result<Vec<f64>, errfloor::Error> { errfloor::parse::probabilities(_0) }
};

const _: () = {
    use errfloor::parse::rate as _;
    fn rate(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::rate(_0) }
};

const _: () = {
    use errfloor::parse::solved as _;
    fn solved(_0: &str) -> Result<errfloor::floor::Solved, errfloor::Error> { errfloor::parse::solved(_0) }
};

const _: () = {
    use errfloor::parse::sr_weights as _;
    fn sr_weights(_0: &str) -> Result<Vec<f64>, errfloor::Error> { errfloor::parse::sr_weights(_0) }
};

const _: () = {
    use errfloor::parse::target_ber as _;
    fn target_ber(_0: &str) -> Result<f64, errfloor::Error> { errfloor::parse::target_ber(_0) }
};

const _: () = {
    use errfloor::parse::terms as _;
    fn terms(_0: &str) -> Result<usize, errfloor::Error> { errfloor::parse::terms(_0) }
};

const _: () = {
    use errfloor::parse::time as _;
    fn time(_0: &str) -> Result<std::time::Duration, errfloor::Error> { errfloor::parse::time(_0) }
};

const _: () = {
    use errfloor::parse::x_limits as _;
    fn x_limits(_0: &str) -> Result<errfloor::plot::Limits, errfloor::Error> { errfloor::parse::x_limits(_0) }
};

const _: () = {
    use errfloor::parse::y_limits as _;
    fn y_limits(_0: &str) -> Result<errfloor::plot::Limits, errfloor::Error> { errfloor::parse::y_limits(_0) }
};

const _: () = {
    use errfloor::patterns::Detect as _;
    let _ = errfloor::patterns::Detect::All;
    let _ = errfloor::patterns::Detect::Minimal;
    assert!(errfloor::patterns::Detect::All as isize == 0);
    assert!(errfloor::patterns::Detect::Minimal as isize == 1);
    const _: &'static [&'static str] = <errfloor::patterns::Detect>::NAMES;
    fn traits_0(it: errfloor::patterns::Detect) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
};

const _: () = {
    use errfloor::patterns::PatternClass as _;
    fn PatternClass(it: errfloor::patterns::PatternClass) {
        let errfloor::patterns::PatternClass { cells: _cells, tally: _tally, .. } = &it else { return };
        let _: *const Vec<Vec<bool>> = &raw const *_cells;
        let _: *const errfloor::patterns::Tally = &raw const *_tally;
    }
    fn traits_0(it: errfloor::patterns::PatternClass) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::patterns::Patterns as _;
    fn Patterns(it: errfloor::patterns::Patterns) {
        let errfloor::patterns::Patterns { found: _found, .. } = &it else { return };
        let _: *const errfloor::patterns::Search = &raw const *_found;
    }
    const _: usize = <errfloor::patterns::Patterns>::DEFAULT_CLASSES;
    const _: usize = <errfloor::patterns::Patterns>::MAX_CLASSES;
    const _: usize = <errfloor::patterns::Patterns>::MAX_DRAWN;
    fn new(_0: &errfloor::count::Grid, _1: &errfloor::patterns::SearchOptions) -> Result<errfloor::patterns::Patterns, errfloor::Error> { <errfloor::patterns::Patterns>::new(_0, _1) }
    fn unresolved<'it>(_0: &'it errfloor::patterns::Patterns) -> errfloor::count::BigUint { <errfloor::patterns::Patterns>::unresolved(_0) }
    fn draw<'it>(_0: &'it errfloor::patterns::Patterns, _1: &errfloor::figure::Destination, _2: Option<f64>) -> Result<(), errfloor::Error> { <errfloor::patterns::Patterns>::draw(_0, _1, _2) }
    fn report<'it>(_0: &'it errfloor::patterns::Patterns) -> errfloor::report::Report { <errfloor::patterns::Patterns>::report(_0) }
    fn report_without_classes<'it>(_0: &'it errfloor::patterns::Patterns) -> errfloor::report::Report { <errfloor::patterns::Patterns>::report_without_classes(_0) }
    fn traits_0(it: errfloor::patterns::Patterns) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::patterns::PostProcessing as _;
    let _ = errfloor::patterns::PostProcessing::None;
    let _ = errfloor::patterns::PostProcessing::Flip;
    let _ = errfloor::patterns::PostProcessing::FlipColumn;
    let _ = errfloor::patterns::PostProcessing::Erase;
    assert!(errfloor::patterns::PostProcessing::None as isize == 0);
    assert!(errfloor::patterns::PostProcessing::Flip as isize == 1);
    assert!(errfloor::patterns::PostProcessing::FlipColumn as isize == 2);
    assert!(errfloor::patterns::PostProcessing::Erase as isize == 3);
    const _: &'static [&'static str] = <errfloor::patterns::PostProcessing>::NAMES;
    fn traits_0(it: errfloor::patterns::PostProcessing) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = errfloor::AnalysisError> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = errfloor::AnalysisError> + strum::VariantNames { it }
    fn traits_1(it: errfloor::Post) -> impl std::convert::From<errfloor::patterns::PostProcessing> { it }
};

const _: () = {
    use errfloor::patterns::Search as _;
    fn Search(it: errfloor::patterns::Search) {
        let errfloor::patterns::Search { counts: _counts, classes: _classes, .. } = &it else { return };
        let _: *const Vec<errfloor::patterns::Tally> = &raw const *_counts;
        let _: *const Vec<errfloor::patterns::PatternClass> = &raw const *_classes;
    }
    fn traits_0(it: errfloor::patterns::Search) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::patterns::SearchOptions as _;
    fn SearchOptions(it: errfloor::patterns::SearchOptions) {
        let errfloor::patterns::SearchOptions { post: _post, detect: _detect, iterations: _iterations, rounds: _rounds, distances: _distances, weights: _weights, within: _within, classes: _classes, .. } = &it else { return };
        let _: *const errfloor::patterns::PostProcessing = &raw const *_post;
        let _: *const errfloor::patterns::Detect = &raw const *_detect;
        let _: *const Option<u32> = &raw const *_iterations;
        let _: *const usize = &raw const *_rounds;
        let _: *const Option<(usize, usize)> = &raw const *_distances;
        let _: *const std::ops::RangeInclusive<usize> = &raw const *_weights;
        let _: *const bool = &raw const *_within;
        let _: *const usize = &raw const *_classes;
    }
    fn traits_0(it: errfloor::patterns::SearchOptions) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::patterns::Tally as _;
    fn Tally(it: errfloor::patterns::Tally) {
        let errfloor::patterns::Tally { weight: _weight, count: _count, unresolved: _unresolved, errors_left: _errors_left, .. } = &it else { return };
        let _: *const usize = &raw const *_weight;
        let _: *const errfloor::count::BigUint = &raw const *_count;
        let _: *const errfloor::count::BigUint = &raw const *_unresolved;
        let _: *const errfloor::count::BigUint = &raw const *_errors_left;
    }
    fn traits_0(it: errfloor::patterns::Tally) -> impl Clone + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::patterns::search as _;
    fn search(_0: &errfloor::count::Grid, _1: &errfloor::patterns::SearchOptions) -> Result<errfloor::patterns::Search, errfloor::AnalysisError> { errfloor::patterns::search(_0, _1) }
};

const _: () = {
    use errfloor::plot::Chart as _;
    fn Chart(it: errfloor::plot::Chart) {
        let errfloor::plot::Chart { title: _title, x_label: _x_label, y_label: _y_label, x_scale: _x_scale, x_limits: _x_limits, log10_limits: _log10_limits, series: _series, font_size: _font_size, .. } = &it else { return };
        let _: *const String = &raw const *_title;
        let _: *const errfloor::plot::Text = &raw const *_x_label;
        let _: *const errfloor::plot::Text = &raw const *_y_label;
        let _: *const errfloor::plot::Scale = &raw const *_x_scale;
        let _: *const errfloor::plot::Limits = &raw const *_x_limits;
        let _: *const errfloor::plot::Limits = &raw const *_log10_limits;
        let _: *const Vec<errfloor::plot::Series> = &raw const *_series;
        let _: *const f64 = &raw const *_font_size;
    }
    fn new(_0: impl std::convert::Into<errfloor::plot::Text>, _1: impl std::convert::Into<errfloor::plot::Text>) -> errfloor::plot::Chart { <errfloor::plot::Chart>::new(_0, _1) }
    fn fitted_limits<'it>(_0: &'it errfloor::plot::Chart) -> Result<[[f64; 2]; 2], errfloor::plot::PlotError> { <errfloor::plot::Chart>::fitted_limits(_0) }
    fn render<'it>(_0: &'it errfloor::plot::Chart, _1: errfloor::plot::Format) -> Result<Vec<u8>, errfloor::plot::PlotError> { <errfloor::plot::Chart>::render(_0, _1) }
    fn warnings<'it>(_0: &'it errfloor::plot::Chart, _1: errfloor::plot::Format) -> Vec<String> { <errfloor::plot::Chart>::warnings(_0, _1) }
    fn traits_0(it: errfloor::plot::Chart) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Format as _;
    let _ = errfloor::plot::Format::Svg;
    let _ = errfloor::plot::Format::Pdf;
    let _ = errfloor::plot::Format::Png;
    let _ = errfloor::plot::Format::Tex;
    assert!(errfloor::plot::Format::Svg as isize == 0);
    assert!(errfloor::plot::Format::Pdf as isize == 1);
    assert!(errfloor::plot::Format::Png as isize == 2);
    assert!(errfloor::plot::Format::Tex as isize == 3);
    fn from_extension(_0: &str) -> Option<errfloor::plot::Format> { <errfloor::plot::Format>::from_extension(_0) }
    fn traits_0(it: errfloor::plot::Format) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Limits as _;
    fn Limits(it: errfloor::plot::Limits) {
        let errfloor::plot::Limits { low: _low, high: _high } = &it else { return };
        let _: *const Option<f64> = &raw const *_low;
        let _: *const Option<f64> = &raw const *_high;
    }
    fn traits_0(it: errfloor::plot::Limits) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::PlotError as _;
    let _ = errfloor::plot::PlotError::NoData;
    fn EmptyRange(it: errfloor::plot::PlotError) {
        let errfloor::plot::PlotError::EmptyRange { 0: _0 } = &it else { return };
        let _: *const &'static str = &raw const *_0;
    }
    let _ = errfloor::plot::PlotError::EmptyRange;
    fn TooMany(it: errfloor::plot::PlotError) {
        let errfloor::plot::PlotError::TooMany { what: _what, count: _count, limit: _limit } = &it else { return };
        let _: *const &'static str = &raw const *_what;
        let _: *const usize = &raw const *_count;
        let _: *const usize = &raw const *_limit;
    }
    fn FontSize(it: errfloor::plot::PlotError) {
        let errfloor::plot::PlotError::FontSize { 0: _0 } = &it else { return };
        let _: *const f64 = &raw const *_0;
    }
    let _ = errfloor::plot::PlotError::FontSize;
    fn Conversion(it: errfloor::plot::PlotError) {
        let errfloor::plot::PlotError::Conversion { 0: _0 } = &it else { return };
        let _: *const String = &raw const *_0;
    }
    let _ = errfloor::plot::PlotError::Conversion;
    fn traits_0(it: errfloor::plot::PlotError) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Point as _;
    fn Point(it: errfloor::plot::Point) {
        let errfloor::plot::Point { x: _x, log10_rate: _log10_rate, log10_low: _log10_low, log10_high: _log10_high } = &it else { return };
        let _: *const f64 = &raw const *_x;
        let _: *const Option<f64> = &raw const *_log10_rate;
        let _: *const Option<f64> = &raw const *_log10_low;
        let _: *const Option<f64> = &raw const *_log10_high;
    }
    fn at(_0: f64, _1: f64) -> errfloor::plot::Point { <errfloor::plot::Point>::at(_0, _1) }
    fn traits_0(it: errfloor::plot::Point) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Scale as _;
    let _ = errfloor::plot::Scale::Linear;
    let _ = errfloor::plot::Scale::Log;
    assert!(errfloor::plot::Scale::Linear as isize == 0);
    assert!(errfloor::plot::Scale::Log as isize == 1);
    fn traits_0(it: errfloor::plot::Scale) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Series as _;
    fn Series(it: errfloor::plot::Series) {
        let errfloor::plot::Series { label: _label, trace: _trace, colour: _colour, .. } = &it else { return };
        let _: *const String = &raw const *_label;
        let _: *const errfloor::plot::Trace = &raw const *_trace;
        let _: *const Option<usize> = &raw const *_colour;
    }
    fn new(_0: impl std::convert::Into<String>, _1: errfloor::plot::Trace) -> errfloor::plot::Series { <errfloor::plot::Series>::new(_0, _1) }
    fn traits_0(it: errfloor::plot::Series) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Text as _;
    fn upright(_0: errfloor::plot::Text, _1: &str) -> errfloor::plot::Text { <errfloor::plot::Text>::upright(_0, _1) }
    fn italic(_0: errfloor::plot::Text, _1: &str) -> errfloor::plot::Text { <errfloor::plot::Text>::italic(_0, _1) }
    fn subscript(_0: errfloor::plot::Text, _1: &str) -> errfloor::plot::Text { <errfloor::plot::Text>::subscript(_0, _1) }
    fn traits_0(it: errfloor::plot::Text) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::From<&'static str> + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::plot::Trace as _;
    fn Line(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Line { 0: _0 } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Line;
    fn Waterfall(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Waterfall { 0: _0 } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Waterfall;
    fn Joined(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Joined { points: _points, extrapolated: _extrapolated } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_points;
        let _: *const Vec<std::ops::RangeInclusive<f64>> = &raw const *_extrapolated;
    }
    fn Measured(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Measured { 0: _0 } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Measured;
    fn Estimated(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Estimated { 0: _0 } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Estimated;
    fn Markers(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Markers { 0: _0 } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Markers;
    fn Reference(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Reference { 0: _0 } = &it else { return };
        let _: *const Vec<errfloor::plot::Point> = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Reference;
    fn Vertical(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Vertical { 0: _0 } = &it else { return };
        let _: *const f64 = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Vertical;
    fn Horizontal(it: errfloor::plot::Trace) {
        let errfloor::plot::Trace::Horizontal { 0: _0 } = &it else { return };
        let _: *const f64 = &raw const *_0;
    }
    let _ = errfloor::plot::Trace::Horizontal;
    fn traits_0(it: errfloor::plot::Trace) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::predict::Effort as _;
    fn Effort(it: errfloor::predict::Effort) {
        let errfloor::predict::Effort { precision_db: _precision_db, time: _time, seed: _seed, threads: _threads, .. } = &it else { return };
        let _: *const Option<f64> = &raw const *_precision_db;
        let _: *const Option<std::time::Duration> = &raw const *_time;
        let _: *const u64 = &raw const *_seed;
        let _: *const Option<usize> = &raw const *_threads;
    }
    fn traits_0(it: errfloor::predict::Effort) -> impl Clone + Default + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::predict::Limit as _;
    let _ = errfloor::predict::Limit::Waterfall;
    let _ = errfloor::predict::Limit::Floor;
    assert!(errfloor::predict::Limit::Waterfall as isize == 0);
    assert!(errfloor::predict::Limit::Floor as isize == 1);
    fn traits_0(it: errfloor::predict::Limit) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::predict::PredictOptions as _;
    fn PredictOptions(it: errfloor::predict::PredictOptions) {
        let errfloor::predict::PredictOptions { p: _p, channel: _channel, target_ber: _target_ber, miscorrection: _miscorrection, decoding: _decoding, formulas: _formulas, measure: _measure, effort: _effort, monitor: _monitor, .. } = &it else { return };
        let _: *const Vec<f64> = &raw const *_p;
        let _: *const errfloor::SymbolChannel = &raw const *_channel;
        let _: *const f64 = &raw const *_target_ber;
        let _: *const errfloor::evolution::Miscorrection = &raw const *_miscorrection;
        let _: *const errfloor::Decoding = &raw const *_decoding;
        let _: *const bool = &raw const *_formulas;
        let _: *const bool = &raw const *_measure;
        let _: *const errfloor::predict::Effort = &raw const *_effort;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::predict::PredictOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::predict::PredictedPoint as _;
    fn PredictedPoint(it: errfloor::predict::PredictedPoint) {
        let errfloor::predict::PredictedPoint { p: _p, waterfall_ber: _waterfall_ber, floor_ber: _floor_ber, floor_converged: _floor_converged, real_ber: _real_ber, measured_ber: _measured_ber, .. } = &it else { return };
        let _: *const f64 = &raw const *_p;
        let _: *const errfloor::LogReal = &raw const *_waterfall_ber;
        let _: *const errfloor::curves::Rate = &raw const *_floor_ber;
        let _: *const bool = &raw const *_floor_converged;
        let _: *const errfloor::curves::Rate = &raw const *_real_ber;
        let _: *const errfloor::curves::Rate = &raw const *_measured_ber;
    }
    fn traits_0(it: errfloor::predict::PredictedPoint) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::predict::Prediction as _;
    fn Prediction(it: errfloor::predict::Prediction) {
        let errfloor::predict::Prediction { real: _real, target: _target, formula_target: _formula_target, waterfall_target: _waterfall_target, floor_limited: _floor_limited, threshold_p: _threshold_p, threshold_c: _threshold_c, points: _points, .. } = &it else { return };
        let _: *const Option<errfloor::predict::Real> = &raw const *_real;
        let _: *const errfloor::Target = &raw const *_target;
        let _: *const errfloor::Target = &raw const *_formula_target;
        let _: *const errfloor::Target = &raw const *_waterfall_target;
        let _: *const bool = &raw const *_floor_limited;
        let _: *const f64 = &raw const *_threshold_p;
        let _: *const f64 = &raw const *_threshold_c;
        let _: *const Vec<errfloor::predict::PredictedPoint> = &raw const *_points;
    }
    fn figure<'it>(_0: &'it errfloor::predict::Prediction) -> Result<errfloor::figure::Figure, errfloor::Error> { <errfloor::predict::Prediction>::figure(_0) }
    fn new(_0: &errfloor::Code, _1: &errfloor::predict::PredictOptions) -> Result<errfloor::predict::Prediction, errfloor::Error> { <errfloor::predict::Prediction>::new(_0, _1) }
    fn report<'it>(_0: &'it errfloor::predict::Prediction) -> errfloor::report::Report { <errfloor::predict::Prediction>::report(_0) }
    fn traits_0(it: errfloor::predict::Prediction) -> impl Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
};

const _: () = {
    use errfloor::predict::Real as _;
    fn Real(it: errfloor::predict::Real) {
        let errfloor::predict::Real { decoding: _decoding, target: _target, limited_by: _limited_by, floor_ber: _floor_ber, lowest_measured_ber: _lowest_measured_ber, converged: _converged, cut_short: _cut_short, .. } = &it else { return };
        let _: *const errfloor::Decoding = &raw const *_decoding;
        let _: *const errfloor::Target = &raw const *_target;
        let _: *const Option<errfloor::predict::Limit> = &raw const *_limited_by;
        let _: *const errfloor::curves::Rate = &raw const *_floor_ber;
        let _: *const Option<f64> = &raw const *_lowest_measured_ber;
        let _: *const bool = &raw const *_converged;
        let _: *const bool = &raw const *_cut_short;
    }
    fn traits_0(it: errfloor::predict::Real) -> impl Clone + Send + Sync + Unpin + std::cmp::PartialEq + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::progress::Event as _;
    let _ = errfloor::progress::Event::Begun;
    let _ = errfloor::progress::Event::Ended;
    fn Progress<'a>(it: errfloor::progress::Event<'a>) {
        let errfloor::progress::Event::Progress { 0: _0 } = &it else { return };
        let _: *const errfloor::progress::Progress<'a> = &raw const *_0;
    }
    let _ = errfloor::progress::Event::Progress;
    fn Step<'a>(it: errfloor::progress::Event<'a>) {
        let errfloor::progress::Event::Step { 0: _0 } = &it else { return };
        let _: *const &'a str = &raw const *_0;
    }
    let _ = errfloor::progress::Event::Step;
    fn Notice<'a>(it: errfloor::progress::Event<'a>) {
        let errfloor::progress::Event::Notice { 0: _0 } = &it else { return };
        let _: *const &'a str = &raw const *_0;
    }
    let _ = errfloor::progress::Event::Notice;
    fn Warning<'a>(it: errfloor::progress::Event<'a>) {
        let errfloor::progress::Event::Warning { 0: _0 } = &it else { return };
        let _: *const &'a str = &raw const *_0;
    }
    let _ = errfloor::progress::Event::Warning;
    fn traits_0<'a>(it: errfloor::progress::Event<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::progress::Monitor as _;
    fn new(_0: impl std::ops::Fn(&errfloor::progress::Event<'_>) -> std::ops::ControlFlow<()> + Send + Sync + 'static) -> errfloor::progress::Monitor { <errfloor::progress::Monitor>::new(_0) }
    fn cancel<'it>(_0: &'it errfloor::progress::Monitor) { <errfloor::progress::Monitor>::cancel(_0) }
    fn is_cancelled<'it>(_0: &'it errfloor::progress::Monitor) -> bool { <errfloor::progress::Monitor>::is_cancelled(_0) }
    fn traits_0(it: errfloor::progress::Monitor) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::progress::Progress as _;
    fn Progress<'a>(it: errfloor::progress::Progress<'a>) {
        let errfloor::progress::Progress { task: _task, done: _done, unit: _unit, failed: _failed, seconds_left: _seconds_left, .. } = &it else { return };
        let _: *const &'a str = &raw const *_task;
        let _: *const u64 = &raw const *_done;
        let _: *const &'a str = &raw const *_unit;
        let _: *const Option<u64> = &raw const *_failed;
        let _: *const Option<f64> = &raw const *_seconds_left;
    }
    fn traits_0<'a>(it: errfloor::progress::Progress<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::report::Format as _;
    let _ = errfloor::report::Format::Table;
    let _ = errfloor::report::Format::Csv;
    let _ = errfloor::report::Format::Json;
    assert!(errfloor::report::Format::Table as isize == 0);
    assert!(errfloor::report::Format::Csv as isize == 1);
    assert!(errfloor::report::Format::Json as isize == 2);
    fn traits_0(it: errfloor::report::Format) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> { it }
};

const _: () = {
    use errfloor::report::Report as _;
    fn verbatim(_0: &str) -> errfloor::report::Report { <errfloor::report::Report>::verbatim(_0) }
    fn note<'it>(_0: &'it mut errfloor::report::Report, _1: impl std::convert::Into<String>) { <errfloor::report::Report>::note(_0, _1) }
    fn notes<'it>(_0: &'it errfloor::report::Report) -> impl std::iter::Iterator<Item = &'it str> { <errfloor::report::Report>::notes(_0) }
    fn render<'it>(_0: &'it errfloor::report::Report, _1: errfloor::report::Format) -> String { <errfloor::report::Report>::render(_0, _1) }
    fn to_html<'it>(_0: &'it errfloor::report::Report) -> String { <errfloor::report::Report>::to_html(_0) }
    fn traits_0(it: errfloor::report::Report) -> impl Default + Send + Sync + Unpin { it }
};

const _: () = {
    use errfloor::reproduce::Comparison as _;
    fn Comparison(it: errfloor::reproduce::Comparison) {
        let errfloor::reproduce::Comparison { quantity: _quantity, published: _published, ours: _ours, verdict: _verdict, reason: _reason, .. } = &it else { return };
        let _: *const String = &raw const *_quantity;
        let _: *const String = &raw const *_published;
        let _: *const String = &raw const *_ours;
        let _: *const errfloor::reproduce::Verdict = &raw const *_verdict;
        let _: *const String = &raw const *_reason;
    }
    fn traits_0(it: errfloor::reproduce::Comparison) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::reproduce::Item as _;
    fn Item(it: errfloor::reproduce::Item) {
        let errfloor::reproduce::Item { name: _name, caption: _caption, published: _published, figures: _figures, comparisons: _comparisons, .. } = &it else { return };
        let _: *const &'static str = &raw const *_name;
        let _: *const String = &raw const *_caption;
        let _: *const &'static str = &raw const *_published;
        let _: *const Vec<String> = &raw const *_figures;
        let _: *const Vec<errfloor::reproduce::Comparison> = &raw const *_comparisons;
    }
    fn traits_0(it: errfloor::reproduce::Item) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::reproduce::Paper as _;
    let _ = errfloor::reproduce::Paper::Holzbaur;
    let _ = errfloor::reproduce::Paper::Condo;
    let _ = errfloor::reproduce::Paper::Haeger;
    let _ = errfloor::reproduce::Paper::Sheikh;
    let _ = errfloor::reproduce::Paper::Blomqvist;
    assert!(errfloor::reproduce::Paper::Holzbaur as isize == 0);
    assert!(errfloor::reproduce::Paper::Condo as isize == 1);
    assert!(errfloor::reproduce::Paper::Haeger as isize == 2);
    assert!(errfloor::reproduce::Paper::Sheikh as isize == 3);
    assert!(errfloor::reproduce::Paper::Blomqvist as isize == 4);
    const _: &'static [errfloor::reproduce::Paper] = <errfloor::reproduce::Paper>::ALL;
    fn key(_0: errfloor::reproduce::Paper) -> &'static str { <errfloor::reproduce::Paper>::key(_0) }
    fn citation(_0: errfloor::reproduce::Paper) -> &'static str { <errfloor::reproduce::Paper>::citation(_0) }
    fn traits_0(it: errfloor::reproduce::Paper) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<&'static str, Error = strum::ParseError> + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = strum::ParseError> + strum::EnumMessage { it }
    fn traits_1(it: &'static str) -> impl std::convert::From<errfloor::reproduce::Paper> { it }
    fn traits_2<'_derivative_strum>(it: &'static str) -> impl std::convert::From<&'_derivative_strum errfloor::reproduce::Paper> { it }
};

const _: () = {
    use errfloor::reproduce::ReproduceOptions as _;
    fn ReproduceOptions(it: errfloor::reproduce::ReproduceOptions) {
        let errfloor::reproduce::ReproduceOptions { paper: _paper, out: _out, depth: _depth, monitor: _monitor, .. } = &it else { return };
        let _: *const Option<errfloor::reproduce::Paper> = &raw const *_paper;
        let _: *const std::path::PathBuf = &raw const *_out;
        let _: *const f64 = &raw const *_depth;
        let _: *const errfloor::progress::Monitor = &raw const *_monitor;
    }
    fn traits_0(it: errfloor::reproduce::ReproduceOptions) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug { it }
};

const _: () = {
    use errfloor::reproduce::Reproduction as _;
    fn Reproduction(it: errfloor::reproduce::Reproduction) {
        let errfloor::reproduce::Reproduction { page: _page, items: _items, .. } = &it else { return };
        let _: *const std::path::PathBuf = &raw const *_page;
        let _: *const Vec<(errfloor::reproduce::Paper, errfloor::reproduce::Item)> = &raw const *_items;
    }
    fn new(_0: &errfloor::reproduce::ReproduceOptions) -> Result<errfloor::reproduce::Reproduction, errfloor::Error> { <errfloor::reproduce::Reproduction>::new(_0) }
    fn report<'it>(_0: &'it errfloor::reproduce::Reproduction) -> errfloor::report::Report { <errfloor::reproduce::Reproduction>::report(_0) }
    fn traits_0(it: errfloor::reproduce::Reproduction) -> impl Clone + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

const _: () = {
    use errfloor::reproduce::Verdict as _;
    let _ = errfloor::reproduce::Verdict::Agrees;
    let _ = errfloor::reproduce::Verdict::Differs;
    let _ = errfloor::reproduce::Verdict::Undecided;
    assert!(errfloor::reproduce::Verdict::Agrees as isize == 0);
    assert!(errfloor::reproduce::Verdict::Differs as isize == 1);
    assert!(errfloor::reproduce::Verdict::Undecided as isize == 2);
    fn traits_0(it: errfloor::reproduce::Verdict) -> impl Clone + Copy + Send + Sync + Unpin + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn traits_1(it: &'static str) -> impl std::convert::From<errfloor::reproduce::Verdict> { it }
    fn traits_2<'_derivative_strum>(it: &'static str) -> impl std::convert::From<&'_derivative_strum errfloor::reproduce::Verdict> { it }
};
