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
