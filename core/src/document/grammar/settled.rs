//! What a grammar's precedence declarations do to its language.

use std::rc::Rc;

use super::GrammarDocument;
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result};
use crate::document::language::Language;
use crate::grammar::enumeration::{self, Search};
use crate::grammar::forms::{cleaning, sharing};
use crate::grammar::operator::obeying::Refinement;
use crate::grammar::operator::{collision, obeying};
use crate::grammar::sentences::Shortest;
use crate::grammar::{Grammar, Symbol};
use crate::notation::tokens::cited;
use crate::notation::word;
use crate::precedence::Relation;
use crate::starter;
use crate::symbols::{Names, OrderedMap, Terminal};

/// Lost sentences are looked for whenever the text is read, so this is a few milliseconds' worth.
const LOSS_STEPS: u64 = 300_000;
const CELLS_PROBED: usize = 40;

struct Equivalent(Rc<Grammar>);

impl GrammarDocument {
    /// The trees that count: all the grammar's, or those that obey the settled matrix.
    pub fn refinement(&self, budget: &Budget) -> Result<Rc<Refinement>> {
        self.memo.get(budget, || {
            match self.precedences.as_ref().zip(self.matrix()).filter(|_| !self.settled.is_empty()) {
                Some((precedences, matrix)) => obeying::obeying(self.grammar(), precedences, matrix, budget),
                None => Ok(Refinement::whole(self.grammar())),
            }
        })
    }

    /// A grammar of the settled language that needs no declarations.
    pub(super) fn equivalent(&self, budget: &Budget) -> Result<Rc<Grammar>> {
        starter::leave_out();
        let found = self.memo.get(budget, || {
            // Copying a repetition turns its ≐ into ⋖, which may conflict.
            if self.has_conflict_free_matrix() && self.grammar().rules.iter().any(|rule| rule.repetition.is_some()) {
                return Ok(Equivalent(Rc::new(self.to_fischer_grammar(budget)?)));
            }
            let copies = cleaning::without_useless_rules(&self.refinement(budget)?.grammar, budget)?;
            let grammar = cleaning::without_useless_rules(&sharing::shared(&copies, budget)?, budget)?;
            Ok(Equivalent(Rc::new(renumbered(grammar))))
        });
        Ok(Rc::clone(&found?.0))
    }

    /// A sentence of the rules that has no tree obeying the settled matrix.
    pub(super) fn search_loss(&self) -> Search {
        let budget = Budget::for_extra(LOSS_STEPS);
        // Every run starts with a few passes over the grammar.
        let setup = self.grammar().rules.len().max(self.grammar().size() / 4);
        let is_lost = |budget: &Budget, word: &[Terminal]| {
            budget.spend(setup + 4 * word.len())?;
            Ok(!self.accepts(word, budget)?)
        };
        match enumeration::shortest_such_that(self.grammar(), &budget, |word| is_lost(&budget, word)) {
            Search::NoneShorterThan(length) => {
                // In a large grammar, the sentences that need a relation which was dropped are far from the shortest.
                let budget = Budget::for_extra(LOSS_STEPS);
                let lost = self
                    .sentences_with_dropped_relations(&budget)
                    .into_iter()
                    .find(|word| is_lost(&budget, word) == Ok(true));
                lost.map_or(Search::NoneShorterThan(length), Search::Found)
            }
            outcome => outcome,
        }
    }

    fn sentences_with_dropped_relations(&self, budget: &Budget) -> Vec<Vec<Terminal>> {
        let size = self.grammar().size();
        let Some(unrolled) = budget
            .spend(4 * size)
            .ok()
            .and_then(|()| collision::Unrolled::of(self.grammar(), self.precedences.as_ref()?))
        else {
            return Vec::new();
        };
        let shortest = Shortest::of(&unrolled.grammar);
        let cells = self.settled.iter().flat_map(|&(a, b)| Relation::ALL.map(|relation| (a, relation, b)));
        let dropped =
            cells.filter(|&(a, relation, b)| self.matrix().is_some_and(|matrix| !matrix.cell(a, b).contains(relation)));
        let derivations = dropped
            .take(CELLS_PROBED)
            .take_while(|_| budget.spend(size).is_ok())
            .filter_map(|(a, relation, b)| unrolled.derivation(a, relation, b));
        let sentence = |derivation: collision::Derivation| {
            let (left, right) = shortest.context(derivation.start)?;
            let form: Vec<Symbol> = derivation.forms.last()?.iter().map(|placed| placed.symbol).collect();
            shortest.word(&[left, form, right].concat())
        };
        derivations.filter_map(sentence).collect()
    }

    pub(super) fn loss_warning(&self) -> Option<Diagnostic> {
        let Some(Search::Found(lost)) = &self.loss else { return None };
        let lost = cited(&word::print(self.alphabet(), lost));
        let message = format!(
            "The declarations lose sentences: the rules derive {lost}, but none of its trees obeys the settled matrix."
        );
        Some(Diagnostic::warning(self.reading.first_level, message))
    }
}

/// Copies are called `E_0`, `E_7`, …; those that remain become `E`, `E1`, `E2`.
fn renumbered(grammar: Grammar) -> Grammar {
    let (mut nonterminals, mut copies) = (Names::default(), OrderedMap::default());
    for nonterminal in grammar.nonterminals.indices() {
        let name = grammar.nonterminals.name(nonterminal);
        let original = name.rsplit_once('_').map_or(name, |(original, _)| original);
        let earlier: &mut usize = copies.entry(original).or_default();
        nonterminals.fresh(&if *earlier == 0 { original.to_owned() } else { format!("{original}{earlier}") });
        *earlier += 1;
    }
    Grammar { nonterminals, ..grammar }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::Document;
    use crate::grammar::parsing::forest;
    use crate::grammar::tree::SyntaxTree;
    use crate::precedence::Matrix;
    use crate::testing::{self, naive, random};

    const CALCULATOR: &str = "%left + -\n%left * /\n%right ^\nE -> E + E | E - E | E * E | E / E | E ^ E | ( E ) | n";

    fn warnings(text: &str) -> Vec<String> {
        let document = Document::read(&format!("%grammar\n{text}")).unwrap();
        document.diagnostics().iter().map(|diagnostic| diagnostic.message.clone()).collect()
    }

    #[test]
    fn the_calculator_becomes_the_textbook_grammar() {
        let document = Document::read(&format!("%grammar\n{CALCULATOR}")).unwrap();
        insta::assert_snapshot!(document.convert("conflict-free", &Budget::default()).unwrap(), @r"
        %grammar
        E -> E + E1 | E - E1 | E1
        E1 -> E1 * E2 | E1 / E2 | E2
        E2 -> E3 ^ E2 | E3
        E3 -> ( E ) | n
        ");
        assert_eq!(warnings(CALCULATOR), [""; 0]);
    }

    #[test]
    fn lost_sentences_get_a_warning_with_an_example() {
        assert!(warnings("%nonassoc <\nE -> E < E | n")[0].contains("derive `n<n<n`"));
        assert!(warnings("%left -\n%left *\nE -> E - E | E * E | - E | n")[0].contains("derive `--n`"));
        assert_eq!(warnings("%right then else\nS -> if c then S | if c then S else S | x"), [""; 0]);
    }

    /// Checks each node's handle against the terminals around it.
    fn obeys(tree: &SyntaxTree, word: &[Terminal], matrix: &Matrix) -> bool {
        let delimited = [&[Terminal::DELIMITER], word, &[Terminal::DELIMITER]].concat();
        tree.nodes.iter().all(|node| {
            let spine: Vec<Terminal> =
                node.children.iter().filter_map(|&child| tree.nodes[child].symbol.terminal()).collect();
            let (Some(&first), Some(&last)) = (spine.first(), spine.last()) else { return true };
            matrix.cell(delimited[node.start - 1], first).contains(Relation::Yields)
                && spine.windows(2).all(|pair| matrix.cell(pair[0], pair[1]).contains(Relation::Equal))
                && matrix.cell(last, delimited[node.end]).contains(Relation::Takes)
        })
    }

    fn assert_settled_language(text: &str, length: usize) {
        let (document, budget) = (Document::read(text).unwrap(), Budget::default());
        let source = document.expect::<GrammarDocument>().unwrap();
        let (grammar, matrix) = (source.grammar(), source.matrix().unwrap());
        let mut expected = BTreeSet::new();
        for word in naive::language(grammar, length) {
            // Cycles of renamings would hide the other shapes behind endless copies of the first.
            let direct = cleaning::without_renaming_rules(grammar, &budget).unwrap();
            let trees = forest::trees(&direct, &word, 3000, &budget).unwrap();
            if trees.iter().any(|tree| obeys(tree, &word, matrix)) {
                expected.insert(word);
            } else if !source.settled.is_empty() {
                assert!(matches!(&source.loss, Some(Search::Found(lost)) if lost.len() <= word.len()), "{text}");
            }
        }
        let equivalent = source.to_grammar(&budget).unwrap();
        assert_eq!(naive::language(&equivalent, length), expected, "{text}");
        let opa = source.to_opa(&budget).ok();
        for word in testing::words(&grammar.alphabet, length) {
            assert_eq!(source.accepts(&word, &budget).unwrap(), expected.contains(&word), "{text}");
            assert!(opa.iter().all(|opa| naive::run_opa(opa, &word).0 == expected.contains(&word)), "{text}");
        }
        if grammar.rules.iter().all(|rule| rule.repetition.is_none()) {
            let own = naive::matrix(&equivalent);
            assert!(
                own.pairs().all(|(a, b)| own.cell(a, b).iter().all(|relation| matrix.cell(a, b).contains(relation))),
                "{text}"
            );
        }
    }

    #[test]
    fn repetitions_obey_the_settled_matrix_too() {
        for levels in ["%left +", "%nonassoc +", "%right +\n%left *"] {
            assert_settled_language(&format!("%grammar\n{levels}\nE -> E ( + E )+ | E * E | n"), 5);
        }
    }

    proptest! {
        #![proptest_config(testing::cases(60))]

        #[test]
        fn the_language_is_the_words_with_an_obeying_tree(
            grammar in random::operator_grammar().prop_filter("no conflict", |grammar| naive::matrix(grammar).conflicts().next().is_some()),
            levels in "(%(left|right|nonassoc) b\n)?%(left|right|nonassoc) a(\n%left)? c\n",
        ) {
            assert_settled_language(&(crate::notation::grammar::print(&grammar, &Default::default()) + &levels), 4);
        }
    }
}
