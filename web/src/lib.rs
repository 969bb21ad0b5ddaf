//! The OPL Playground site: a Yew page, and an engine that answers its questions in a worker.
//!
//! This crate knows no theory. It draws the figures that `opl-core` builds, and sends back what the reader does.

mod app;
mod compare;
mod course;
mod embed;
mod engine;
mod examples;
mod figure;
mod glue;
mod parallel;
mod route;
mod solution;
mod ui;
mod work;
mod workbench;

pub use app::App;
pub use engine::worker::{answer, answer_in_starter, report_traps};
