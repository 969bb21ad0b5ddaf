use super::Extent;
use crate::figure::export::{Format, export, formats};
use crate::figure::{Block, Form};
use crate::view::Session;
use crate::view::testing::{example, query};

const SUMS: &str = "E -> E + e | e";

fn figure(text: &str, word: &str, view: &str, settings: &[(&str, &str)], extent: Extent) -> Block {
    let mut query = query(text, word, None, settings);
    extent.ask_for(&mut query.source.settings);
    Session::default().view(&query, view).unwrap().into_iter().find(|block| formats(block).is_some()).unwrap()
}

fn one_rule(terminals: usize) -> String {
    (0..terminals).fold("%grammar\nS ->".to_owned(), |text, index| format!("{text} t{index}"))
}

fn sum(terms: usize) -> String {
    vec!["e"; terms].join("+")
}

#[test]
fn what_the_screen_cuts_says_so_in_every_format_and_is_whole_when_asked_again() {
    let ladder = (0..70).fold("%grammar\n".to_owned(), |text, at| format!("{text}N{at} -> a N{} | b\n", at + 1));
    let ladder = ladder + "N70 -> b";
    let line = format!("%regex\n{}", "a".repeat(210));
    let letters = "%regex\nabcdefghijklmnopqrst";
    let opa = Session::default().convert(&query(SUMS, "", None, &[]).source, "opa").unwrap();
    let fsa_of = |regex: &str| Session::default().convert(&query(regex, "", None, &[]).source, "minimal").unwrap();
    let long_fsa = fsa_of(&line);
    let deep = format!("{}[e]{}", "[".repeat(30), "*[e]]".repeat(30));
    let none: &[(&str, &str)] = &[];
    let cases = [
        (one_rule(101), String::new(), "matrix", none),
        (SUMS.to_owned(), sum(101), "trace", none),
        (SUMS.to_owned(), sum(101), "shift-reduce", none),
        (SUMS.to_owned(), sum(101), "tree", none),
        (SUMS.to_owned(), sum(40), "tree", &[("machine", "earley")]),
        (SUMS.to_owned(), sum(101), "chains", none),
        (opa, sum(101), "run-sets", none),
        (ladder.clone(), String::new(), "sets", none),
        (ladder.clone(), String::new(), "tables", none),
        (ladder.clone(), String::new(), "tables", &[("tables.show", "ll1")]),
        (ladder.clone(), String::new(), "tables", &[("tables.show", "slr1")]),
        (one_rule(20), String::new(), "tables", &[("tables.show", "lr0"), ("tables.form", "items")]),
        (long_fsa.clone(), String::new(), "automaton", &[("automaton.show", "table")]),
        (long_fsa, "a".repeat(210), "pumping", none),
        (fsa_of(letters), String::new(), "subsets", none),
        (fsa_of(letters), String::new(), "minimal", none),
        (example("structured/gae-1.stencil"), deep, "tree", none),
        (example("structured/anban.pda"), format!("{0}b{0}", "a".repeat(30)), "heights", none),
    ];
    for (text, word, view, settings) in cases {
        let part = figure(&text, &word, view, settings, Extent::Screen);
        assert!(!part.left_out().is_empty(), "{view} {settings:?}");
        for &format in formats(&part).unwrap().1 {
            let file = export(&part, format, "").unwrap();
            assert!(file.contains(part.left_out()), "{view} as {format:?}");
            let whole = figure(&text, &word, view, settings, Extent::for_format(format));
            assert_eq!(whole.left_out(), "", "{view} {settings:?} as {format:?}");
            assert!(export(&whole, format, "").unwrap().len() > file.len(), "{view} as {format:?}");
        }
    }
}

#[test]
fn what_is_too_long_even_for_a_picture_says_so() {
    let picture = figure(SUMS, &sum(1_000), "trace", &[], Extent::Picture);
    assert_eq!(picture.left_out(), "Only steps 2,500 to 2,999 of 2,999 are shown.");
    let csv = export(&figure(SUMS, &sum(1_000), "trace", &[], Extent::Data), Format::Csv, "").unwrap();
    assert_eq!(csv.lines().count(), 3_001);
}

#[test]
fn a_part_of_an_automaton_says_so_in_its_dot() {
    let part = figure(&one_rule(90), "t0", "automaton", &[("automaton.show", "all")], Extent::Picture);
    assert!(export(&part, Format::Dot, "").unwrap().contains("label=\"This is only the part around one state"));
}

#[test]
fn a_solution_has_every_cell_and_letter_in_parts_that_fit() {
    let word: Vec<String> = (0..70).map(|index| format!("t{index}")).collect();
    let blocks = Session::default().solution(&query(&one_rule(70), &word.join(" "), None, &[])).unwrap();
    let (mut columns, mut leaves) = (Vec::new(), Vec::new());
    for block in &blocks {
        assert!(!block.left_out().contains("Only"), "{}", block.left_out());
        match block {
            Block::Table(table) if table.title == "Precedence matrix" => {
                assert!(table.rows.len() == 71 && table.header.len() < 30);
                columns.extend(table.header[1..].iter().map(|cell| cell.text.to_string()));
            }
            Block::Drawing(drawing) if drawing.title == "Syntax tree" => {
                assert!(drawing.width <= 1_400.0);
                for shape in &drawing.shapes {
                    if let Form::Label(centre, label, _) = &shape.form
                        && (12.0..drawing.width - 12.0).contains(&centre.0)
                    {
                        leaves.push(label.clone());
                    }
                }
            }
            _ => {}
        }
    }
    assert_eq!(columns[..70], word);
    assert!(word.iter().all(|letter| leaves.contains(letter)), "{leaves:?}");
}

#[test]
fn the_solution_for_an_automaton_has_its_diagram() {
    let has_graph = |text: &str| {
        let blocks = Session::default().solution(&query(text, "", None, &[])).unwrap();
        blocks.iter().any(|block| matches!(block, Block::Graph(_)))
    };
    let opa = Session::default().convert(&query(SUMS, "", None, &[]).source, "opa").unwrap();
    assert!(has_graph(&opa) && has_graph(&example("regular/a1.fsa")) && has_graph(&example("structured/anban.pda")));
    assert!(!has_graph(SUMS));
}
