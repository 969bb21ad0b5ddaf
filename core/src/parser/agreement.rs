//! `%agree`: a pass over the tree that compares the texts of two tokens of one node, such as XML's tags.
//!
//! No context-free grammar can say this. Each block checks the nodes that lie within it; the few that cross a cut
//! are checked after the join.

use super::Parser;
use super::fault::{Fault, Problem};
use super::lexer::Lexed;
use super::lexicon::Lexicon;
use super::tables::Letter;
use super::text::Source;
use super::token::Slot;
use super::tree::{At, Tree};
use crate::precedence::Relation;
use crate::symbols::Alphabet;

#[derive(Hash)]
pub struct Rule {
    opening: Letter,
    closing: Letter,
    ignored: Vec<u8>,
}

impl Rule {
    pub fn all(lexicon: &Lexicon, alphabet: &Alphabet) -> Vec<Rule> {
        let rules = lexicon.agreements.iter().filter_map(|agreement| {
            let (opening, closing) = (agreement.opening.find(alphabet)?, agreement.closing.find(alphabet)?);
            Some(Rule { opening: opening.into(), closing: closing.into(), ignored: agreement.ignored.clone().into() })
        });
        rules.collect()
    }

    fn holds(&self, opening: &[u8], closing: &[u8]) -> bool {
        self.trim(opening) == self.trim(closing)
    }

    fn trim<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        let counts = |byte: &u8| !self.ignored.contains(byte);
        let start = text.iter().position(counts).unwrap_or(text.len());
        &text[start..text.iter().rposition(counts).map_or(start, |last| last + 1)]
    }

    /// Whether the search backwards from a closing token ends at this letter.
    fn stops_at(&self, letter: Letter) -> bool {
        letter == self.opening || letter == self.closing
    }
}

/// The closing tokens of a block that it could not find in agreement, in order.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    doubtful: Vec<Slot>,
}

impl Pairs {
    /// `text` starts with the block.
    pub fn check(lexed: &Lexed, text: &[u8], parser: &Parser) -> Pairs {
        let tokens = &lexed.tokens;
        let is_settled = |rule: &Rule, closing: usize| {
            let mut token = &tokens[closing];
            while token.port().is_none() {
                let before = tokens.get(usize::from(token.left));
                let is_sibling =
                    |before: Letter| parser.tables.relation(before, token.letter()) == Some(Relation::Equal);
                let Some(before) = before.filter(|before| is_sibling(before.letter())) else { return true };
                if rule.stops_at(before.letter()) {
                    let [opening, closing] = [token.left, closing as Slot].map(|slot| &text[lexed.span(slot).range()]);
                    return before.letter() != rule.opening || rule.holds(opening, closing);
                }
                token = before;
            }
            false
        };
        let mut doubtful = Vec::new();
        for rule in &parser.agreements {
            let closing = (0..tokens.len()).filter(|&index| tokens[index].letter() == rule.closing);
            doubtful.extend(closing.filter(|&index| !is_settled(rule, index)).map(|index| index as Slot));
        }
        doubtful.sort_unstable();
        Pairs { doubtful }
    }
}

/// The first closing token that differs from its opening one.
pub fn first_disagreement(parser: &Parser, tree: &Tree, text: &dyn Source) -> Option<Fault> {
    parser.agreements.first()?;
    let doubtful = tree
        .parsed_blocks()
        .enumerate()
        .flat_map(|(index, block)| block.pairs.doubtful.iter().map(move |&slot| At { block: index as u32, slot }));
    doubtful.flat_map(|closing| parser.agreements.iter().map(move |rule| (closing, rule))).find_map(
        |(closing, rule)| {
            let mut earlier = tree
                .spine_backwards(&parser.tables, closing)
                .skip(1)
                .take_while(|_| tree.letter(closing) == rule.closing);
            let opening =
                earlier.find(|&at| rule.stops_at(tree.letter(at))).filter(|&at| tree.letter(at) == rule.opening)?;
            let [opening, closing] = [opening, closing].map(|at| tree.span(at));
            let holds = rule.holds(&text.slice(opening.range()), &text.slice(closing.range()));
            (!holds).then_some(Fault { span: closing, problem: Problem::Disagreement(opening) })
        },
    )
}
