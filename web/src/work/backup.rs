//! All documents in one file, to move them to another browser or to keep them safe.

use serde::{Deserialize, Serialize};

use super::{Work, storage};

/// Several times what a browser's store holds.
pub const MAX_BYTES: f64 = 50e6;

/// This is version 1 of a stored format, as [`Work`] is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Backup {
    #[serde(rename = "opl_documents")]
    pub own: Vec<Work>,
    /// Those that were only looked at.
    #[serde(default)]
    pub examples: Vec<Work>,
}

pub fn read(text: &str) -> Option<Backup> {
    storage::decode(text.trim_start_matches('\u{feff}'))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Files in this format are in people's hands: this test may never change.
    #[test]
    fn a_version_1_file_opens() {
        let read = |text| read(text).map(|backup| backup.own);
        let documents = read(
            r#"{"version":1,"content":{"opl_documents":[{"name":"A","text":"S -> a","word":"a"},{"name":"B","text":"%opa"}]}}"#,
        );
        assert_eq!(documents, Some(vec![Work::new("A", "S -> a", "a"), Work::new("B", "%opa", "")]));
        assert_eq!(read("S -> a"), None);
    }
}
