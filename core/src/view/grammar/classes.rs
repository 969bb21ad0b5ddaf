//! The classes that a grammar belongs to, each with its reason.

use crate::automata::fsa::linear::linearity;
use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::grammar::tables::Tables;
use crate::figure::{Action, Block, Link, Style, Text, text};
use crate::grammar::forms::fischer::{self, Violation};
use crate::grammar::operator::terminal_sets::Side;
use crate::grammar::parsing::lr;
use crate::grammar::parsing::lr::Method;
use crate::grammar::{Grammar, Symbol};
use crate::precedence::{Partition, Role};
use crate::spell;
use crate::spell::parsing;
use crate::spell::parsing::conflict_kind;
use crate::verbs::convert::precedence;
use crate::view::parsing::table_run::LL;
use crate::view::parsing::tables::TABLE;
use crate::view::scene::Scene;

const CHOSEN: &str = "classes.why";

/// Whether the grammar is in a class, and why.
type Finding = (bool, Text);

pub struct Class {
    /// The field of `opl classify --json`.
    pub id: &'static str,
    pub title: &'static str,
    /// Only an LR automaton can be too large to tell.
    pub finding: Result<Finding>,
}

pub fn classify(document: &Document, budget: &Budget) -> Result<Vec<Class>> {
    let own = document
        .get::<GrammarDocument>()
        .ok_or_else(|| document.language.unsupported("Classifying, which is for grammars,"))?;
    let (grammar, tables) = (own.grammar(), Tables::of(document, budget)?);
    let class = |id, title, finding| Class { id, title, finding: Ok(finding) };
    let mut classes = vec![
        class("regular", "regular", regular(grammar)),
        class("operator", "operator", operator(grammar)),
        class("opg", "OPG", precedence(own)),
        class("fnf", "Fischer form", fischer_form(own)),
        class("visibly_pushdown", "VP matrix", visibly_pushdown(own)),
        class(LL, "LL(1)", ll(&tables)),
    ];
    for method in Method::ALL {
        let weaker = classes.last().filter(|weaker| method != Method::Lr0 && matches!(weaker.finding, Ok((true, _))));
        let finding = match weaker {
            Some(weaker) => Ok((true, format!("Every {} grammar is {}.", weaker.title, method.title()).into())),
            None => lr(&tables, method, budget),
        };
        classes.push(Class { id: method.id(), title: method.title(), finding });
    }
    Ok(classes)
}

fn regular(grammar: &Grammar) -> Finding {
    let side = match linearity(grammar) {
        Ok(side) => side,
        Err((one, _)) if grammar.rules[one].repetition.is_some() => {
            return (false, text![spell::rule(grammar, one), " has a repetition, which a linear rule cannot."]);
        }
        Err((one, other)) if one == other => {
            return (
                false,
                text![
                    spell::rule(grammar, one),
                    " is neither left- nor right-linear: that allows one nonterminal, at an end."
                ],
            );
        }
        Err((one, other)) => {
            return (
                false,
                text![
                    spell::rule(grammar, one),
                    " is only left-linear, and ",
                    spell::rule(grammar, other),
                    " only right-linear."
                ],
            );
        }
    };
    let (name, end) = if side == Side::Left { ("left", "start") } else { ("right", "end") };
    let has_one_letter = |rhs: &[Symbol]| rhs.iter().filter(|symbol| symbol.terminal().is_some()).count() == 1;
    let wider = match grammar.rules.iter().all(|rule| has_one_letter(&rule.rhs)) {
        true => "",
        false => " The strictest definition also asks for exactly one letter in each.",
    };
    (true, format!("It is {name}-linear: a right side has at most one nonterminal, at its {end}.{wider}").into())
}

fn operator(grammar: &Grammar) -> Finding {
    grammar.adjacent_nonterminals().next().map_or(
        (true, "No right side has two nonterminals side by side.".into()),
        |(rule, left, right)| {
            let [left, right] = [left, right].map(|nonterminal| spell::nonterminal(grammar, nonterminal));
            (false, text![left, " and ", right, " stand side by side in ", spell::rule(grammar, rule), "."])
        },
    )
}

fn precedence(document: &GrammarDocument) -> Finding {
    match document.conflict_free_matrix() {
        Err(error) => (false, Text::message(&error.to_string())),
        Ok(_) if document.settled.is_empty() => (true, "No cell of its matrix holds two relations.".into()),
        Ok(_) => (
            true,
            format!(
                "Its declarations settle {}; the rules alone are no OPG.",
                count(document.settled.len(), "conflict")
            )
            .into(),
        ),
    }
}

fn fischer_form(document: &GrammarDocument) -> Finding {
    let rule = |id| spell::rule(document.grammar(), id);
    match fischer::violation(document.grammar()) {
        _ if document.conflict_free_matrix().is_err() => (false, "Only an OPG can be in Fischer normal form.".into()),
        None => (true, "No two rules share a right side, and only the axiom has empty or renaming rules.".into()),
        Some(Violation::Empty(id)) => (false, text![rule(id), " is an empty rule, which only the axiom may have."]),
        Some(Violation::Renaming(id)) => {
            (false, text![rule(id), " is a renaming rule, which only the axiom may have."])
        }
        Some(Violation::SameRightSide(one, other)) => {
            (false, text![rule(one), " and ", rule(other), " have the same right side."])
        }
    }
}

fn visibly_pushdown(document: &GrammarDocument) -> Finding {
    let Ok(matrix) = document.conflict_free_matrix() else {
        return (false, "Only a matrix without conflicts can be that of a visibly pushdown language.".into());
    };
    match Partition::of(matrix) {
        Ok(partition) => {
            let [calls, returns, internals] = Role::ALL.map(|role| {
                spell::set(partition.letters(role).map(|letter| spell::terminal(matrix.alphabet(), letter)))
            });
            (
                true,
                text![
                    "Its matrix is that of a visibly pushdown alphabet, with calls ",
                    calls,
                    ", returns ",
                    returns,
                    " and internals ",
                    internals,
                    "."
                ],
            )
        }
        Err(obstacles) => {
            let why: String =
                obstacles.iter().take(1).map(|obstacle| precedence::reason(matrix.alphabet(), obstacle)).collect();
            (false, Text::message(&format!("Its matrix fits no split into calls, returns and internals: {why}")))
        }
    }
}

fn ll(tables: &Tables) -> Finding {
    match tables.ll.conflicts(&tables.sets).next() {
        None => (true, "The next letter always tells which rule to take.".into()),
        Some((top, next)) => (false, parsing::ll_cell(tables, top, next)),
    }
}

fn lr(tables: &Tables, method: Method, budget: &Budget) -> Result<Finding> {
    let sets = &tables.sets;
    if method == Method::Lr1 {
        // Merging states never brings a shift/reduce conflict, so one of those spares the large automaton.
        let merged = tables.lr(Method::Lalr1, budget)?;
        let is_shared = |&(state, next): &_| matches!(merged.cell(state, next)[0], lr::Action::Shift(_));
        if let Some((state, next)) = merged.conflicts(sets).find(is_shared) {
            let why = parsing::lr_cell(sets, &merged, state, next, budget)?;
            return Ok((
                false,
                text!["A shift/reduce conflict of the LALR(1) table is always in the LR(1) table too. ", why],
            ));
        }
    }
    let automaton = tables.lr(method, budget)?;
    let Some((state, next)) = automaton.conflicts(sets).next() else {
        return Ok((
            true,
            format!("Its table, of {}, has no conflict.", count(automaton.states.len(), "state")).into(),
        ));
    };
    let kind = conflict_kind(&automaton.cell(state, next));
    Ok((false, text![format!("A {kind} conflict. "), parsing::lr_cell(sets, &automaton, state, next, budget)?]))
}

pub fn build(scene: &Scene) -> Result<Vec<Block>> {
    let classes = classify(scene.document, scene.budget)?;
    let chosen = classes.iter().find(|class| class.id == scene.settings.get(CHOSEN));
    let badge = |class: &Class| {
        let (style, mark, hint) = match &class.finding {
            Ok((true, why)) => (Style::Good, "✓", why.to_string()),
            Ok((false, why)) => (Style::Muted, "✗", why.to_string()),
            Err(error) => (Style::Muted, "?", error.to_string()),
        };
        let toggle =
            Action::set(CHOSEN, if chosen.is_some_and(|chosen| chosen.id == class.id) { "" } else { class.id });
        Text::styled(style, format!("{mark} {}", class.title).replace(' ', "\u{a0}"))
            .linked(Link::default().acting(toggle).hinting(hint))
    };
    let reason = chosen.map(|class| match &class.finding {
        Ok((holds, why)) => {
            let show = Link::default()
                .acting(Action::All(vec![Action::set(TABLE, class.id), Action::Show("tables".to_owned())]));
            let table = if class.id == LL || Method::ALL.iter().any(|method| method.id() == class.id) {
                text![" ", Text::from("Show the table").linked(show)]
            } else {
                Text::default()
            };
            Block::plain(text![
                Text::styled(Style::Strong, format!("{}: {}. ", class.title, if *holds { "yes" } else { "no" })),
                why.clone(),
                table
            ])
        }
        Err(error) => Block::Failure(error.clone()),
    });
    let has_useless = scene.document.expect::<GrammarDocument>()?.grammar().useful().iter().any(|is_useful| !is_useful);
    let caveat =
        has_useless.then(|| Block::caption("LL and LR leave the useless rules out. The other badges count them."));
    Ok(std::iter::once(Block::plain(Text::join(classes.iter().map(badge), " "))).chain(caveat).chain(reason).collect())
}
