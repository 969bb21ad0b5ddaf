use proptest::prelude::*;

use crate::automata::{fsa, pda, vpa};
use crate::testing::{self, naive, random};
use crate::{Budget, Document, Error, Machine, MoveKind, Trace, notation};

fn trace(document: &Document, machine: Machine, word: &str) -> Trace {
    document.trace_on(machine, &document.word(word).unwrap(), &Budget::default()).unwrap()
}

#[test]
fn a_finite_automaton_has_its_own_run() {
    let document = Document::read("%fsa\n%initial q0\n%final q2\nq0 a -> q1\nq1 ε -> q2").unwrap();
    let run = document.trace(&document.word("a").unwrap(), &Budget::default()).unwrap();
    assert_eq!(
        run.steps().map(|step| (step.kind(), step.state())).collect::<Vec<_>>(),
        [(MoveKind::Read, "q2".to_owned())]
    );
    assert_eq!((run.reason().as_str(), run.mu().count()), ("✓ Accepted. The word ends in q2, which is final.", 0));
    assert!(matches!(run.chains_svg(&Budget::default()), Err(Error::Unsupported(_))));
}

#[test]
fn a_word_of_another_document_is_taken_by_its_letters() {
    let [short, long] = ["%grammar\nS -> a b", "%grammar\nS -> ab | b"].map(|text| Document::read(text).unwrap());
    let (word, budget) = (short.word("ab").unwrap(), Budget::default());
    assert_eq!((long.accepts("ab", &budget), long.contains(&word, &budget)), (Ok(true), Ok(false)));
    assert!(long.trace(&word, &budget).unwrap().reason().contains("a, at position 1, is not a letter"));

    let [sums, digits] =
        ["E -> E + T | T\nT -> e | ( E )", "%regex 1'+'(2|x)"].map(|text| Document::read(text).unwrap());
    let reason = digits.trace(&sums.word("1+2").unwrap(), &budget).unwrap().reason();
    assert!(reason.contains("e, at position 1, is not a letter"), "{reason}");
    assert_eq!(digits.contains(&sums.word("1+x").unwrap(), &budget), Ok(true));
    assert_ne!(sums.word("e x e"), sums.word("e x +"));
}

#[test]
fn a_letter_named_like_the_delimiter_or_a_nonterminal_is_told_apart() {
    let document = Document::read("%grammar\nS -> '#' S a | 'S' | S | ( 'ε' )+ | ε").unwrap();
    let matrix = document.matrix().unwrap();
    assert_eq!(matrix.relation("#", "a"), Some(crate::Relation::Equal));
    assert_eq!(matrix.relation(matrix.delimiter(), "#"), Some(crate::Relation::Yields));
    let rules: Vec<String> = document.rules().unwrap().map(|rule| rule.to_string()).collect();
    assert_eq!(rules, ["S -> '#' S a", "S -> 'S'", "S -> S", "S -> ( 'ε' )+", "S -> ε"]);
}

#[test]
fn a_shared_budget_gets_back_the_memory_of_each_result() {
    let (document, budget) = (Document::read(testing::GAE_P).unwrap(), Budget::default().with_bytes(400_000));
    let word = document.word(&"e+".repeat(100)).unwrap();
    for _ in 0..100 {
        assert!(document.opa(&budget).is_ok() && document.trace(&word, &budget).is_ok());
    }
}

#[test]
fn a_machine_that_does_not_apply_is_refused() {
    let (document, budget) = (Document::read("E -> E + E | e").unwrap(), Budget::default());
    let word = document.word("e+e+e").unwrap();
    assert!(matches!(document.trace(&word, &budget), Err(Error::Conflict(_))));
    assert!(matches!(document.trace_on(Machine::Pda, &word, &budget), Err(Error::Unsupported(_))));
    let stopped = trace(&document, Machine::Lalr1, "e+e+e");
    assert!(stopped.is_accepted() && stopped.tree().is_none() && stopped.reason().contains("stops at a conflict"));
}

#[test]
fn the_deepest_tree_is_walked_and_drawn_whole() {
    let (document, budget) = (Document::read("S -> a S b | ε").unwrap(), Budget::default());
    let run = trace(&document, Machine::Opa, &("a".repeat(20_000) + &"b".repeat(20_000)));
    let tree = run.tree().unwrap();
    assert_eq!(tree.preorder().map(|(depth, _)| depth).max(), Some(20_000));
    assert!(tree.to_string().contains("S[a S[a S[] b] b]"));
    assert_eq!(tree.svg(&budget).unwrap().matches(">a</text>").count(), 20_000);
    assert!(matches!(run.chains_svg(&Budget::for_extra(2_000_000)), Err(Error::OverBudget(_))));
}

#[test]
fn names_stay_text_in_every_figure() {
    let (document, budget) = (Document::read("%grammar\nS -> '<b>&\"' S | x").unwrap(), Budget::default());
    let run = trace(&document, Machine::Opa, "<b>&\" x");
    for svg in [run.chains_svg(&budget), run.tree().unwrap().svg(&budget), document.matrix().unwrap().svg(&budget)] {
        let svg = svg.unwrap();
        assert!(roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some("<b>&\"")));
    }
}

proptest! {
    #![proptest_config(testing::cases(40))]

    #[test]
    fn every_parser_accepts_the_language_with_a_tree_of_the_rules(grammar in random::grammar()) {
        let document = Document::read(&notation::grammar::print(&grammar, &Default::default())).unwrap();
        let language = naive::language(&grammar, 3);
        for letters in testing::words(&grammar.alphabet, 3) {
            let word = crate::Word::of(&grammar.alphabet, &letters);
            for machine in document.machines() {
                let run = document.trace_on(machine, &word, &Budget::default()).unwrap();
                prop_assert_eq!(run.is_accepted(), language.contains(&letters));
                prop_assert_eq!(run.tree().is_some(), run.reason().starts_with('✓'));
                let Some(tree) = run.tree() else { continue };
                prop_assert_eq!(tree.root().symbol(), document.axiom().unwrap());
                let leaves = tree.preorder().filter(|(_, node)| node.rule().is_none()).map(|(_, node)| node.symbol());
                prop_assert!(leaves.eq(word.letters()));
                for (node, rule) in tree.preorder().filter_map(|(_, node)| Some((node, node.rule()?))) {
                    prop_assert_eq!(rule.left(), node.symbol());
                    let children: Vec<&str> = node.children().map(|child| child.symbol()).collect();
                    prop_assert!(rule.right().contains(&crate::Symbol::Close) || rule.right().iter().map(|symbol| symbol.name()).eq(children), "{:?} {}", machine, tree);
                }
            }
        }
    }

    /// Replays the steps by the paper's definition, against the public automaton and matrix.
    #[test]
    fn each_step_is_a_transition_that_the_matrix_asks_for(grammar in random::opg()) {
        let document = Document::read(&notation::grammar::print(&grammar, &Default::default())).unwrap();
        let (opa, matrix) = (document.opa(&Budget::default()).unwrap(), document.matrix().unwrap());
        for letters in naive::language(&grammar, 5) {
            let word = crate::Word::of(&grammar.alphabet, &letters);
            let run = document.trace(&word, &Budget::default()).unwrap();
            let input: Vec<&str> = word.letters().chain(["#"]).collect();
            let (mut state, mut read, mut stack) = (run.initial_state(), 0, Vec::<(&str, String)>::new());
            prop_assert!(opa.initial_states().any(|initial| initial == state));
            for step in run.steps() {
                let relation = matrix.relation(stack.last().map_or("#", |top| top.0), input[read]).unwrap();
                prop_assert_eq!(step.kind(), [MoveKind::Push, MoveKind::Shift, MoveKind::Pop][relation as usize]);
                let label = if step.kind() == MoveKind::Pop { stack.pop().unwrap().1 } else { input[read].to_owned() };
                match step.kind() {
                    MoveKind::Push => stack.push((input[read], state.clone())),
                    MoveKind::Shift => stack.last_mut().unwrap().0 = input[read],
                    _ => {}
                }
                read += usize::from(step.kind() != MoveKind::Pop);
                let wanted = (step.kind(), &*state, &*label, &*step.state());
                prop_assert!(opa.transitions().any(|one| (one.kind, one.from, one.label, one.to) == wanted));
                prop_assert_eq!(step.letters_read(), read);
                let expected = stack.iter().rev().map(|(letter, state)| (*letter, Some(&**state)));
                prop_assert!(step.stack().map(|entry| (entry.symbol, entry.state)).eq(expected));
                state = step.state();
            }
            prop_assert!(stack.is_empty() && opa.final_states().any(|last| last == state));
        }
    }

    #[test]
    fn every_step_of_every_automaton_can_be_asked(
        fsa in fsa::tests::fsa(), pda in pda::tests::pda(), vpa in vpa::tests::vpa(), word in "[ab]{0,5}x?",
    ) {
        for text in [notation::fsa::print(&fsa), notation::pda::print(&pda), notation::vpa::print(&vpa)] {
            let document = Document::read(&text).unwrap();
            for machine in document.machines() {
                let (run, mut read) = (trace(&document, machine, &word), 0);
                prop_assert_eq!(Ok(run.is_accepted()), document.accepts(&word, &Budget::default()));
                for step in run.steps() {
                    read += usize::from(!matches!(step.kind(), MoveKind::Pop | MoveKind::Epsilon));
                    prop_assert_eq!(step.letters_read(), read);
                    prop_assert!(!step.state().is_empty() && step.stack().all(|entry| !entry.symbol.is_empty()));
                }
            }
        }
    }
}
