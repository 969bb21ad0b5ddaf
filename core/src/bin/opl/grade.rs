//! Checking a class's hand-ins.

use std::path::{Path, PathBuf};

use clap::Args;
use opl_core::report::{Answer, Graded, Output};

use crate::Options;
use crate::input::{read_document, read_text};
use crate::outcome::Outcome;

#[derive(Args)]
pub struct Command {
    /// The document with the right language
    reference: PathBuf,
    /// Documents, or folders of them
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    /// Write the CSV for Excel: with a byte order mark, and each counterexample in “ ”
    #[arg(long)]
    excel: bool,
}

impl Command {
    pub fn run(self, options: &Options, output: &mut Output) -> Outcome {
        let reference = read_document(&self.reference, options)?;
        if self.excel && !options.json {
            // Without it Excel reads the file in the system's old code page.
            output.text("\u{feff}");
        }
        output.text(if options.json { "" } else { Graded::CSV_HEADER });
        let mut open: Vec<PathBuf> = self.answers.into_iter().rev().collect();
        while let Some(path) = open.pop() {
            if let Ok(entries) = entries(&path) {
                open.extend(entries.into_iter().rev());
                continue;
            }
            let name = path.display().to_string();
            // Each has a budget of its own, so that one that explodes does not starve the rest.
            let graded = match read_text(&path) {
                Ok(decoded) => Graded::of(name, &reference, &decoded.text, &options.budget()),
                Err(failure) => Graded::unreadable(name, failure.message().to_owned()),
            };
            let line = if self.excel { graded.csv_for_excel() } else { graded.csv() };
            output.either(&line, &serde_json::json!(graded));
            output.flush();
        }
        Ok(Answer::Yes)
    }
}

/// A folder's files and folders in order of name, without hidden ones, devices, or links to folders, which could loop.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if !is_hidden && (entry.file_type()?.is_dir() || entry.path().is_file() || !entry.path().exists()) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
