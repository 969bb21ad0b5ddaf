//! Content packed into a URL's fragment: `VERSION/` and then JSON, deflated, in URL-safe Base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use serde::Serialize;
use serde::de::DeserializeOwned;

const VERSION: &str = "1";
/// A short link can unpack to gigabytes. This is room for a document and a word at their limits.
const MAX_UNPACKED_BYTES: usize = 8 << 20;

pub fn pack(content: &impl Serialize) -> String {
    let json = serde_json::to_vec(content).unwrap_or_default();
    format!("{VERSION}/{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(&json, 6)))
}

pub fn unpack<T: DeserializeOwned>(packed: &str) -> Result<T, &'static str> {
    const DAMAGED: &str = "This link is damaged. It may have been cut short when it was copied.";
    let (version, data) =
        packed.split_once('/').filter(|(version, _)| version.parse::<u32>().is_ok()).ok_or(DAMAGED)?;
    if version != VERSION {
        return Err("This link was made by a newer version of the site. Reload the page and try again.");
    }
    // Mail and chat programs let a sentence's punctuation stick to a link.
    let deflated = URL_SAFE_NO_PAD.decode(data.trim_end_matches(['.', ',', ')', '/'])).map_err(|_| DAMAGED)?;
    let json = decompress_to_vec_with_limit(&deflated, MAX_UNPACKED_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => "This link holds more than the limit of 8 MB.",
        _ => DAMAGED,
    })?;
    // Reading from bytes would link a second copy of every deserializer.
    serde_json::from_str(str::from_utf8(&json).map_err(|_| DAMAGED)?).map_err(|_| DAMAGED)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::Work;

    #[test]
    fn any_text_survives() {
        let work = Work { step: Some(3), ..Work::new("</a>", "S -> '#' | ε \u{1f600}\n%20&", "a/b?") };
        assert_eq!(unpack(&pack(&work)), Ok(work));
    }

    /// Links in this format are in people's hands: this test may never change.
    #[test]
    fn a_version_1_link_opens() {
        let work: Work = unpack("1/HYyxDsIwDER_xbq5IARiycA3IHWEDg6xwKINKHEpUum_Y9ju7undjMyDIODIWioamLzNa0urAzG1FOlD53Gzi3uH06Mkhxw9V5MnwvZnVKsIJ7DvnQMx03z1aUYRTuskvQ5q4v8Bsed8F8PS4KUy_cXLjTVXdMsX").unwrap();
        assert_eq!((&*work.name, &*work.text, &*work.word, work.step), ("Pairs", "S -> a S b | ε", "ab", Some(2)));
        assert_eq!((&work.tests[..], &work.views[..]), (&["aab".to_owned()][..], &["chains".to_owned()][..]));
        assert_eq!(work.settings.get("read.delimiters"), "blanket");
    }

    #[test]
    fn bad_links_say_what_is_wrong() {
        let packed = pack(&Work::new("", "S -> a", ""));
        assert!(unpack::<Work>(&packed[..packed.len() - 9]).unwrap_err().contains("damaged"));
        assert!(unpack::<Work>(&packed.replacen('1', "2", 1)).unwrap_err().contains("newer"));
        assert!(unpack::<Work>(&pack(&Work::new("", &" ".repeat(9 << 20), ""))).unwrap_err().contains("8 MB"));
    }
}
