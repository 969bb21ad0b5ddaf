//! Words as people type them: split at spaces, then by longest match.

use super::tokens::{self, quote};
use super::trie::Trie;
use crate::budget::MAX_WORD_LETTERS;
use crate::diagnostics::{Error, Result, Span, count};
use crate::symbols::{Alphabet, Terminal};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    /// Up to the first unknown letter.
    pub letters: Vec<Terminal>,
    /// Where each letter is in the text.
    pub spans: Vec<Span>,
    /// The first piece of the text that is no letter.
    pub unknown: Option<Span>,
}

impl Word {
    pub fn push(&mut self, letter: Terminal, span: Span) -> Result<()> {
        if self.letters.len() == MAX_WORD_LETTERS {
            return Err(Error::TooLarge(format!(
                "The word has more than the limit of {}.",
                count(MAX_WORD_LETTERS, "letter")
            )));
        }
        self.letters.push(letter);
        self.spans.push(span);
        Ok(())
    }

    pub fn unknown_text(&self) -> Option<&str> {
        self.unknown.map(|span| &self.text[span.range()])
    }
}

/// An alphabet's names as a trie of characters.
pub struct WordReader<'a> {
    alphabet: &'a Alphabet,
    names: Trie<Terminal>,
    /// The letter for which a number may be typed.
    operand: Option<Terminal>,
}

impl<'a> WordReader<'a> {
    pub fn new(alphabet: &'a Alphabet) -> WordReader<'a> {
        let mut reader = WordReader { alphabet, names: Trie::default(), operand: None };
        for letter in alphabet.letters().filter(|&letter| !alphabet.name(letter).contains(char::is_whitespace)) {
            reader.names.insert(alphabet.name(letter), letter);
        }
        reader
    }

    pub fn with_numbers_as(self, operand: Option<Terminal>) -> WordReader<'a> {
        WordReader { operand, ..self }
    }

    pub fn read(&self, text: &str) -> Result<Word> {
        let mut word = Word { text: text.to_owned(), ..Word::default() };
        if matches!(text.trim(), "ε" | "ϵ" | "λ") && self.alphabet.find(text.trim()).is_none() {
            return Ok(word);
        }
        let mut rest = text.trim_start_matches('\u{feff}').trim_start();
        let opening =
            ['#', '$'].into_iter().find(|&marker| rest.starts_with(marker) && self.longest_match(rest).is_none());
        if let Some(marker) = opening.filter(|&marker| rest.trim_end().ends_with(marker)) {
            rest = rest[marker.len_utf8()..].trim_start();
        }
        self.names.restart();
        while let Some(first) = rest.chars().next() {
            self.names.check_work()?;
            let start = text.len() - rest.len();
            let length = match self.quoted(rest).or_else(|| self.longest_match(rest)).or_else(|| self.number(rest)) {
                Some((letter, length)) => word.push(letter, Span::new(start, start + length)).map(|()| length)?,
                None if matches!(first, '.' | '·')
                    && !word.letters.is_empty()
                    && self.starts_letter(&rest[first.len_utf8()..]) =>
                {
                    first.len_utf8()
                }
                None if matches!(rest.trim_end(), "#" | "$") => 1,
                None => {
                    let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
                    let is_name =
                        self.alphabet.letters().any(|letter| self.alphabet.name(letter).chars().nth(1).is_some());
                    word.unknown =
                        Some(Span::new(start, start + if is_name { name.len() } else { 0 }.max(first.len_utf8())));
                    break;
                }
            };
            rest = rest[length..].trim_start();
        }
        Ok(word)
    }

    fn starts_letter(&self, text: &str) -> bool {
        self.longest_match(text.trim_start()).is_some()
    }

    fn longest_match(&self, text: &str) -> Option<(Terminal, usize)> {
        self.names.longest_match(text)
    }

    fn number(&self, text: &str) -> Option<(Terminal, usize)> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = Some(digits(text)).filter(|&whole| whole > 0)?;
        let fraction = text[whole..].strip_prefix('.').map(digits).filter(|&fraction| fraction > 0);
        Some((self.operand?, whole + fraction.map_or(0, |fraction| 1 + fraction)))
    }

    /// A letter in quotes, which is how one with a space in its name is typed.
    fn quoted(&self, text: &str) -> Option<(Terminal, usize)> {
        let token = tokens::quoted_at_start(text)?;
        let letter = self.alphabet.find(&token.text)?;
        (token.text.contains(char::is_whitespace) || self.longest_match(text).is_none())
            .then_some((letter, token.span.end))
    }
}

/// A word as text that reads back. Letters are run together only where all are single characters.
pub fn print(alphabet: &Alphabet, word: &[Terminal]) -> String {
    spelt(alphabet, word).text
}

/// As [`print`], with the place of each letter.
pub fn spelt(alphabet: &Alphabet, letters: &[Terminal]) -> Word {
    let (mut word, separator) = (Word { letters: letters.to_vec(), ..Word::default() }, separator(alphabet));
    if letters.is_empty() && alphabet.find("ε").is_none() {
        word.text.push('ε');
    }
    for (index, &letter) in letters.iter().enumerate() {
        if index > 0 {
            word.text += separator;
        }
        let start = word.text.len();
        match alphabet.name(letter) {
            name if name.contains(char::is_whitespace) => word.text += &quote(name),
            name => word.text += name,
        }
        word.spans.push(Span::new(start, word.text.len()));
    }
    word
}

/// What stands between the letters of a printed word.
pub fn separator(alphabet: &Alphabet) -> &'static str {
    let is_plain = |name: &str| name.chars().count() == 1 && !name.contains(char::is_whitespace);
    if alphabet.letters().all(|letter| is_plain(alphabet.name(letter))) { "" } else { " " }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(letters: &[&str], text: &str) -> String {
        let alphabet: Alphabet = letters.iter().collect();
        let word = WordReader::new(&alphabet).read(text).unwrap();
        let known = word.letters.iter().map(|&letter| alphabet.name(letter).to_owned());
        known.chain(word.unknown_text().map(|unknown| format!("?{unknown}"))).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn splits_at_spaces_then_by_longest_match() {
        assert_eq!(split(&["e", "+", "(", ")"], "e+(e)"), "e|+|(|e|)");
        assert_eq!(split(&["id", "i", "d", "<", "<="], "id<=i d"), "id|<=|i|d");
        assert_eq!(split(&["call", "ret"], "call.call.ret"), "call|call|ret");
        assert_eq!(split(&["a", "."], "a.a"), "a|.|a");
        assert_eq!(split(&["a b", "c"], "'a b' c"), "a b|c");
    }

    #[test]
    fn markers_and_epsilon_are_not_letters_unless_they_are() {
        assert_eq!(split(&["a"], "aa#"), "a|a");
        assert_eq!(split(&["a"], "# a #"), "a");
        assert_eq!(split(&["a"], "a $ "), "a");
        assert_eq!(split(&["a", "$"], "a$"), "a|$");
        assert_eq!(split(&["a"], "a#a"), "a|?#");
        assert_eq!(split(&["a"], "ε"), "");
    }

    #[test]
    fn stops_at_an_unknown_letter() {
        assert_eq!(split(&["id", "+"], "id+num+id"), "id|+|?num");
        assert_eq!(split(&["a"], "aéa"), "a|?é");
        assert_eq!(split(&["a"], "a."), "a|?.");
    }

    #[test]
    fn a_word_past_the_limit_is_refused() {
        let alphabet: Alphabet = ["a"].into_iter().collect();
        assert!(WordReader::new(&alphabet).read(&"a".repeat(MAX_WORD_LETTERS)).is_ok());
        assert!(matches!(WordReader::new(&alphabet).read(&"a".repeat(MAX_WORD_LETTERS + 1)), Err(Error::TooLarge(_))));
    }
}
