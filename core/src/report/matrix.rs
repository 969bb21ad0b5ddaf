//! `opl matrix`.

use serde_json::{Map, Value, json};

use super::Report;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::grammar::operator::terminal_sets::TerminalSets;
use crate::grammar::repetition::Piece;
use crate::grammar::{Grammar, Rule};
use crate::notation::matrix::print_grid;
use crate::precedence::Matrix;
use crate::symbols::{Nonterminal, OrderedSet};

const MAX_RULES_CITED: usize = 5;

pub fn matrix(document: &Document) -> Result<Report> {
    let (language, source) = (&document.language, document.get::<GrammarDocument>());
    if source.is_none() && language.matrix().is_none() {
        return Err(language.unsupported("A precedence matrix"));
    }
    let verdict = language.verdict();
    let notes: Vec<&str> = document.diagnostics().iter().map(|diagnostic| diagnostic.message.as_str()).collect();
    let mut json = json!({ "start": null, "rules": [], "notes": notes, "left": null, "right": null, "matrix": language.matrix().map(cells) });
    let mut text = format!("{} ({}).\n", verdict.headline, verdict.details);
    if let Some(source) = source {
        let grammar = source.grammar();
        json["start"] = grammar.nonterminals.name(grammar.axiom).into();
        json["rules"] = grammar
            .rules
            .iter()
            .map(|rule| json!([grammar.nonterminals.name(rule.lhs), right_side(grammar, rule)]))
            .collect();
        text += &format!("\n{}", language.print_for_reading());
        for (field, letter, sets) in
            source.precedences.iter().flat_map(|found| [("left", 'L', &found.left), ("right", 'R', &found.right)])
        {
            let named = || {
                grammar
                    .nonterminals
                    .indices()
                    .map(|nonterminal| (grammar.nonterminals.name(nonterminal), members(grammar, sets, nonterminal)))
            };
            json[field] = named().map(|(name, members)| (name, Value::from(members))).collect();
            text += "\n";
            text.extend(named().map(|(name, members)| format!("{letter}({name}) = {{ {} }}\n", members.join(" "))));
        }
    }
    if let Some(matrix) = language.matrix() {
        text += &format!("\n{}", print_grid(matrix));
        text.extend(source.map(|source| conflicts(source, matrix)));
        let name = |letter| matrix.alphabet().label(letter);
        json["conflicts"] = matrix.conflicts().map(|(a, b)| json!([name(a), name(b)])).collect();
        let settled = source.map_or(&[][..], |source| &source.settled);
        json["settled"] = settled.iter().map(|&(a, b)| json!([name(a), name(b)])).collect();
        if !settled.is_empty() {
            text += "\nDeclarations settle some cells. The language is the words whose trees obey this matrix.\n";
        }
    }
    Ok(Report { answer: language.has_conflict_free_matrix().into(), text, json })
}

fn members<'a>(grammar: &'a Grammar, sets: &TerminalSets, nonterminal: Nonterminal) -> Vec<&'a str> {
    sets.members(nonterminal).map(|member| grammar.alphabet.name(member)).collect()
}

fn right_side<'a>(grammar: &'a Grammar, rule: &Rule) -> Vec<&'a str> {
    let spell = |piece| match piece {
        Piece::Symbol(symbol) => grammar.name(symbol),
        Piece::Open => "(",
        Piece::Or => "|",
        Piece::Close => ")+",
    };
    rule.pieces().into_iter().map(spell).collect()
}

fn cells(matrix: &Matrix) -> Value {
    let alphabet = matrix.alphabet();
    let row = |a| -> Map<String, Value> {
        let filled = alphabet.with_delimiter().filter(|&b| !matrix.cell(a, b).is_empty());
        filled.map(|b| (alphabet.label(b).to_owned(), matrix.cell(a, b).ascii().into())).collect()
    };
    alphabet.with_delimiter().map(|a| (alphabet.label(a), row(a))).filter(|(_, row)| !row.is_empty()).collect()
}

fn conflicts(source: &GrammarDocument, matrix: &Matrix) -> String {
    let (grammar, mut text) = (source.grammar(), String::new());
    for (a, b) in matrix.conflicts() {
        let [left, right] = [a, b].map(|letter| grammar.alphabet.label(letter));
        text += &format!("\nConflict from {left} to {right}:\n");
        for relation in matrix.cell(a, b).iter() {
            let causes = source
                .precedences
                .iter()
                .flat_map(|found| found.causes(a, b))
                .filter(|cause| cause.relation == relation);
            for id in causes.filter_map(|cause| cause.rule).take(MAX_RULES_CITED).collect::<OrderedSet<_>>() {
                let rule = &grammar.rules[id];
                let (lhs, rhs) = (grammar.nonterminals.name(rule.lhs), right_side(grammar, rule).join(" "));
                text += &format!("  {left} {} {right}  from  {lhs} -> {rhs}\n", relation.ascii());
            }
        }
    }
    text
}
