//! Views as plain text for tests, and the checks that every view must pass on every example.

use std::path::Path;

use super::{Query, Session, Settings, Source};
use crate::figure::{Block, Cell};

pub fn query(text: &str, word: &str, step: Option<usize>, settings: &[(&str, &str)]) -> Query {
    let mut source = Source { text: text.into(), settings: Settings::default() };
    settings.iter().for_each(|(name, value)| source.settings.set(name, value));
    Query { source, word: word.into(), step, sides: None }
}

/// What a view says, without its controls.
pub fn show(query: &Query, view: &str) -> String {
    plain(&Session::default().view(query, view).unwrap())
}

pub fn example(file: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/examples").join(file)).unwrap()
}

pub fn show_example(file: &str, word: &str, view: &str, settings: &[(&str, &str)]) -> String {
    show(&query(&example(file), word, None, settings), view)
}

pub fn plain(blocks: &[Block]) -> String {
    let line = |cells: &[Cell]| cells.iter().map(|cell| cell.text.to_string()).collect::<Vec<_>>().join(" | ");
    let lines = blocks.iter().flat_map(|block| {
        let mut lines = match block {
            Block::Heading(text) | Block::Code(text) => vec![text.clone()],
            Block::Paragraph(_, text) => vec![text.to_string()],
            Block::Display(label, text) => vec![format!("{label}: {text}")],
            Block::List(items) => items.iter().map(|item| format!("- {item}")).collect(),
            Block::Table(table) => {
                std::iter::once(line(&table.header)).chain(table.rows.iter().map(|row| line(&row.cells))).collect()
            }
            Block::Graph(graph) => vec![graph.description()],
            Block::Drawing(drawing) => vec![drawing.description.clone()],
            Block::Failure(error) => vec![error.to_string()],
            Block::Columns(columns) => columns.iter().map(|column| plain(column)).collect(),
            Block::Details(summary, inner) => vec![summary.clone(), plain(inner)],
            Block::Buttons(buttons) => buttons.iter().map(|(label, _)| format!("[{label}]")).collect(),
            Block::Choice { .. } | Block::Slider { .. } | Block::Field { .. } => Vec::new(),
        };
        if !block.left_out().is_empty() {
            lines.push(block.left_out().to_owned());
        }
        lines
    });
    lines.map(|line| line.trim_end().replace('\u{a0}', " ")).collect::<Vec<_>>().join("\n")
}

/// Builds every view under every machine, at the first, second and last step. Any of them may fail, but none may panic.
pub fn build_every_view(session: &mut Session, text: &str, word: &str) -> Vec<(String, crate::Error)> {
    let machines = session.analyse(&query(text, word, None, &[]).source).machines;
    let mut failures = Vec::new();
    let mut built = Vec::new();
    for machine in std::iter::once("").chain(machines.iter().skip(1).map(|machine| machine.id.as_str())) {
        for step in [Some(0), Some(1), None] {
            let query = query(text, word, step, &[(Settings::MACHINE, machine)]);
            failures.extend(
                session.status(&query).err().filter(|_| machine.is_empty()).map(|error| ("status".to_owned(), error)),
            );
            for tab in session.analyse(&query.source).tabs {
                if tab.needs == super::Needs::Step || !built.contains(&tab.id) {
                    failures.extend(
                        session
                            .view(&query, &tab.id)
                            .err()
                            .filter(|_| machine.is_empty())
                            .map(|error| (tab.id.clone(), error)),
                    );
                    built.push(tab.id);
                }
            }
        }
    }
    failures
}

#[test]
fn every_example_keeps_its_promises_and_shows_every_view() {
    let groups = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/examples")).unwrap();
    for folder in groups.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let index: serde_json::Value =
            serde_json::from_slice(&std::fs::read(folder.join("index.json")).unwrap()).unwrap();
        for example in index["examples"].as_array().unwrap() {
            let (file, word) = (example["file"].as_str().unwrap(), example["word"].as_str().unwrap());
            let text = std::fs::read_to_string(folder.join(file)).unwrap();
            let (mut session, source) = (Session::default(), query(&text, "", None, &[]).source);
            for (field, expected) in [("accepts", true), ("rejects", false)] {
                let words: Vec<String> = serde_json::from_value(example[field].clone()).unwrap();
                assert_eq!(
                    session.test(&source, &words).unwrap(),
                    vec![Ok(expected); words.len()],
                    "{file} {field} {words:?}"
                );
            }
            let sentences = session.examples(&source).unwrap_or_default();
            assert_eq!(
                session.test(&source, &sentences).unwrap(),
                vec![Ok(true); sentences.len()],
                "{file} {sentences:?}"
            );
            let mut failures = build_every_view(&mut session, &text, word);
            failures.retain(|(_, error)| !matches!(error, crate::Error::OverBudget(_)));
            assert_eq!(failures, [], "{file}");
        }
    }
}

proptest::proptest! {
    #![proptest_config(crate::testing::cases(40))]

    #[test]
    fn no_view_panics_on_a_random_grammar(
        grammar in proptest::prop_oneof![crate::testing::random::opg(), crate::testing::random::grammar()],
        word in "[abc]{0,5}x?",
    ) {
        let text = crate::notation::grammar::print(&grammar, &Default::default());
        let mut session = Session::default();
        proptest::prop_assert!(session.analyse(&query(&text, "", None, &[]).source).is_readable);
        for word in session.examples(&query(&text, "", None, &[]).source).unwrap().iter().take(2).chain([&word]) {
            build_every_view(&mut session, &text, word);
        }
    }
}
