use crate::view::testing::show_example;

#[test]
fn a_tree_automaton_runs_both_ways() {
    let tree = |machine, word| {
        ["tree", "step"]
            .map(|view| show_example("structured/gae-1.stencil", word, view, &[("machine", machine)]))
            .join("\n")
    };
    let runs = [
        tree("top-down", "[[e]+[[e]*[e]]]"),
        tree("bottom-up", "[[e]+[[e]*[e]]]"),
        tree("top-down", "[[[e]+[e]]*[e]]"),
        tree("bottom-up", "[[[e]+[e]]*[e]]"),
        tree("", "[e"),
    ];
    insta::assert_snapshot!(runs.join("\n"), @r"
    E[E[e] + T[T[e] * F[e]]]
    From F a transition leads to the children e.
    ✓ Accepted. Every node has a transition.
    E[{E,T,F}[e] + {E,T}[{E,T,F}[e] * {E,T,F}[e]]]
    The children { E, T, F } + { E, T } give their node E.
    ✓ Accepted. The root can have E, which is final.
    E[T[N[e] + N[e]] * F[e]]
    From T there is no transition for the stencil N + N.
    ✗ Rejected. No choice of transitions fits every node.
    ∅[E[{E,T,F}[e] + {E,T,F}[e]] * {E,T,F}[e]]
    The children E * { E, T, F } give their node ∅.
    ✗ Rejected. No transition fits the node at positions 1 to 15, of stencil N * N.
    This word is not a tree.
    ✗ Rejected. The bracket at position 1 is never closed. A word here is one tree, with each node between [ and ].
    ");
}
