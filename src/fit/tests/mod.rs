//! The fit and the planner on made-up curves, whose answers are known.

mod binding;
mod fitting;
mod oracle;
mod planning;
mod soft;
