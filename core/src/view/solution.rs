//! A worked solution to print: the views that a student would fill in by hand, one after the other.

use super::parts::automaton;
use super::{Extent, Query, Session, Settings, Source};
use crate::diagnostics::{Result, shortened};
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::document::grammar::GrammarDocument;
use crate::figure::{Block, Text, Tone, paper};
use crate::spell::precedence::{self, Naming};

const MAX_RELATIONS_EXPLAINED: usize = 80;
const HEADING_CHARACTERS: usize = 60;
const WORD_CHARACTERS: usize = 3_000;

/// Without what only makes sense on a screen, and no wider than a sheet.
fn for_paper(blocks: Vec<Block>) -> Vec<Block> {
    let mut printed = Vec::new();
    for block in blocks {
        match block {
            Block::Choice { .. } | Block::Slider { .. } | Block::Field { .. } | Block::Buttons(_) => {}
            Block::Paragraph(Tone::Prompt, _) | Block::Details(..) => {}
            block => printed.extend(paper::split(block)),
        }
    }
    printed
}

fn causes(document: &Document, naming: Naming) -> Option<Block> {
    let source = document.get::<GrammarDocument>()?;
    let (grammar, precedences, matrix) = (source.grammar(), source.precedences.as_ref()?, document.language.matrix()?);
    let relations = matrix.pairs().flat_map(|(a, b)| matrix.cell(a, b).iter().map(move |relation| (a, relation, b)));
    let mut lines =
        relations.map(|(a, relation, b)| precedence::relation(grammar, precedences, naming, a, relation, b));
    let mut listed: Vec<Text> = lines.by_ref().take(MAX_RELATIONS_EXPLAINED).collect();
    listed
        .extend(lines.next().map(|_| format!("Only the first {MAX_RELATIONS_EXPLAINED} relations are listed.").into()));
    Some(Block::List(listed))
}

impl Session {
    pub fn solution(&mut self, query: &Query) -> Result<Vec<Block>> {
        let subject = self.subject(&query.source)?;
        let (document, analysis) = (&subject.document, self.analyse(&query.source));
        let mut blocks = vec![Block::Code(document.language.print_for_reading())];
        blocks.push(Block::plain(format!("{} ({}).", analysis.headline, analysis.details)));

        // The reader's names for the sets are kept, but not what they happen to have chosen or paged to.
        let mut source = Source { text: query.source.text.clone(), settings: query.source.settings.for_reading() };
        for name in [Settings::MACHINE, Settings::BUDGET, Naming::SETTING] {
            source.settings.set(name, query.source.settings.get(name));
        }
        Extent::Picture.ask_for(&mut source.settings);
        source.settings.set(automaton::MODE, "all");
        let word = if query.word.trim().is_empty() { "the empty word" } else { query.word.trim() };
        if shortened(word, HEADING_CHARACTERS) != word {
            blocks.push(Block::plain(format!("The word: {}", shortened(word, WORD_CHARACTERS))));
        }
        let sections = [
            ("sets", None, "Left and right terminal sets".to_owned()),
            ("matrix", None, "Precedence matrix".to_owned()),
            ("automaton", None, "The automaton".to_owned()),
            ("step", Some(0), format!("The run on {}", shortened(word, HEADING_CHARACTERS))),
            ("trace", None, "Moves".to_owned()),
            ("step", None, "The end of the run".to_owned()),
            ("tree", None, "Syntax tree".to_owned()),
            ("chains", None, "Chains and μ".to_owned()),
        ];
        for (id, step, heading) in sections.into_iter().filter(|(id, ..)| analysis.tabs.iter().any(|tab| tab.id == *id))
        {
            // Nobody works out a grammar's or a formula's automaton by hand.
            if id == "automaton" && (document.is::<GrammarDocument>() || document.is::<FormulaDocument>()) {
                continue;
            }
            blocks.push(Block::Heading(heading));
            blocks.extend(for_paper(self.view(&Query { source: source.clone(), step, ..query.clone() }, id)?));
            blocks.extend((id == "matrix").then(|| causes(document, Naming::chosen(&source.settings))).flatten());
        }
        Ok(blocks)
    }
}
