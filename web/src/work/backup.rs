//! All documents in one file, to move them to another browser or to keep them safe.

use serde::{Deserialize, Serialize};

use super::{Work, storage};

#[derive(Serialize, Deserialize)]
struct Backup {
    opl_documents: Vec<Work>,
}

pub fn write(documents: Vec<Work>) -> String {
    storage::encode(&Backup { opl_documents: documents })
}

pub fn read(text: &str) -> Option<Vec<Work>> {
    storage::decode::<Backup>(text.trim_start_matches('\u{feff}')).map(|backup| backup.opl_documents)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Files in this format are in people's hands: this test may never change.
    #[test]
    fn a_version_1_file_opens() {
        let documents = read(
            r#"{"version":1,"content":{"opl_documents":[{"name":"A","text":"S -> a","word":"a"},{"name":"B","text":"%opa"}]}}"#,
        );
        assert_eq!(documents, Some(vec![Work::new("A", "S -> a", "a"), Work::new("B", "%opa", "")]));
        assert_eq!(read("S -> a"), None);
    }
}
