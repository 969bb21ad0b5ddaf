//! The classes that a grammar belongs to, each with its reason.

use crate::automata::fsa::linear::linearity;
use crate::budget::Budget;
use crate::diagnostics::{Result, count};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::document::grammar::tables::Tables;
use crate::figure::{Text, text};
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

/// A class of grammars.
///
/// ```
/// assert_eq!(opl_core::Class::Lalr1.id(), "lalr1");
/// assert_eq!(opl_core::Class::Lalr1.title(), "LALR(1)");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Left- or right-linear.
    Regular,
    /// No two nonterminals stand side by side.
    Operator,
    /// An operator grammar whose matrix has no conflict.
    Opg,
    /// An OPG in Fischer normal form.
    Fischer,
    /// An OPG whose matrix splits the letters into calls, returns and internals.
    VisiblyPushdown,
    /// The LL(1) table has no conflict.
    Ll1,
    /// The LR(0) table has no conflict.
    Lr0,
    /// The SLR(1) table has no conflict.
    Slr1,
    /// The LALR(1) table has no conflict.
    Lalr1,
    /// The canonical LR(1) table has no conflict.
    Lr1,
}

impl Class {
    /// Its field in the JSON of `opl classify`.
    pub fn id(self) -> &'static str {
        ["regular", "operator", "opg", "fnf", "visibly_pushdown", "ll1", "lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    /// Its name for people.
    pub fn title(self) -> &'static str {
        ["regular", "operator", "OPG", "Fischer form", "VP matrix", "LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"]
            [self as usize]
    }
}

/// Whether the grammar is in a class, and why.
type Finding = (bool, Text);

/// Which classes a grammar is in.
///
/// ```
/// use opl_core::{Budget, Class, Document};
///
/// let classes = Document::read("E -> E + e | e")?.classify(&Budget::default())?;
/// assert_eq!(classes.contains(Class::Opg), Some(true));
/// assert_eq!(classes.contains(Class::Ll1), Some(false));
/// assert!(classes.reason(Class::Ll1).contains("Left recursion"));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Classes {
    /// In the order of the enum. Only an LR automaton can be too large to tell.
    pub(crate) findings: Vec<(Class, Result<Finding>)>,
}

impl Classes {
    /// Whether the grammar is in the class. None if the budget did not reach it.
    pub fn contains(&self, class: Class) -> Option<bool> {
        self.findings[class as usize].1.as_ref().ok().map(|&(holds, _)| holds)
    }

    /// Why it is or is not, or why that is unknown.
    pub fn reason(&self, class: Class) -> String {
        match &self.findings[class as usize].1 {
            Ok((_, why)) => spell::plain(why),
            Err(error) => error.to_string(),
        }
    }

    /// Every class, with what [`Classes::contains`] says of it.
    pub fn iter(&self) -> impl Iterator<Item = (Class, Option<bool>)> {
        self.findings.iter().map(|&(class, _)| (class, self.contains(class)))
    }
}

impl Document {
    /// Tells of each [`Class`] whether this grammar is in it.
    ///
    /// ```
    /// use opl_core::{Budget, Class, Document};
    ///
    /// let classes = Document::read("S -> a S a | b S b | ε")?.classify(&Budget::default())?;
    /// assert_eq!(classes.contains(Class::Lr1), Some(false));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn classify(&self, budget: &Budget) -> Result<Classes> {
        budget.temporarily(|| self.classes(budget))
    }

    fn classes(&self, budget: &Budget) -> Result<Classes> {
        let own = (self.get::<GrammarDocument>())
            .ok_or_else(|| self.language.unsupported("Classifying, which is for grammars,"))?;
        let (grammar, tables) = (own.grammar(), Tables::of(self, budget)?);
        let mut findings = vec![
            (Class::Regular, Ok(regular(grammar))),
            (Class::Operator, Ok(operator(grammar))),
            (Class::Opg, Ok(precedence(own))),
            (Class::Fischer, Ok(fischer_form(own))),
            (Class::VisiblyPushdown, Ok(visibly_pushdown(own))),
            (Class::Ll1, Ok(ll(&tables))),
        ];
        for (class, method) in [Class::Lr0, Class::Slr1, Class::Lalr1, Class::Lr1].into_iter().zip(Method::ALL) {
            let finding = match findings.last() {
                Some((weaker, Ok((true, _)))) if class != Class::Lr0 => {
                    Ok((true, format!("Every {} grammar is {}.", weaker.title(), class.title()).into()))
                }
                _ => lr(&tables, method, budget),
            };
            findings.push((class, finding));
        }
        Ok(Classes { findings })
    }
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
