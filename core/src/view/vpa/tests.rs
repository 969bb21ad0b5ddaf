use proptest::prelude::*;

use crate::automata::vpa;
use crate::notation;
use crate::testing::{self, ARITHMETIC_OPA, GAE_P, random};
use crate::view::testing::{build_every_view, query, show};
use crate::view::{Session, Settings};

const SESSIONS: &str = include_str!("../../../../static/examples/automata/unmatched.vpa");

#[test]
fn a_matrix_shows_its_roles_or_what_prevents_them() {
    let matrix = |text| show(&query(text, "", None, &[]), "matrix");
    assert!(matrix("%grammar\nS -> a S b | c").contains("Calls: { a }\nReturns: { b }\nInternals: { c }"));
    for text in [GAE_P, ARITHMETIC_OPA] {
        assert!(matrix(text).contains("- + must be a call because + ⋖ *, but cannot be a call because + ⋗ +."));
    }
}

#[test]
fn a_vpa_steps_through_unmatched_returns_and_calls() {
    let word = "close open write close open";
    insta::assert_snapshot!(show(&query(SESSIONS, word, None, &[]), "trace"), @r"
    step | move | input | state | stack
    0 |  | close open write close open | idle | Z₀
    1 | return | open write close open | idle | Z₀
    2 | call | write close open | busy | First Z₀
    3 | internal | close open | busy | First Z₀
    4 | return | open | idle | Z₀
    5 | call | ε | busy | First Z₀
    ");
    assert!(
        show(&query(SESSIONS, word, Some(4), &[]), "step")
            .starts_with("close is a return: it pops the First of the call at position 2")
    );
    assert!(show(&query(SESSIONS, word, None, &[]), "nesting").ends_with("Unmatched: 1 call and 1 return."));
    let rejected = show(&query(SESSIONS, "open close write", None, &[]), "step");
    assert!(
        rejected.starts_with("✗ Rejected. At position 3, idle has no internal move for write.\nWhat could"),
        "{rejected}"
    );
}

proptest! {
    #![proptest_config(testing::cases(12))]

    #[test]
    fn every_view_of_a_random_automaton_is_built(vpa in vpa::tests::vpa(), opa in random::opa(3), word in "[abc]{0,5}x?") {
        for text in [notation::vpa::print(&vpa), notation::opa::print(&opa)] {
            let mut session = Session::default();
            prop_assert_eq!(build_every_view(&mut session, &text, &word), []);
            let verdicts = ["", "opa"].map(|machine| session.status(&query(&text, &word, None, &[(Settings::MACHINE, machine)])).unwrap().is_accepted);
            prop_assert_eq!(verdicts[0], verdicts[1]);
        }
    }
}
