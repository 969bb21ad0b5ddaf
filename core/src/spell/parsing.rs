//! Why a cell of an LL or LR table holds what it does.

use fixedbitset::FixedBitSet;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::grammar::tables::Tables;
use crate::figure::{Link, Style, Text, keys, text};
use crate::grammar::Symbol;
use crate::grammar::parsing::lookahead::{Lookahead, members};
use crate::grammar::parsing::lr::{Action, Item, LrAutomaton, Method, closure};
use crate::spell;
use crate::symbols::{Nonterminal, RuleId, State, Terminal};

const MAX_ENTRIES_NAMED: usize = 3;
const MAX_ITEM_SYMBOLS: usize = 30;

/// Rules that the document does not have get no link into it.
pub fn rule(sets: &Lookahead, id: RuleId) -> Text {
    if id.index() < sets.own_rules { spell::rule(&sets.grammar, id) } else { spell::plain_rule(&sets.grammar, id) }
}

pub fn rule_link(sets: &Lookahead, id: RuleId) -> Link {
    Link::default().pointing(if id.index() < sets.own_rules { keys::rule(id) } else { String::new() })
}

pub fn item(sets: &Lookahead, Item { rule, dot }: Item) -> Text {
    let (grammar, rhs) = (&sets.grammar, &sets.grammar.rules[rule].rhs);
    let (start, end) = (dot.saturating_sub(MAX_ITEM_SYMBOLS), rhs.len().min(dot + MAX_ITEM_SYMBOLS));
    let spelt = |symbols: &[Symbol]| symbols.iter().map(|&symbol| spell::symbol(grammar, symbol)).collect::<Vec<_>>();
    let dots = |is_cut: bool| Vec::from_iter(is_cut.then(|| Text::styled(Style::Muted, "…")));
    let parts =
        [dots(start > 0), spelt(&rhs[start..dot]), vec![Text::math("•")], spelt(&rhs[dot..end]), dots(end < rhs.len())];
    text![spell::nonterminal(grammar, grammar.rules[rule].lhs), Text::math(" → "), Text::join(parts.concat(), " ")]
        .linked(rule_link(sets, rule))
}

pub fn letters(sets: &Lookahead, set: &FixedBitSet) -> Text {
    spell::set(members(set).map(|letter| spell::terminal(&sets.grammar.alphabet, letter)))
}

fn membership(sets: &Lookahead, letter: Terminal, name: &str, argument: Text) -> Text {
    text![spell::terminal(&sets.grammar.alphabet, letter), Text::math(format!(" ∈ {name}(")), argument, Text::math(")")]
}

/// Why a rule is in the LL(1) cell of its left side and a letter.
pub fn guide(sets: &Lookahead, id: RuleId, next: Terminal) -> Text {
    let (grammar, mut first) = (&sets.grammar, sets.no_terminals());
    let own = &grammar.rules[id];
    sets.add_first(&own.rhs, &mut first);
    if first.contains(next.index()) {
        return membership(sets, next, "FIRST", spell::form(grammar, &own.rhs));
    }
    let vanishes =
        if own.rhs.is_empty() { Text::default() } else { text![spell::form(grammar, &own.rhs), " derives ε and "] };
    text![vanishes, membership(sets, next, "FOLLOW", spell::nonterminal(grammar, own.lhs))]
}

pub fn ll_cell(tables: &Tables, top: Nonterminal, next: Terminal) -> Text {
    let (sets, rules) = (&tables.sets, tables.ll.cell(&tables.sets, top, next));
    let place = text![
        "With ",
        spell::nonterminal(&sets.grammar, top),
        " on top and ",
        spell::terminal(&sets.grammar.alphabet, next),
        " next, "
    ];
    let reasons = Text::join_some(
        rules.iter().map(|&id| text![rule(sets, id), ", since ", guide(sets, id, next)]),
        "; or ",
        MAX_ENTRIES_NAMED,
    );
    let first = |id: RuleId| sets.grammar.rules[id].rhs.first().copied();
    let remedy = match rules[..] {
        [] => return text![place, "no rule can apply: the word is rejected."],
        [_] => return text![place, "the parser takes ", reasons, "."],
        _ if rules.iter().any(|&id| first(id) == Some(Symbol::Nonterminal(top))) => {
            " Left recursion always does this; Greibach normal form has none."
        }
        [one, other, ..] if first(one).is_some() && first(one) == first(other) => {
            " The two start alike: factor their common start out."
        }
        _ => "",
    };
    text![place, "the parser could take ", reasons, ".", remedy]
}

pub fn conflict_kind(actions: &[Action]) -> &'static str {
    if matches!(actions[0], Action::Shift(_)) { "shift/reduce" } else { "reduce/reduce" }
}

pub fn lr_cell(
    sets: &Lookahead,
    automaton: &LrAutomaton,
    state: State,
    next: Terminal,
    budget: &Budget,
) -> Result<Text> {
    let (grammar, actions) = (&sets.grammar, automaton.cell(state, next));
    let items = closure(sets, automaton.method, &automaton.states[state].kernel, budget)?;
    let reason = |action: &Action| match *action {
        Action::Shift(_) => {
            let waiting =
                items.iter().map(|(one, _)| *one).filter(|one| one.next(sets) == Some(Symbol::Terminal(next)));
            text!["shift, for ", Text::join(waiting.take(1).map(|one| item(sets, one)), "")]
        }
        Action::Reduce(id) => {
            let lhs = spell::nonterminal(grammar, grammar.rules[id].lhs);
            let why = match automaton.method {
                _ if id == sets.start && next == Terminal::DELIMITER => Text::default(),
                Method::Lr0 => " whatever follows".into(),
                Method::Slr1 => text![", since ", membership(sets, next, "FOLLOW", lhs)],
                Method::Lalr1 | Method::Lr1 => {
                    text![", which has ", spell::terminal(&grammar.alphabet, next), " as a look-ahead"]
                }
            };
            text![
                if id == sets.start { "accept, for " } else { "reduce, for " },
                item(sets, Item { rule: id, dot: grammar.rules[id].rhs.len() }),
                why
            ]
        }
    };
    let prefix = automaton.prefix(state);
    let reached = if prefix.is_empty() {
        ", at the start,".into()
    } else {
        text![", reached by ", spell::form(grammar, &prefix), ","]
    };
    let place = text![
        format!("In state {}", state.index()),
        reached,
        " with ",
        spell::terminal(&grammar.alphabet, next),
        " next, "
    ];
    let reasons = Text::join_some(actions.iter().map(reason), "; or ", MAX_ENTRIES_NAMED);
    Ok(match actions[..] {
        [] => text![place, "no item can go on: the word is rejected."],
        [_] => text![place, "the parser must ", reasons, "."],
        [Action::Shift(_), Action::Reduce(id)] if id == sets.start => {
            text![place, "the parser could ", reasons, ". An end marker after the axiom would settle this cell."]
        }
        _ => text![place, "the parser could ", reasons, "."],
    })
}
