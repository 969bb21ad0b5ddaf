//! Right sides with EBNF groups as plain alternatives, in a way that keeps operator form where the text allows it.
//!
//! Options and choices are multiplied out, since a new nonterminal could end up next to another. A rule `A → α {β}`
//! becomes `A → α | A β`, and any other repetition becomes `( … )+`. Only a group that would give too many
//! alternatives gets a nonterminal of its own.

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::guesses::Guesses;
use super::lexemes::{Kind, Lexeme, Production, all};
use crate::budget::MAX_RULES;
use crate::diagnostics::{Result, Span, shortened};
use crate::grammar::repetition::Piece;
use crate::notation::draft::{Draft, DraftRule, Role, Written, check_left_side, check_limit};
use crate::notation::tokens::cited;
use crate::symbols::stem;

const MAX_ALTERNATIVES: usize = 64;
const MAX_COPIED_SYMBOLS: usize = 500_000;

type Side = Vec<Piece<Written>>;

struct Expander<'a> {
    draft: &'a mut Draft,
    /// The rules of new nonterminals, which follow those of the text.
    helpers: Vec<DraftRule>,
    taken: FxHashSet<String>,
    copied: usize,
}

pub fn expand(productions: Vec<Production>, draft: &mut Draft, guesses: &mut Guesses) -> Result<()> {
    let has_groups = |lexemes: &[Lexeme]| lexemes.iter().any(|lexeme| lexeme.kind == Kind::Open);
    let mut expander = Expander { draft, helpers: Vec::new(), taken: FxHashSet::default(), copied: 0 };
    if productions.iter().any(|production| has_groups(&production.body)) {
        let names = all(&productions).chain(productions.iter().map(|production| &production.lhs));
        expander.taken = names.filter(|name| name.text.contains('_')).map(|name| name.text.to_string()).collect();
    }
    let mut lines: FxHashMap<&str, usize> = FxHashMap::default();
    productions.iter().for_each(|production| *lines.entry(&production.lhs.text).or_default() += 1);
    for production in &productions {
        let (lhs, first_rule) = (written(&production.lhs), expander.draft.rules.len());
        check_left_side(&lhs)?;
        let alternatives = outer_alternatives(&production.body);
        let is_only = alternatives.len() == 1 && lines[&*production.lhs.text] == 1;
        for alternative in alternatives {
            let span = alternative
                .first()
                .zip(alternative.last())
                .map_or(production.arrow, |(first, last)| first.span.to(last.span));
            let sides = match trailing_repetition(alternative).filter(|_| is_only) {
                Some((start, repeated)) => {
                    let again = expander.sides(repeated, &lhs, span)?.into_iter().filter(|side| !side.is_empty());
                    let again: Vec<Side> = again.collect();
                    check_limit(again.len(), MAX_RULES, "rule")?;
                    let again = again.into_iter().map(|side| [vec![Piece::Symbol(lhs.clone())], side].concat());
                    again.chain(expander.sides(start, &lhs, span)?).collect()
                }
                None => expander.sides(alternative, &lhs, span)?,
            };
            check_limit(expander.draft.rules.len() + expander.helpers.len() + sides.len(), MAX_RULES, "rule")?;
            expander.draft.rules.extend(sides.into_iter().map(|rhs| DraftRule { lhs: lhs.clone(), rhs, span }));
        }
        let is_expanded =
            |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Close { is_optional, repeats } if is_optional || !repeats);
        if production.body.iter().any(is_expanded) {
            let sides: Vec<String> =
                expander.draft.rules[first_rule..].iter().take(12).map(|rule| spelt(&rule.rhs)).collect();
            let expansion = shortened(&format!("{} → {}", lhs.name, sides.join(" | ")), 160);
            guesses.note_one_of(
                "expansion",
                lhs.span,
                format!("The EBNF of {} is expanded to `{expansion}`.", cited(&lhs.name)),
            );
        }
    }
    expander.draft.rules.append(&mut expander.helpers);
    Ok(())
}

fn written(lexeme: &Lexeme) -> Written {
    let role = if lexeme.kind == Kind::Quoted { Role::Quoted } else { Role::Bare };
    Written { name: CompactString::new(&lexeme.text), role, span: lexeme.span }
}

fn spelt(side: &Side) -> String {
    let names = side.iter().take(80).map(|piece| match piece {
        Piece::Symbol(symbol) => symbol.name.as_str(),
        Piece::Open => "(",
        Piece::Or => "|",
        Piece::Close => ")+",
    });
    if side.is_empty() { "ε".to_owned() } else { names.collect::<Vec<_>>().join(" ") }
}

/// A long name counts as several symbols.
fn weight(piece: &Piece<Written>) -> usize {
    if let Piece::Symbol(symbol) = piece { 1 + symbol.name.len() / 64 } else { 1 }
}

fn nesting(lexeme: &Lexeme) -> isize {
    isize::from(lexeme.kind == Kind::Open) - isize::from(matches!(lexeme.kind, Kind::Close { .. }))
}

fn outer_alternatives<'a, 'b>(body: &'b [Lexeme<'a>]) -> Vec<&'b [Lexeme<'a>]> {
    let mut depth = 0;
    let separates = |lexeme: &Lexeme| {
        depth += nesting(lexeme);
        depth == 0 && lexeme.is_bar()
    };
    body.split(separates).collect()
}

/// α and β of `α {β}`, if α is not empty.
fn trailing_repetition<'a, 'b>(side: &'b [Lexeme<'a>]) -> Option<(&'b [Lexeme<'a>], &'b [Lexeme<'a>])> {
    side.last().filter(|last| last.kind == Kind::Close { is_optional: true, repeats: true })?;
    let mut depth = 0;
    let open = side.iter().rposition(|lexeme| {
        depth += nesting(lexeme);
        depth == 0
    })?;
    (open > 0).then(|| (&side[..open], &side[open + 1..side.len() - 1]))
}

impl Expander<'_> {
    fn sides(&mut self, lexemes: &[Lexeme], lhs: &Written, span: Span) -> Result<Vec<Side>> {
        if lexemes.iter().all(|lexeme| lexeme.is_operand() || lexeme.kind == Kind::Sign) {
            return Ok(vec![lexemes.iter().map(|lexeme| Piece::Symbol(written(lexeme))).collect()]);
        }
        // The finished alternatives of the innermost group, and the ways to write the current one so far.
        let (mut finished, mut current): (Vec<Side>, Vec<Side>) = (Vec::new(), vec![Vec::new()]);
        let mut enclosing = Vec::new();
        for lexeme in lexemes {
            match lexeme.kind {
                Kind::Epsilon => {}
                Kind::Open => {
                    enclosing.push((std::mem::take(&mut finished), std::mem::replace(&mut current, vec![Vec::new()])))
                }
                Kind::Bar => finished.extend(std::mem::replace(&mut current, vec![Vec::new()])),
                Kind::Close { is_optional, repeats } => {
                    let mut group = std::mem::take(&mut finished);
                    group.append(&mut current);
                    (finished, current) = enclosing.pop().unwrap_or_else(|| (Vec::new(), vec![Vec::new()]));
                    let mut group = closed(group, is_optional, repeats);
                    if current.len() * group.len() > MAX_ALTERNATIVES && current.len() > 1 {
                        check_limit(self.helpers.len() + group.len(), MAX_RULES, "rule")?;
                        group = vec![vec![self.helper(lhs, group, span)]];
                    }
                    let size = |sides: &[Side]| sides.len() + sides.iter().flatten().map(weight).sum::<usize>();
                    self.copy(size(&current) * group.len() + size(&group) * current.len())?;
                    current = current
                        .iter()
                        .flat_map(|start| group.iter().map(move |end| [&start[..], end].concat()))
                        .collect();
                }
                _ => {
                    let piece = Piece::Symbol(written(lexeme));
                    let Some((last, others)) = current.split_last_mut() else { continue };
                    self.copy(others.len() * weight(&piece))?;
                    others.iter_mut().for_each(|side| side.push(piece.clone()));
                    last.push(piece);
                }
            }
        }
        finished.append(&mut current);
        Ok(finished)
    }

    fn copy(&mut self, symbols: usize) -> Result<()> {
        self.copied += symbols;
        check_limit(self.copied, MAX_COPIED_SYMBOLS, "expanded EBNF symbol")
    }

    fn helper(&mut self, owner: &Written, sides: Vec<Side>, span: Span) -> Piece<Written> {
        let mut names =
            (0u64..).map(|tries| format!("{}_{}", stem(&owner.name), self.helpers.len() as u64 + 1 + tries.pow(3)));
        let name = names.find(|name| self.taken.insert(name.clone())).unwrap_or_default();
        let lhs = Written::bare(&name, Span::new(span.start, span.start));
        self.helpers.extend(sides.into_iter().map(|rhs| DraftRule { lhs: lhs.clone(), rhs, span }));
        Piece::Symbol(lhs)
    }
}

/// The alternatives that a group stands for.
fn closed(mut sides: Vec<Side>, is_optional: bool, repeats: bool) -> Vec<Side> {
    let is_optional = is_optional || sides.iter().any(Vec::is_empty);
    sides.retain(|side| !side.is_empty());
    if repeats && !sides.is_empty() {
        sides = vec![[vec![Piece::Open], sides.join(&Piece::Or), vec![Piece::Close]].concat()];
    }
    is_optional.then(Vec::new).into_iter().chain(sides).collect()
}
