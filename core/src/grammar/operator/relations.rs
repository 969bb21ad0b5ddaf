//! The precedence matrix of an operator grammar, and the cause of each relation.
//!
//! Every two neighbours in a right side are one fact, which fills one cell (≐), part of a row (⋖) or part of a
//! column (⋗). The facts are kept, so a cell's causes are found without storing a list for each cell.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use super::terminal_sets::{Side, TerminalSets};
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{Matrix, Relation};
use crate::symbols::{Nonterminal, RuleId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause {
    pub relation: Relation,
    /// None for the delimiters around the axiom.
    pub rule: Option<RuleId>,
    /// The first and last place concerned in the rule's right side.
    pub places: (usize, usize),
    /// For ⋖ and ⋗, the nonterminal whose set holds the other terminal. For ≐, the one in between.
    pub nonterminal: Option<Nonterminal>,
}

#[derive(Clone, Debug)]
pub struct Precedences {
    pub left: TerminalSets,
    pub right: TerminalSets,
    /// With exact delimiters: # ⋖ 𝓛(S) and 𝓡(S) ⋗ #.
    pub matrix: Matrix,
    equal: IndexVec<Terminal, Vec<(Terminal, Cause)>>,
    yields_by_row: IndexVec<Terminal, Vec<Cause>>,
    takes_by_column: IndexVec<Terminal, Vec<Cause>>,
}

impl Precedences {
    /// None if the grammar is not in operator form.
    pub fn of(grammar: &Grammar) -> Option<Precedences> {
        if !grammar.is_operator_grammar() {
            return None;
        }
        let size = grammar.alphabet.size();
        let mut precedences = Precedences {
            left: TerminalSets::of(grammar, Side::Left),
            right: TerminalSets::of(grammar, Side::Right),
            matrix: Matrix::new(grammar.alphabet.clone()),
            equal: index_vec![Vec::new(); size],
            yields_by_row: index_vec![Vec::new(); size],
            takes_by_column: index_vec![Vec::new(); size],
        };
        precedences.collect_facts(grammar);
        precedences.fill_matrix();
        Some(precedences)
    }

    fn collect_facts(&mut self, grammar: &Grammar) {
        let around_axiom = |relation| Cause { relation, rule: None, places: (0, 0), nonterminal: Some(grammar.axiom) };
        self.yields_by_row[Terminal::DELIMITER].push(around_axiom(Relation::Yields));
        self.equal[Terminal::DELIMITER].push((Terminal::DELIMITER, around_axiom(Relation::Equal)));
        self.takes_by_column[Terminal::DELIMITER].push(around_axiom(Relation::Takes));
        for (id, rule) in grammar.rules.iter_enumerated() {
            for (place, next) in rule.neighbours() {
                let cause = |relation, last, nonterminal| Cause {
                    relation,
                    rule: Some(id),
                    places: (place, last),
                    nonterminal,
                };
                match (rule.rhs[place], rule.rhs[next]) {
                    (Symbol::Terminal(a), Symbol::Terminal(b)) => {
                        self.equal[a].push((b, cause(Relation::Equal, next, None)))
                    }
                    (Symbol::Terminal(a), Symbol::Nonterminal(between)) => {
                        self.yields_by_row[a].push(cause(Relation::Yields, next, Some(between)));
                        let beyond = rule.after(Some(next)).filter_map(|last| Some((rule.rhs[last].terminal()?, last)));
                        self.equal[a].extend(beyond.map(|(b, last)| (b, cause(Relation::Equal, last, Some(between)))));
                    }
                    (Symbol::Nonterminal(before), Symbol::Terminal(b)) => {
                        self.takes_by_column[b].push(cause(Relation::Takes, next, Some(before)));
                    }
                    (Symbol::Nonterminal(_), Symbol::Nonterminal(_)) => {}
                }
            }
        }
    }

    fn fill_matrix(&mut self) {
        let union = |sets: &TerminalSets, causes: &[Cause]| {
            let mut members = FixedBitSet::new();
            causes
                .iter()
                .filter_map(|cause| cause.nonterminal)
                .for_each(|nonterminal| members.union_with(sets.bits(nonterminal)));
            members.into_ones().map(Terminal::new)
        };
        for terminal in self.equal.indices() {
            for &(b, _) in &self.equal[terminal] {
                self.matrix.add(terminal, Relation::Equal, b);
            }
            for b in union(&self.left, &self.yields_by_row[terminal]) {
                self.matrix.add(terminal, Relation::Yields, b);
            }
            for a in union(&self.right, &self.takes_by_column[terminal]) {
                self.matrix.add(a, Relation::Takes, terminal);
            }
        }
    }

    /// Every cause of every relation from `a` to `b`, in the order ⋖ ≐ ⋗.
    pub fn causes(&self, a: Terminal, b: Terminal) -> impl Iterator<Item = Cause> {
        let holds = |sets: &TerminalSets, cause: &Cause, member| {
            cause.nonterminal.is_some_and(|owner| sets.contains(owner, member))
        };
        let yields = self.yields_by_row[a].iter().filter(move |cause| holds(&self.left, cause, b));
        let equal = self.equal[a].iter().filter(move |(other, _)| *other == b).map(|(_, cause)| cause);
        let takes = self.takes_by_column[b].iter().filter(move |cause| holds(&self.right, cause, a));
        yields.chain(equal).chain(takes).copied()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::notation::matrix::print_grid;
    use crate::testing::{self, naive, random};

    fn precedences(text: &str) -> Precedences {
        Precedences::of(&testing::grammar(text)).unwrap()
    }

    #[test]
    fn matrix_and_sets_of_gae_1() {
        let grammar = testing::grammar(testing::GAE_1);
        let precedences = Precedences::of(&grammar).unwrap();
        insta::assert_snapshot!(print_grid(&precedences.matrix), @r"
           +  *  e  #
        +  >  <  <  >
        *  >  >  <  >
        e  >  >  .  >
        #  <  <  <  =
        ");
        for (name, expected) in [("E", "+*e"), ("T", "*e"), ("F", "e")] {
            for sets in [&precedences.left, &precedences.right] {
                let members = sets.members(grammar.nonterminals.find(name).unwrap());
                assert_eq!(members.map(|member| grammar.alphabet.name(member)).collect::<String>(), expected);
            }
        }
    }

    #[test]
    fn matrix_of_gae_p_in_both_conventions() {
        let matrix = precedences(testing::GAE_P).matrix;
        insta::assert_snapshot!(print_grid(&matrix), @r"
           +  *  e  (  )  #
        +  >  <  <  <  >  >
        *  >  >  <  <  >  >
        e  >  >  .  .  >  >
        (  <  <  <  <  =  .
        )  >  >  .  .  >  >
        #  <  <  <  <  .  =
        ");
        insta::assert_snapshot!(print_grid(&matrix.with_blanket_delimiters()), @r"
           +  *  e  (  )  #
        +  >  <  <  <  >  >
        *  >  >  <  <  >  >
        e  >  >  .  .  >  >
        (  <  <  <  <  =  >
        )  >  >  .  .  >  >
        #  <  <  <  <  <  =
        ");
    }

    #[test]
    fn every_conflict_of_the_ambiguous_grammar_is_found() {
        assert_eq!(precedences("S -> S * S | S + S | e").matrix.conflicts().count(), 4);
    }

    #[test]
    fn repetition_has_the_matrix_of_its_unrolling() {
        let repeated = precedences("S -> [ ( A , | b )+ A ]\nA -> x");
        let unrolled = precedences("S -> [ A , b b A , A , A ] | [ b A ]\nA -> x");
        let name = |matrix: &Matrix, a| matrix.alphabet().name(a).to_owned();
        let cells = |matrix: &Matrix| -> std::collections::BTreeSet<_> {
            matrix.pairs().map(|(a, b)| (name(matrix, a), name(matrix, b), matrix.cell(a, b).ascii())).collect()
        };
        assert_eq!(cells(&repeated.matrix), cells(&unrolled.matrix));
    }

    proptest! {
        #![proptest_config(testing::cases(200))]

        #[test]
        fn matrix_and_causes_follow_the_definition(grammar in random::operator_grammar()) {
            let precedences = Precedences::of(&grammar).unwrap();
            prop_assert_eq!(&precedences.matrix, &naive::matrix(&grammar));
            for (a, b) in precedences.matrix.pairs() {
                let mut caused: Vec<_> = precedences.causes(a, b).map(|cause| cause.relation).collect();
                caused.dedup();
                prop_assert_eq!(caused, precedences.matrix.cell(a, b).iter().collect::<Vec<_>>());
            }
            for nonterminal in grammar.nonterminals.indices() {
                for letter in grammar.alphabet.letters() {
                    let derivation = precedences.left.derivation(&grammar, nonterminal, letter);
                    prop_assert_eq!(!derivation.is_empty(), precedences.left.contains(nonterminal, letter));
                }
            }
        }
    }
}
