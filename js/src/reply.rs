//! Replies as JSON: `{"value": …}` or `{"error": kind, "message": …, "diagnostics": …}`.

use std::io;

use opl_core::Error;
use serde::{Serialize, Serializer};

use crate::places::{PlacedDiagnostic, placed};

/// A reply becomes one JavaScript string, and then objects that take several times its size.
const MAX_BYTES: usize = 64 << 20;

pub type Reply = Result<Vec<u8>, Error>;

pub fn value(value: &impl Serialize) -> Reply {
    let mut json = Limited(br#"{"value":"#.to_vec());
    if serde_json::to_writer(&mut json, value).is_err() {
        return Err(Error::TooLarge(format!("The result is larger than the limit of {} MB.", MAX_BYTES >> 20)));
    }
    json.0.push(b'}');
    Ok(json.0)
}

/// `text` is what was being read, if that is what failed.
pub fn failure(error: &Error, text: &str) -> Vec<u8> {
    #[derive(Serialize)]
    struct Failure<'a> {
        error: &'static str,
        message: String,
        diagnostics: Vec<PlacedDiagnostic<'a>>,
    }
    let (kind, diagnostics) = match error {
        Error::Unreadable(diagnostics) => ("unreadable", placed(diagnostics, text)),
        Error::Conflict(_) => ("conflict", Vec::new()),
        Error::BadArgument(_) => ("bad-argument", Vec::new()),
        Error::NoTheorem(_) => ("no-theorem", Vec::new()),
        Error::TooLarge(_) => ("too-large", Vec::new()),
        Error::OverBudget(_) => ("over-budget", Vec::new()),
        _ => ("unsupported", Vec::new()),
    };
    serde_json::to_vec(&Failure { error: kind, message: error.to_string(), diagnostics }).expect("it is plain data")
}

/// An array whose items are made as they are written, so that the limit stops it before it fills the memory.
pub struct Lazy<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

struct Limited(Vec<u8>);

impl io::Write for Limited {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MAX_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
