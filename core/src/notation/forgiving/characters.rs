//! Characters that only look like the ones meant: full-width, curly, invisible, or mangled on the way from a PDF.

use super::guesses::Guesses;
use super::source::{Edit, Source, find_near};

/// UTF-8 and GBK that were once read as Windows-1252.
const MOJIBAKE: &[(&str, &str)] =
    &[("â†’", "→"), ("âŸ¶", "→"), ("Îµ", "ε"), ("Î»", "λ"), ("ï»¿", ""), ("Â\u{a0}", " "), ("¡ú", "→"), ("¦Å", "ε")];

/// One kind of line break and no tabs. This needs no note, and comes before the markup, which looks at spacing.
pub fn with_plain_spacing(source: Source) -> Source {
    let (source, _) = source.rewrite(|byte| !(0x20..0x80).contains(&byte), &mut |_, rest| match rest.chars().next()? {
        '\r' if rest.starts_with("\r\n") => Some((1, "".into())),
        '\r' | '\u{b}' | '\u{c}' => Some((1, "\n".into())),
        '\t' => Some((1, "    ".into())),
        '\u{feff}' => Some((3, "".into())),
        _ => None,
    });
    source
}

pub fn normalise(source: Source, guesses: &mut Guesses) -> Source {
    let mut examples: Vec<String> = Vec::new();
    let (source, first) = source.rewrite(|byte| !(0x20..0x7f).contains(&byte), &mut |_, rest| {
        let (length, plain) = plain_at_start(rest)?;
        if examples.len() < 4 {
            let example = match plain.trim() {
                "" => "invisible characters as spacing".to_owned(),
                plain => format!("`{}` as `{plain}`", &rest[..length]),
            };
            if !examples.contains(&example) {
                examples.push(example);
            }
        }
        Some((length, plain))
    });
    if let Some(span) = first {
        guesses.note(span, format!("Look-alike characters are read as plain ones: {}.", examples.join(", ")));
    }
    source
}

fn plain_at_start(text: &str) -> Edit {
    let c = text.chars().next().filter(|c| !matches!(c, ' '..='~' | '\n'))?;
    if let Some((mangled, meant)) = MOJIBAKE.iter().find(|(mangled, _)| text.starts_with(mangled)) {
        return Some((mangled.len(), (*meant).into()));
    }
    // A terminal's colour code.
    if let Some(end) = text.strip_prefix("\u{1b}[").and_then(|code| find_near(code, "m", 24)) {
        return Some((end + 3, "".into()));
    }
    let plain = look_alike(c).map(Into::into).or_else(|| Some(shifted(c)?.to_string().into()))?;
    Some((c.len_utf8(), plain))
}

fn look_alike(c: char) -> Option<&'static str> {
    Some(match c {
        '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        // The codes of these signs in the fonts Symbol, Wingdings and Computer Modern.
        '®' | '\u{f0ae}' | '\u{f0e0}' | '\u{f0e8}' | '\u{f0de}' => "→",
        '\u{f065}' | '\u{f0ce}' | '\u{f}' => "ε",
        '\u{f06c}' | '𝜆' | '𝛌' => "λ",
        '\u{f0bd}' | '½' | '\u{f0ef}' | '∣' | '│' | '┃' | '¦' | 'ǀ' | '︱' | '丨' | '❘' | '⏐' | '⎪' | '⎮' | '￨' => {
            "|"
        }
        '𝜀' | '𝜖' | '𝛆' | '𝛜' | '𝜺' | '𝝐' => "ε",
        '‘' | '’' | '‚' | '‛' | '′' | 'ʹ' | 'ʼ' | '´' | 'ˊ' => "'",
        '″' => "''",
        '“' | '”' | '„' | '‟' | '「' | '」' => "\"",
        '−' | '–' | '—' | '―' | '‐' | '‑' | '‒' | '─' | '⎯' | '﹣' => "-",
        '∗' | '⁎' | '﹡' | '✱' => "*",
        '∕' | '⁄' => "/",
        '∶' | '︰' | '꞉' => ":",
        '∷' => "::",
        '≔' => ":=",
        '⩴' => "::=",
        '。' => ".",
        '、' => ",",
        '【' => "[",
        '】' => "]",
        'ˆ' => "^",
        '…' | '⋯' => "...",
        'ℎ' => "h",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe0f}' => "",
        _ if c.is_whitespace() => " ",
        _ if c.is_control() => "",
        _ => return None,
    })
}

/// Blocks of Unicode that repeat ASCII.
fn shifted(c: char) -> Option<char> {
    let code = u32::from(c);
    char::from_u32(match c {
        '！'..='～' => code - 0xfee0,
        '\u{f020}'..='\u{f07e}' => code - 0xf000,
        '𝐀'..='𝚣' => match (code - 0x1d400) % 52 {
            upper @ 0..26 => u32::from('A') + upper,
            lower => u32::from('a') + lower - 26,
        },
        '𝟎'..='𝟿' => u32::from('0') + (code - 0x1d7ce) % 10,
        _ => return None,
    })
}
