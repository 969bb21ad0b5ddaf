//! The next step for a grammar that is not an OPG, and what its declarations have done.

use super::forms;
use super::forms::ID;
use crate::budget::Budget;
use crate::diagnostics::{Result, count, shortened};
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::figure::{Action, Block, Link, Tone, keys, text};
use crate::grammar::enumeration::Search;
use crate::grammar::forms::cleaning::without_useless_rules;
use crate::grammar::{Fixities, Fixity, Grammar, Rule, Symbol};
use crate::notation::grammar::print;
use crate::notation::levels::Levels;
use crate::spell;
use crate::symbols::{OrderedSet, Terminal};
use crate::verbs::convert::forms::Form;
use crate::view::precedence::matrix;
use crate::view::scene::Scene;

const MAX_NAME_CHARACTERS: usize = 40;

pub fn is_needed(document: &GrammarDocument) -> bool {
    !document.has_conflict_free_matrix() || !document.settled.is_empty()
}

pub fn build(scene: &Scene, document: &GrammarDocument) -> Result<Vec<Block>> {
    let show = |label: &str, part: &str| {
        (label.to_owned(), Action::All(vec![Action::set(forms::PART, part), Action::Show(ID.to_owned())]))
    };
    let convert = |label: &str, form: Form| (label.to_owned(), Action::Convert(form.target().id().to_owned()));
    let Some(matrix) = document.matrix() else {
        let stages = show("Show the stages", Form::Operator.target().id());
        let buttons = Block::Buttons(vec![convert("Convert to operator form", Form::Operator), stages]);
        return Ok([declared_part(document, scene.budget).unwrap_or_default(), vec![buttons]].concat());
    };
    let mut blocks = settled(document);
    let Some((a, b)) = matrix.conflicts().next() else {
        blocks.push(Block::Buttons(vec![convert("Open the conflict-free grammar", Form::ConflictFree)]));
        return Ok(blocks);
    };
    let [left, right] = [a, b].map(|letter| spell::terminal(matrix.alphabet(), letter));
    let why = Link::default()
        .pointing(keys::cell(a, b))
        .acting(Action::All(vec![matrix::choose(a, b), Action::Show("matrix".to_owned())]));
    let first = text![left, "\u{a0}", spell::relations(matrix.cell(a, b)), "\u{a0}", right].linked(why);
    blocks.push(Block::plain(text![
        "Click a conflicting cell, such as ",
        first,
        ", to see why it conflicts and to settle it."
    ]));
    let operators: OrderedSet<_> = matrix.conflicts().flat_map(|(a, b)| [a, b]).collect();
    let usual = Levels::of(&document.reading).with_usual(operators.into_iter()).map(|levels| {
        (
            "Declare the usual precedence".to_owned(),
            Action::Replace(levels.written_into(scene.document.text(), &document.reading)),
        )
    });
    blocks.push(Block::Buttons(usual.into_iter().chain([show("Is it ambiguous?", forms::AMBIGUITY)]).collect()));
    Ok(blocks)
}

/// In a Yacc file the expressions are often in operator form, and only the rules around them are not.
fn declared_part(document: &GrammarDocument, budget: &Budget) -> Option<Vec<Block>> {
    let (grammar, declarations) = (document.grammar(), &document.reading.declarations);
    let declared: OrderedSet<Symbol> =
        declarations.levels.iter().flat_map(|level| &level.operators).copied().map(Symbol::Terminal).collect();
    let uses = |rule: &Rule| rule.rhs.iter().filter(|&symbol| declared.contains(symbol)).count();
    let mut counts = grammar.per_nonterminal(0);
    grammar.rules.iter().for_each(|rule| counts[rule.lhs] += uses(rule));
    let (axiom, _) = counts.iter_enumerated().filter(|&(_, &count)| count > 0).max_by_key(|&(_, count)| count)?;
    let part = without_useless_rules(&Grammar { axiom, ..grammar.clone() }, budget).ok()?;
    if part.rules.is_empty() || !part.is_operator_grammar() {
        return None;
    }
    let finding =
        text![spell::nonterminal(grammar, axiom), " by itself is in operator form, and there the declarations apply."];
    let name = shortened(grammar.nonterminals.name(axiom), MAX_NAME_CHARACTERS);
    let open =
        (format!("Open {name} alone"), Action::Open { name, text: print(&part, declarations), word: String::new() });
    Some(vec![Block::plain(finding), Block::Buttons(vec![open])])
}

fn settled(document: &GrammarDocument) -> Vec<Block> {
    let meaning = "The language is the words whose trees obey the settled matrix. ";
    let (tone, loss) = match &document.loss {
        None => return Vec::new(),
        Some(Search::Found(lost)) => (
            Tone::Warning,
            text!["That loses sentences of the rules, such as ", spell::word(document.alphabet(), lost), "."],
        ),
        Some(Search::None) => (Tone::Muted, "That loses no sentence.".into()),
        Some(Search::NoneShorterThan(..=1)) => {
            (Tone::Muted, "The grammar is too large to check whether that loses sentences.".into())
        }
        Some(Search::NoneShorterThan(length)) => {
            (Tone::Muted, format!("That loses no sentence of up to {}.", count(length - 1, "letter")).into())
        }
    };
    let cure = prefix_and_infix(document).filter(|_| tone == Tone::Warning).map(|operator| {
        text![
            " One level cannot serve ",
            spell::terminal(document.alphabet(), operator),
            " both before an operand and between two: give the first use a terminal of its own."
        ]
    });
    vec![Block::Paragraph(tone, text![meaning, loss, cure.unwrap_or_default()])]
}

/// An operator of a settled cell that is used both ways, as minus often is.
fn prefix_and_infix(document: &GrammarDocument) -> Option<Terminal> {
    let fixities = Fixities::of(document.grammar());
    let is_both =
        |&operator: &Terminal| fixities.has(operator, Fixity::Prefix) && fixities.has(operator, Fixity::Infix);
    document.settled.iter().map(|&(left, _)| left).find(is_both)
}
