//! The core's results in the shapes that `glue/results.ts` declares.

#![expect(non_camel_case_types, reason = "`object!` names the type of each field after the field")]

use opl_core::{
    Cell, Comparison, Document, Error, Grade, Matrix, Opa, Relation, Step, TerminalSets, Trace, Tree, Word,
};
use serde::Serialize;

use crate::places::{Places, placed};
use crate::reply::{Lazy, Reply, value};

/// An object with these fields. Unlike `json!`, it copies nothing, and leaves a [`Lazy`] field lazy.
macro_rules! object {
    ($($field:ident: $value:expr),* $(,)?) => {{
        #[derive(Serialize)]
        #[serde(rename_all = "camelCase")]
        struct Object<$($field),*> {
            $($field: $field),*
        }
        Object { $($field: $value),* }
    }};
}

pub fn summary(document: &Document) -> Reply {
    value(&object! {
        kind: document.kind().id(),
        letters: Lazy(|| document.letters()),
        diagnostics: placed(document.diagnostics(), document.text()),
    })
}

pub fn terminal_sets(sets: TerminalSets) -> Reply {
    let row = |name| object! { nonterminal: name, left: sets.left(name), right: sets.right(name) };
    value(&Lazy(|| sets.nonterminals().map(row)))
}

pub fn matrix(matrix: Matrix) -> Reply {
    value(&object! {
        letters: Lazy(|| matrix.letters()),
        delimiter: matrix.delimiter(),
        cells: Lazy(|| matrix.cells().filter(|cell| cell.relations().next().is_some()).map(cell)),
        conflicts: Lazy(|| matrix.conflicts().map(cell)),
    })
}

fn cell(cell: Cell) -> impl Serialize {
    object! {
        left: cell.left(),
        right: cell.right(),
        relations: Lazy(move || cell.relations().map(Relation::ascii)),
        settled: cell.is_settled(),
    }
}

pub fn reasons(matrix: Matrix, [left, right]: &[String; 2]) -> Reply {
    let Some(cell) = matrix.cell(left, right) else {
        let missing = if matrix.letters().any(|letter| letter == left) { right } else { left };
        return Err(Error::BadArgument(format!("The matrix has no letter `{missing}`.")));
    };
    value(&Lazy(|| {
        cell.reasons().map(|reason| {
            object! {
                relation: reason.relation().ascii(),
                rule: reason.rule().map(|rule| rule.to_string()),
                text: reason.to_string(),
            }
        })
    }))
}

pub fn opa(opa: &Opa) -> Reply {
    let transitions =
        || opa.transitions().map(|one| object! { kind: one.kind.id(), from: one.from, label: one.label, to: one.to });
    value(&object! {
        states: Lazy(|| opa.states()),
        initial_states: Lazy(|| opa.initial_states()),
        final_states: Lazy(|| opa.final_states()),
        transitions: Lazy(transitions),
        deterministic: opa.is_deterministic(),
    })
}

pub fn trace(trace: &Trace, word: &Word, with_stacks: bool) -> Reply {
    let chains = || trace.chains().map(|chain| object! { left: chain.left, spine: chain.spine, right: chain.right });
    value(&object! {
        accepted: trace.is_accepted(),
        reason: trace.reason(),
        machine: trace.machine().id(),
        letters: Lazy(|| word.letters()),
        unknown: word.unknown().map(|span| Places::of(word.text()).find(span)),
        initial_state: trace.initial_state(),
        steps: Lazy(|| trace.steps().map(|one| step(one, with_stacks))),
        tree: trace.tree().map(tree),
        chains: Lazy(chains),
        mu: Lazy(|| trace.mu()),
    })
}

fn step(step: Step, with_stack: bool) -> impl Serialize {
    let entries = move || step.stack().map(|entry| object! { symbol: entry.symbol, state: entry.state });
    object! {
        kind: step.kind().id(),
        state: step.state(),
        letters_read: step.letters_read(),
        stack: if with_stack { Some(Lazy(entries)) } else { None },
    }
}

/// Flat, because `JSON.stringify` and `structuredClone` recurse.
fn tree(tree: Tree) -> impl Serialize {
    Lazy(move || {
        let mut ancestors: Vec<usize> = Vec::new();
        tree.preorder().enumerate().map(move |(index, (depth, node))| {
            ancestors.truncate(depth);
            let parent = ancestors.last().copied();
            ancestors.push(index);
            object! {
                symbol: node.symbol(),
                rule: node.rule().map(|rule| rule.to_string()),
                parent: parent,
                depth: depth,
                start: node.letters().start,
                end: node.letters().end,
            }
        })
    })
}

fn word(word: Word) -> impl Serialize {
    object! { text: word.text().to_owned(), letters: word.letters().map(str::to_owned).collect::<Vec<_>>() }
}

pub fn comparison(comparison: &Comparison) -> Reply {
    value(&object! {
        relation: comparison.inclusion().id(),
        differs: comparison.differs(),
        only_left: comparison.only_left().map(word),
        only_right: comparison.only_right().map(word),
        both: comparison.both().map(word),
        checked_up_to: comparison.checked_up_to(),
    })
}

pub fn grade(grade: &Grade) -> Reply {
    let (verdict, detail) = (grade.id(), grade.detail());
    match grade {
        Grade::Likely { checked_up_to, .. } => {
            value(&object! { verdict: verdict, detail: detail, checked_up_to: checked_up_to })
        }
        Grade::Wrong { counterexample, is_missing, .. } => value(&object! {
            verdict: verdict,
            detail: detail,
            counterexample: counterexample.clone().map(word),
            missing: is_missing,
        }),
        _ => value(&object! { verdict: verdict, detail: detail }),
    }
}
