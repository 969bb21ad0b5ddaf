//! The operations as buttons, and their results.

use serde::{Deserialize, Serialize};

use super::{NAMES, Pair};
use crate::diagnostics::{Error, Result, shortened};
use crate::document::Document;
use crate::figure::{Action, Block, Style, Text, text};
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

impl Session {
    pub fn combine(&mut self, pair: &Pair) -> Result<Combination> {
        let offer = Offer::named(pair.settings.get(OPERATION))
            .ok_or_else(|| Error::BadArgument("Choose an operation.".to_owned()))?;
        let subjects = offer.1.iter().map(|&side| self.operand(pair, side)).collect::<Result<Vec<_>>>()?;
        let operands: Vec<&Document> = subjects.iter().map(|subject| &subject.document).collect();
        let map = if offer.0 == Operation::Homomorphism { pair.settings.get(MAP) } else { "" };
        let budget = self.budget_of(pair);
        let text = combine(&Request { operation: offer.0, operands: &operands, map }, &budget)?.print(&budget)?;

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
        }
        let shown = &text[..text.floor_char_boundary(SHOWN_BYTES)];
        let title = if shown.len() < text.len() { "The start of its text" } else { "Its text" };
        summary.push(Block::Details(title.to_owned(), vec![Block::Code(shown.to_owned())]));
        Ok(Combination { operation: offer.id(), summary, text })
    }
}
