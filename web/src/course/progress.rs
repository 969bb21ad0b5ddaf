//! What a student has entered and solved, kept in the browser.

use opl_core::view::course::{Attempt, Exercise};
use serde::{Deserialize, Serialize};

use crate::work::storage;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub attempt: Attempt,
    /// Stays set when the student goes on experimenting.
    pub is_solved: bool,
    /// Likewise, after an answer in which a search found no mistake.
    pub is_likely: bool,
}

/// The FNV-1a hash of what is asked, so that rewording a prompt or moving an exercise loses nothing.
pub fn key(exercise: &Exercise) -> String {
    let asked =
        serde_json::to_vec(&(exercise.kind, &exercise.document, &exercise.word, &exercise.other)).unwrap_or_default();
    let hash = asked
        .iter()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("opl.progress.{hash:x}")
}

pub fn load(exercise: &Exercise) -> Progress {
    storage::load(&key(exercise)).unwrap_or_default()
}

/// Such as `1 of 3 exercises solved, 1 likely right`, and whether none is left.
pub fn summary(exercises: impl Iterator<Item = Exercise>) -> (String, bool) {
    let all: Vec<Progress> = exercises.map(|exercise| load(&exercise)).collect();
    let solved = all.iter().filter(|progress| progress.is_solved).count();
    let likely = all.iter().filter(|progress| progress.is_likely && !progress.is_solved).count();
    let more = if likely > 0 { format!(", {likely} likely right") } else { String::new() };
    (format!("{solved} of {} exercises solved{more}", all.len()), solved + likely == all.len())
}

#[cfg(test)]
mod tests {
    use opl_core::view::course::Kind;

    use super::*;
    use crate::work::link;

    /// Links and progress in these formats are in people's hands: this test may never change.
    #[test]
    fn a_version_1_exercise_opens_and_finds_its_progress() {
        let exercise: Exercise = link::unpack("1/q1bKzsxLUbJSyi1V0lEqKMrPLSgB8tzz9YDclPzk0tzUPJBAsIKunUIiUKw4taQkMy-9WMmqulZHqTy_CKQZJJFfkpFaBGSD1JQkFpVAOLUA").unwrap();
        assert_eq!(
            (exercise.kind, &*exercise.prompt, &*exercise.document, &*exercise.word),
            (Kind::Mu, "Go.", "S -> a", "a")
        );
        assert_eq!(key(&exercise), "opl.progress.d8a51d139d8e6c8b");
        let progress: Progress =
            storage::decode(r#"{"version":1,"content":{"attempt":{"written":":S"},"is_solved":true}}"#).unwrap();
        assert_eq!((progress.attempt.written(&exercise), progress.is_solved), ("S", true));
    }
}
