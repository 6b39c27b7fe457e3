//! Runs the built command as a user would.

mod check;
mod cluster;
mod code;
mod compare;
mod count;
mod de;
mod design;
#[cfg(unix)]
mod docs;
mod files;
mod fixture;
mod floor;
mod help;
mod limits;
mod links;
mod merge;
mod plot;
mod predict;
mod rare;
mod reed_solomon;
mod reliability;
mod reproduce;
mod results;
mod running;
mod seeded;
mod simulate;
mod soft;
mod soft_rare;
mod standards;
mod support;
mod vectors;
