use std::sync::atomic::{AtomicU32, Ordering};

use proptest::prelude::*;

use super::*;
use crate::testing::{self, naive, random};
use crate::view::testing::{plain, query};

fn setup(grammar: &str, shape: Shape, bytes: usize) -> Setup {
    Setup { grammar: query(grammar, "", None, &[]).source, input: Input::Generated { shape, bytes } }
}

fn no_file() -> Result<Vec<u8>> {
    unreachable!("the input is generated")
}

fn demonstrate(grammar: &str, word: &str, cuts: &[usize], step: Option<usize>) -> Demonstration {
    Lab::default().demonstrate(&query(grammar, word, step, &[]), cuts).unwrap()
}

#[test]
fn the_papers_three_chunks() {
    let shown = |step| plain(&demonstrate(PAPER_GRAMMAR, PAPER_WORD, &PAPER_CUTS, step).blocks);
    let first_pass = shown(Some(12));
    for line in ["Sᴸ: #\nSᴿ: # ⋖ E +", "Sᴸ: + T ⋗ +\nSᴿ: + ⋖ e", "+ T[T[F[e] * F[e]] * F[e]] + e"] {
        assert!(first_pass.contains(line), "{line} in {first_pass}");
    }
    let end = shown(None);
    assert!(end.contains("Accepted") && end.contains("Pass 2\u{2003}⟨ # E + T +  ↦  # E + ⟩"), "{end}");
}

#[test]
fn a_worker_explains_its_error_and_cuts_fit_the_word() {
    let shown = demonstrate(PAPER_GRAMMAR, "e+ee", &PAPER_CUTS, None);
    assert_eq!((shown.status.is_accepted, shown.cuts), (false, vec![1, 3]));
    assert!(plain(&shown.blocks).contains("There is no relation from e to e."));
}

proptest! {
    #![proptest_config(testing::cases(25))]

    #[test]
    fn any_cuts_give_the_verdict_of_the_grammar(grammar in random::opg(), cuts in proptest::collection::btree_set(1..5usize, 0..4)) {
        let (text, language) = (crate::notation::grammar::print(&grammar, &Default::default()), naive::language(&grammar, 4));
        let (mut lab, cuts) = (Lab::default(), Vec::from_iter(cuts));
        for word in testing::words(&grammar.alphabet, 4) {
            let query = query(&text, &crate::notation::word::print(&grammar.alphabet, &word), None, &[]);
            let is_accepted = lab.demonstrate(&query, &cuts).is_ok_and(|shown| shown.status.is_accepted);
            prop_assert_eq!(is_accepted, language.contains(&word), "{}", query.word);
        }
    }

    #[test]
    fn derived_inputs_are_sentences(grammar in random::opg()) {
        let text = crate::notation::grammar::print(&grammar, &Default::default());
        let parser = Document::read(&text)?.parser(&Budget::default())?;
        for (shape, _) in Shape::ALL {
            let input = parser.derive(shape, 500)?;
            prop_assert_eq!(parser.parse(&input, parser::Options::threads(1))?.tree.fault(), None);
        }
    }
}

#[test]
fn derived_inputs_have_about_the_size_asked_for() {
    for grammar in [PAPER_GRAMMAR, BUILTINS[0].text, BUILTINS[3].text, "%grammar\nS -> a S b | a b"] {
        let parser = Document::read(grammar).unwrap().parser(&Budget::default()).unwrap();
        for (shape, _) in Shape::ALL {
            let input = parser.derive(shape, 10_000).unwrap();
            assert!((9_000..12_000).contains(&input.len()), "{shape:?} {} {grammar}", input.len());
            assert_eq!(parser.parse(&input, parser::Options::threads(1)).unwrap().tree.fault(), None);
        }
    }
}

#[test]
fn a_race_measures_and_its_tree_can_be_browsed() {
    let (mut lab, setup) = (Lab::default(), setup(BUILTINS[0].text, Shape::Records, 20_000));
    let ticks = AtomicU32::new(0);
    let clock = || f64::from(ticks.fetch_add(1, Ordering::Relaxed)) / 1e3;
    let host = Host { read: &no_file, clock: &clock, report: &drop, json_parse: &|_| Box::new(|| Some(0.5)) };
    let race = lab.race(&setup, 1, 1, &host).unwrap();
    assert!(plain(&race.blocks).contains("JSON.parse | 500 ms"));
    assert!(plain(&race.measurements[0].timeline).starts_with("Thread 1: lexing"));

    let labels = |lab: &mut Lab, path: &[usize], window| {
        let listing = lab.browse(&setup, path, window, &no_file).unwrap();
        listing.rows.iter().map(|row| row.label.to_string()).collect::<Vec<_>>().join(" | ")
    };
    assert_eq!(labels(&mut lab, &[], 0..9), "Value → Array");
    assert_eq!(labels(&mut lab, &[0], 100..103), ", | Value → Object | ,");
    assert_eq!(labels(&mut lab, &[0, 101], 0..3), "{ | Member | ,");
    assert_eq!(labels(&mut Lab::default(), &[0, 101, 7], 0..9), "STRING | : | Value → Array");
}

#[test]
fn a_race_that_is_too_short_gives_its_verdict_and_no_times() {
    let race = |bytes: &[u8]| {
        let setup =
            Setup { input: Input::File { id: 0, bytes: bytes.len() }, ..setup(BUILTINS[0].text, Shape::Flat, 0) };
        let read = || Ok(bytes.to_vec());
        let host = Host { read: &read, clock: &|| 0.0, report: &drop, json_parse: &|_| Box::new(|| Some(0.0)) };
        let race = Lab::default().race(&setup, 2, 1, &host).unwrap();
        assert_eq!(race.measurements, []);
        (plain(&race.blocks), race.has_tree)
    };
    let (accepted, has_tree) = race(b"[1]");
    assert!(has_tree && accepted.contains("too short to be timed") && !accepted.contains('×'), "{accepted}");
    assert!(race(b"[0,\n  1 2, 3,\n4]").0.contains("Where: 1 ▸2, 3,\n"));
    assert!(race(b"[\"caf\xe9\"]").0.contains("The input is not UTF-8."));
}

#[test]
fn typing_in_an_excerpt_edits_the_whole_text() {
    let (mut lab, setup, clock) = (Lab::default(), setup(BUILTINS[0].text, Shape::Records, 60_000), || 0.0);
    let mut excerpt = lab.excerpt(&setup, &[], Place::Percent(50), &clock).unwrap();
    let original = excerpt.text.clone();
    let mut changes = vec![excerpt.retype(original.replacen("true", "trué", 1))];
    assert_eq!((changes[0].removed, &*changes[0].inserted), (1, "é"));
    assert!(plain(&lab.edit(&setup, &changes, &clock).unwrap()).contains("No token matches trué"));
    changes.push(excerpt.retype(original));
    for lab in [&mut lab, &mut Lab::default()] {
        assert!(plain(&lab.edit(&setup, &changes, &clock).unwrap()).starts_with("✓ Accepted"));
    }
}
