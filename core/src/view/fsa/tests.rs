use crate::figure::Block;
use crate::view::Session;
use crate::view::testing::{query, show_example};

proptest::proptest! {
    #![proptest_config(crate::testing::cases(60))]

    #[test]
    fn the_minimal_diagram_has_the_moves_of_the_tables_classes(fsa in crate::automata::fsa::tests::fsa()) {
        let text = crate::notation::fsa::print(&fsa);
        let blocks = Session::default().view(&query(&text, "", None, &[]), "minimal").unwrap();
        let table = blocks.iter().find_map(|block| if let Block::Table(table) = block { Some(table) } else { None });
        let graph = blocks.iter().find_map(|block| if let Block::Graph(graph) = block { Some(graph) } else { None });
        proptest::prop_assume!(table.is_some());
        let (table, graph) = (table.unwrap(), graph.unwrap());
        for edge in &graph.edges {
            let row = table.rows.iter().find(|row| row.cells[1].text.to_string() == graph.vertices[edge.from].label);
            for letter in edge.label.split(',').map(str::trim) {
                let column = table.header.iter().position(|cell| cell.text.to_string() == letter).unwrap();
                proptest::prop_assert_eq!(&row.unwrap().cells[column].text.to_string(), &graph.vertices[edge.to].label);
            }
        }
    }
}

#[test]
fn subsets_and_rounds_are_shown_step_by_step() {
    insta::assert_snapshot!(show_example("regular/a1.fsa", "", "subsets", &[("subsets.row", "2")]), @r"
    Where each letter leads from the members of {q0,q1}. New: {q1}.
    The subset automaton so far. Initial: {q0}. Final: {q0,q1}, {q1}. From {q0} to {q0,q1}: a. From {q0,q1} to {q0,q1}: a. From {q0,q1} to {q1}: b.
    Only the first 2 of 4 subsets are worked out.
    subset | a | b
    → {q0} | {q0,q1} | ∅
    ∗ {q0,q1} | {q0,q1} | {q1}
    ∅ |  |
    ∗ {q1} |  |
    Only the first 2 of 4 subsets are worked out.
    → is initial and ∗ final. The diagram leaves ∅ out.
    [Open as a document]
    ");
    insta::assert_snapshot!(show_example("regular/a4.fsa", "", "minimal", &[("minimal.round", "0")]), @r"
    At first only final and other states are told apart. On a, q0 goes into C1 but q1 into C2, so the next round splits C1.
    state | class | a | b
    → q0 | C1 | C1 | C1
    q1 | C1 | C2 | C1
    ∅ | C1 | C1 | C1
    ∗ q2 | C2 | C2 | C2
    These are the classes after round 0 of 2.
    → is initial and ∗ final. The diagram has the classes of the last round.
    The minimal total automaton has 4 states, from 4 reachable states. One of them accepts nothing, and is left out of the diagram.
    The minimal automaton. Initial: C1. Final: C3. From C1 to C2: a. From C1 to C1: b. From C2 to C3: a. From C3 to C3: a, b.
    [Open as a document]
    ");
}

#[test]
fn loops_are_pumped_in_runs_and_in_trees() {
    insta::assert_snapshot!(show_example("regular/a1.fsa", "aab", "pumping", &[("pumping.repeats", "3")]), @r"
    q0 a q0 a q1 b q1
    The run is in q0 after y = ε and again after w = a. So it can take that loop any number of times before z = a b.
    y wⁿ z: ⟨a⟩ ⟨a⟩ ⟨a⟩ a b
    [Run this word]
    ");
    insta::assert_snapshot!(show_example("context-free/a-bncn.opg", "bc", "derivation", &[("derivation.show", "pumping"), ("pumping.repeats", "2")]), @r"
    S[B[b B[b B[ε] c] c]]
    B derives w₁ B w₂ with w₁ = b and w₂ = c, so that part of the tree can be repeated.
    y w₁ⁿ z w₂ⁿ u: ⟨b⟩ ⟨b⟩ ⟨c⟩ ⟨c⟩
    [Run this word]
    ");
}
