//! Homomorphisms as they are typed: `a -> x y, b -> ε`. A letter that is not listed stays as it is.

use crate::budget::MAX_TERMINALS;
use crate::diagnostics::{Error, Result};
use crate::notation::automaton::closing_quote;
use crate::notation::draft::check_limit;
use crate::notation::tokens::{self, Token};
use crate::symbols::{Alphabet, Terminal};

pub struct Homomorphism {
    /// The letters of the images.
    pub alphabet: Alphabet,
    /// Indexed by the terminals of the source.
    pub images: Vec<Vec<Terminal>>,
}

impl Homomorphism {
    pub fn read(map: &str, source: &Alphabet) -> Result<Homomorphism> {
        let usage = || Error::BadArgument("Give the images of the letters, such as `a -> x y, b -> ε`.".to_owned());
        let spaced = spaced(map);
        let tokens: Vec<Token> = tokens::lines(&spaced)
            .flatten()
            .collect::<Result<_, _>>()
            .map_err(|error| Error::BadArgument(error.message))?;
        let mut given: Vec<Option<&[Token]>> = vec![None; source.size()];
        for entry in tokens.split(|token| token.is(",")).filter(|entry| !entry.is_empty()) {
            let [name, arrow, image @ ..] = entry else { return Err(usage()) };
            if !arrow.is_arrow() || image.iter().any(Token::is_arrow) {
                return Err(usage());
            }
            let letter = source
                .find(&name.text)
                .ok_or_else(|| Error::BadArgument(format!("{} is not a letter of the language.", name.cited())))?;
            if given[letter.index()].replace(image).is_some() {
                return Err(Error::BadArgument(format!("{} has two images.", name.cited())));
            }
        }
        if given.iter().all(Option::is_none) {
            return Err(usage());
        }
        let mut alphabet = Alphabet::default();
        let image = |letter: Terminal| match given[letter.index()] {
            Some(image) => {
                image.iter().filter(|token| !token.is("ε")).map(|token| alphabet.intern(&token.text)).collect()
            }
            None => vec![alphabet.intern(source.name(letter))],
        };
        let images = std::iter::once(Vec::new()).chain(source.letters().map(image)).collect();
        check_limit(alphabet.size() - 1, MAX_TERMINALS, "terminal")?;
        Ok(Homomorphism { alphabet, images })
    }
}

/// Whether an arrow has nothing after it. That erases the letter, but is also how any image looks before it is typed.
pub fn has_blank_image(map: &str) -> bool {
    let spaced = spaced(map);
    let tokens: Vec<Token> = tokens::lines(&spaced).flatten().map_while(Result::ok).collect();
    tokens.split(|token| token.is(",")).any(|entry| entry.last().is_some_and(Token::is_arrow))
}

/// With spaces around the arrows and separators that are not in quotes.
fn spaced(map: &str) -> String {
    let (mut text, mut rest) = (String::new(), map);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        if matches!(first, '\'' | '"') && (text.is_empty() || text.ends_with(' ')) {
            length = closing_quote(rest).map_or(rest.len(), |closing| closing + 1);
            text += &rest[..length];
        } else if rest.starts_with("->") || first == '→' {
            length = length.max(2);
            text += " -> ";
        } else if matches!(first, ',' | ';' | '\n') {
            text += " , ";
        } else {
            text.push(first);
        }
        rest = &rest[length..];
    }
    text
}
