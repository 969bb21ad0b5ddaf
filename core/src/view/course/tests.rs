use std::path::Path;

use super::*;
use crate::figure::{Action, Block, Tone};
use crate::view::compare::Pair;
use crate::view::parallel::Lab;
use crate::view::testing::{plain, query};
use crate::view::{Query, Session, Settings, Source};
use crate::{Budget, Document};

/// A student at an exercise, who can only click what the sheet offers.
struct Student {
    session: Session,
    exercise: Exercise,
    attempt: Attempt,
}

impl Student {
    fn at(exercise: Exercise) -> Student {
        Student { session: Session::default(), exercise, attempt: Attempt::default() }
    }

    fn of(kind: Kind, document: &str, word: &str) -> Student {
        Student::at(Exercise { kind, document: document.to_owned(), word: word.to_owned(), ..Exercise::default() })
    }

    fn sheet(&mut self) -> Sheet {
        self.session.exercise(&self.exercise, &self.attempt).unwrap()
    }

    fn controls(&mut self) -> Vec<Block> {
        let Block::Columns(mut columns) = self.sheet().task.remove(0) else { panic!("no columns") };
        columns.remove(1)
    }

    fn press(&mut self, label: &str) {
        let buttons = self
            .controls()
            .into_iter()
            .flat_map(|block| if let Block::Buttons(buttons) = block { buttons } else { Vec::new() });
        self.attempt.apply(&buttons.into_iter().find(|button| button.0 == label).unwrap().1);
    }

    /// Clicks each cell until it shows what `wanted` gives for its row and column.
    fn fill(&mut self, wanted: impl Fn(&str, &str) -> String) {
        for _ in 0..8 {
            for table in self
                .controls()
                .into_iter()
                .filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None })
            {
                for row in &table.rows {
                    for (cell, head) in row.cells.iter().zip(&table.header).skip(1) {
                        if cell.text.to_string() != wanted(&row.cells[0].text.to_string(), &head.text.to_string()) {
                            self.attempt.apply(cell.link.as_ref().unwrap().action.as_ref().unwrap());
                        }
                    }
                }
            }
        }
    }

    fn check(&mut self) -> String {
        self.attempt.apply(&Attempt::check());
        plain(&self.sheet().feedback)
    }

    /// With the answers that the command line gives.
    fn solve(&mut self) {
        let Exercise { kind, word, solution, .. } = self.exercise.clone();
        let document = Document::read(&self.exercise.document).unwrap();
        let matrix = || crate::testing::reported(|budget, output| crate::report::matrix(&document, budget, output));
        let trace =
            || crate::testing::reported(|budget, output| crate::report::trace(&document, &word, None, budget, output));
        match kind {
            Kind::Sets => {
                let json = matrix();
                self.fill(|set, member| {
                    let members = &json[if set.starts_with('ℒ') { "left" } else { "right" }]
                        [set.split(['(', ')']).nth(1).unwrap()];
                    if members.as_array().unwrap().contains(&member.into()) { "∈" } else { "" }.to_owned()
                });
            }
            Kind::Matrix => {
                let json = matrix();
                self.fill(|a, b| {
                    json["matrix"][a][b].as_str().unwrap_or("").replace('<', "⋖").replace('=', "≐").replace('>', "⋗")
                });
            }
            Kind::Moves => {
                trace()["moves"].as_array().unwrap().iter().for_each(|made| self.press(made.as_str().unwrap()))
            }
            Kind::Mu => trace()["mu"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|pair| [&pair[0], &pair[1]])
                .for_each(|end| self.press(&end.to_string())),
            Kind::Witness => self.attempt.apply(&Action::set("word", solution)),
            _ => self.attempt.apply(&Action::Replace(solution)),
        }
    }

    fn assert_needs_solving_and_can_be_solved(mut self) {
        self.check();
        assert!(!self.sheet().is_solved && !self.sheet().is_likely, "{:?}", self.exercise);
        self.solve();
        let feedback = self.check();
        assert!(self.sheet().is_solved || self.sheet().is_likely, "{feedback}\n{:?}", self.exercise);
    }
}

fn lessons() -> Vec<Lesson> {
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/lessons")).unwrap();
    let files = files.map(|file| file.unwrap().path()).filter(|path| path.extension() == Some("toml".as_ref()));
    files.map(|file| toml::from_str(&std::fs::read_to_string(file).unwrap()).unwrap()).collect()
}

fn shown_by(lesson: &Lesson, figure: &Figure, session: &mut Session, query: &Query) -> String {
    if !figure.compared_with.is_empty() {
        let other = Source { text: lesson.text(&figure.compared_with).into(), ..Source::default() };
        return plain(
            &session.compare(&Pair { sides: [query.source.clone(), other], ..Pair::default() }).unwrap().relation,
        );
    }
    if !figure.cuts.is_empty() {
        let demonstration = Lab::default().demonstrate(query, &figure.cuts).unwrap();
        assert_eq!(demonstration.cuts, figure.cuts);
        return plain(&demonstration.blocks);
    }
    let views =
        figure.views.iter().map(|view| session.view(query, view).unwrap_or_else(|error| panic!("{view}: {error}")));
    views.map(|blocks| plain(&blocks)).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_claim_of_every_lesson_holds() {
    for lesson in lessons() {
        for figure in lesson.parts.iter().filter_map(|part| part.figure.as_ref()) {
            let source = Source { text: lesson.text(&figure.document).into(), settings: figure.settings.clone() };
            let (mut session, place) = (Session::default(), format!("{}, {}", lesson.title, figure.document));
            let analysis = session.analyse(&source);
            assert!(analysis.is_readable, "{place}: {:?}", analysis.problems);
            assert!([analysis.machine.as_str(), ""].contains(&figure.settings.get(Settings::MACHINE)), "{place}");
            for (words, expected) in [(&figure.accepts, true), (&figure.rejects, false)] {
                assert_eq!(session.test(&source, words).unwrap(), vec![Ok(expected); words.len()], "{place}");
            }
            let shown = shown_by(
                &lesson,
                figure,
                &mut session,
                &Query { source, word: figure.word.as_str().into(), step: figure.step, sides: None },
            );
            for phrase in &figure.shows {
                assert!(shown.contains(phrase), "{place} lacks {phrase:?} in\n{shown}");
            }
        }
    }
}

#[test]
fn every_exercise_of_every_lesson_can_be_solved() {
    for lesson in lessons() {
        assert!(lesson.exercises().count() >= 2, "{}", lesson.title);
        lesson.exercises().for_each(|exercise| Student::at(exercise).assert_needs_solving_and_can_be_solved());
    }
}

#[test]
fn practice_grammars_are_fresh_opgs_with_a_sentence() {
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..40 {
        let exercise = practice([Kind::Sets, Kind::Matrix, Kind::Moves, Kind::Mu][seed % 4], seed as u64);
        let document = Document::read(&exercise.document).unwrap();
        assert!(
            document.language.has_conflict_free_matrix()
                && document.accepts(&exercise.word, &Budget::default()).unwrap(),
            "{exercise:?}"
        );
        seen.insert(exercise.document.clone());
        Student::at(exercise).assert_needs_solving_and_can_be_solved();
    }
    assert!(seen.len() > 35);
}

#[test]
fn a_matrix_with_conflicts_can_be_filled_in() {
    Student::of(Kind::Matrix, "S -> a S a | b", "").assert_needs_solving_and_can_be_solved();
}

#[test]
fn feedback_is_specific() {
    const SUMS: &str = "E -> E + T | T\nT -> e";
    let after = |kind, actions: &[Action]| {
        let mut student = Student::of(kind, SUMS, "e+e");
        actions.iter().for_each(|action| student.attempt.apply(action));
        student.check()
    };
    let written = |kind, text: &str| after(kind, &[Action::Replace(text.to_owned())]);
    let feedback = [
        after(Kind::Sets, &[]),
        after(Kind::Matrix, &[Action::set("cell.1.1", ">"), Action::set("cell.2.1", ">")]),
        after(Kind::Moves, &[Action::set("moves.guess", "pop")]),
        after(Kind::Mu, &[Action::set("arc.0.3", "drawn")]),
        after(Kind::Mu, &[Action::set("arc.0.2", "drawn")]),
        written(Kind::Grammar, "S -> e + e | e"),
        written(Kind::Grammar, "S -> S + A | A\nA -> e"),
        written(Kind::Opg, "S -> S + S | e"),
    ];
    insta::assert_snapshot!(feedback.join("\n"), @r"
    ✗ Not yet. 6 cells are wrong; the first is marked. Which is the first terminal in T → e?
    ✗ Not yet. One cell is wrong. For + and e, look at E → E + T and at ℒ(T).
    ✗ Not yet. # is on top and e comes next. Their cell is marked: ⋖ means push, ≐ shift and ⋗ pop.
    ✗ Not yet. μ(0, 3) does not hold: # and e never meet: e + is not reduced as one piece between them.
    ✗ Not yet. You need 2 more arcs. The handle with e at position 3 is popped too: which two letters meet then?
    ✗ Not yet. Your answer rejects e+e+e, which is in the language.
    [Step through it in the workbench]
    ✓ Right. It is proved to have exactly the words of the language.
    ✗ Not yet. The exercise asks for an operator precedence grammar. Yours is read as: Not an OPG: 1 conflict in the matrix.
    ");
    assert!(written(Kind::Grammar, "S -> S + S | e").contains("Likely right, but not proved"));
    let jflap = Document::read("%regex\ne('+'e)*").and_then(|regex| regex.convert("fsa", &Budget::default()));
    let jflap = Document::read(&jflap.unwrap()).unwrap().convert("jflap", &Budget::default()).unwrap();
    assert!(written(Kind::Automaton, &jflap).contains("✓ Right"), "a JFLAP file is an automaton");
    assert!(written(Kind::Automaton, "%regex\ne").contains("asks for an automaton"));
}

#[test]
fn the_maps_languages_lie_where_they_are_drawn() {
    for witness in &map::WITNESSES {
        let document = Document::read(&format!("%grammar\n{}", witness.grammar)).unwrap();
        assert!(document.accepts(witness.word, &Budget::default()).unwrap(), "{}", witness.name);
        let families = witness.families();
        assert_eq!(
            document.language.has_conflict_free_matrix(),
            families.contains(&"Operator precedence (OPL)"),
            "{}",
            witness.name
        );
        let mut settings = Settings::default();
        settings.set("map", witness.name);
        assert!(map::map(&settings).iter().any(|block| matches!(block, Block::Paragraph(Tone::Selected, _))));
    }
}

#[test]
fn a_worked_solution_has_every_part_and_no_controls() {
    let solution = plain(&Session::default().solution(&query(crate::testing::GAE_1, "e*e", Some(1), &[])).unwrap());
    for part in [
        "T | { *, e } | { *, e }",
        "- * ⋖ e because",
        "# ⋖ e ⋗ * ⋖ e ⋗ #",
        "6 | pop",
        "✓ Accepted",
        "T[e] * F[e]",
        "μ(0, 4)",
    ] {
        assert!(solution.contains(part), "{part} in\n{solution}");
    }
    assert!(!solution.contains("Click"));
}

#[test]
fn a_witness_is_read_once_for_both_languages() {
    let (document, other) = ("E -> E + T | T\nT -> e | ( E )".to_owned(), "%regex e('+'e)*".to_owned());
    let exercise = Exercise { kind: Kind::Witness, document, other, ..Exercise::default() };
    let judge = |word: &str| {
        let mut attempt = Attempt::default();
        attempt.apply(&Action::All(vec![Action::set("word", word), Attempt::check()]));
        let sheet = Session::default().exercise(&exercise, &attempt).unwrap();
        (sheet.is_solved, crate::view::testing::plain(&sheet.feedback))
    };
    assert_eq!(judge("1+2"), (false, "✗ Not yet. A has 1+2 (read as e+e), but so does B.".to_owned()));
    assert!(judge("(1)").0);
}

#[test]
fn a_teacher_is_told_of_a_missing_solution_and_of_the_depth_of_the_check() {
    let advice = |kind, document: &str, other: &str| {
        let exercise = Exercise { kind, document: document.to_owned(), other: other.to_owned(), ..Exercise::default() };
        crate::view::testing::plain(&Session::default().advise(&exercise).unwrap())
    };
    let palindromes = "S -> a S a | b S b | ε";
    assert!(advice(Kind::Opg, palindromes, "").contains("may have no solution"));
    assert!(advice(Kind::Witness, palindromes, palindromes).contains("has no solution"));
    assert_eq!(advice(Kind::Witness, palindromes, "%regex a*"), "");
    let grammar = advice(Kind::Grammar, palindromes, "");
    assert!(grammar.contains("up to a length of about") && !grammar.contains("no solution"));
}

#[test]
fn an_answer_is_read_over_the_problems_letters() {
    let exercise = Exercise { kind: Kind::Grammar, document: "S -> a S b | a c b".to_owned(), ..Exercise::default() };
    let mut attempt = Attempt::default();
    attempt.apply(&Action::All(vec![Action::Replace("S -> a S b | acb".to_owned()), Attempt::check()]));
    let sheet = Session::default().exercise(&exercise, &attempt).unwrap();
    assert!(sheet.is_solved);
    assert_eq!(crate::Document::read(&sheet.answer_as_read.unwrap()).unwrap().letters().count(), 3);
}

#[test]
fn instructions_stay_as_typed() {
    assert_eq!(
        crate::view::testing::plain(&super::instructions("Is 2**3 = 2**3?\nWrite `S`.")),
        "Is 2**3 = 2**3?\nWrite S."
    );
}
