//! The bytes of a file as text.

use encoding_rs::UTF_8;

pub struct Decoded {
    pub text: String,
    /// Says which encoding was assumed, if it had to be guessed.
    pub note: Option<String>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, _, is_malformed) = UTF_8.decode(bytes);
    Decoded {
        text: text.into_owned(),
        note: is_malformed.then(|| "The file is not UTF-8; some characters were replaced.".to_owned()),
    }
}
