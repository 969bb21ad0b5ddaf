use serde_json::json;

use crate::{file, opl};

#[test]
fn classify_gives_every_class_with_its_reason() {
    let finished = opl(&["classify", "parsing/lalr.opg", "--json"], "");
    let classes = ["regular", "operator", "opg", "fnf", "ll1", "lr0", "slr1", "lalr1", "lr1"]
        .map(|class| finished.json()[class].clone());
    assert_eq!(
        (finished.status, json!(classes)),
        (0, json!([false, true, true, false, false, false, false, true, true]))
    );
    insta::assert_snapshot!(opl(&["classify", "parsing/lr1.opg"], "").output, @r"
    regular       no   S → a A c is neither left- nor right-linear: that allows one nonterminal, at an end.
    operator      yes  No right side has two nonterminals side by side.
    OPG           yes  No cell of its matrix holds two relations.
    Fischer form  no   A → e and B → e have the same right side.
    VP matrix     yes  Its matrix is that of a visibly pushdown alphabet, with calls { a, b }, returns { c, d } and internals { e }.
    LL(1)         no   With S on top and a next, the parser could take S → a A c, since a ∈ FIRST(a A c); or S → a B d, since a ∈ FIRST(a B d). The two start alike: factor their common start out.
    LR(0)         no   A reduce/reduce conflict. In state 6, reached by a e, with a next, the parser could reduce, for A → e • whatever follows; or reduce, for B → e • whatever follows.
    SLR(1)        no   A reduce/reduce conflict. In state 6, reached by a e, with c next, the parser could reduce, for A → e •, since c ∈ FOLLOW(A); or reduce, for B → e •, since c ∈ FOLLOW(B).
    LALR(1)       no   A reduce/reduce conflict. In state 6, reached by a e, with c next, the parser could reduce, for A → e •, which has c as a look-ahead; or reduce, for B → e •, which has c as a look-ahead.
    LR(1)         yes  Its table, of 14 states, has no conflict.
    ");
    assert_eq!(opl(&["classify", "regular/a1.fsa"], "").status, 2);
}

#[test]
fn heights_tells_whether_two_automata_are_synchronized() {
    let counter = |name: &str, moves: &str| {
        file(name, format!("%pda\n%initial p\n%final p\np a Z0 -> p A Z0\np a A -> p A A\n{moves}"))
    };
    let (popping, keeping) = (counter("popping.pda", "p b A -> p ε"), counter("keeping.pda", "p b A -> p A"));
    let guessing = counter("guessing.pda", "p b A -> p A\np b A -> p ε");
    assert_eq!(opl(&["heights", &popping, &popping, "--length", "5"], "").status, 0);
    let apart = opl(&["heights", &popping, &keeping, "--json"], "");
    assert_eq!((apart.status, &apart.json()["synchronized"]), (1, &json!(false)));
    assert_eq!(apart.json()["apart"], json!({ "word": ["a", "b"], "heights": [[0], [1]] }));
    assert_eq!(opl(&["heights", &guessing, "--json"], "").json()["height_deterministic"], json!([false]));
    assert_eq!(opl(&["heights", &guessing, "--length", "1"], "").status, 0);
}
