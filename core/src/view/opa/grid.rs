//! An OPA's matrix, in which a click changes the cell in the document's text.

use crate::diagnostics::Result;
use crate::document::opa::OpaDocument;
use crate::figure::{Action, Block, Splice, Text, text};
use crate::notation::matrix::{Grid, next_content};
use crate::precedence::Relation;
use crate::spell;
use crate::view::precedence::{matrix, partition};
use crate::view::scene::Scene;

pub fn build(scene: &Scene, document: &OpaDocument) -> Result<Vec<Block>> {
    let (matrix, source) = (&document.opa.matrix, scene.document.text());
    let (grid, unchanged) = (Grid::find(source, matrix.alphabet()), Splice::of(source));
    let mut blocks = matrix::table(matrix, scene.settings, |a, b, cell| {
        let link = cell.link.get_or_insert_default();
        let relation = matrix.relation(a, b);
        let Some(next) = next_content(a, relation, b) else { return };
        link.hint =
            relation.map_or("Empty: rejects", |relation| ["Push", "Shift", "Pop"][relation as usize]).to_owned();
        link.action = grid.as_ref().map(|grid| Action::Splice(unchanged.with(grid.rewrite(a, next, b))));
    });
    let signs = Text::join(Relation::ALL.map(spell::relation), ", ");
    blocks.push(Block::prompt(match grid {
        Some(_) => text![
            "The row is the top letter, the column the next one. Click a cell to cycle through ",
            signs,
            " and empty; the text changes with it."
        ],
        None => "The row is the top letter, the column the next one. Convert the document to an OPA to edit the cells."
            .into(),
    }));
    blocks.push(partition::details(matrix, None));
    Ok(blocks)
}
