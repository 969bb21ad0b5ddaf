//! The terminal sets as a course computes them: round 1 takes the terminals at the edge of each rule, and each later
//! round passes on what the one before has added.

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use super::terminal_sets::{Side, outermost};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Symbol};
use crate::symbols::{Nonterminal, Terminal};

pub struct Rounds {
    /// Each member with the round that adds it, in that order.
    pub members: IndexVec<Nonterminal, Vec<(Terminal, u32)>>,
    /// The last round that adds anything.
    pub last: u32,
}

impl Rounds {
    pub fn of(grammar: &Grammar, side: Side, budget: &Budget) -> Result<Rounds> {
        budget.stage("computing the sets round by round");
        let (mut heirs, mut offered) = (grammar.per_nonterminal(Vec::new()), Vec::new());
        for rule in &grammar.rules {
            for symbol in outermost(rule, side) {
                match symbol {
                    Symbol::Terminal(terminal) => offered.push((rule.lhs, terminal)),
                    Symbol::Nonterminal(source) if heirs[source].last() != Some(&rule.lhs) => {
                        heirs[source].push(rule.lhs)
                    }
                    Symbol::Nonterminal(_) => {}
                }
            }
        }
        let mut sets = grammar.per_nonterminal(FixedBitSet::with_capacity(grammar.alphabet.size()));
        let mut rounds = Rounds { members: grammar.per_nonterminal(Vec::new()), last: 0 };
        offered.retain(|&(owner, member)| !sets[owner].put(member.index()));
        while !offered.is_empty() {
            rounds.last += 1;
            for (owner, member) in std::mem::take(&mut offered) {
                budget.spend(1 + heirs[owner].len() / 4)?;
                budget.allocate(24)?;
                rounds.members[owner].push((member, rounds.last));
                offered.extend(
                    heirs[owner].iter().filter(|&&heir| !sets[heir].put(member.index())).map(|&heir| (heir, member)),
                );
            }
        }
        Ok(rounds)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::operator::terminal_sets::TerminalSets;
    use crate::testing::{self, random};

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn a_member_arrives_in_the_round_of_its_shortest_derivation(grammar in random::operator_grammar()) {
            for side in [Side::Left, Side::Right] {
                let (sets, rounds) = (TerminalSets::of(&grammar, side), Rounds::of(&grammar, side, &Budget::default()).unwrap());
                for (owner, mut members) in rounds.members.into_iter_enumerated() {
                    members.sort();
                    let expected = sets.members(owner).map(|member| (member, sets.derivation(&grammar, owner, member).len() as u32));
                    prop_assert_eq!(members, expected.collect::<Vec<_>>());
                }
            }
        }
    }
}
