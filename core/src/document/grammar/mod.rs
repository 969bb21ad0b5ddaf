//! Grammar documents, whether or not they are operator precedence grammars.

pub mod lexing;
pub mod settled;
pub mod tables;

use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use super::language::{Language, Verdict};
use super::memo::Memo;
use super::settings::Settings;
use crate::algebra::ChainAutomaton;
use crate::automata::fsa::Fsa;
use crate::automata::fsa::linear::linearity;
use crate::automata::opa::from_grammar::GrammarAutomaton;
use crate::automata::opa::reachable::reachable_part;
use crate::automata::opa::{Opa, run};
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Error, Result, count};
use crate::grammar::enumeration::Search;
use crate::grammar::operator::handles::Handles;
use crate::grammar::operator::relations::Precedences;
use crate::grammar::parsing::earley;
use crate::grammar::{Grammar, values};
use crate::notation::draft::Reading;
use crate::notation::tokens::cited;
use crate::notation::word::{Word, WordReader};
use crate::precedence::{Matrix, Structure, levels};
use crate::symbols::{Alphabet, Terminal};
use crate::{notation, starter};

pub struct GrammarDocument {
    pub reading: Reading,
    /// None if the grammar is not in operator form.
    pub precedences: Option<Precedences>,
    /// The cells whose conflict a declaration settles.
    pub settled: Vec<(Terminal, Terminal)>,
    /// The search for a sentence that settling loses, if any cell is settled.
    pub loss: Option<Search>,
    /// Settled, and in the chosen convention for `#`.
    matrix: Option<Matrix>,
    conflicts: usize,
    /// The letter for which a number may be typed.
    operand: Option<Terminal>,
    pub(super) memo: Memo,
}

pub fn read_exact(text: &str, settings: &Settings) -> Result<Box<dyn Language>> {
    Ok(Box::new(GrammarDocument::new(notation::grammar::read(text)?, settings)))
}

pub fn read_forgiving(text: &str, settings: &Settings) -> Result<Box<dyn Language>> {
    let answer = |setting: &str| settings.get(setting).parse().ok();
    Ok(Box::new(GrammarDocument::new(notation::forgiving::read(text, &answer)?, settings)))
}

impl GrammarDocument {
    pub fn new(mut reading: Reading, settings: &Settings) -> GrammarDocument {
        let precedences = Precedences::of(&reading.grammar);
        let mut matrix = precedences.as_ref().map(|precedences| precedences.matrix.clone());
        if settings.get(Settings::DELIMITERS) == "blanket" {
            matrix = matrix.map(Matrix::with_blanket_delimiters);
        }
        let settled =
            matrix.as_mut().map(|matrix| levels::settle(matrix, &reading.declarations.levels)).unwrap_or_default();
        let conflicts = matrix.as_ref().map_or(0, |matrix| matrix.conflicts().count());
        let warnings = warnings(&reading);
        reading.diagnostics.extend(warnings);
        reading.diagnostics.extend(reading.declarations.lexicon.warnings(&reading.grammar.alphabet));
        let operand = values::operand(&reading.grammar);
        let mut document = GrammarDocument {
            reading,
            operand,
            precedences,
            settled,
            loss: None,
            matrix,
            conflicts,
            memo: Memo::default(),
        };
        if !document.settled.is_empty() {
            document.loss = Some(document.search_loss());
            document.reading.diagnostics.extend(document.loss_warning());
        }
        document
    }

    /// For a grammar that was computed, and so has no text for them to point into.
    pub fn without_diagnostics(mut self) -> GrammarDocument {
        self.reading.diagnostics.clear();
        self
    }

    /// The rules, if no precedence declaration narrows their language.
    pub fn plain_grammar(&self) -> Option<&Grammar> {
        self.settled.is_empty().then(|| self.grammar())
    }

    pub fn grammar(&self) -> &Grammar {
        &self.reading.grammar
    }

    /// The matrix of an OPG, or why there is none.
    pub fn conflict_free_matrix(&self) -> Result<&Matrix> {
        let matrix = self.matrix.as_ref().ok_or_else(not_in_operator_form)?;
        let Some((a, b)) = (self.conflicts > 0).then(|| matrix.conflicts().next()).flatten() else { return Ok(matrix) };
        let [a, b] = [a, b].map(|letter| cited(matrix.alphabet().label(letter)));
        let conflicts = count(self.conflicts, "conflict");
        Err(Error::Conflict(format!(
            "This is not an operator precedence grammar: its matrix has {conflicts}, first from {a} to {b}."
        )))
    }

    pub fn handles(&self, budget: &Budget) -> Result<Rc<Handles>> {
        self.memo.get(budget, || Handles::of(self.grammar(), budget))
    }
}

pub fn not_in_operator_form() -> Error {
    Error::Conflict("The grammar is not in operator form, so it has no precedence matrix.".to_owned())
}

/// Useless nonterminals, and rules that are not in operator form.
fn warnings(reading: &Reading) -> Vec<Diagnostic> {
    let grammar = &reading.grammar;
    let name = |nonterminal| cited(grammar.nonterminals.name(nonterminal));
    let (productive, useful) = (grammar.productive(), grammar.useful());
    let useless =
        grammar.nonterminals.indices().filter(|&nonterminal| !useful[nonterminal]).filter_map(|nonterminal| {
            let why = match productive[nonterminal] {
                None if nonterminal == grammar.axiom => "derives no word, so the language is empty",
                None => "is useless: it derives no word",
                Some(_) if productive[grammar.axiom].is_none() => return None,
                Some(_) => "is useless: no derivation of a sentence reaches it",
            };
            Some(Diagnostic::warning(reading.definitions[nonterminal], format!("{} {why}.", name(nonterminal))))
        });
    let adjacent = grammar.adjacent_nonterminals().map(|(id, left, right)| {
        let message =
            format!("Not in operator form: the nonterminals {} and {} are adjacent.", name(left), name(right));
        Diagnostic::warning(grammar.rules[id].span, message)
    });
    let is_idle = !reading.declarations.levels.is_empty() && !grammar.is_operator_grammar();
    let idle = "Precedence declarations have no effect, because the grammar is not in operator form.";
    useless.chain(adjacent).chain(is_idle.then(|| Diagnostic::warning(reading.first_level, idle))).collect()
}

impl Language for GrammarDocument {
    fn kind(&self) -> Kind {
        Kind::Grammar
    }

    fn is_context_free(&self) -> bool {
        true
    }

    fn alphabet(&self) -> &Alphabet {
        &self.grammar().alphabet
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.reading.diagnostics
    }

    fn verdict(&self) -> Verdict {
        let headline = match (&self.matrix, self.conflicts) {
            (None, _) => "Not in operator form".to_owned(),
            (Some(_), 0) if !self.settled.is_empty() => {
                format!("An OPG by declaration: {} settled", count(self.settled.len(), "conflict"))
            }
            (Some(_), 0) => "An operator precedence grammar".to_owned(),
            (Some(_), conflicts) => format!("Not an OPG: {} in the matrix", count(conflicts, "conflict")),
        };
        let details =
            format!("{}, {}", count(self.grammar().rules.len(), "rule"), count(self.alphabet().size() - 1, "terminal"));
        Verdict { is_good: self.has_conflict_free_matrix(), headline, details }
    }

    fn print(&self) -> String {
        notation::grammar::print(self.grammar(), &self.reading.declarations)
    }

    fn read_word(&self, text: &str) -> Result<Word> {
        if !self.reading.declarations.lexicon.is_empty() {
            return self::lexing::read_word(&self.reading, &self.memo, text);
        }
        WordReader::new(self.alphabet()).with_numbers_as(self.operand).read(text)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        let Ok(matrix) = self.conflict_free_matrix() else {
            return Ok(earley::recognise(&self.refinement(budget)?.grammar, word, budget)?.accepts(word));
        };
        let handles = self.handles(budget)?;
        run::accepts(&mut GrammarAutomaton::new(self.grammar(), &handles), &Structure::of_word(matrix, word), budget)
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Cow<'_, Grammar>> {
        Ok(if self.settled.is_empty() {
            Cow::Borrowed(self.grammar())
        } else {
            Cow::Owned(Grammar::clone(&*self.equivalent(budget)?))
        })
    }

    fn matrix(&self) -> Option<&Matrix> {
        self.matrix.as_ref()
    }

    fn has_conflict_free_matrix(&self) -> bool {
        self.matrix.is_some() && self.conflicts == 0
    }

    fn is_regular(&self) -> bool {
        self.settled.is_empty() && linearity(self.grammar()).is_ok()
    }

    fn to_fsa(&self, _: &Budget) -> Result<Rc<Fsa>> {
        starter::leave_out();
        let fsa = Fsa::of_linear_grammar(self.grammar()).filter(|_| self.is_regular());
        fsa.map(Rc::new).ok_or_else(|| Error::Unsupported("The grammar is neither left- nor right-linear.".to_owned()))
    }

    fn to_opa(&self, budget: &Budget) -> Result<Rc<Opa>> {
        starter::leave_out();
        let (matrix, handles) = (self.conflict_free_matrix()?, self.handles(budget)?);
        self.memo.get(budget, || {
            budget.stage("building the grammar's automaton");
            reachable_part(&mut GrammarAutomaton::new(self.grammar(), &handles), matrix, budget)
        })
    }

    fn to_chain(&self, budget: &Budget) -> Result<ChainAutomaton> {
        starter::leave_out();
        let (matrix, handles) = (self.conflict_free_matrix()?, self.handles(budget)?);
        ChainAutomaton::of_grammar(self.grammar(), &handles, matrix, budget)
    }
}
