//! Reading documents from files, with their diagnostics shown in place.

use std::io::Read;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use opl_core::report::{Decoded, MAX_DOCUMENT_BYTES, Settings, decode, with_includes};
use opl_core::{Diagnostic, Document, Error, Severity};
use serde_json::json;

use crate::Options;
use crate::outcome::{Failure, warn};

const MAX_DIAGNOSTICS_SHOWN: usize = 20;

/// At most `most` bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| Failure::bad_input(format!("Cannot read {}: {error}", path.display())))
}

pub fn read_text(path: &Path) -> Result<Decoded, Failure> {
    // Enough for the limit in UTF-16; what is cut off here is past the limit in any encoding.
    Ok(decode(&read_bytes(path, 2 * MAX_DOCUMENT_BYTES as u64 + 8)?))
}

pub fn read_document(path: &Path, options: &Options) -> Result<Document, Failure> {
    let mut decoded = read_text(path)?;
    decoded.text = with_includes(&decoded.text, &|name| {
        // Reading a pipe or a device might never end.
        let included = Some(path.with_file_name(name)).filter(|included| included.is_file())?;
        Some(read_text(&included).ok()?.text)
    });
    if let Some(note) = &decoded.note {
        warn(&format!("note: {}: {note}", path.display()));
    }
    let mut settings = Settings::default();
    settings.set(Settings::DELIMITERS, if options.blanket { "blanket" } else { "" });
    match Document::read_with(&decoded.text, &settings) {
        Ok(document) => {
            if !document.diagnostics().is_empty() {
                warn(&render(path, &decoded.text, document.diagnostics()));
            }
            Ok(document)
        }
        Err(Error::Unreadable(diagnostics)) => {
            let mut failure = Failure::bad_input(String::new());
            failure.text = render(path, &decoded.text, &diagnostics);
            if let Some(first) = diagnostics.first() {
                let (line, column) = first.span.line_and_column(&decoded.text);
                failure.json = json!({ "message": first.message, "line": line, "column": column });
            }
            Err(failure)
        }
        Err(error) => Err(Failure::from(error).at(&path.display().to_string())),
    }
}

fn render(path: &Path, text: &str, diagnostics: &[Diagnostic]) -> String {
    let path = path.display().to_string();
    let shown = diagnostics.iter().take(MAX_DIAGNOSTICS_SHOWN).map(|diagnostic| {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            _ => Level::NOTE,
        };
        let span = text.floor_char_boundary(diagnostic.span.start)..text.ceil_char_boundary(diagnostic.span.end);
        let snippet = Snippet::source(text).path(&path).annotation(AnnotationKind::Primary.span(span));
        Renderer::plain().render(&[level.primary_title(&diagnostic.message).element(snippet)])
    });
    let more = diagnostics.len().checked_sub(MAX_DIAGNOSTICS_SHOWN + 1).map(|more| format!("… and {} more", more + 1));
    shown.chain(more).collect::<Vec<_>>().join("\n")
}
