//! Letters that a grammar cannot tell apart, such as the ten digits.
//!
//! Two letters are alike if, wherever a rule has one, another rule has the other in its place. Putting one for the other
//! anywhere in a word then keeps it in the language, or out of it. Linear in the grammar.

use index_vec::{IndexVec, index_vec};

use super::{Grammar, Symbol};
use crate::symbols::{OrderedSet, Terminal};

impl Grammar {
    /// A number for each letter, which is the same for letters that are alike, and 0 for those that no rule has. For a
    /// grammar without repetition.
    pub fn letter_classes(&self) -> IndexVec<Terminal, usize> {
        // Each start and each end of a right side gets a number, so a place is a pair of numbers.
        let (mut starts, mut ends) = (OrderedSet::default(), OrderedSet::default());
        let mut places = index_vec![Vec::new(); self.alphabet.size()];
        for rule in &self.rules {
            let mut after = vec![None; rule.rhs.len() + 1];
            for (index, &symbol) in rule.rhs.iter().enumerate().rev() {
                after[index] = Some(ends.insert_full((symbol, after[index + 1])).0);
            }
            let mut before = starts.insert_full((None, Symbol::Nonterminal(rule.lhs))).0;
            for (index, &symbol) in rule.rhs.iter().enumerate() {
                if let Symbol::Terminal(letter) = symbol {
                    places[letter].push((before, after[index + 1]));
                }
                before = starts.insert_full((Some(before), symbol)).0;
            }
        }
        let mut classes = OrderedSet::from_iter([Vec::new()]);
        let class = |mut own: Vec<_>| {
            own.sort_unstable();
            own.dedup();
            classes.insert_full(own).0
        };
        IndexVec::<Terminal, _>::into_iter(places).map(class).collect()
    }

    /// Without the rules that have any other letter than the `kept` ones.
    pub fn restricted_to(&self, kept: impl Fn(Terminal) -> bool) -> Grammar {
        let mut grammar = self.clone();
        grammar.rules.retain(|rule| rule.rhs.iter().filter_map(|symbol| symbol.terminal()).all(&kept));
        grammar
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::{self, naive};

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn one_letter_can_stand_for_another_of_its_class(
            rules in "S -> [abA] \\| [abS] [Ac]\nA -> [abc] \\| [abc]( \\| [abS] A){0,2}( \\| [ab] [ab]){0,4}",
        ) {
            let grammar = testing::grammar(&format!("%grammar\n{rules}"));
            let (classes, language) = (grammar.letter_classes(), naive::language(&grammar, 4));
            for (word, place) in language.iter().flat_map(|word| (0..word.len()).map(move |place| (word, place))) {
                for other in grammar.alphabet.letters().filter(|&other| classes[other] == classes[word[place]]) {
                    prop_assert!(language.contains(&[&word[..place], &[other], &word[place + 1..]].concat()));
                }
            }
        }
    }

    #[test]
    fn digits_are_alike_unless_a_rule_singles_one_out() {
        let grammar = testing::grammar("%grammar\nN -> 0 | P | N D\nP -> 1 | 2\nD -> 0 | 1 | 2");
        assert_eq!(grammar.letter_classes().raw, [0, 1, 2, 2]);
    }
}
