//! FIRST and FOLLOW, the LL(1) and LR tables, and the LR automata.

use super::table_run::{LL, cell_key, state_key};
use crate::diagnostics::{Result, count};
use crate::document::grammar::GrammarDocument;
use crate::document::grammar::tables::Tables;
use crate::figure::{self, Arrow, Block, Cell, Edge, Graph, Link, Row, Style, Table, Text, Tone, Vertex, keys, text};
use crate::grammar::Symbol;
use crate::grammar::parsing::lookahead::{Lookahead, members};
use crate::grammar::parsing::lr::{Action, LrAutomaton, Method, closure};
use crate::spell;
use crate::spell::parsing;
use crate::spell::parsing::{conflict_kind, letters, rule_link};
use crate::symbols::{Nonterminal, OrderedSet, RuleId, State, Terminal};
use crate::view::Settings;
use crate::view::parts::paging::{page, page_note};
use crate::view::parts::under;
use crate::view::scene::Scene;

pub const TABLE: &str = "tables.show";
const FORM: &str = "tables.form";
const PAGE: &str = "tables.page";
/// `table,row,column`, by their numbers.
const CELL: &str = "tables.cell";
const CELLS_PER_PAGE: usize = 1_500;
const MAX_ROWS_PER_PAGE: usize = 60;
const MAX_ITEMS: usize = 40;
const ITEM_SETS_PER_PAGE: usize = 15;
const MAX_ITEMS_IN_VERTEX: usize = 8;
const MAX_DRAWN_STATES: usize = 40;
const MAX_LISTED_RULES: usize = 200;
const MAX_LISTED_CONFLICTS: usize = 6;

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let methods = Method::ALL.map(|method| (method.id(), method.title()));
    let options: Vec<(&str, &str)> = [("sets", "FIRST, FOLLOW"), (LL, "LL(1)")].into_iter().chain(methods).collect();
    let machine = scene.machine.id();
    let wanted = Some(scene.settings.get(TABLE)).filter(|wanted| !wanted.is_empty()).unwrap_or(machine);
    let (choice, chosen) = Block::choice("Show", TABLE, &options, wanted);
    let content = Tables::of(scene.document, scene.budget).and_then(|tables| {
        let mut blocks = match Method::ALL.into_iter().find(|method| method.id() == chosen) {
            Some(method) => lr(scene, &tables.sets, &*tables.lr(method, scene.budget)?)?,
            None if chosen == LL => ll(scene, &tables),
            None => first_and_follow(scene, &tables.sets),
        };
        if chosen != machine && chosen != "sets" {
            blocks.push(Block::Buttons(vec![(
                "Step through the word with this table".to_owned(),
                figure::Action::set(Settings::MACHINE, chosen),
            )]));
        }
        blocks.extend(remarks(document, &tables.sets));
        Ok(blocks)
    });
    Ok(under(choice, content))
}

/// How the grammar of the tables differs from the document.
fn remarks(document: &GrammarDocument, sets: &Lookahead) -> Vec<Block> {
    let remarks = [
        (sets.rules.iter().map(Vec::len).sum::<usize>() < sets.grammar.rules.len(), "Useless rules are left out."),
        (sets.start.index() > sets.own_rules, "Each repetition is a left-recursive list here."),
        (!document.reading.declarations.levels.is_empty(), "Precedence declarations play no part here."),
    ];
    remarks.into_iter().filter(|&(applies, _)| applies).map(|(_, remark)| Block::caption(remark)).collect()
}

fn first_and_follow(scene: &Scene, sets: &Lookahead) -> Vec<Block> {
    let nonterminals: Vec<Nonterminal> = sets.nonterminals().collect();
    let (shown, slider) = page(scene.settings, PAGE, nonterminals.len(), MAX_ROWS_PER_PAGE);
    let left_out = page_note("rows", &shown, nonterminals.len());
    let rows = nonterminals[shown].iter().map(|&own| {
        let first = members(&sets.first[own]).map(|letter| spell::terminal(&sets.grammar.alphabet, letter));
        let first = spell::set(first.chain(sets.is_nullable[own].then(spell::epsilon)));
        Row::of([spell::nonterminal(&sets.grammar, own), first, letters(sets, &sets.follow[own])])
    });
    let meaning = "FIRST holds the letters with which a nonterminal's words start, and ε if it derives that. FOLLOW holds those that can come right after it; # is the end of the word.";
    slider
        .into_iter()
        .chain([
            Block::Table(Table::new("FIRST and FOLLOW", ["", "FIRST", "FOLLOW"], rows)).leaving_out(left_out),
            Block::caption(meaning),
        ])
        .collect()
}

/// Cells with several entries, by row and letter.
struct Conflicts {
    first: Vec<(usize, Terminal)>,
    total: usize,
}

impl Conflicts {
    fn of(mut all: impl Iterator<Item = (usize, Terminal)>) -> Conflicts {
        let first: Vec<_> = all.by_ref().take(MAX_LISTED_CONFLICTS).collect();
        Conflicts { total: first.len() + all.count(), first }
    }
}

/// The row and letter of the cell to explain: the one that was clicked, or else the first conflict.
fn chosen_cell(scene: &Scene, table: &str, rows: usize, conflicts: &Conflicts) -> Option<(usize, Terminal)> {
    let clicked = || {
        let (row, column) = scene.settings.get(CELL).strip_prefix(table)?.strip_prefix(',')?.split_once(',')?;
        let (row, column): (usize, usize) = (row.parse().ok()?, column.parse().ok()?);
        (row < rows && column < scene.alphabet().size()).then(|| (row, Terminal::new(column)))
    };
    clicked().or(conflicts.first.first().copied())
}

fn choose(table: &str, (row, next): (usize, Terminal)) -> figure::Action {
    figure::Action::set(CELL, format!("{table},{row},{}", next.index()))
}

fn cell(
    table: &str,
    place: (usize, Terminal),
    entries: Vec<Text>,
    link: Link,
    chosen: Option<(usize, Terminal)>,
) -> Cell {
    let tone = match entries.len() {
        2.. => Tone::Bad,
        _ if chosen == Some(place) => Tone::Selected,
        _ => Tone::Plain,
    };
    let is_empty = entries.is_empty();
    let link =
        Link { keys: cell_key(table, place.0, place.1), action: (!is_empty).then(|| choose(table, place)), ..link };
    Cell { tone, ..Cell::linked(Text::join_some(entries.into_iter(), " / ", 3), link) }
}

/// The verdict on a table, with a link to each of its first conflicts.
fn verdict(table: &str, title: &str, conflicts: &Conflicts, name: impl Fn((usize, Terminal)) -> Text) -> Block {
    if conflicts.total == 0 {
        return Block::Paragraph(Tone::Good, format!("No cell has two entries, so the grammar is {title}.").into());
    }
    let places = conflicts
        .first
        .iter()
        .map(|&place| text!["(", name(place), ")"].linked(Link::default().acting(choose(table, place))));
    Block::Paragraph(
        Tone::Bad,
        text![
            format!("Not {title}: {} at ", count(conflicts.total, "conflict")),
            Text::join(places, ", "),
            if conflicts.total > conflicts.first.len() { ", …" } else { "" },
            "."
        ],
    )
}

fn rows_per_page(columns: usize) -> usize {
    (CELLS_PER_PAGE / columns).clamp(4, MAX_ROWS_PER_PAGE)
}

fn ll(scene: &Scene, tables: &Tables) -> Vec<Block> {
    let (sets, grammar) = (&tables.sets, &tables.sets.grammar);
    let conflicts = Conflicts::of(tables.ll.conflicts(sets).map(|(top, next)| (top.index(), next)));
    let chosen = chosen_cell(scene, LL, grammar.nonterminals.len() - 1, &conflicts);
    let nonterminals: Vec<Nonterminal> = sets.nonterminals().collect();
    let (shown, slider) = page(scene.settings, PAGE, nonterminals.len(), rows_per_page(grammar.alphabet.size()));
    let left_out = page_note("rows", &shown, nonterminals.len());
    let rows = nonterminals[shown].iter().map(|&top| {
        let cells = grammar.alphabet.with_delimiter().map(|next| {
            let rules = tables.ll.cell(sets, top, next);
            let link = Link::default().pointing(keys::list(rules.iter().take(3).map(|&id| rule_link(sets, id).points)));
            cell(
                LL,
                (top.index(), next),
                rules.iter().map(|&id| spell::right_side(grammar, id)).collect(),
                link,
                chosen,
            )
        });
        Row::of(std::iter::once(spell::nonterminal(grammar, top).into()).chain(cells))
    });
    let header = std::iter::once(Text::default())
        .chain(grammar.alphabet.with_delimiter().map(|next| spell::terminal(&grammar.alphabet, next)));
    let name = |(row, next)| {
        text![spell::nonterminal(grammar, Nonterminal::new(row)), ", ", spell::terminal(&grammar.alphabet, next)]
    };
    let mut blocks = vec![verdict(LL, "LL(1)", &conflicts, name)];
    blocks.extend(chosen.map(|(row, next)| Block::plain(parsing::ll_cell(tables, Nonterminal::new(row), next))));
    blocks.extend(slider);
    blocks.push(Block::Table(Table::new("LL(1) table", header, rows).into_grid()).leaving_out(left_out));
    blocks.push(Block::caption("A cell holds the right side that replaces its row's nonterminal when its column's letter is next. Click one for the reason."));
    blocks
}

fn lr(scene: &Scene, sets: &Lookahead, automaton: &LrAutomaton) -> Result<Vec<Block>> {
    let (id, title) = (automaton.method.id(), automaton.method.title());
    let conflicts = Conflicts::of(automaton.conflicts(sets).map(|(state, next)| (state.index(), next)));
    let chosen = chosen_cell(scene, id, automaton.states.len(), &conflicts);
    let (choice, form) = Block::choice(
        "As",
        FORM,
        &[("table", "Table"), ("automaton", "Automaton"), ("items", "Items")],
        scene.settings.get(FORM),
    );
    let name = |(row, next)| text![format!("{row}, "), spell::terminal(&sets.grammar.alphabet, next)];
    let mut blocks = vec![choice, verdict(id, title, &conflicts, name)];
    if let Some((row, next)) = chosen {
        let actions = automaton.cell(State::new(row), next);
        let kind = if actions.len() > 1 { format!("A {} conflict. ", conflict_kind(&actions)) } else { String::new() };
        blocks.push(Block::plain(text![kind, parsing::lr_cell(sets, automaton, State::new(row), next, scene.budget)?]));
    }
    let graph = (form == "automaton" && automaton.states.len() <= MAX_DRAWN_STATES)
        .then(|| graph(scene, sets, automaton))
        .transpose()?;
    match graph.filter(Graph::is_drawable) {
        Some(graph) => blocks.push(Block::Graph(graph)),
        None if form == "table" => blocks.extend(lr_table(scene, sets, automaton, chosen)),
        None => {
            let states = count(automaton.states.len(), "state");
            blocks.extend((form == "automaton").then(|| {
                Block::caption(format!("With {states} the automaton is too large to draw. These are its items."))
            }));
            blocks.extend(item_sets(scene, sets, automaton)?);
        }
    }
    Ok(blocks)
}

fn lr_table(scene: &Scene, sets: &Lookahead, automaton: &LrAutomaton, chosen: Option<(usize, Terminal)>) -> Vec<Block> {
    let (grammar, id) = (&sets.grammar, automaton.method.id());
    let (shown, slider) = page(
        scene.settings,
        PAGE,
        automaton.states.len(),
        rows_per_page(grammar.alphabet.size() + sets.nonterminals().count()),
    );
    let left_out = page_note("rows", &shown, automaton.states.len());
    let entered = automaton.states.raw[shown.clone()].iter().flat_map(|state| &state.transitions);
    let mut gotos: OrderedSet<Nonterminal> = entered.filter_map(|(symbol, _)| symbol.nonterminal()).collect();
    gotos.sort_unstable();
    let entry = |action: &Action| match *action {
        Action::Shift(to) => Text::math(format!("s{}", to.index())),
        Action::Reduce(rule) if rule == sets.start => Text::styled(Style::Good, "acc"),
        Action::Reduce(rule) => Text::math(format!("r{}", rule.index() + 1)),
    };
    let rows = shown.map(State::new).map(|state| {
        let actions = grammar.alphabet.with_delimiter().map(|next| {
            let actions = automaton.cell(state, next);
            let rule =
                actions.iter().find_map(|action| if let Action::Reduce(rule) = *action { Some(rule) } else { None });
            let link = rule.map_or_else(Link::default, |rule| {
                rule_link(sets, rule).hinting(spell::plain_rule(grammar, rule).to_string())
            });
            cell(id, (state.index(), next), actions.iter().map(entry).collect(), link, chosen)
        });
        let targets = gotos.iter().map(|&own| {
            automaton
                .target(state, Symbol::Nonterminal(own))
                .map_or_else(Cell::default, |to| Text::math(to.index().to_string()).into())
        });
        Row::of(
            std::iter::once(Cell::linked(state.index().to_string(), Link::keyed(state_key(automaton.method, state))))
                .chain(actions)
                .chain(targets),
        )
    });
    let header = (std::iter::once(Text::default()))
        .chain(grammar.alphabet.with_delimiter().map(|next| spell::terminal(&grammar.alphabet, next)))
        .chain(gotos.iter().map(|&own| spell::nonterminal(grammar, own)));
    let table = Table::new(&format!("{} table", automaton.method.title()), header, rows).into_grid();
    let numbered = (0..sets.start.index())
        .map(|index| text![format!("({})\u{a0}", index + 1), parsing::rule(sets, RuleId::new(index))]);
    let legend = Block::caption(format!(
        "{}. sN shifts and goes to state N; rN reduces by rule N. Click a cell for the reason.",
        count(automaton.states.len(), "state")
    ));
    slider
        .into_iter()
        .chain([
            Block::Table(table).leaving_out(left_out),
            legend,
            Block::plain(Text::join_some(numbered, "\u{2003}", MAX_LISTED_RULES)),
        ])
        .collect()
}

fn items(scene: &Scene, sets: &Lookahead, automaton: &LrAutomaton, state: State) -> Result<Vec<(Text, Text)>> {
    let items = closure(sets, automaton.method, &automaton.states[state].kernel, scene.budget)?;
    let lookaheads =
        |own| Text::join_some(members(own).map(|letter| spell::terminal(&sets.grammar.alphabet, letter)), " ", 12);
    let more = (items.len() > MAX_ITEMS)
        .then(|| (Text::styled(Style::Muted, format!("… {} more", items.len() - MAX_ITEMS)), Text::default()));
    Ok(items
        .iter()
        .take(MAX_ITEMS)
        .map(|(item, own)| (parsing::item(sets, *item), lookaheads(own)))
        .chain(more)
        .collect())
}

fn item_sets(scene: &Scene, sets: &Lookahead, automaton: &LrAutomaton) -> Result<Vec<Block>> {
    let (mut shown, slider) = page(scene.settings, PAGE, automaton.states.len(), ITEM_SETS_PER_PAGE);
    let columns = if automaton.method.items_have_lookaheads() { 3 } else { 2 };
    let mut rows = Vec::new();
    for state in shown.clone().map(State::new) {
        if rows.len() >= scene.extent().items(ITEM_SETS_PER_PAGE * (MAX_ITEMS + 1)) {
            shown.end = state.index();
            break;
        }
        for (index, (item, lookaheads)) in items(scene, sets, automaton, state)?.into_iter().enumerate() {
            let number = if index == 0 { state.index().to_string() } else { String::new() };
            rows.push(
                Row::of([number.into(), item, lookaheads].into_iter().take(columns))
                    .linked(Link::keyed(state_key(automaton.method, state))),
            );
        }
    }
    Ok(slider
        .into_iter()
        .chain([Block::Table(Table::new(
            "Item sets",
            ["state", "item", "look-aheads"].into_iter().take(columns),
            rows,
        ))
        .leaving_out(page_note("item sets", &shown, automaton.states.len()))])
        .collect())
}

fn graph(scene: &Scene, sets: &Lookahead, automaton: &LrAutomaton) -> Result<Graph> {
    let mut graph = Graph { title: format!("The {} automaton", automaton.method.title()), ..Graph::default() };
    for (from, state) in automaton.states.iter_enumerated() {
        let items = items(scene, sets, automaton, from)?;
        let line = |(item, lookaheads): &(Text, Text)| {
            if lookaheads.0.is_empty() { item.to_string() } else { format!("{item} ,  {lookaheads}") }
        };
        let lines = items
            .iter()
            .take(MAX_ITEMS_IN_VERTEX)
            .map(line)
            .chain((items.len() > MAX_ITEMS_IN_VERTEX).then(|| "…".to_owned()));
        graph.vertices.push(Vertex {
            label: lines.fold(format!("— {} —", from.index()), |label, line| label + "\n" + &line),
            is_initial: from.index() == 0,
            is_final: state.reductions.iter().any(|&(rule, _)| rule == sets.start),
            keys: state_key(automaton.method, from),
        });
        graph.edges.extend(state.transitions.iter().map(|&(symbol, to)| Edge {
            from: from.index(),
            to: to.index(),
            arrow: Arrow::Plain,
            label: spell::symbol(&sets.grammar, symbol).to_string(),
            keys: super::table_run::edge_key(automaton.method, from, to),
        }));
    }
    Ok(graph)
}
