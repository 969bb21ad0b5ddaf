use crate::figure::{Action, Block};
use crate::view::Session;
use crate::view::testing::{query, show};

/// The text after a click on the cell in a row and a column, both from 0.
fn clicked(text: &str, row: usize, column: usize) -> Option<String> {
    let blocks = Session::default().view(&query(text, "", None, &[]), "matrix").unwrap();
    let Block::Table(table) = &blocks[0] else { panic!("no table") };
    let Action::Splice(splice) = table.rows[row].cells[column + 1].link.as_ref()?.action.as_ref()? else {
        panic!("no splice")
    };
    assert_eq!(splice.apply(&format!(" {text}")), None);
    splice.apply(text)
}

#[test]
fn a_click_cycles_a_cell_and_keeps_the_rest_of_the_text() {
    let text = |cell: &str| format!("%opa\n%matrix // é\n  a b\nb . . // last\na < {cell}\n%initial q");
    for (before, after) in [(".", "<"), ("<", "="), ("=", ">"), (">", "."), ("≐", "⋗")] {
        assert_eq!(clicked(&text(before), 0, 1), Some(text(after)));
    }
    assert_eq!(clicked(&text("."), 2, 2), None);
}

#[test]
fn a_click_on_an_unwritten_delimiter_cell_writes_its_row_or_column() {
    let with_column = clicked("%opa\n%matrix\n   aa  b\naa <   = // x\nb  .   > // y\n%initial q", 0, 2).unwrap();
    insta::assert_snapshot!(clicked(&with_column, 2, 1).unwrap(), @r"
    %opa
    %matrix
       aa  b  #
    aa <   =  . // x
    b  .   >  > // y
    #  <   .  =
    %initial q
    ");
}

#[test]
fn a_nondeterministic_run_shows_its_live_states() {
    let opa = "%opa\n%matrix\n a\na >\n%initial p\n%final r\npush p a -> q\npush p a -> r\npop r p -> r";
    let vpa = "%vpa\n%calls a\n%initial p\n%final r\ncall p a -> q A\ncall p a -> r A\ncall p a -> r B";
    for text in [opa, vpa] {
        assert!(show(&query(text, "a", Some(1), &[]), "step").contains("State: r   also live: q\n"));
    }
}
