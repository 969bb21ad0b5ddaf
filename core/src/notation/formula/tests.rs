use proptest::prelude::*;

use super::{print_header, printer, read};
use crate::logic::formula::{Formula, NodeId};
use crate::logic::tests::{logic, naive, text};
use crate::testing;

const WORDS: &str = "%mso\n%alphabet a b + 0 last\n%formula\n";

fn typeset(formula: &Formula) -> String {
    printer::inline(formula, formula.root(), usize::MAX).to_string().replace('\u{a0}', " ")
}

/// The tree, with every part in parentheses.
fn shape(formula: &Formula, node: NodeId) -> String {
    let node = formula.past_definitions(node);
    let parts: String = formula.parts(node).iter().map(|&part| shape(formula, part)).collect();
    format!("({}{parts})", printer::head(formula, node))
}

#[test]
fn connectives_bind_as_documented() {
    let same = |loose: &str, enclosed: &str| {
        let [loose, enclosed] =
            [loose, enclosed].map(|body| read(&format!("{WORDS}exists x: {body}")).unwrap().formula);
        assert_eq!(shape(&loose, loose.root()), shape(&enclosed, enclosed.root()));
        typeset(&loose)
    };
    insta::assert_snapshot!(
        [
            same("!a(x) & b(x) | a(0) -> b(0) -> a(1) <-> b(1)", "((((!a(x)) & b(x)) | a(0)) -> (b(0) -> a(1))) <-> b(1)"),
            same("a(x) & forall y: b(y) | x < y <= last", "a(x) & (forall y: (b(y) | (x < y & y <= last)))"),
            same("(¬∃y ∀Z. y ∈ Z) ⇒ +(x−1) ∨ 0(x) ∧ last(x)", "(!exists y: forall Z: y in Z) -> '+'(x-1) | '0'(x) & 'last'(x)"),
        ]
        .join("\n"),
        @r"
    ∃x: ¬a(x) ∧ b(x) ∨ a(0) → b(0) → a(1) ↔ b(1)
    ∃x: a(x) ∧ ∀y: b(y) ∨ x < y ≤ last
    ∃x: ¬(∃y: ∀Z: y ∈ Z) → +(x−1) ∨ '0'(x) ∧ 'last'(x)
    "
    );
}

#[test]
fn errors_name_their_place_and_cause() {
    let in_formula = [
        "exists x: a(y)",
        "exists x, y: x in y",
        "exists X: a(X)",
        "exists x: c(x)",
        "exists x, y: mu(x, y)",
        "exists x: succ(x)",
        "exists x a(x)",
        "exists x: (a(x) & b(x)",
        "exists x: a(x) &",
        "let p(x) := a(x) p(0)",
        "let p := p; p",
        "a(9999999999)",
        "'a(0)",
        "",
    ];
    let in_header = [
        "%formula true",
        "%alphabet a\n%calls b\n%formula true",
        "%alphabet a\ntrue",
        "%alphabet a\n%free x,\n%formula true",
    ];
    let texts = in_formula
        .map(|formula| format!("{WORDS}{formula}"))
        .into_iter()
        .chain(in_header.map(|rest| format!("%mso\n{rest}")));
    insta::assert_snapshot!(Vec::from_iter(texts.map(|text| testing::first_error(&text, read(&text)))).join("\n"), @r"
    4:13 `y` is not bound. Quantify it with `exists` or `forall`, or list it after `%free`.
    4:19 `y` is a position, but a set is needed here. Sets start with a capital letter.
    4:13 `X` is a set, but a position is needed here. Positions start with a small letter.
    4:11 `c` is not a letter of the alphabet.
    4:14 `mu` needs a formula over a `%matrix`.
    4:11 `succ` takes 2 arguments, not 1.
    4:10 Expected `:` after the variables, not `a`.
    4:11 This `(` is never closed.
    4:16 The formula ends here, where a formula should follow.
    4:18 Expected `;` at the end of the definition, not `p`.
    4:10 `p` is not defined. A formula is named by `let name := formula;`.
    4:3 The limit for a number is 1,000,000.
    4:1 A letter in quotes cannot be empty, and its quote must be closed on the same line.
    3:1 Write the formula after `%formula`.
    1:1 Give the letters, by `%alphabet`, by `%calls` and `%returns`, or by `%matrix`.
    3:1 The letters are already given: by `%alphabet`, by their roles or by one `%matrix`.
    1:1 There is no `%formula`, after which the formula is written.
    3:7 `x,` is not a name. Names are separated by spaces.
    ");
}

#[test]
fn every_wrong_name_is_reported() {
    let Err(crate::Error::Unreadable(errors)) = read(&format!("{WORDS}a(x) & c(0) & 0 in 1")) else { panic!() };
    assert_eq!(errors.len(), 3);
}

proptest! {
    #![proptest_config(testing::cases(200))]

    #[test]
    fn the_typeset_formula_reads_back(logic in logic(), sentence in naive::sentence(), width in 20..60usize) {
        let formula = read(&text(&logic, &sentence)).unwrap().formula;
        let lines = printer::lines(&formula, formula.root(), width, usize::MAX);
        let again = read(&(print_header(&logic, false, "") + &Vec::from_iter(lines.iter().map(ToString::to_string)).join("\n")));
        let again = again.unwrap().formula;
        prop_assert_eq!(shape(&again, again.root()), shape(&formula, formula.root()));
    }

    #[test]
    fn no_text_makes_the_reader_panic(formula in "(exists|let|[abxX01(),:;&|!<=>'\"+. \n\\\\é-]|:=){0,14}") {
        let _ = read(&format!("{WORDS}{formula}"));
    }
}
