//! LL(1) and LR parses for the stepper.

use std::rc::Rc;

use crate::diagnostics::Result;
use crate::document::grammar::tables::Tables;
use crate::figure::{Block, Cell, Style, Text, Tone, keys, text};
use crate::grammar::Symbol;
use crate::grammar::parsing::lr::{LrAutomaton, Method};
use crate::grammar::parsing::parse::{Ending, Parse};
use crate::grammar::tree::SyntaxTree;
use crate::notation::word::Word;
use crate::spell;
use crate::spell::parsing;
use crate::spell::parsing::letters;
use crate::symbols::{State, Terminal};
use crate::view::run::{Run, acceptance, continuation, rejection, unknown_letter};
use crate::view::scene::Scene;

pub const LL: &str = "ll1";
const STACK_ENTRIES: usize = 10;
const INPUT_LETTERS: usize = 14;

pub fn cell_key(table: &str, row: usize, next: Terminal) -> String {
    format!("{table}_{row}_{}", next.index())
}

pub fn state_key(method: Method, state: State) -> String {
    format!("{}_{}", method.id(), state.index())
}

pub fn edge_key(method: Method, from: State, to: State) -> String {
    format!("{}_{}to{}", method.id(), from.index(), to.index())
}

struct TableRun {
    tables: Rc<Tables>,
    /// None for LL(1).
    automaton: Option<Rc<LrAutomaton>>,
    word: Rc<Word>,
    parse: Parse,
    /// Whether the word is in the document's language, whatever the parser made of it.
    is_sentence: bool,
}

pub fn run(scene: &Scene, method: Option<Method>) -> Result<Rc<dyn Run>> {
    let (tables, word, budget) = (Tables::of(scene.document, scene.budget)?, scene.word()?, scene.budget);
    let automaton = method.map(|method| tables.lr(method, budget)).transpose()?;
    let end = word.unknown.is_none().then_some(Terminal::DELIMITER);
    let parse = match &automaton {
        Some(automaton) => Parse::bottom_up(&tables.sets, automaton, &word.letters, end, budget)?,
        None => Parse::top_down(&tables.sets, &tables.ll, &word.letters, end, budget)?,
    };
    let is_sentence = match parse.ending {
        Ending::Stuck | Ending::UnknownLetter => false,
        Ending::Accepted if crate::verbs::convert::context_free::plain_grammar(scene.document).is_some() => true,
        _ => end.is_some() && scene.document.language.accepts(&word.letters, budget)?,
    };
    Ok(Rc::new(TableRun { tables, automaton, word, parse, is_sentence }))
}

impl TableRun {
    fn next(&self, step: usize) -> Terminal {
        self.word.letters.get(self.parse.steps[step].read).copied().unwrap_or(Terminal::DELIMITER)
    }

    fn letter(&self, letter: Terminal) -> Text {
        spell::terminal(&self.tables.sets.grammar.alphabet, letter)
    }

    fn top(&self, step: usize) -> Option<Symbol> {
        self.parse.stack(step).next().map(|entry| entry.symbol)
    }

    /// The cell that decides the move out of a step.
    fn cell(&self, step: usize) -> Option<String> {
        match &self.automaton {
            Some(automaton) => Some(cell_key(automaton.method.id(), self.parse.state(step).index(), self.next(step))),
            None => Some(cell_key(LL, self.top(step)?.nonterminal()?.index(), self.next(step))),
        }
    }

    /// An LL stack has its top on the left, and an LR stack on the right, as compiler courses write them.
    fn stack(&self, step: usize) -> Text {
        let grammar = &self.tables.sets.grammar;
        let number = |state: State| Text::styled(Style::Muted, state.index().to_string());
        let mut stack = self.parse.stack(step);
        let mut entries: Vec<Text> = (stack.by_ref().take(STACK_ENTRIES))
            .map(|entry| match self.automaton {
                Some(_) => text![spell::symbol(grammar, entry.symbol), "\u{a0}", number(entry.state)],
                None => spell::symbol(grammar, entry.symbol),
            })
            .collect();
        entries.extend(stack.next().map(|_| Text::styled(Style::Muted, "…")));
        if self.automaton.is_none() {
            entries.push(self.letter(Terminal::DELIMITER));
        } else {
            entries.push(number(State::new(0)));
            entries.reverse();
        }
        Text::join(entries, " ")
    }

    fn input(&self, step: usize) -> Text {
        let rest = self.word.letters[self.parse.steps[step].read..].iter().copied().take(INPUT_LETTERS + 1);
        let rest: Vec<Terminal> = rest.chain(self.word.unknown.is_none().then_some(Terminal::DELIMITER)).collect();
        if rest.is_empty() {
            Text::styled(Style::Muted, "…")
        } else {
            spell::letters(&self.tables.sets.grammar.alphabet, &rest, INPUT_LETTERS)
        }
    }

    fn action(&self, step: usize) -> Text {
        let Some(before) = step.checked_sub(1) else { return Text::default() };
        match (self.parse.steps[step].rule, &self.automaton) {
            (Some(rule), Some(_)) => text!["reduce ", parsing::rule(&self.tables.sets, rule)],
            (Some(rule), None) => text!["expand ", parsing::rule(&self.tables.sets, rule)],
            (None, Some(_)) => text!["shift ", self.letter(self.next(before))],
            (None, None) => text!["match ", self.letter(self.next(before))],
        }
    }

    fn sentence(&self, step: usize) -> Text {
        let sets = &self.tables.sets;
        let Some(before) = step.checked_sub(1) else {
            return match self.automaton {
                Some(_) => "The parser starts in state 0.".into(),
                None => text![
                    "The parser starts with the axiom ",
                    spell::nonterminal(&sets.grammar, sets.grammar.axiom),
                    " on its stack."
                ],
            };
        };
        let (next, action) = (self.next(before), self.action(step));
        let (from, to) = (self.parse.state(before).index(), self.parse.state(step).index());
        match (self.parse.steps[step].rule, &self.automaton) {
            (Some(rule), None) => text![parsing::guide(sets, rule, next), ", so ", action, "."],
            (None, None) => text!["The top of the stack is the next letter, so ", action, "."],
            (None, Some(_)) => text![format!("State {from} says to "), action, format!(" and go to state {to}.")],
            (Some(rule), Some(_)) => {
                let uncovered = self.parse.stack(step).nth(1).map_or(0, |entry| entry.state.index());
                let lhs = spell::nonterminal(&sets.grammar, sets.grammar.rules[rule].lhs);
                text![
                    "With ",
                    self.letter(next),
                    format!(" next, state {from} says to "),
                    action,
                    format!(". From state {uncovered} under it, "),
                    lhs,
                    format!(" leads to state {to}.")
                ]
            }
        }
    }

    fn stuck(&self) -> Text {
        let (sets, last) = (&self.tables.sets, self.steps());
        let (place, next) =
            (format!("At position {}, ", self.parse.steps[last].read + 1), self.letter(self.next(last)));
        match (&self.automaton, self.top(last)) {
            (Some(automaton), _) if !automaton.cell(self.parse.state(last), self.next(last)).is_empty() => {
                text![place, "a sentence is complete, but ", next, " follows."]
            }
            (Some(automaton), _) => {
                let (state, allowed) = (self.parse.state(last), automaton.row(sets, self.parse.state(last)).0);
                text![
                    place,
                    format!("state {} has no action on ", state.index()),
                    next,
                    ", only on ",
                    letters(sets, &allowed),
                    "."
                ]
            }
            (None, None) => text![place, "the stack is empty, but ", next, " follows."],
            (None, Some(Symbol::Terminal(expected))) => {
                text![place, "the stack expects ", self.letter(expected), ", not ", next, "."]
            }
            (None, Some(Symbol::Nonterminal(top))) => {
                let allowed = letters(sets, &self.tables.ll.row(sets, top).0);
                text![
                    place,
                    spell::nonterminal(&sets.grammar, top),
                    " has no rule for ",
                    next,
                    ", only for ",
                    allowed,
                    "."
                ]
            }
        }
    }

    fn ending(&self, scene: &Scene) -> Result<Vec<Block>> {
        let last = self.steps();
        let stopped = |why: Text| {
            let membership = if self.is_sentence {
                "The word is in the language, but this table cannot parse it."
            } else {
                "The word is not in the language in any case."
            };
            vec![Block::Paragraph(Tone::Warning, why), Block::plain(membership)]
        };
        let rejected = |why: Text| std::iter::once(rejection(why)).chain(continuation(scene)).collect();
        Ok(match self.parse.ending {
            Ending::Accepted if !self.is_sentence => {
                vec![rejection("The rules derive the word, but the precedence declarations rule its tree out.".into())]
            }
            Ending::Accepted if self.automaton.is_some() => {
                vec![acceptance("The whole word is reduced to the axiom.".into())]
            }
            Ending::Accepted => vec![acceptance("The stack and the input end together.".into())],
            Ending::Stuck => rejected(self.stuck()),
            Ending::UnknownLetter => rejected(unknown_letter(scene)?.unwrap_or_default()),
            Ending::Endless => stopped("The parser stops: from here it would reduce for ever without reading.".into()),
            Ending::Conflict => {
                let why = match (&self.automaton, self.top(last)) {
                    (Some(automaton), _) => parsing::lr_cell(
                        &self.tables.sets,
                        automaton,
                        self.parse.state(last),
                        self.next(last),
                        scene.budget,
                    )?,
                    (None, Some(Symbol::Nonterminal(top))) => parsing::ll_cell(&self.tables, top, self.next(last)),
                    (None, _) => Text::default(),
                };
                stopped(text!["The parser stops at a conflict. ", why])
            }
        })
    }
}

impl Run for TableRun {
    fn is_accepted(&self) -> bool {
        self.is_sentence
    }

    fn steps(&self) -> usize {
        self.parse.steps.len() - 1
    }

    fn lit(&self, step: usize) -> Vec<String> {
        let (now, mut lit) = (self.parse.steps[step], Vec::new());
        if let Some(automaton) = &self.automaton {
            let below = self.parse.stack(step).nth(1).map_or(State::new(0), |entry| entry.state);
            lit.extend([
                state_key(automaton.method, self.parse.state(step)),
                edge_key(automaton.method, below, self.parse.state(step)),
            ]);
        }
        // A parse that fails lights the cell at which it does.
        if step == self.steps() && matches!(self.parse.ending, Ending::Stuck | Ending::Conflict) {
            lit.extend(self.cell(step).into_iter().chain([keys::position(now.read + 1)]));
        } else if let Some(before) = step.checked_sub(1) {
            lit.extend(
                self.cell(before).into_iter().chain([now.rule.map_or_else(|| keys::position(now.read), keys::rule)]),
            );
        }
        lit
    }

    fn explain(&self, scene: &Scene, step: usize) -> Result<Vec<Block>> {
        let is_last = step == self.steps();
        let mut blocks = Vec::from_iter(
            (!is_last || self.parse.ending == Ending::Accepted).then(|| Block::plain(self.sentence(step))),
        );
        if is_last {
            blocks.extend(self.ending(scene)?);
        }
        blocks.extend([
            Block::Display("Stack".to_owned(), self.stack(step)),
            Block::Display("Input".to_owned(), self.input(step)),
        ]);
        Ok(blocks)
    }

    fn trace_header(&self) -> Vec<&'static str> {
        vec!["move", "stack", "input"]
    }

    fn trace_row(&self, _: &Scene, step: usize) -> Vec<Cell> {
        [self.action(step), self.stack(step), self.input(step)].map(Cell::from).into()
    }

    fn tree(&self, step: usize) -> Option<(&SyntaxTree, usize)> {
        Some((&self.parse.tree, self.parse.steps[step].read + 1))
    }
}
