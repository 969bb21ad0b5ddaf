//! How it works: the workers of each pass side by side, all making one move at each step.

use serde::{Deserialize, Serialize};

use super::Lab;
use crate::diagnostics::{Error, Result, count};
use crate::figure::layout::label;
use crate::figure::layout::tree::{self, TreeNode};
use crate::figure::{Action, Block, Link, Style, Text, Tone, text};
use crate::notation::tokens::cited;
use crate::parser::Parser;
use crate::parser::fault::{Cause, Failure};
use crate::parser::passes::{Event, Item, Passes, Snapshot, Worker};
use crate::parser::tables::Letter;
use crate::precedence::Relation;
use crate::spell;
use crate::view::{Query, Status};

pub const PAPER_GRAMMAR: &str = "%grammar
// The paper's GAE_FNF: sums and products in Fischer normal form.
S -> E | T | F
E -> E + T | E + F | T + T | F + F | F + T | T + F
T -> T * F | F * F
F -> e
";
pub const PAPER_WORD: &str = "e+e+e*e*e+e*e+e";
pub const PAPER_CUTS: [usize; 2] = [4, 11];
pub const MAX_WORKERS: usize = 5;
const MAX_LETTERS: usize = 60;
const MAX_NONTERMINALS_SHOWN: usize = 3;
/// The key of the letters that two chunks share.
const SHARED: &str = "shared";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Demonstration {
    pub letters: Vec<String>,
    /// The positions, from 1, of the letters that two chunks share.
    pub cuts: Vec<usize>,
    pub status: Status,
    pub blocks: Vec<Block>,
}

struct Painter<'a> {
    parser: &'a Parser,
    run: &'a Passes<'a>,
}

/// The `wanted` cuts if they suit a word of that length, and otherwise as many at equal distances.
fn fitted(wanted: &[usize], letters: usize) -> Vec<usize> {
    let cuts = wanted.len().min(MAX_WORKERS - 1).min(letters);
    let suits = wanted.is_sorted_by(|one, next| one < next) && wanted.iter().all(|cut| (1..=letters).contains(cut));
    if suits { wanted[..cuts].to_vec() } else { (1..=cuts).map(|cut| cut * (letters + 1) / (cuts + 1)).collect() }
}

impl Lab {
    pub fn demonstrate(&mut self, query: &Query, cuts: &[usize]) -> Result<Demonstration> {
        let compiled = self.compile(&query.source)?;
        let (parser, word) = (&compiled.parser, compiled.document.language.read_word(&query.word)?);
        if let Some(unknown) = word.unknown_text() {
            return Err(Error::Unsupported(format!("{} is not a letter of this grammar.", cited(unknown))));
        }
        if word.letters.len() > MAX_LETTERS {
            return Err(Error::TooLarge(format!(
                "This picture has room for {MAX_LETTERS} letters. Race takes large inputs."
            )));
        }
        let cuts = fitted(cuts, word.letters.len());
        let run = Passes::run(&parser.tables, &word.letters, &cuts);
        let painter = Painter { parser, run: &run };
        let lengths =
            run.passes.iter().map(|workers| workers.iter().map(|worker| worker.snapshots.len()).max().unwrap_or(1));
        let frames: Vec<(usize, usize)> =
            lengths.enumerate().flat_map(|(pass, length)| (0..length).map(move |moves| (pass, moves))).collect();
        let steps = frames.len() - 1;
        let step = query.step.map_or(steps, |step| step.min(steps));
        let (pass, moves) = frames[step];

        let is_accepted = run.result().is_some_and(|label| parser.is_sentence(label));
        let columns = run.passes[pass].iter().enumerate().map(|(index, worker)| painter.worker(index, worker, moves));
        let mut blocks = vec![painter.introduction(pass), Block::Columns(columns.collect())];
        blocks.extend((step == steps).then(|| painter.ending(is_accepted)));
        blocks.push(Block::Heading("The passes".to_owned()));
        for (index, workers) in run.passes.iter().enumerate() {
            let start = frames.iter().position(|&(pass, _)| pass == index).unwrap_or_default();
            let is_over = frames.get(step + 1).is_none_or(|&(next, _)| next > index);
            blocks.push(painter.overview(index, workers, start, is_over));
        }
        blocks.push(Block::caption(format!(
            "{} with {}; a single worker needs {}.",
            count(steps, "step"),
            count(cuts.len() + 1, "worker"),
            Passes::run(&parser.tables, &word.letters, &[]).passes[0][0].snapshots.len() - 1
        )));
        let letters = word.letters.iter().map(|&letter| label(parser.grammar.alphabet.label(letter))).collect();
        Ok(Demonstration {
            letters,
            cuts,
            status: Status { is_accepted, step, steps, lit: SHARED.to_owned(), spelt: None },
            blocks,
        })
    }
}

impl Painter<'_> {
    fn terminal(&self, letter: Letter) -> Text {
        spell::terminal(&self.parser.grammar.alphabet, letter.terminal())
    }

    fn related(&self, a: Letter, relation: Relation, b: Letter) -> Text {
        spell::related(&self.parser.grammar.alphabet, a.terminal(), relation, b.terminal())
    }

    /// A subtree is named after the left sides of the rules that fit its handle.
    fn name(&self, item: Item) -> (String, Style) {
        let Parser { grammar, tables, .. } = self.parser;
        let index = match item {
            Item::Letter(position) => {
                return (label(grammar.alphabet.label(self.run.letters[position].terminal())), Style::Terminal);
            }
            Item::Subtree(index) => index,
        };
        let derivations = tables.derivations(grammar, self.run.subtrees[index].handle);
        let direct = derivations
            .iter()
            .filter(|&(_, &rule)| grammar.rules[rule].rhs.iter().any(|symbol| symbol.terminal().is_some()));
        let mut names: Vec<String> = direct.map(|(&lhs, _)| label(grammar.nonterminals.name(lhs))).collect();
        if names.len() > MAX_NONTERMINALS_SHOWN {
            names.splice(MAX_NONTERMINALS_SHOWN.., ["…".to_owned()]);
        }
        (names.join("/"), Style::Nonterminal)
    }

    fn symbol(&self, item: Item) -> Text {
        let (name, style) = self.name(item);
        Text::styled(style, name)
    }

    fn symbols(&self, items: &[Item]) -> Text {
        Text::join(items.iter().map(|&item| self.symbol(item)), " ")
    }

    /// With the relation of each two letters: ⋖ before the subtree between them, and the others after it.
    fn with_relations(&self, items: &[Item]) -> Text {
        let mut parts = Vec::new();
        let mut previous = None;
        for &item in items {
            if let Some(letter) = self.run.letter(item) {
                if let Some((place, relation)) =
                    previous.and_then(|(place, a)| Some((place, self.parser.tables.relation(a, letter)?)))
                {
                    parts.insert(
                        if relation == Relation::Yields { place } else { parts.len() },
                        spell::relation(relation),
                    );
                }
                previous = Some((parts.len() + 1, letter));
            }
            parts.push(self.symbol(item));
        }
        Text::join(parts, " ")
    }

    fn introduction(&self, pass: usize) -> Block {
        let what = match (pass, self.run.passes[pass].len()) {
            (0, 1) => "One worker has the whole word.",
            (0, _) => {
                "Each worker parses its chunk alone. Neighbours share a letter, which is look-ahead for one and look-back for the other."
            }
            (_, 1) => "The last worker gets one Sᴿ of the pass before, followed by the next Sᴸ.",
            _ => {
                "Each worker gets one Sᴿ of the pass before, followed by the next Sᴸ. There ⋖ faces ⋗, so new handles appear."
            }
        };
        Block::plain(text![
            Text::styled(Style::Strong, format!("Pass {} of {}. ", pass + 1, self.run.passes.len())),
            what
        ])
    }

    fn worker(&self, index: usize, worker: &Worker, moves: usize) -> Vec<Block> {
        let snapshot = worker.snapshots.get(moves).unwrap_or(worker.last());
        let title = format!("Worker {}", index + 1);
        let forest = self.forest(&format!("{title}'s partial trees"), snapshot);
        let mut blocks = vec![Block::Heading(title)];
        match worker.stacks().filter(|_| moves + 1 >= worker.snapshots.len()) {
            Some((left, right)) => blocks.extend([
                Block::Display("Sᴸ".to_owned(), self.with_relations(left)),
                Block::Display("Sᴿ".to_owned(), self.with_relations(right)),
                Block::caption("Done. Sᴸ has no ⋖ and Sᴿ has no ⋗; they meet in one letter."),
            ]),
            None => {
                let (stack, unread) = snapshot.items.split_at(snapshot.stacked);
                blocks.push(Block::Display("Stack".to_owned(), self.with_relations(stack)));
                blocks.push(Block::Display("Unread".to_owned(), self.symbols(unread)));
                blocks.push(self.event(snapshot));
            }
        }
        blocks.push(forest);
        blocks
    }

    fn event(&self, snapshot: &Snapshot) -> Block {
        let letters: Vec<Letter> =
            snapshot.items[..snapshot.stacked].iter().filter_map(|&item| self.run.letter(item)).collect();
        Block::caption(match (snapshot.event, &letters[..]) {
            (Event::Read(relation), &[.., a, b]) => {
                let meaning = match relation {
                    Relation::Yields => ": a handle starts.",
                    Relation::Equal => ": the handle goes on.",
                    Relation::Takes => ", but that handle starts in another chunk, so it waits.",
                };
                text![self.related(a, relation, b), meaning]
            }
            (Event::Reduce(subtree), _) => {
                let handle = self.symbols(&self.run.subtrees[subtree].children);
                let between =
                    text![spell::relation(Relation::Yields), " ", handle, " ", spell::relation(Relation::Takes)];
                text![between, " is a handle: it becomes ", self.symbol(Item::Subtree(subtree)), "."]
            }
            (Event::Fail(Failure { cause, top, next }), _) => {
                let why = match cause {
                    Cause::EmptyCell => {
                        text!["There is no relation from ", self.terminal(top), " to ", self.terminal(next), "."]
                    }
                    _ => text![self.related(top, Relation::Takes, next), " ends a handle that no rule has."],
                };
                return Block::Paragraph(Tone::Bad, why);
            }
            _ => "The first letter is only context.".into(),
        })
    }

    fn forest(&self, title: &str, snapshot: &Snapshot) -> Block {
        let items = &snapshot.items;
        let mut nodes = Vec::new();
        for (place, &root) in items.iter().enumerate() {
            let is_shared =
                (place == 0 || place + 1 == items.len()) && self.run.letter(root) != Some(Letter::DELIMITER);
            let mut open = vec![(root, None)];
            while let Some((item, parent)) = open.pop() {
                if let Item::Subtree(index) = item {
                    open.extend(
                        self.run.subtrees[index].children.iter().rev().map(|&child| (child, Some(nodes.len()))),
                    );
                }
                let ((label, style), link) = (self.name(item), Link::keyed(if is_shared { SHARED } else { "" }));
                nodes.push(TreeNode { label, style, parent, link, is_faint: false });
            }
        }
        Block::Drawing(tree::draw(title, &nodes).drawing)
    }

    fn ending(&self, is_accepted: bool) -> Block {
        let axiom = spell::nonterminal(&self.parser.grammar, self.parser.grammar.axiom);
        match (is_accepted, self.run.result()) {
            (true, _) => Block::Paragraph(
                Tone::Good,
                text![
                    "Accepted: the axiom ",
                    axiom,
                    " derives what is left between the two #. Any other cuts give the same tree."
                ],
            ),
            (false, Some(_)) => Block::Paragraph(
                Tone::Bad,
                text!["Rejected: the axiom ", axiom, " does not derive what is left between the two #."],
            ),
            (false, None) => Block::Paragraph(
                Tone::Bad,
                "Rejected: a worker has found an error, which no context could mend.".into(),
            ),
        }
    }

    /// A pass in one line: what each worker gets, and once it is over what each leaves.
    fn overview(&self, pass: usize, workers: &[Worker], start: usize, is_over: bool) -> Block {
        let part = |worker: &Worker| {
            let result = match worker.pivot {
                _ if !is_over => Text::default(),
                Some(_) => text![Text::math("  ↦  "), self.symbols(&worker.last().items)],
                None => Text::styled(Style::Bad, "  ✗"),
            };
            text![self.symbols(&worker.snapshots[0].items), result]
        };
        let link = Link::default().acting(Action::Step(start)).hinting("Go to the start of this pass");
        let parts = workers.iter().map(|worker| {
            text![Text::styled(Style::Muted, "\u{2003}⟨ "), part(worker), Text::styled(Style::Muted, " ⟩")]
        });
        Block::plain(text![Text::from(format!("Pass {}", pass + 1)).linked(link), Text::join(parts, "")])
    }
}
