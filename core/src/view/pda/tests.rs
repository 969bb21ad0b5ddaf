use crate::view::testing::{query, show, show_example};

#[test]
fn the_papers_pushdown_run_with_its_output() {
    insta::assert_snapshot!(show_example("context-free/gae-1-transducer.pda", "e+e*e", "trace", &[]), @r"
    step | input | state | stack | writes
    0 | e + e * e | q0 | Z0 |
    1 | e + e * e | q1 | E Z0 | S→E
    2 | e + e * e | q1 | E + T Z0 | E→E+T
    3 | e + e * e | q1 | e + T Z0 | E→e
    4 | + e * e | q1 | + T Z0 |
    5 | e * e | q1 | T Z0 |
    6 | e * e | q1 | T * F Z0 | T→T*F
    7 | e * e | q1 | e * F Z0 | T→e
    8 | * e | q1 | * F Z0 |
    9 | e | q1 | F Z0 |
    10 | e | q1 | e Z0 | F→e
    11 | ε | q1 | Z0 |
    12 | ε | qF | ε |
    ");
}

#[test]
fn the_papers_stack_heights() {
    let heights = |word| {
        show_example("structured/pause.pda", "", "heights", &[("heights.word", word)])
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(heights("aabbcc"), "Heights: 0, a 1, a 2, b 3, b 4, c 3, c 2");
    assert_eq!(heights("aaεbbcc"), "Heights: 0, a 1, a 2, ε 2, b 1, b 0, c 0, c 0");
    assert!(
        show_example("structured/pause.pda", "", "height-determinism", &[])
            .starts_with("The automaton is height-deterministic on all words of up to 8")
    );
}

#[test]
fn heights_are_plotted_as_written_or_normalized() {
    let text = "%pda\n%initial p\n%final q\np a Z0 -> q A B Z0";
    let heights =
        |form| show(&query(text, "a", None, &[("heights.form", form)]), "heights").lines().next().unwrap().to_owned();
    assert_eq!(["own", "normalized"].map(heights), ["Heights: 0, a 2", "Heights: 0, a 1, ε 2"]);
}
