//! A grammar's own lexer at work: on typed words, and in the fast parser.

use super::GrammarDocument;
use crate::budget::{Budget, MAX_WORD_LETTERS};
use crate::diagnostics::{Error, Result, Span};
use crate::document::Document;
use crate::document::memo::Memo;
use crate::notation::draft::Reading;
use crate::notation::word::{self, Word, WordReader};
use crate::parser::Parser;
use crate::parser::lexer::Lexer;
use crate::starter;
use crate::symbols::Terminal;

impl Document {
    /// The fast parser of an operator precedence grammar.
    #[doc(hidden)]
    pub fn parser(&self, budget: &Budget) -> Result<Parser> {
        let Some(document) = self.get::<GrammarDocument>() else {
            let kind = self.language.noun();
            return Err(Error::Unsupported(format!(
                "The parser needs a grammar, and this is {kind}. Convert it first."
            )));
        };
        Parser::new(
            document.grammar(),
            document.conflict_free_matrix()?,
            &document.reading.declarations.lexicon,
            budget,
        )
    }
}

/// Reads a word as text for the grammar's lexer, or as the names of its letters, which is how words are printed.
pub fn read_word(reading: &Reading, memo: &Memo, text: &str) -> Result<Word> {
    starter::leave_out();
    let (alphabet, lexicon) = (&reading.grammar.alphabet, &reading.declarations.lexicon);
    let budget = Budget::default();
    let lexer = memo.get(&budget, || Lexer::new(lexicon, alphabet, &budget))?;
    let (tokens, bad) = lexer.tokens(text.as_bytes(), MAX_WORD_LETTERS);
    let bad = bad.filter(|bad| !matches!(text.get(bad.start..).map(str::trim_end), Some("#" | "$")));
    let lexed = word_of(text, tokens, bad);
    let Some(named) = WordReader::new(alphabet).read(text).ok().filter(|named| named.unknown.is_none()) else {
        return lexed;
    };
    // `NAME = NUMBER` is a text for the lexer too, but means its letters.
    let literals = lexicon.literals(alphabet);
    let is_printed = word::print(alphabet, &named.letters) == text.trim()
        && named.letters.iter().any(|letter| !literals.contains(letter.index()));
    if !is_printed && bad.is_none() {
        return lexed;
    }
    let mut made = lexicon.made().filter_map(|name| name.find(alphabet));
    if made.any(|made| named.letters.contains(&made) && !literals.contains(made.index())) {
        return Ok(named);
    }
    word_of(text, lexer.with_neighbours(named.letters.into_iter().zip(named.spans).collect()), None)
}

fn word_of(text: &str, tokens: Vec<(Terminal, Span)>, bad: Option<Span>) -> Result<Word> {
    // A pattern over bytes can end inside a character.
    let whole = |span: Span| Span::new(text.floor_char_boundary(span.start), text.ceil_char_boundary(span.end));
    let mut word = Word { text: text.to_owned(), unknown: bad.map(whole), ..Word::default() };
    tokens.into_iter().try_for_each(|(letter, span)| word.push(letter, whole(span)))?;
    Ok(word)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parser::builtin;

    fn letters(grammar: &str, text: &str) -> String {
        let document = Document::read(grammar).unwrap();
        let word = document.language.read_word(text).unwrap();
        let known = word.letters.iter().map(|&letter| document.language.alphabet().name(letter).to_owned());
        known.chain(word.unknown_text().map(|unknown| format!("?{unknown}"))).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn words_are_lexed_or_named() {
        let arithmetic = builtin::find("arithmetic").unwrap().text;
        assert_eq!(letters(arithmetic, "-2.5-x*-(neg)"), "neg NUMBER - NAME * neg ( NAME )");
        assert_eq!(letters(arithmetic, "neg NUMBER - NAME"), "neg NUMBER - NAME");
        assert_eq!(letters(arithmetic, "- NUMBER"), "neg NUMBER");
        assert_eq!(letters(arithmetic, "1 + é"), "NUMBER + ?é");
        assert_eq!(letters(arithmetic, "ε"), "");
        assert_eq!(letters(arithmetic, "1+2 #"), "NUMBER + NUMBER");
        assert_eq!(letters("%grammar\n%token n /[0-9]+/\nS -> S + n | n", "n+n"), "n + n");
        assert_eq!(letters("%grammar\n%token n /[0-9]+/\nS -> S + n | n", "12 + 3"), "n + n");
    }

    #[test]
    fn separators_are_inserted_and_tokens_chosen_by_what_follows() {
        let grammar = "%grammar\n%token id /[a-z]+/\n%insert ; after id ) before id call #\n%choose call for id before (\n\
            S -> ( T ; )+\nT -> id | call ( )";
        assert_eq!(letters(grammar, "a f () b; c"), "id ; call ( ) ; id ; id ;");
    }

    #[test]
    fn a_name_of_no_terminal_gets_a_warning() {
        let document = Document::read("%grammar\n%token N /1/\nS -> a").unwrap();
        assert_eq!(document.diagnostics()[0].message, "`N` is not a terminal of any rule.");
    }
}
