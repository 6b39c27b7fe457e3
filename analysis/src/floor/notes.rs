//! What a floor assumes, in words.

use errfloor_codes::{Component, Side, SymbolChannel};

use super::counted::Counted;
use super::options::{Model, Post};

pub(super) fn assumptions(floor: &Counted) -> Vec<String> {
    let (options, is_chain) = (&floor.options, floor.code.layout().is_chain());
    let size = floor.max_size();
    let formula = match (options.model, options.post) {
        (Model::Exact, _) if options.max_size.is_none() && cuts_weights(floor) => format!("The floor sums the stall patterns of every shape up to {size}×{size}, apart from the heaviest."),
        (Model::Exact, _) => format!("The floor sums the stall patterns of every shape up to {size}×{size}."),
        (Model::Minimal, _) => "The floor is an approximation from the lightest unresolved stall patterns alone.".into(),
        (Model::Smith, _) => format!("The floor is the overcount of Smith et al., Holzbaur's equation (4), up to {size}×{size}."),
        (Model::Holzbaur, _) => format!("The floor is Holzbaur's equation (11) up to {size}×{size}, which leaves out patterns that span three blocks."),
        (Model::Ibdd, _) => return of_leading_term(floor),
        (Model::Ml, _) => return Vec::new(),
        (Model::Real, _) => return of_real(floor),
        (Model::Condo, Post::None) => "The floor is Condo's equation (2), from the minimal stall patterns alone.".into(),
        (Model::Condo, _) => "The floor is Condo's equation (4) as printed, in which a word with t + 2 errors is never flagged. It counts the lightest patterns many times over, so it is not a lower bound.".into(),
    };
    let miscorrections = match (options.xi > 0.0, options.solved.is_empty()) {
        (true, false) => format!(
            "Miscorrections enter through the resolved shares, and xi = {:e}, a fitted addition to p.",
            options.xi
        ),
        (true, true) => {
            format!("Miscorrections enter through xi = {:e}, a fitted addition to p.", options.xi)
        }
        (false, false) => "Miscorrections enter only through the resolved shares.".into(),
        (false, true) => {
            "It ignores miscorrections, which can raise a real decoder's floor tenfold or more.".into()
        }
    };
    let mut notes = vec![format!(
        "{formula} {miscorrections} It takes iterations as unlimited and leaves out the waterfall."
    )];
    let is_plain =
        |word: &&Component| word.symbol_bits() == 1 && word.t() >= 3 && word.d() == 2 * word.t() + 1;
    if options.xi == 0.0 && options.post == Post::None && floor.code.components().iter().any(is_plain) {
        notes.push("With no extension bit, miscorrections raise the floor of a product code by about four decades at t = 3, and by up to seven at t = 4. `floor --model real` counts them.".into());
    }
    let post = match (options.model, options.post, is_chain) {
        (Model::Exact | Model::Minimal, Post::Flip, false) => {
            "Post-processing flips where the failed words cross, then runs one iteration, rows first."
        }
        (Model::Exact | Model::Minimal, Post::Flip, true) => {
            "Post-processing is two rounds of Holzbaur's flipping, on a pattern that lies wholly in the window; later tries are left out."
        }
        (Model::Exact | Model::Minimal, Post::Erase, false) => {
            "Post-processing erases where the failed words cross, and decodes the erasures."
        }
        (Model::Exact | Model::Minimal, Post::Erase, true) => {
            "Post-processing erases where the failed words cross, and again as the window moves on. The window is taken to be long enough for any pattern."
        }
        _ => "",
    };
    if !post.is_empty() {
        notes.push(format!("{post} With miscorrections, smaller patterns survive it, and the real floor can be orders of magnitude higher."));
    }
    if floor.code.symbol_bits() > 1 && options.model == Model::Condo {
        notes.push("Condo's equations (3) and (6) divide by b² where a bit error rate needs b, so this BER is about b times too low. The SER is not affected.".into());
        if options.post == Post::Flip {
            notes.push("Equation (6) takes flipping to work on symbols as it does on bits. In simulation it resolves far fewer patterns.".into());
        }
    }
    notes.extend(unit(floor));
    notes
}

fn of_leading_term(floor: &Counted) -> Vec<String> {
    let Some(leading) = &floor.leading else { return Vec::new() };
    let schedule = match (floor.code.layout().is_chain(), floor.options.first) {
        (true, _) => "a long window that moves by the default step and is decoded newest first",
        (false, Some(Side::Column)) => "the columns first",
        (false, _) => "the rows first",
    };
    let limit = format!(
        "The floor is the leading term of iBDD with miscorrections, from the failures with {} channel errors. It is a \
         limit for low p: with about one error a word or more, the real floor can be far above or below it. It takes \
         iterations as unlimited, with {schedule}, and leaves out the waterfall.",
        leading.term.weight
    );
    [limit].into_iter().chain(leading.notes.clone()).chain(unit(floor)).collect()
}

fn of_real(floor: &Counted) -> Vec<String> {
    let schedule = match (floor.code.layout().is_chain(), floor.options.first) {
        (true, _) => "the default window",
        (false, Some(Side::Column)) => "the columns first",
        (false, _) => "the rows first",
    };
    let mut notes = vec![format!(
        "The floor is an approximation for iBDD with miscorrections, with {schedule}. It follows the lightest blocks pass by \
         pass among the other errors of their words, and gives heavier patterns the same factor for each error. It takes \
         iterations as unlimited, and leaves out the waterfall. A weight is the fewest channel errors that make the failure."
    )];
    if floor.options.post != Post::None {
        notes.push(format!(
            "After {}, it counts the patterns that a genie leaves, and those whose words sit on wrong codewords and so are \
             not flagged.",
            floor.options.post
        ));
    }
    notes.extend(unit(floor));
    notes
}

fn unit(floor: &Counted) -> Option<String> {
    let unit = if floor.options.channel == SymbolChannel::Binary { "bit" } else { "symbol" };
    (floor.code.symbol_bits() > 1)
        .then(|| format!("p is the {unit} error probability of the channel. Weights count symbols."))
}

fn cuts_weights(floor: &Counted) -> bool {
    floor.series.parts.iter().any(|part| part.is_cut_off(&floor.ceilings))
}
