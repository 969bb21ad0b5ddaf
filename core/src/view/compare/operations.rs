//! The operations as buttons, and their results.

use serde::{Deserialize, Serialize};

use super::{NAMES, Pair};
use crate::diagnostics::{Error, Result, count, shortened};
use crate::document::Document;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Action, Block, Style, Text, Tone, text};
use crate::verbs::combine::homomorphism::has_blank_image;
use crate::verbs::combine::{Operation, Request, combine};
use crate::view::session::example_sentences;
use crate::view::{Session, Settings};

/// The setting that holds the chosen operation, such as `difference B A`.
pub const OPERATION: &str = "operation";
const MAP: &str = "operation.map";
const NAME_CHARACTERS: usize = 60;
const WORDS_SHOWN: usize = 4;
const SHOWN_BYTES: usize = 3_000;

/// The result of an operation: a document like any other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Combination {
    pub text: String,
    /// As in [`OPERATION`].
    operation: String,
    pub summary: Vec<Block>,
}

impl Combination {
    /// What to call the result, given the names of A and B.
    pub fn name(&self, operands: [&str; 2]) -> String {
        let names = operands.map(|name| {
            if name.contains(' ') { format!("({})", shortened(name, NAME_CHARACTERS)) } else { name.to_owned() }
        });
        Offer::named(&self.operation).map(|offer| offer.formula([&names[0], &names[1]])).unwrap_or_default()
    }
}

/// An operation with its operands in order.
struct Offer(Operation, &'static [usize]);

fn offers() -> impl Iterator<Item = Offer> {
    Operation::ALL.into_iter().flat_map(|operation| {
        let orders: &[&[usize]] = match operation {
            Operation::Union | Operation::Intersection => &[&[0, 1]],
            _ if operation.operands() == 2 => &[&[0, 1], &[1, 0]],
            _ => &[&[0], &[1]],
        };
        orders.iter().map(move |sides| Offer(operation, sides))
    })
}

impl Offer {
    fn named(id: &str) -> Option<Offer> {
        offers().find(|offer| offer.id() == id)
    }

    fn id(&self) -> String {
        self.1.iter().fold(self.0.id().to_owned(), |id, &side| id + " " + NAMES[side])
    }

    fn formula(&self, names: [&str; 2]) -> String {
        let (first, last) = (names[self.1[0]], names[self.1[self.1.len() - 1]]);
        match self.0 {
            Operation::Union => format!("{first} ∪ {last}"),
            Operation::Intersection => format!("{first} ∩ {last}"),
            Operation::Difference => format!("{first} − {last}"),
            Operation::Concatenation => format!("{first} · {last}"),
            Operation::Complement => format!("¬{first}"),
            Operation::Star => format!("{first}*"),
            Operation::Reverse => format!("{first}ᴿ"),
            Operation::Homomorphism => format!("h({first})"),
        }
    }
}

/// The buttons, which need no look at the documents.
pub fn operations(settings: &Settings) -> Vec<Block> {
    let buttons = offers().map(|offer| (offer.formula(NAMES), Action::set(OPERATION, offer.id())));
    let mut blocks = vec![Block::Heading("Make a new language".to_owned()), Block::Buttons(buttons.collect())];
    if let Some(offer) = Offer::named(settings.get(OPERATION)) {
        let operands: Vec<&str> = offer.1.iter().map(|&side| NAMES[side]).collect();
        let meaning = format!(", the {} of {}:", offer.0.title(), operands.join(" and "));
        blocks.push(Block::plain(text![Text::styled(Style::Strong, offer.formula(NAMES)), meaning]));
        if offer.0 == Operation::Homomorphism {
            let label = "Images, as in a -> x y, b -> ε".to_owned();
            blocks.push(Block::Field { label, setting: MAP.to_owned(), value: settings.get(MAP).to_owned() });
        }
    }
    blocks
}

/// Which operand keeps an operation from being carried out on operator precedence languages, and what may help.
fn obstacles(sides: &[usize], operands: &[&Document]) -> String {
    let mut sentences = Vec::new();
    for (&side, operand) in sides.iter().zip(operands) {
        let (name, language) = (NAMES[side], &operand.language);
        if language.is_regular() || language.has_conflict_free_matrix() {
            continue;
        }
        let is_grammar = operand.is::<GrammarDocument>();
        let fault = match language.matrix() {
            Some(matrix) => format!("its own matrix has {}", count(matrix.conflicts().count(), "conflict")),
            None if is_grammar => "it is not in operator form".to_owned(),
            None => format!("it is {}, which has no precedence matrix", language.noun()),
        };
        sentences.push(format!("{name} is in the way: {fault}."));
        if is_grammar {
            sentences.push(format!(
                "Open {name} in the workbench, where Repair may make it an operator precedence grammar."
            ));
        }
    }
    if sentences.is_empty() && operands.len() == 2 {
        sentences.push("Neither side is at fault by itself: their matrices clash. It would work if one could be rewritten to agree with the other, which is not always possible.".to_owned());
    }
    sentences.join(" ")
}

impl Session {
    pub fn combine(&mut self, pair: &Pair) -> Result<Combination> {
        let offer = Offer::named(pair.settings.get(OPERATION))
            .ok_or_else(|| Error::BadArgument("Choose an operation.".to_owned()))?;
        let subjects = offer.1.iter().map(|&side| self.operand(pair, side)).collect::<Result<Vec<_>>>()?;
        let operands: Vec<&Document> = subjects.iter().map(|subject| &subject.document).collect();
        let map = if offer.0 == Operation::Homomorphism { pair.settings.get(MAP) } else { "" };
        let budget = self.budget_of(pair);
        if has_blank_image(map) {
            return Err(Error::BadArgument("Type an image after `->`, or `ε` to erase the letter.".to_owned()));
        }
        let explained = |why: String| format!("{} {why}", obstacles(offer.1, &operands)).trim_start().to_owned();
        let text = match combine(&Request { operation: offer.0, operands: &operands, map }, &budget) {
            Err(Error::Conflict(why)) => return Err(Error::Conflict(explained(why))),
            Err(Error::NoTheorem(why)) => return Err(Error::NoTheorem(explained(why))),
            made => made?.print(&budget)?,
        };

        // It is opened from its text, so that must be readable.
        let result =
            Document::read(&text).map_err(|error| Error::TooLarge(format!("The result cannot be opened. {error}")))?;
        let verdict = result.language.verdict();
        let mut summary = vec![Block::plain(text![verdict.headline, " ", Text::styled(Style::Muted, verdict.details)])];
        summary.extend(text.lines().skip(1).map_while(|line| line.strip_prefix("// ")).take(1).map(Block::caption));
        if let Some(words) = example_sentences(&result).ok().filter(|words| !words.is_empty()) {
            let spelled = |word: &String| Text::symbol(Style::Code, if word.is_empty() { "ε" } else { word });
            let list = Block::List(words.iter().take(WORDS_SHOWN).map(spelled).collect());
            summary.extend([Block::plain("Among its words:"), list]);
        } else if result.language.to_grammar(&budget).is_ok_and(|grammar| grammar.productive()[grammar.axiom].is_none())
        {
            summary.insert(0, Block::Paragraph(Tone::Selected, "The result is empty: it has no word at all.".into()));
        }
        let shown = &text[..text.floor_char_boundary(SHOWN_BYTES)];
        let title = if shown.len() < text.len() { "The start of its text" } else { "Its text" };
        summary.push(Block::Details(title.to_owned(), vec![Block::Code(shown.to_owned())]));
        Ok(Combination { operation: offer.id(), summary, text })
    }
}
