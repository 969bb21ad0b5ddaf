//! The bytes of a file as text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

/// Signs that grammars hold. A grammar has too few other characters for statistics to tell its encoding.
const TELLTALE_SIGNS: &str = "→⇒ελ↑∧∨｜（），；：＋＊－＞＝’′";
const SAMPLE_BYTES: usize = 1 << 16;

#[doc(hidden)]
pub struct Decoded {
    pub text: String,
    /// Says which encoding was assumed, if it had to be guessed.
    pub note: Option<String>,
}

impl Decoded {
    /// A tenth of compressed data is control characters. A text may end in a stray one.
    pub fn is_binary(&self) -> bool {
        let controls = self.text.bytes().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count();
        controls > 2 + self.text.len() / 50
    }
}

#[doc(hidden)]
pub fn decode(bytes: &[u8]) -> Decoded {
    if let Some(text) = utf32(bytes) {
        return Decoded { text, note: None };
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let encoding = marked
        .or_else(|| unmarked_utf16(sample))
        .or_else(|| is_mostly_utf8(bytes).then_some(UTF_8))
        .or_else(|| by_signs(bytes))
        .unwrap_or_else(|| by_statistics(bytes));
    let (text, _, is_malformed) = encoding.decode(bytes);
    let note = match (is_malformed, marked.is_none() && encoding != UTF_8) {
        (true, _) => {
            Some(format!("The file was read as {}, and the bytes that are not were replaced.", encoding.name()))
        }
        (_, true) => Some(format!("The file is not UTF-8. It was read as {}.", encoding.name())),
        _ => None,
    };
    Decoded { text: text.into_owned(), note }
}

/// The Encoding Standard leaves UTF-32 out, and would take its mark for UTF-16's.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let (&mark, units) = units.split_first()?;
    let read = [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|read| read(mark) == 0xfeff)?;
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}

/// In UTF-16, every other byte of ASCII is zero.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, high)| 6 * zeros(high) > sample.len() && zeros(high) > 4 * zeros(1 - high))
        .map(|(encoding, _)| encoding)
}

/// One damaged character does not make a file another encoding's.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + usize::from(!chunk.invalid().is_empty()))
    });
    bad == 0 || good > 3 * bad
}

fn by_signs(bytes: &[u8]) -> Option<&'static Encoding> {
    let signs = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let weight = |c: char| usize::from(!c.is_ascii() && TELLTALE_SIGNS.contains(c)) + usize::from(c == '→');
        Some((text.chars().map(weight).sum::<usize>(), encoding))
    };
    // Of equals, the last wins.
    let best = [BIG5, EUC_KR, SHIFT_JIS, GBK].into_iter().filter_map(signs).max_by_key(|&(signs, _)| signs);
    best.filter(|&(signs, _)| signs > 0).map(|(_, encoding)| encoding)
}

fn by_statistics(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

    use super::*;

    #[test]
    fn legacy_encodings_are_told_apart() {
        let short = "S→a\n";
        for (encoding, text) in [
            (GBK, short),
            (GBK, "文法：\nE->E+T|T\n"),
            (GBK, "S->aS|ε"),
            (BIG5, short),
            (SHIFT_JIS, short),
            (EUC_KR, short),
            (WINDOWS_1252, "// Grammaire des expressions arithmétiques\nS -> ‘a’\n"),
            (WINDOWS_1251, "// Грамматика арифметических выражений\nS -> a\n"),
        ] {
            let decoded = decode(&encoding.encode(text).0);
            assert_eq!(decoded.text, text, "{}", encoding.name());
            assert!(decoded.note.is_some());
        }
    }

    #[test]
    fn a_picture_is_no_text() {
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0\x1f\x15\xc4\x89").is_binary());
        assert!(!decode(b"S\t->\ta\r\n\x1a").is_binary());
    }

    #[test]
    fn unicode_is_read_with_or_without_its_mark() {
        for text in ["S → a S | ε\r\n", "\u{feff}S → a S | ε\r\n"] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [&little, &big, text.as_bytes()] {
                assert_eq!(decode(bytes).text, "S → a S | ε\r\n");
            }
        }
        let wide: Vec<u8> = "\u{feff}S → a".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert_eq!(decode(&wide).text, "S → a");
    }
}
