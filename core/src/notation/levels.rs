//! Writes precedence declarations into a text, and leaves the rest of it as it is.

use super::draft::Reading;
use super::foreign::yacc;
use super::tokens::{self, quote, quote_if_needed};
use crate::grammar::{Fixities, Fixity};
use crate::precedence::levels::{Associativity, Level, rank_of};
use crate::symbols::{Alphabet, Terminal};

/// As in most programming languages, weakest first.
const USUAL: &[(&str, Associativity)] = &[
    ("then else", Associativity::Right),
    (":= += -= *= /= -> => → ⇒", Associativity::Right),
    ("|| or ∨", Associativity::Left),
    ("&& and ∧", Associativity::Left),
    ("not ¬", Associativity::Right),
    ("= == != <> ≠ < > <= >= ≤ ≥", Associativity::Left),
    ("+ - plus minus", Associativity::Left),
    ("* / % × ÷ · mod div times divide", Associativity::Left),
    ("! ~ neg uminus", Associativity::Right),
    ("^ ** ↑", Associativity::Right),
    ("", Associativity::Left),
];
/// The level of the signs in [`PREFIX_SIGNS`], where they only ever stand before an operand.
const PREFIX_RANK: usize = USUAL.len() - 3;
const PREFIX_SIGNS: [&str; 8] = ["+", "-", "−", "*", "&", "++", "--", "minus"];
/// The level of whatever only stands after an operand.
const POSTFIX_RANK: usize = USUAL.len() - 1;

#[derive(Clone, Copy)]
pub enum Wish {
    /// The first binds tighter than the second.
    Tighter(Terminal, Terminal),
    SameLevel(Terminal, Terminal, Associativity),
}

pub struct Levels<'a> {
    alphabet: &'a Alphabet,
    fixities: Fixities,
    levels: Vec<Level<Terminal>>,
}

impl<'a> Levels<'a> {
    pub fn of(reading: &'a Reading) -> Levels<'a> {
        Levels {
            alphabet: &reading.grammar.alphabet,
            fixities: Fixities::of(&reading.grammar),
            levels: reading.declarations.levels.clone(),
        }
    }

    pub fn granting(mut self, wish: Wish) -> Levels<'a> {
        match wish {
            Wish::Tighter(strong, weak) => {
                let weak_rank = self.declare(weak, 0, rank_of(&self.levels, strong).unwrap_or(self.levels.len()));
                if rank_of(&self.levels, strong).is_none_or(|rank| rank <= weak_rank) {
                    self.remove(strong);
                    self.declare(strong, weak_rank + 1, self.levels.len());
                }
            }
            Wish::SameLevel(one, other, associativity) => {
                let (kept, moved) = if rank_of(&self.levels, one).is_some() { (one, other) } else { (other, one) };
                let rank = self.declare(kept, 0, self.levels.len());
                if !self.levels[rank].operators.contains(&moved) {
                    self.remove(moved);
                    self.levels[rank].operators.push(moved);
                }
                self.levels[rank].associativity = associativity;
            }
        }
        self
    }

    /// None unless all the operators are well known.
    pub fn with_usual(mut self, operators: impl Iterator<Item = Terminal>) -> Option<Levels<'a>> {
        for operator in operators {
            rank_of(&self.levels, operator).or(self.usual_rank(operator))?;
            self.declare(operator, 0, self.levels.len());
        }
        Some(self)
    }

    fn usual_rank(&self, operator: Terminal) -> Option<usize> {
        let name = match self.alphabet.name(operator) {
            "=" if self.alphabet.find("==").is_some() => ":=",
            name => name,
        };
        match self.fixities.only(operator) {
            Some(Fixity::Prefix) if PREFIX_SIGNS.contains(&name) => Some(PREFIX_RANK),
            Some(Fixity::Postfix) => Some(POSTFIX_RANK),
            _ => USUAL
                .iter()
                .position(|(names, _)| names.split_whitespace().any(|usual| usual.eq_ignore_ascii_case(name))),
        }
    }

    /// Its level may be left empty.
    fn remove(&mut self, operator: Terminal) {
        self.levels.iter_mut().for_each(|level| level.operators.retain(|&other| other != operator));
    }

    /// The rank of an operator. One that has none gets its usual place among the levels `least..most`.
    fn declare(&mut self, operator: Terminal, least: usize, most: usize) -> usize {
        if let Some(rank) = rank_of(&self.levels, operator) {
            return rank;
        }
        let own = self.usual_rank(operator);
        let usual = |rank: usize| self.usual_rank(*self.levels[rank].operators.first()?);
        if let Some(rank) = (least..most).find(|&rank| own.is_some() && usual(rank) == own) {
            self.levels[rank].operators.push(operator);
            return rank;
        }
        let rank = (least..most).find(|&rank| own.is_some() && usual(rank) > own).unwrap_or(most);
        let associativity = own.map_or(Associativity::Left, |own| USUAL[own].1);
        self.levels.insert(rank, Level { associativity, operators: vec![operator] });
        rank
    }

    /// `text`, which was read as `reading`, with these levels in place of its own. A line that still holds is kept.
    pub fn written_into(&self, text: &str, reading: &Reading) -> String {
        let is_exact =
            tokens::lines(text).next().and_then(|mut line| line.directive()).is_some_and(|first| first.is("%grammar"));
        let is_yacc = !is_exact && yacc::is_yacc(text);
        let (mut old, mut rest, mut place) = (Vec::new(), String::new(), None);
        let first_rule = reading.definitions.iter().map(|span| span.start).min().unwrap_or(0);
        let (mut offset, mut fallback, mut has_mark) = (0, 0, false);
        for line in text.split_inclusive('\n') {
            if let Some(level) = self.level_of(line) {
                old.push((level, line.trim_end()));
                place = place.or(Some(rest.len()));
            } else {
                let is_mark = line.trim_start().starts_with("%%");
                if is_yacc && offset <= first_rule && (is_mark || !has_mark) {
                    (fallback, has_mark) = (rest.len(), is_mark);
                }
                rest += line;
                if is_exact && fallback == 0 && line.trim_start_matches('\u{feff}').trim_start().starts_with("%grammar")
                {
                    fallback = rest.len();
                }
            }
            offset += line.len();
        }
        let spell = |&operator: &Terminal| match self.alphabet.name(operator) {
            name if is_yacc && !name.starts_with(|c: char| c.is_alphabetic() || c == '_') => quote(name),
            name => quote_if_needed(name).into_owned(),
        };
        let line = |level: &Level<Terminal>| match old.iter().find(|(same, _)| same == level) {
            Some((_, line)) => format!("{line}\n"),
            None => format!(
                "{} {}\n",
                level.associativity.directive(),
                level.operators.iter().map(spell).collect::<Vec<_>>().join(" ")
            ),
        };
        let lines: String = self.levels.iter().filter(|level| !level.operators.is_empty()).map(line).collect();
        rest.insert_str(place.unwrap_or(fallback), &lines);
        rest
    }

    /// What a line declares, if that concerns any terminal.
    fn level_of(&self, line: &str) -> Option<Level<Terminal>> {
        let mut line = tokens::lines(line).next()?;
        let directive = line.directive()?;
        let is_named = |associativity: &Associativity| directive.is(associativity.directive());
        let associativity = Associativity::ALL
            .into_iter()
            .find(is_named)
            .or(directive.is("%precedence").then_some(Associativity::None))?;
        let operators: Vec<Terminal> = line.flatten().filter_map(|token| self.alphabet.find(&token.text)).collect();
        (!operators.is_empty()).then_some(Level { associativity, operators })
    }
}
