//! The fit and the planner on made-up curves, whose answers are known.

mod fitting;
mod oracle;
mod planning;
