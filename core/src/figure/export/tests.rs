use proptest::prelude::*;

use super::*;
use crate::figure::{Row, Table, Text};

fn table(text: &str) -> Block {
    let row = Row::of([Text::styled(Style::Terminal, text), Text::styled(Style::Yields, "⋖")]);
    Block::Table(Table::new(text, ["", "+"], [row]).into_grid())
}

fn exported(text: &str, format: Format) -> String {
    export(&table(text), format, "").unwrap()
}

#[test]
fn markup_and_formulas_stay_text() {
    assert_eq!(exported("<b>|*[x]", Format::Markdown), "|  | + |\n|:-:|:-:|\n| &lt;b&gt;\\|\\*\\[x\\] | ⋖ |\n");
    assert_eq!(exported("=A1,\"", Format::Csv), "\u{feff},+\n\"'=A1,\"\"\",⋖\n");
    let latex = exported("\\input{x}%中", Format::Latex);
    assert!(latex.contains(r"\textbf{\ensuremath{\backslash}input\{x\}\%\texttt{U+4E2D}} & \textcolor{oplyields}{\ensuremath{\lessdot}} \\"), "{latex}");
}

#[test]
fn control_characters_reach_no_file() {
    let name = "a\u{1b}[31m\0\u{7f}\u{9b}\u{202e}";
    let mut diagram = crate::figure::diagram::Diagram::default();
    diagram.transition(name, crate::figure::Arrow::Push, name, name);
    let dot = export(&Block::Graph(diagram.into_graph(name)), Format::Dot, "").unwrap();
    let tables = [Format::Csv, Format::Markdown, Format::Svg, Format::Latex].map(|format| exported(name, format));
    for file in tables.into_iter().chain([dot]) {
        assert!(
            file.contains("31m") && !file.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{file:?}"
        );
    }
}

#[test]
fn a_graph_is_scaled_to_what_tex_can_measure() {
    let mut diagram = crate::figure::diagram::Diagram::default();
    diagram.state("q", false, false);
    let layout = r#"{"bb": "0,0,40000,30", "objects": [{"name": "n0", "pos": "40000,20"}]}"#;
    let latex = export(&Block::Graph(diagram.into_graph("")), Format::Latex, layout).unwrap();
    assert!(latex.contains("at (14000.0,7.0)") && latex.contains("nodes={scale=0.50}"), "{latex}");
}

proptest! {
    #![proptest_config(crate::testing::cases(200))]

    #[test]
    fn any_label_reads_back_from_the_svg(text in "[a<>&\"';!\\]\\-é]{1,12}") {
        let svg = exported(&text, Format::Svg);
        let parsed = roxmltree::Document::parse(&svg).unwrap();
        let labels: Vec<_> = parsed.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
        prop_assert_eq!(labels, ["+", &text, "⋖"]);
    }
}
