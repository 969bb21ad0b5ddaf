//! `%choose` and `%insert`. The token before is seen as it was chosen, and the one after as it was matched, so a
//! chunk needs to know one token on either side.

use fixedbitset::FixedBitSet;

use crate::parser::lexicon::{Condition, Lexicon, Verb};
use crate::parser::tables::Letter;
use crate::symbols::Alphabet;

#[derive(Clone, Hash)]
struct Rule {
    result: Letter,
    after: FixedBitSet,
    before: FixedBitSet,
}

#[derive(Hash)]
pub struct Neighbours {
    /// By the letter that was matched.
    choices: Vec<Vec<Rule>>,
    insertions: Vec<Rule>,
    pub looks_ahead: bool,
}

fn first_that_applies(rules: &[Rule], previous: Letter, next: Letter) -> Option<Letter> {
    let applies = |rule: &&Rule| rule.after.contains(previous.index()) && rule.before.contains(next.index());
    rules.iter().find(applies).map(|rule| rule.result)
}

impl Neighbours {
    /// None if the grammar declares neither.
    pub fn of(lexicon: &Lexicon, alphabet: &Alphabet) -> Option<Neighbours> {
        lexicon.made().next()?;
        let mut neighbours =
            Neighbours { choices: vec![Vec::new(); alphabet.size()], insertions: Vec::new(), looks_ahead: false };
        for rule in &lexicon.neighbours {
            let (rules, result) = match &rule.verb {
                Verb::Only(_) => continue,
                Verb::Insert(inserted) => (&mut neighbours.insertions, inserted),
                Verb::Choose { chosen, matched } => {
                    let Some(matched) = matched.find(alphabet) else { continue };
                    neighbours.looks_ahead |= rule.before != Condition::ANY;
                    (&mut neighbours.choices[matched.index()], chosen)
                }
            };
            rules.extend(result.find(alphabet).map(|result| Rule {
                result: result.into(),
                after: rule.after.members(alphabet),
                before: rule.before.members(alphabet),
            }));
        }
        Some(neighbours)
    }

    /// Every letter that is chosen or inserted.
    pub fn results(&self) -> impl Iterator<Item = Letter> {
        self.choices.iter().flatten().chain(&self.insertions).map(|rule| rule.result)
    }

    pub fn choose(&self, previous: Letter, matched: Letter, next: Letter) -> Letter {
        first_that_applies(&self.choices[matched.index()], previous, next).unwrap_or(matched)
    }

    /// What must be matched for `letter` to be chosen; the delimiter if it is inserted.
    pub fn source(&self, letter: Letter) -> Option<Letter> {
        let makes = |rules: &Vec<Rule>| rules.iter().any(|rule| rule.result == letter);
        let matched = self.choices.iter().position(makes).map(|matched| Letter(matched as u16));
        matched.or(makes(&self.insertions).then_some(Letter::DELIMITER))
    }

    pub fn between(&self, previous: Letter, next: Letter) -> Option<Letter> {
        first_that_applies(&self.insertions, previous, next)
    }
}
