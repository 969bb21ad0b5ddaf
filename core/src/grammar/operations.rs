//! The closure operations of context-free languages, each of linear size. Letters go by name.

use super::{Grammar, Rule, Symbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Alphabet, Names, Nonterminal, Terminal};

/// The grammars side by side, under a new axiom whose right sides are made from its own symbol and their axioms.
fn under_new_axiom(parts: &[&Grammar], sides: impl Fn(Symbol, &[Symbol]) -> Vec<Vec<Symbol>>) -> Grammar {
    let (mut alphabet, mut nonterminals) = (Alphabet::default(), Names::default());
    let (mut rules, mut axioms) = (Vec::new(), Vec::new());
    for part in parts.iter().map(|part| part.without_repetition()) {
        alphabet = alphabet.merged(&part.alphabet);
        let new: Vec<Nonterminal> =
            part.nonterminals.indices().map(|old| nonterminals.fresh(part.nonterminals.name(old))).collect();
        let letters = part.alphabet.indices_in(&alphabet);
        let renamed = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(letter) => Symbol::Terminal(letters[letter]),
            Symbol::Nonterminal(old) => Symbol::Nonterminal(new[old.index()]),
        };
        rules.extend(
            part.rules.iter().map(|rule| Rule::new(new[rule.lhs.index()], rule.rhs.iter().map(renamed).collect())),
        );
        axioms.push(Symbol::Nonterminal(new[part.axiom.index()]));
    }
    let axiom = nonterminals.fresh("S");
    let own = sides(Symbol::Nonterminal(axiom), &axioms).into_iter().map(|rhs| Rule::new(axiom, rhs));
    Grammar { alphabet, nonterminals, rules: own.chain(rules).collect(), axiom }
}

impl Grammar {
    pub fn union(&self, other: &Grammar) -> Grammar {
        under_new_axiom(&[self, other], |_, axioms| vec![vec![axioms[0]], vec![axioms[1]]])
    }

    pub fn concatenation(&self, other: &Grammar) -> Grammar {
        under_new_axiom(&[self, other], |_, axioms| vec![axioms.to_vec()])
    }

    pub fn star(&self) -> Grammar {
        under_new_axiom(&[self], |own, axioms| vec![vec![own, axioms[0]], Vec::new()])
    }

    pub fn reversal(&self) -> Grammar {
        let mut grammar = self.without_repetition().into_owned();
        grammar.rules.iter_mut().for_each(|rule| rule.rhs.reverse());
        grammar
    }

    /// Each letter replaced by its image, a word over `alphabet`. `images` is indexed by terminal.
    pub fn image(&self, alphabet: &Alphabet, images: &[Vec<Terminal>], budget: &Budget) -> Result<Grammar> {
        budget.stage("applying the homomorphism");
        let mut grammar = Grammar { alphabet: alphabet.clone(), ..self.without_repetition().into_owned() };
        for rule in &mut grammar.rules {
            for symbol in std::mem::take(&mut rule.rhs) {
                let Symbol::Terminal(letter) = symbol else {
                    rule.rhs.push(symbol);
                    continue;
                };
                budget.allocate(16 * images[letter.index()].len())?;
                rule.rhs.extend(images[letter.index()].iter().copied().map(Symbol::Terminal));
            }
        }
        Ok(grammar)
    }
}
