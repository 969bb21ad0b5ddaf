use super::{OPERATION, Pair};
use crate::testing::{ARITHMETIC_OPA, GAE_1, GAE_P};
use crate::view::testing::{plain, query};
use crate::view::{Session, Settings};

const GAE_2: &str = include_str!("../../../../static/examples/precedence/gae-2.opg");

fn pair(left: &str, right: &str) -> Pair {
    Pair { sides: [left, right].map(|text| query(text, "", None, &[]).source), ..Pair::default() }
}

fn shown(left: &str, right: &str) -> String {
    let findings = Session::default().compare(&pair(left, right)).unwrap();
    format!("{}\n{}\nword: {}", plain(&findings.relation), plain(&findings.details), findings.word)
}

#[test]
fn a_proof_says_so_and_a_difference_is_offered_for_stepping() {
    assert!(shown(GAE_P, ARITHMETIC_OPA).starts_with("A = B. A and B have the same words."));
    let shown = shown(GAE_1, GAE_P);
    for part in [
        "A ⊂ B.",
        "Only in A: no word",
        "Only in B: ( e )",
        "Proved for words of every length",
        "≐ᴮ",
        "empty? | no, it has e",
        "word: (e)",
    ] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
}

#[test]
fn conflicting_matrices_show_their_cells_and_never_say_equal() {
    let shown = shown(GAE_1, GAE_2);
    assert!(shown.starts_with("Undecided. There is no difference up to length"), "{shown}");
    assert!(shown.contains("+ ⋖ * in A, + ⋗ * in B") && !shown.contains("same words"), "{shown}");
    assert!(shown.lines().last().is_some_and(|word| word.contains('+') && word.contains('*')), "{shown}");
}

#[test]
fn a_larger_budget_searches_longer_words() {
    let length = |factor| {
        let mut operands = pair(GAE_1, GAE_2);
        operands.settings.set(Settings::BUDGET, factor);
        let shown = plain(&Session::default().compare(&operands).unwrap().relation);
        assert!(shown.ends_with("[Search longer words]"), "{shown}");
        shown.split([' ', '.']).find_map(|word| word.parse::<usize>().ok()).unwrap()
    };
    assert!(length("") >= 15 && length("") < length("4"));
}

#[test]
fn a_result_can_be_an_operand() {
    let (mut session, mut operands) = (Session::default(), pair(GAE_1, GAE_P));
    operands.settings.set(OPERATION, "difference B A");
    let difference = session.combine(&operands).unwrap();
    assert_eq!(difference.name(["Sums only", "GAE_P"]), "GAE_P − (Sums only)");
    assert!(plain(&difference.summary).contains("Among its words:\n- (e)\n"), "{}", plain(&difference.summary));
    assert!(shown(GAE_1, &difference.text).starts_with("A ≠ B. A and B have no word in common."));
}

#[test]
fn a_refusal_names_the_side_at_fault_and_an_empty_result_is_called_empty() {
    let intersection = |left, right| {
        let mut operands = pair(left, right);
        operands.settings.set(OPERATION, "intersection A B");
        Session::default().combine(&operands).map_or_else(|error| error.to_string(), |made| plain(&made.summary))
    };
    let refusal = intersection(GAE_1, "E -> E + E | e");
    assert!(refusal.starts_with("B is in the way: its own matrix has 1 conflict. Open B in the"), "{refusal}");
    assert!(intersection("S -> S S | e", GAE_1).starts_with("A is in the way: it is not in operator form."));
    assert!(intersection(GAE_1, GAE_2).starts_with("Neither side is at fault by itself"));
    for (left, right) in
        [("S -> a S b | c", "S -> a S b | d"), ("%regex a+", "%regex b+"), ("S -> S S | a", "%regex b")]
    {
        let empty = intersection(left, right);
        assert!(empty.starts_with("The result is empty"), "{empty}");
    }
    assert!(!intersection(GAE_1, GAE_P).contains("is empty"));
}

#[test]
fn an_unreadable_side_is_named() {
    let error = Session::default().compare(&pair(GAE_P, "%opa")).unwrap_err();
    assert_eq!(error.to_string(), "B cannot be read. An OPA needs a `%matrix`.");
}

#[test]
fn both_sides_step_the_same_letters() {
    let accepted = |texts: [&str; 2], word: &str| {
        let queries = texts.map(|text| crate::view::testing::query(text, word, None, &[]));
        let sides = Some(queries.clone().map(|query| query.source).into());
        queries.map(|query| {
            Session::default().status(&crate::view::Query { sides: sides.clone(), ..query }).unwrap().is_accepted
        })
    };
    assert_eq!(accepted(["E -> E + T | T\nT -> e | ( E )", "%regex e('+'e)*"], "1+2"), [true, true]);
    assert_eq!(accepted(["%grammar\nS -> a b", "%grammar\nS -> ab"], "ab"), [false, true]);
    assert_eq!(accepted(["%grammar\nS -> a b", "%grammar\nS -> ab"], "a b"), [true, false]);
}
