use crate::figure::{Action, Block};
use crate::testing::GAE_1;
use crate::view::Session;
use crate::view::testing::{query, show, show_example};
use crate::{Budget, Document};

const AMBIGUOUS: &str = "E->E+E|E*E|id";
const GAE_2: &str = include_str!("../../../../static/examples/precedence/gae-2.opg");
const TEXTBOOK: &str = include_str!("../../../../static/examples/precedence/textbook.opg");

fn shown(text: &str, word: &str, view: &str, settings: &[(&str, &str)]) -> String {
    show(&query(text, word, None, settings), view).replace('\u{2009}', "")
}

/// The text after a button of a view is pressed.
fn pressed(text: &str, view: &str, cell: &str, label: &str) -> String {
    let blocks = Session::default().view(&query(text, "", None, &[("matrix.cell", cell)]), view).unwrap();
    let mut buttons =
        blocks.into_iter().flat_map(|block| if let Block::Buttons(buttons) = block { buttons } else { Vec::new() });
    match buttons.find(|(own, _)| own == label) {
        Some((_, Action::Replace(text) | Action::Open { text, .. })) => text,
        other => panic!("{label}: {other:?}"),
    }
}

fn why(text: &str, cell: &str) -> String {
    let shown = shown(text, "", "matrix", &[("matrix.cell", cell)]);
    shown.lines().skip_while(|line| !line.starts_with("The ")).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_reading_shows_rules_and_guesses_and_tidies() {
    insta::assert_snapshot!(shown("G[S]:\nS->aSb/id", "", "reading", &[]), @r#"
    How it was read
    S → a S b  |  id
    Terminals { a, b, id }, nonterminals { S }, axiom S.
    - / separates alternatives. Read as a terminal
    - Symbols need no spaces between them, so aSb is split. Keep words whole
    - id is one symbol. Split it
    - G[S]: is a header.
    [Tidy]
    "#);
    assert_eq!(pressed(AMBIGUOUS, "reading", "", "Tidy"), "%grammar\nE -> E + E | E * E | id\n");
}

#[test]
fn a_conflict_shows_its_rules_derivations_and_collision() {
    insta::assert_snapshot!(why(AMBIGUOUS, "1,2"), @r#"
    The relations collide in E + E * E, which can be read as E + ⋖ E * E or as E + E ⋗ * E.
    [* binds tighter]
    [+ binds tighter]
    [Same level, left first]
    + ⋖ * because + stands before E in E → E + E, and * ∈ ℒ(E) by E → E * E.
    Derivation: E ⇒ E + E ⇒ E + ⋖ E * E
    + ⋗ * because E stands before * in E → E * E, and + ∈ ℛ(E) by E → E + E.
    Derivation: E ⇒ E * E ⇒ E + E ⋗ * E
    4 conflicts: + ⋖⋗ + · + ⋖⋗ * · * ⋖⋗ + · * ⋖⋗ *
    "#);
    insta::assert_snapshot!(why("S -> a S a | b", "1,1"), @r#"
    The relations collide in a ⋖ a S a ⋗ a: it needs one relation here and the other there, and the terminals alone cannot tell which.
    [a groups to the left]
    [a groups to the right]
    [a does not chain]
    a ⋖ a because a stands before S in S → a S a, and a ∈ ℒ(S) by S → a S a.
    Derivation: S ⇒ a S a ⇒ a ⋖ a S a a
    a ≐ a because only S stands between a and a in S → a S a.
    Derivation: S ⇒ a S ≐ a
    a ⋗ a because S stands before a in S → a S a, and a ∈ ℛ(S) by S → a S a.
    Derivation: S ⇒ a S a ⇒ a a S a ⋗ a
    1 conflict: a ⋖≐⋗ a
    "#);
    assert!(
        why("P -> { S }\nS -> if c then S | if c then S else S | x", "5,6")
            .starts_with("The relations collide in { if c then if c then S else S }")
    );
    assert!(why("E -> E ( + E )+ | n", "1,1").contains("Derivation: E ⇒ E + E ≐ + E"));
}

#[test]
fn the_usual_precedence_knows_prefix_and_postfix_operators() {
    let tree =
        |rules: &str, word| shown(&pressed(rules, "advice", "", "Declare the usual precedence"), word, "tree", &[]);
    let rules = "E -> E + E | E * E | E ^ E | - E | E ! | n";
    assert_eq!(tree(rules, "-n*n"), "E[E[- E[n]] * E[n]]");
    assert_eq!(tree(rules, "n*-n+n"), "E[E[E[n] * E[- E[n]]] + E[n]]");
    assert_eq!(tree(rules, "-n^n!"), "E[- E[E[n] ^ E[E[n] !]]]");
    assert_eq!(tree("E -> E - E | E * E | n", "n-n*n"), "E[E[n] - E[E[n] * E[n]]]");
    assert_eq!(tree("E -> E = E | E == E | n", "n=n=n==n"), "E[E[n] = E[E[n] = E[E[n] == E[n]]]]");
    assert_eq!(tree("E -> E = E | E and E | n", "n=n and n"), "E[E[E[n] = E[n]] and E[n]]");
    assert_eq!(tree("E -> E == E | ! E | n", "!n==n"), "E[E[! E[n]] == E[n]]");
}

#[test]
fn declarations_outside_operator_form_are_not_lost() {
    let yacc = "%left '+'\n%left '*'\n%%\nall : | all line ;\nline : exp ';' ;\nexp : exp '+' exp | exp '*' exp | N ;";
    let converted = Document::read(yacc).unwrap().convert("operator", &Budget::default()).unwrap();
    assert!(converted.ends_with("could change the language:\n// %left +\n// %left *\n"), "{converted}");
    let part = pressed(yacc, "advice", "", "Open exp alone");
    assert_eq!(shown(&part, "N*N+N", "tree", &[]), "exp[exp[exp[N] * exp[N]] + exp[N]]");
    assert!(!shown("%left +\nE -> E + E | E E | n", "", "advice", &[]).contains("alone"));
}

#[test]
fn earleys_input_does_not_end_at_an_unknown_letter() {
    let trace = shown(AMBIGUOUS, "id + x + id", "trace", &[]);
    assert!(trace.contains("| id + …") && !trace.contains("+ #"), "{trace}");
}

#[test]
fn a_comma_is_quoted_among_commas() {
    let lists = "S -> ( L ) | a\nL -> L , S | S";
    assert!(shown(lists, "", "sets", &[]).contains("L | { (, a, “,” }"));
    assert!(shown(lists, "(a,a)", "trace", &[]).contains("⟨L “,”, (⟩ | [“,”, ⟨L, (⟩]"));
}

#[test]
fn clicks_write_declarations_in_the_texts_own_format() {
    let settled = pressed(AMBIGUOUS, "matrix", "1,2", "* binds tighter");
    assert_eq!(settled, "%left +\n%left *\nE->E+E|E*E|id");
    assert_eq!(pressed(AMBIGUOUS, "advice", "", "Declare the usual precedence"), settled);
    assert_eq!(pressed(&settled, "matrix", "1,2", "+ binds tighter"), "%left *\n%left +\nE->E+E|E*E|id");
    assert_eq!(pressed(&settled, "matrix", "2,1", "Same level, left first"), "%left * +\nE->E+E|E*E|id");
    assert_eq!(
        pressed("// Sums\n%grammar\nE -> E '|' E | n", "matrix", "1,1", "| groups to the right"),
        "// Sums\n%grammar\n%right '|'\nE -> E '|' E | n"
    );
    assert_eq!(
        pressed("%token N\n%left '+' /* sum */\n%%\ne : e '+' e | e '*' e | N ;", "matrix", "2,1", "* binds tighter"),
        "%token N\n%left '+' /* sum */\n%left '*'\n%%\ne : e '+' e | e '*' e | N ;"
    );
    assert_eq!(
        pressed("%%\ne : e '+' e | N ;\n%%", "matrix", "1,1", "+ does not chain"),
        "%nonassoc '+'\n%%\ne : e '+' e | N ;\n%%"
    );
    assert!(shown(&settled, "", "matrix", &[]).contains("+ | ⋗° | ⋖° | ⋖ | ⋗"));
    assert_eq!(shown(&settled, "id+id*id", "tree", &[]), "E[E[id] + E[E[id] * E[id]]]");
}

#[test]
fn the_advice_states_the_settled_language() {
    insta::assert_snapshot!(shown("%nonassoc <\nE -> E < E | n", "", "advice", &[]), @r#"
    The language is the words whose trees obey the settled matrix. That loses sentences of the rules, such as n < n < n.
    [Open the conflict-free grammar]
    "#);
}

#[test]
fn an_ambiguous_word_shows_each_tree_with_its_value() {
    insta::assert_snapshot!(shown(AMBIGUOUS, "1+2*3", "tree", &[]), @r#"
    This word is ambiguous: it has 2 trees.
    E = 9[E = 3[E = 1[1] + E = 2[2]] * E = 3[3]]
    E = 7[E = 1[1] + E = 6[E = 2[2] * E = 3[3]]]
    "#);
    assert!(
        shown(AMBIGUOUS, "", "repair", &[])
            .starts_with("The grammar is ambiguous. A shortest word with two trees is id ")
    );
    assert!(shown(TEXTBOOK, "", "repair", &[("repair.part", "ambiguity")]).starts_with("No word of up to "));
}

#[test]
fn any_grammar_is_stepped() {
    let text = "S -> A B\nA -> a | ε\nB -> b";
    insta::assert_snapshot!(shown(text, "b", "trace", &[]), @r#"
    step | move | stack | input
    0 |  | # | b #
    1 | reduce by A → ε | # A | b #
    2 | shift b | # A b | #
    3 | reduce by B → b | # A B | #
    4 | reduce by S → A B | # S | #
    "#);
    insta::assert_snapshot!(["ab", "aa", "a", "ax"].map(|word| shown(text, word, "step", &[])).join("\n"), @r#"
    The tree calls for this move: reduce by S → A B.
    ✓ Accepted. The whole word is reduced to the axiom S. It has one tree.
    Stack: # S
    Input: #
    ✗ Rejected. At position 2, no sentence goes on with a.
    What could have come at position 2, after a : b
    Stack: # a
    Input: a #
    ✗ Rejected. The word ends before a sentence does.
    What could have come at position 2, after a : b
    Stack: # a
    Input: #
    ✗ Rejected. x, at position 2, is not a letter of the alphabet { a, b }.
    What could have come at position 2, after a : b
    Stack: # a
    Input: …
    "#);
}

#[test]
fn a_conversion_shows_its_stages() {
    insta::assert_snapshot!(shown("E -> T R\nR -> + T R | ε\nT -> id", "", "repair", &[]), @r#"
    1. Remove empty rules (5 rules)
    Each rule is copied without the nonterminals that can vanish. Only an axiom that no right side uses keeps ε.
    E → T R  |  T
    R → + T R  |  + T
    T → id
    2. Pull out first letters (5 rules)
    After another nonterminal, C is written as its first letter a and a new nonterminal for the rest.
    E → T + R_rest  |  T
    T → id
    R_rest → T + R_rest  |  T
    R_rest is R after its first letter +.
    The result has the same language, and is an operator precedence grammar.
    [Open as a new document]
    [Replace the text]
    "#);
}

#[test]
fn the_structure_decides_the_value() {
    let root = |text, word| shown(text, word, "tree", &[]).split('[').next().unwrap().to_owned();
    assert_eq!([root(GAE_1, "2+3*2+1*4"), root(GAE_2, "2+3*2+1*4")], ["S = 12", "S = 60"]);
    let calculator = "%left -\n%left /\n%right ^\nE -> E - E | E / E | E ^ E | ( E ) | ( - E ) | n";
    let values = ["8-3-2", "2^3^2", "1/3", "1/(2-2)", "0.3-0.1", "n-1"].map(|word| root(calculator, word));
    assert_eq!(shown("E -> E + T | T\nT -> T ! | n", "3!", "tree", &[]), "E[T[T[3] !]]");
    assert_eq!(values, ["E = 3", "E = 512", "E ≈ 0.333333", "E undefined", "E = 0.2", "E"]);
}

#[test]
fn the_sets_grow_round_by_round_under_the_courses_names() {
    insta::assert_snapshot!(shown(TEXTBOOK, "", "sets", &[("sets.round", "2"), ("sets.names", "firstvt")]), @r#"
    A | FIRSTVT(A) | LASTVT(A)
    E | { +, * } new: * | { +, * } new: *
    T | { *, (, id } new: ( id | { *, ), id } new: ) id
    F | { (, id } | { ), id }
    These are the sets after round 2 of 4.
    Round 2: where a rule of A starts with B, FIRSTVT(A) gets what FIRSTVT(B) held after round 1. Likewise at the end.
    "#);
}

#[test]
fn precedence_functions_or_their_cycle() {
    assert!(shown(GAE_1, "", "functions", &[]).starts_with(" | + | * | e | #\nf | 2 | 4 | 4 | 0\ng | 1 | 3 | 5 | 0\n"));
    insta::assert_snapshot!(shown("S -> a a | b a | b b | A b\nA -> a", "", "functions", &[]), @r#"
    There are no precedence functions: f(a) would have to be greater than itself.
    - f(a) > g(b) because a ⋗ b
    - g(b) = f(b) because b ≐ b
    - f(b) = g(a) because b ≐ a
    - g(a) = f(a) because a ≐ a
    Graph of the precedence functions. From f(a)
    g(a)
    f(b)
    g(b) to f(a)
    g(a)
    f(b)
    g(b): .
    "#);
}

#[test]
fn the_shift_reduce_table() {
    insta::assert_snapshot!(shown(TEXTBOOK, "id+id", "shift-reduce", &[]), @r#"
    step | stack | relation | input | action | handle
    1 | # | # ⋖ id | id + id # | shift |
    2 | # id | id ⋗ + | + id # | reduce to E | id
    3 | # E | # ⋖ + | + id # | shift |
    4 | # E + | + ⋖ id | id # | shift |
    5 | # E + id | id ⋗ # | # | reduce to T | id
    6 | # E + T | + ⋗ # | # | reduce to E | E + T
    7 | # E | # ≐ # | # | accept |
    Courses say “shift” for both the automaton's push (⋖) and its shift (≐), and “reduce” for its pop (⋗).
    Empty and renaming rules have no terminal, and so no row: a reduction applies them too, as the tree shows.
    "#);
    assert!(shown(TEXTBOOK, "id id", "shift-reduce", &[]).contains("2 | # id | none | id # | error"));
}

#[test]
fn the_advice_names_an_operator_that_is_both_prefix_and_infix() {
    let advice = |rules: &str| shown(&format!("%grammar\n%left -\n%left *\n{rules}"), "", "advice", &[]);
    assert!(advice("E -> E - E | E * E | - E | n").contains("One level cannot serve - both before an operand"));
    assert!(!advice("E -> E - E | E * E | n").contains("One level"));
}

#[test]
fn punctuation_in_a_message_is_quoted() {
    let message = shown("S -> ( L ) | a\nL -> L , S | S", "(a,)", "step", &[]);
    assert!(message.contains("no rule has the right side “L ,”."), "{message}");
}

#[test]
fn the_papers_derivations() {
    insta::assert_snapshot!(show(&query(GAE_1, "e+e*e", None, &[("derivation.show", "rightmost")]), "derivation"), @r"
    S[E[E[e] + T[T[e] * F[e]]]]
     | form | rule
     | S |
    ⇒ | E | S → E
    ⇒ | E + T | E → E + T
    ⇒ | E + T * F | T → T * F
    ⇒ | E + T * e | F → e
    ⇒ | E + e * e | T → e
    ⇒ | e + e * e | E → e
    ");
    let regular = show_example("regular/g1.opg", "aaabb", "derivation", &[]);
    assert!(regular.ends_with("⇒ | a a a B | S → a B\n⇒ | a a a b B | B → b B\n⇒ | a a a b b | B → b"), "{regular}");
}

#[test]
fn the_ambiguous_grammar_shows_both_matching_relations() {
    let arcs = show_example("context-free/g-amb.opg", "aaaabbbb", "derivation", &[("derivation.show", "matching")]);
    let mut relations: Vec<&str> = arcs.lines().skip(1).collect();
    relations.sort_unstable();
    assert_eq!(relations, ["(2, 5), (0, 7)", "(3, 4), (2, 5), (1, 6), (0, 7)"]);
}
