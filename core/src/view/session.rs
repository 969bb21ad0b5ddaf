//! Answers a page's questions. Every question carries its whole input, so a session can be dropped at any time; it
//! only remembers the last few documents, to answer faster.

use std::rc::Rc;

use super::grammar::reading;
use super::parts::marks;
use super::registry::{View, all_views};
use super::scene::{self, Scene, Subject};
use super::{Analysis, Needs, Offer, Progress, Query, Source, Status, Tab};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result, Severity, count};
use crate::document::Document;
use crate::figure::{Block, keys};
use crate::grammar::sentences;
use crate::notation;
use crate::notation::encoding::decode;
use crate::notation::word::Word;
use crate::starter::leave_out;
use crate::symbols::OrderedSet;
use crate::verbs::convert::{self, Group};
use crate::verbs::trace::Machine;
use crate::verbs::word::word_of_both;

const DOCUMENTS_KEPT: usize = 3;
const EXAMPLE_SENTENCES: usize = 8;
const EXAMPLE_STEPS: u64 = 3_000_000;

#[derive(Default)]
pub struct Session {
    /// The most recently used is last.
    subjects: Vec<(Source, Rc<Subject>)>,
    observer: Option<Rc<dyn Fn(Progress)>>,
}

fn views(document: &Document, machine: Machine) -> impl Iterator<Item = &'static View> {
    let mut ids = OrderedSet::default();
    all_views().filter(move |view| (view.applies)(document, machine) && ids.insert(view.id))
}

impl Session {
    /// A session that reports the progress of long constructions.
    pub fn observed_by(observer: impl Fn(Progress) + 'static) -> Session {
        Session { subjects: Vec::new(), observer: Some(Rc::new(observer)) }
    }

    pub(super) fn subject(&mut self, source: &Source) -> Result<Rc<Subject>> {
        let key = Source { text: Rc::clone(&source.text), settings: source.settings.for_reading() };
        let subject = match self.subjects.iter().position(|(known, _)| *known == key) {
            Some(index) => self.subjects.remove(index).1,
            None => Rc::new(Subject::new(Document::read_with(&key.text, &key.settings)?)),
        };
        if self.subjects.len() == DOCUMENTS_KEPT {
            self.subjects.remove(0);
        }
        self.subjects.push((key, Rc::clone(&subject)));
        Ok(subject)
    }

    pub(super) fn budget(&self, source: &Source) -> Budget {
        let budget = Budget::times(source.settings.budget_factor());
        match self.observer.clone() {
            Some(observer) => budget.observed_by(move |progress| observer(progress)),
            None => budget,
        }
    }

    pub fn analyse(&mut self, source: &Source) -> Analysis {
        let subject = match self.subject(source) {
            Ok(subject) => subject,
            Err(error) => return unreadable(&source.text, &error),
        };
        let (document, verdict) = (&subject.document, subject.document.language.verdict());
        let machine = scene::chosen_machine(document, &source.settings);
        let offer = |id: &str, title: &str| Offer { id: id.to_owned(), title: title.to_owned() };
        let tab = |&View { id, title, pane, needs, is_costly, .. }: &View| Tab {
            id: id.to_owned(),
            title: title.to_owned(),
            pane,
            needs,
            is_costly,
        };
        Analysis {
            is_readable: true,
            is_good: verdict.is_good,
            headline: verdict.headline,
            details: verdict.details,
            problems: marks::problems(&source.text, &reading::without_guesses(document)),
            highlights: marks::highlights(&source.text, Some(document)),
            tabs: views(document, machine).map(tab).collect(),
            machines: document.machines().into_iter().map(|machine| offer(machine.id(), machine.title())).collect(),
            machine: machine.id().to_owned(),
            conversions: conversions(document),
        }
    }

    pub fn view(&mut self, query: &Query, id: &str) -> Result<Vec<Block>> {
        let (subject, budget, settings) =
            (self.subject(&query.source)?, self.budget(&query.source), &query.source.settings);
        let machine = scene::chosen_machine(&subject.document, settings);
        let view = views(&subject.document, machine).find(|view| view.id == id);
        let view = view.ok_or_else(|| subject.document.language.unsupported("This view"))?;
        let word = if view.needs >= Needs::Word {
            Some((&query.word, self.given_word(query, &subject.document)))
        } else {
            None
        };
        (view.build)(&Scene::new(&subject, settings, word, query.step.filter(|_| view.needs == Needs::Step), &budget))
    }

    /// None where the document is left to read the word itself.
    fn given_word(&mut self, query: &Query, document: &Document) -> Option<Rc<Word>> {
        let sides = query.sides.as_ref()?;
        leave_out();
        let (left, right) = (self.subject(&sides[0]).ok()?, self.subject(&sides[1]).ok()?);
        word_of_both([&left.document, &right.document], &query.word)?.for_document(document).ok()
    }

    pub fn status(&mut self, query: &Query) -> Result<Status> {
        let (subject, budget) = (self.subject(&query.source)?, self.budget(&query.source));
        let scene = Scene::new(
            &subject,
            &query.source.settings,
            Some((&query.word, self.given_word(query, &subject.document))),
            query.step,
            &budget,
        );
        let run = scene.run()?;
        let step = scene.step_of(run.steps());
        let lit = keys::list(run.lit(step).into_iter().chain([keys::NOW.to_owned()]));
        let (word, language) = (scene.word()?, &subject.document.language);
        let is_own = || language.read_word(&query.word).is_ok_and(|own| own.letters == word.letters);
        let spelt = (query.sides.is_some() && word.unknown.is_none() && !is_own())
            .then(|| notation::word::print(language.alphabet(), &word.letters));
        Ok(Status { is_accepted: run.is_accepted(), step, steps: run.steps(), lit, spelt })
    }

    /// Whether each word is accepted. They share one budget.
    pub fn test(&mut self, source: &Source, words: &[String]) -> Result<Vec<Result<bool>>> {
        let (subject, budget) = (self.subject(source)?, self.budget(source));
        Ok(words.iter().map(|word| subject.document.accepts(word, &budget)).collect())
    }

    /// Some words of the language, unless they are costly to find.
    pub fn examples(&mut self, source: &Source) -> Result<Vec<String>> {
        example_sentences(&self.subject(source)?.document)
    }

    pub fn convert(&mut self, source: &Source, kind: &str) -> Result<String> {
        self.subject(source)?.document.convert(kind, &self.budget(source))
    }

    /// A file's text, and a note if its encoding had to be guessed.
    pub fn decode(bytes: &[u8]) -> Result<(String, Option<String>)> {
        let decoded = decode(bytes);
        if decoded.is_binary() {
            return Err(Error::Unsupported("It is not a text file.".to_owned()));
        }
        Ok((decoded.text, decoded.note))
    }
}

/// The Convert menu.
fn conversions(document: &Document) -> Vec<(String, Vec<Offer>)> {
    let (routes, mut menu) = (convert::routes(document), Vec::new());
    for (group, heading) in
        [(Group::Automata, "Automata"), (Group::Grammars, "Grammars"), (Group::Notations, "Other notations")]
    {
        let offers: Vec<Offer> = (routes.iter().filter(|route| route.target.group() == group))
            .map(|route| Offer { id: route.target.id().to_owned(), title: route.title.to_owned() })
            .collect();
        if !offers.is_empty() {
            menu.push((heading.to_owned(), offers));
        }
    }
    menu
}

pub(super) fn example_sentences(document: &Document) -> Result<Vec<String>> {
    let grammar = document.language.to_grammar(&Budget::for_extra(EXAMPLE_STEPS))?;
    let sentences = sentences::examples(&grammar, EXAMPLE_SENTENCES);
    Ok(sentences.iter().map(|word| notation::word::print(&grammar.alphabet, word)).collect())
}

fn unreadable(text: &str, error: &Error) -> Analysis {
    let Error::Unreadable(diagnostics) = error else {
        return Analysis { headline: error.to_string(), ..Analysis::default() };
    };
    Analysis {
        headline: "The text cannot be read".to_owned(),
        details: count(diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count(), "error"),
        problems: marks::problems(text, diagnostics),
        highlights: marks::highlights(text, None),
        ..Analysis::default()
    }
}
