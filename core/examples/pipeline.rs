//! The main path: grammar, terminal sets, matrix, automaton, run, then tree, chains and μ.
//!
//! `cargo run --example pipeline -- "E -> E + e | e" "e+e"` takes another grammar and word.

use opl_core::{Budget, Document, Error};

const ARITHMETIC: &str = "E -> E + T | T \n T -> T * F | F \n F -> e | ( E )";

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1);
    let text = arguments.next().unwrap_or_else(|| ARITHMETIC.to_owned());
    let typed = arguments.next().unwrap_or_else(|| "e+e*e".to_owned());
    let (grammar, budget) = (Document::read(&text)?, Budget::default());

    let sets = grammar.terminal_sets()?;
    for name in sets.nonterminals() {
        let (left, right) = (sets.left(name).unwrap_or_default(), sets.right(name).unwrap_or_default());
        println!("L({name}) = {left:?}, R({name}) = {right:?}");
    }

    let matrix = grammar.matrix()?;
    for reason in matrix.cells().flat_map(|cell| cell.reasons()) {
        println!("{reason}");
    }
    for cell in matrix.conflicts() {
        println!("Conflict from {} to {}", cell.left(), cell.right());
    }

    let opa = grammar.opa(&budget)?;
    println!("The OPA has {} states and {} transitions.", opa.states().count(), opa.transitions().count());
    println!("Its language and the grammar's: {:?}", grammar.compare(&opa.into(), &budget)?.inclusion());

    let trace = grammar.trace(&grammar.word(&typed)?, &budget)?;
    for step in trace.steps() {
        let stack: Vec<&str> = step.stack().map(|entry| entry.symbol).collect();
        println!("{:5} {:12} {stack:?}", step.kind().id(), step.state());
    }
    println!("{}", trace.reason());

    if let Some(tree) = trace.tree() {
        println!("{tree}, drawn in {} bytes of SVG", tree.svg(&budget)?.len());
    }
    for chain in trace.chains() {
        println!("μ({}, {}) around the letters at {:?}", chain.left, chain.right, chain.spine);
    }
    println!("The chains are drawn in {} bytes of SVG.", trace.chains_svg(&budget)?.len());
    Ok(())
}
