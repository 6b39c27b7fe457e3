//! Which statements of a script may not run, or may run again: those under a condition or in a loop.

use crate::input::words::among;

/// In MATLAB, each of these has its `end`.
const OPENERS: &str = "if for parfor while switch try";
const BRANCHES: &str = "else elif elseif except match case repeat";
const ENDS: &str = "end endif endfor endparfor endwhile endswitch end_try_catch";

fn keyword(statement: &str) -> Option<&str> {
    let rest = statement.trim_start_matches(super::script::is_in_name);
    let word = &statement[..statement.len() - rest.len()];
    let is_word = !rest.trim_start().starts_with(['=', '<']) && !word.contains(char::is_uppercase);
    (is_word && (among(OPENERS, word) || among(BRANCHES, word))).then_some(word)
}

/// Whether it begins a condition, a branch or a loop. It may hold the whole of one, as R's braces do.
pub fn is_control(statement: &str) -> bool {
    let is_main = statement.replace([' ', '"', '\''], "").starts_with("if__name__==__main__:");
    (keyword(statement).is_some() && !is_main) || statement.starts_with('{')
}

/// For each statement, whether it is on the line of a control statement, indented under one, or before its `end`.
pub fn guarded(statements: &[(usize, String)], text: &str) -> Vec<bool> {
    let indents: Vec<usize> = text.lines().map(|line| line.len() - line.trim_start().len()).collect();
    let is_end = |statement: &str| ENDS.split(' ').any(|end| end == statement.trim_end());
    let has_ends = statements.iter().any(|(_, statement)| is_end(statement));
    let mut depth = 0_usize;
    // The line of the outermost control statement that is still open.
    let mut open: Option<usize> = None;
    let is_guarded = |&(line, ref statement): &(usize, String)| {
        if has_ends {
            depth += usize::from(keyword(statement).is_some_and(|word| among(OPENERS, word)));
            depth = depth.saturating_sub(usize::from(is_end(statement)));
            return depth > 0;
        }
        open = open.filter(|&head| head == line || indents[line - 1] > indents[head - 1]);
        open = open.or(is_control(statement).then_some(line));
        open.is_some()
    };
    statements.iter().map(is_guarded).collect()
}

/// The names that are assigned within a control statement, as a whole or by an index, each with what follows the sign.
pub fn assigned(statement: &str) -> impl Iterator<Item = (&str, &str)> {
    statement.match_indices(['=', '<']).filter_map(|(at, _)| {
        let (before, after) = statement.split_at(at);
        let value =
            after.strip_prefix("<-").or(after.strip_prefix('=').filter(|rest| !rest.starts_with('=')))?;
        let mut target = before.trim_end_matches(['+', '-', '*', '/']).trim_end();
        if target.ends_with([']', ')']) {
            target = target.trim_end_matches(|c| !"[(=;".contains(c)).strip_suffix(['[', '('])?;
        }
        let name = &target[target.trim_end_matches(super::script::is_in_name).len()..];
        (!name.is_empty()).then_some((name, value.trim_start()))
    })
}
