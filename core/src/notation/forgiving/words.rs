//! Where one symbol ends and the next begins: `aSb` is three symbols, while `id` and `:=` are one each.
//!
//! A word is first cut at the nonterminals in it. Each run of letters that remains is a question of its own.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::guesses::{Guesses, Way};
use super::lexemes::{Kind, LeftSides, Lexeme, Production, all, is_short_name};
use super::source::run_length;
use crate::diagnostics::{Diagnostic, Span};
use crate::notation::tokens::{Problems, cited};

const KEYWORDS: &str = "id num number digit letter int integer real float double char bool boolean string str ident \
    identifier const var let val if then else elif fi endif while do od done for to in of begin end repeat until \
    case switch break return print read write and or not xor div mod true false null nil void sin cos tan log exp \
    sqrt op relop addop mulop rop call ret other stmt expr name type array eps epsilon lambda empty";
const OPERATORS: &[&str] = &[
    "===", "!==", "<=>", "<->", "...", "::=", ":=", "!=", "<=", ">=", "==", "<>", "&&", "++", "--", "**", "->", "=>",
    "<<", ">>", "+=", "-=", "*=", "/=", "~=", "..", "::", "/\\", "\\/",
];
/// No keyword or declared symbol is looked for in more bytes than this.
const MAX_KEYWORD_BYTES: usize = 24;

struct Splitter<'a, 'b, 'c> {
    names: &'b LeftSides<'a>,
    declared: &'b FxHashSet<&'a str>,
    keywords: FxHashSet<&'static str>,
    guesses: &'b mut Guesses<'c>,
    /// The letters that are surely terminals by themselves.
    letters: FxHashSet<char>,
    /// The author does not put spaces between symbols.
    is_unspaced: bool,
    /// Whether each word, run or operator that has been asked about is one symbol.
    answers: FxHashMap<String, bool>,
    /// The lengths of each word's symbols, where it has no space beside it and where it has.
    cuts: [FxHashMap<Cow<'a, str>, Vec<usize>>; 2],
}

pub fn split<'a>(
    productions: &mut [Production<'a>],
    names: &LeftSides<'a>,
    declared: &FxHashSet<&'a str>,
    problems: &mut Problems,
    guesses: &mut Guesses,
) {
    let keywords = KEYWORDS.split(' ').collect();
    let (letters, answers, cuts) = Default::default();
    let mut splitter = Splitter { names, declared, keywords, guesses, letters, is_unspaced: false, answers, cuts };
    let may_split = names.are_short && splitter.survey(productions);
    for production in productions {
        let name = &production.lhs.text;
        if may_split
            && splitter.is_unspaced
            && name.len() <= 3
            && name.starts_with(char::is_lowercase)
            && name.contains(char::is_uppercase)
        {
            let message =
                format!("The left side of a context-free rule is a single nonterminal, and {} is not.", cited(name));
            problems.add(Diagnostic::error(production.lhs.span, message));
        }
        let old = std::mem::take(&mut production.body);
        production.body.reserve(old.len());
        let mut at = 0;
        while let Some(lexeme) = old.get(at) {
            let mut taken = 1;
            match lexeme.kind {
                Kind::Word if may_split => splitter.split_word(lexeme, is_spaced_out(&old, at), &mut production.body),
                Kind::Word if !names.are_short => splitter.split_names(lexeme, &mut production.body),
                Kind::Sign => taken = splitter.join_signs(&old[at..], &mut production.body),
                _ => production.body.push(lexeme.clone()),
            }
            at += taken;
        }
    }
}

/// Whether a space sets a lexeme apart from a neighbour in the same alternative.
pub fn is_spaced_out(body: &[Lexeme], at: usize) -> bool {
    let is_gap = |after: usize| {
        after > 0 && body.get(after).is_some_and(|next| !next.is_glued && !next.is_bar() && !body[after - 1].is_bar())
    };
    is_gap(at) || is_gap(at + 1)
}

/// A part of a word.
#[derive(Clone, Copy)]
enum Segment<'w> {
    /// A nonterminal, a capital, or ε.
    Symbol(&'w str),
    Run(&'w str),
}

impl<'a> Splitter<'a, '_, '_> {
    /// Learns the author's habits, and tells whether words may be split at all.
    fn survey(&mut self, productions: &[Production]) -> bool {
        let (mut glued, mut has_spaces, mut has_glue) = (None, false, false);
        let mut seen = FxHashSet::default();
        let mut letters: FxHashSet<char> = self.declared.iter().filter_map(|symbol| symbol.parse().ok()).collect();
        for body in productions.iter().map(|production| &production.body) {
            for (at, lexeme) in body.iter().enumerate() {
                has_spaces = has_spaces || !lexeme.is_bar() && is_spaced_out(body, at);
                has_glue |= lexeme.kind == Kind::Angled && lexeme.is_glued && body[at - 1].kind == Kind::Word;
                if lexeme.kind != Kind::Word || !seen.insert((&*lexeme.text, is_spaced_out(body, at))) {
                    continue;
                }
                let segments = self.segments(&lexeme.text, true, is_spaced_out(body, at));
                if segments.len() > 1 {
                    glued = glued.or(Some(lexeme));
                }
                letters.extend(segments.iter().filter_map(|segment| match segment {
                    Segment::Run(run) => run.parse::<char>().ok(),
                    Segment::Symbol(_) => None,
                }));
            }
        }
        self.letters = letters;
        let is_quoting = all(productions).any(|lexeme| lexeme.kind == Kind::Quoted && lexeme.text.len() > 1);
        self.is_unspaced = glued.is_some() || has_glue || !(has_spaces || is_quoting);
        glued.is_none_or(|word| {
            let ways = [
                Way(
                    format!("Symbols need no spaces between them, so {} is split.", cited(&word.text)),
                    "Keep words whole",
                ),
                Way(format!("A word such as {} is one symbol.", cited(&word.text)), "Split words"),
            ];
            self.guesses.decide("unspaced", "", word.span, true, ways)
        })
    }

    fn is_keyword(&self, word: &str) -> bool {
        word.len() <= MAX_KEYWORD_BYTES && self.keywords.contains(&*word.to_ascii_lowercase())
    }

    /// Cuts a word at its capitals, unless it is a name in its own right. If `is_strict`, they must all be nonterminals.
    fn segments<'w>(&self, word: &'w str, is_strict: bool, is_spaced_out: bool) -> Vec<Segment<'w>> {
        if self.names.contains(word) || (self.declared.contains(word) && word.len() > 1) {
            return vec![Segment::Symbol(word)];
        }
        let (mut segments, mut rest, mut unknown) = (Vec::new(), word, 0);
        let starts_symbol = |c: char| c.is_uppercase() || matches!(c, 'ε' | 'ϵ');
        while let Some(first) = rest.chars().next() {
            let length = match self.names.longest_at_start(rest).filter(|_| first.is_uppercase()) {
                Some(length) => length,
                None if starts_symbol(first) => {
                    unknown += usize::from(first.is_uppercase());
                    first.len_utf8() + run_length(&rest[first.len_utf8()..], |c| c == '\'')
                }
                None => run_length(rest, |c| !starts_symbol(c)),
            };
            let (part, after) = rest.split_at(length);
            segments.push(if starts_symbol(first) { Segment::Symbol(part) } else { Segment::Run(part) });
            rest = after;
        }
        let is_capitalised = matches!(segments[..], [Segment::Symbol(_), Segment::Run(run)] if !self.is_keyword(run) && is_pronounceable(word));
        let is_name = match unknown {
            0 => {
                (self.is_keyword(word) && word.len() > 2 && word.contains(char::is_lowercase))
                    || (is_capitalised && is_spaced_out)
            }
            _ => {
                is_strict
                    || self.is_keyword(word)
                    || is_short_name(word)
                    || is_capitalised
                    || (unknown > 2 && is_pronounceable(word) && !word.contains(char::is_lowercase))
            }
        };
        let has_underscore = segments.iter().any(|segment| matches!(segment, Segment::Run(run) if run.contains('_')));
        if segments.len() > 1 && (is_name || has_underscore) { vec![Segment::Symbol(word)] } else { segments }
    }

    fn split_word(&mut self, word: &Lexeme<'a>, is_spaced_out: bool, body: &mut Vec<Lexeme<'a>>) {
        if word.text.len() == 1 {
            return body.push(word.clone());
        }
        if let Some(lengths) = self.cuts[usize::from(is_spaced_out)].get(&word.text) {
            return cut(word, lengths, body);
        }
        let segments = self.segments(&word.text, !self.is_unspaced, is_spaced_out);
        let is_alone = segments.len() == 1;
        let mut lengths = Vec::new();
        for segment in segments {
            match segment {
                Segment::Symbol(symbol) => lengths.push(symbol.len()),
                Segment::Run(run) => self.split_run(run, word.span, is_alone, is_spaced_out, &mut lengths),
            }
        }
        cut(word, &lengths, body);
        self.cuts[usize::from(is_spaced_out)].insert(word.text.clone(), lengths);
    }

    /// Where names are long, only a word that is wholly made of nonterminals is split, as `TermRest` is.
    fn split_names(&mut self, word: &Lexeme<'a>, body: &mut Vec<Lexeme<'a>>) {
        let (mut lengths, mut rest) = (Vec::new(), &*word.text);
        while let Some(length) = self.names.longest_at_start(rest).filter(|_| rest.starts_with(char::is_uppercase)) {
            lengths.push(length);
            rest = &rest[length..];
        }
        let is_compound = rest.is_empty()
            && lengths.len() > 1
            && !self.names.contains(&word.text)
            && !self.declared.contains(&*word.text);
        if is_compound && !self.is_one_symbol(&word.text, word.span, false) {
            cut(word, &lengths, body)
        } else {
            body.push(word.clone())
        }
    }

    fn split_run(&mut self, run: &str, span: Span, is_alone: bool, is_spaced_out: bool, lengths: &mut Vec<usize>) {
        let is_one_letter = run.trim_end_matches('\'').chars().nth(1).is_none();
        let is_spelt = run.chars().all(|c| self.letters.contains(&c));
        let is_keyword = self.is_keyword(run);
        let is_plain = !self.is_unspaced && (is_spaced_out || is_keyword);
        if is_one_letter || is_plain || self.declared.contains(run) || run.contains(['_', '-']) {
            return lengths.push(run.len());
        }
        let known = self.known_words(run).filter(|words| words.len() > 1 && !is_spelt && !is_keyword);
        if let Some(words) = known {
            return lengths.extend(words);
        }
        let is_likely = match (is_keyword, self.is_unspaced) {
            (true, _) => !is_spelt || run.len() > 2 || is_spaced_out,
            (false, true) => {
                !is_spelt && is_pronounceable(run) && (is_alone || run.len() > 3)
                    || !run.is_ascii() && is_alone && !is_spelt
            }
            (false, false) => !is_spelt,
        };
        if self.is_one_symbol(run, span, is_likely) {
            lengths.push(run.len());
        } else {
            lengths.extend(run.chars().map(char::len_utf8));
        }
    }

    /// The lengths of the keywords or declared symbols that spell a run, as in `ifidthen`.
    fn known_words(&self, mut run: &str) -> Option<Vec<usize>> {
        let mut lengths = Vec::new();
        while !run.is_empty() {
            let is_known = |word: &str| self.keywords.contains(word) || self.declared.contains(word);
            let length =
                (1..=run.len().min(MAX_KEYWORD_BYTES)).rev().find(|&end| run.get(..end).is_some_and(is_known))?;
            lengths.push(length);
            run = &run[length..];
        }
        Some(lengths)
    }

    /// Adds the first sign, or the operator that it starts, and returns the number of signs taken.
    fn join_signs(&mut self, signs: &[Lexeme<'a>], body: &mut Vec<Lexeme<'a>>) -> usize {
        let is_bracket = |sign: &Lexeme| sign.is_sign("(") || sign.is_sign(")");
        let glued = 1 + signs[1..].iter().take(3).take_while(|sign| sign.kind == Kind::Sign && sign.is_glued).count();
        let stands_apart = |length: usize| !signs[0].is_glued && signs.get(length).is_none_or(|next| !next.is_glued);
        for length in (2..=glued).rev() {
            if self.declared.is_empty() && signs[..length].iter().any(is_bracket) {
                continue;
            }
            let text: String = signs[..length].iter().map(|sign| &*sign.text).collect();
            let span = signs[0].span.to(signs[length - 1].span);
            let is_spaced = stands_apart(length) && !self.is_unspaced;
            let is_one = self.declared.contains(&*text)
                || (is_spaced && !text.contains(['(', ')', '[', ']', '{', '}', ',', ';']))
                || (OPERATORS.contains(&&*text) && (!self.is_unspaced || self.is_one_symbol(&text, span, true)));
            if is_one {
                body.push(Lexeme { text: text.into(), span, ..signs[0].clone() });
                return length;
            }
        }
        body.push(signs[0].clone());
        1
    }

    fn is_one_symbol(&mut self, text: &str, span: Span, is_likely: bool) -> bool {
        if let Some(&answer) = self.answers.get(text) {
            return answer;
        }
        let ways = [
            Way(format!("{} is one symbol.", cited(text)), "Split it"),
            Way(format!("{} is several symbols.", cited(text)), "Keep it whole"),
        ];
        let answer = self.guesses.decide("whole", text, span, is_likely, ways);
        self.answers.insert(text.to_owned(), answer);
        answer
    }
}

/// Adds the parts of a word that have the given lengths.
fn cut<'a>(word: &Lexeme<'a>, lengths: &[usize], body: &mut Vec<Lexeme<'a>>) {
    // A word that was cleaned up is not as long as it was written, and its symbols then share its place.
    let is_verbatim = word.span.range().len() == word.text.len();
    let mut start = 0;
    for length in lengths {
        let end = start + length;
        let text = match &word.text {
            Cow::Borrowed(text) => Cow::Borrowed(&text[start..end]),
            Cow::Owned(text) => Cow::Owned(text[start..end].to_owned()),
        };
        let span = if is_verbatim { Span::new(word.span.start + start, word.span.start + end) } else { word.span };
        body.push(Lexeme { kind: Kind::Word, text, span, is_glued: start > 0 || word.is_glued });
        start = end;
    }
}

/// Whether letters look like a word rather than like `abc`, `aab` or `xyz`.
fn is_pronounceable(word: &str) -> bool {
    let letters = || word.chars().map(|c| c.to_ascii_lowercase());
    word.len() > 2
        && letters().all(|c| c.is_ascii_alphabetic())
        && letters().any(|c| "aeiou".contains(c))
        && letters().skip(1).any(|c| ('g'..='w').contains(&c))
}
