//! The union of two matrices, with the cells in which they clash.

use super::NAMES;
use crate::diagnostics::count;
use crate::document::Document;
use crate::figure::{Block, Link, Style, Text, Tone, keys, text};
use crate::precedence::Relations;
use crate::spell;
use crate::symbols::Terminal;
use crate::verbs::combine::precedence::Meeting;
use crate::view::Settings;
use crate::view::precedence::matrix;

const MAX_CLASHES: usize = 8;

pub fn blocks(documents: [&Document; 2], meeting: Option<&Meeting>, settings: &Settings) -> Vec<Block> {
    let Some(meeting) = meeting else {
        let lacks =
            |&side: &usize| documents[side].language.matrix().is_none() && !documents[side].language.is_regular();
        let sentence =
            |side: usize| format!("{}, {}, has no precedence matrix.", NAMES[side], documents[side].language.noun());
        return vec![Block::caption((0..2).filter(lacks).map(sentence).collect::<Vec<_>>().join(" "))];
    };
    if meeting.adapts == [true, true] {
        return vec![Block::caption("Both languages are regular, so no matrix is needed.")];
    }
    let (merged, alphabet) = (&meeting.matrix, meeting.matrix.alphabet());
    // What one side says about a cell of the merged matrix.
    let own = |side: usize, a: Terminal, b: Terminal| {
        let matrix = documents[side].language.matrix().filter(|_| !meeting.adapts[side])?;
        let find = |letter| {
            if letter == Terminal::DELIMITER { Some(letter) } else { matrix.alphabet().find(alphabet.name(letter)) }
        };
        Some(matrix.cell(find(a)?, find(b)?)).filter(|cell| !cell.is_empty())
    };
    let adapting = meeting.adapts.iter().position(|&adapts| adapts);
    let table = matrix::table(merged, settings, |a, b, cell| {
        if let ([Some(_), None] | [None, Some(_)], None) = ([own(0, a, b), own(1, a, b)], adapting) {
            let name = NAMES[usize::from(own(0, a, b).is_none())];
            cell.text.push(Text::styled(Style::Muted, if name == NAMES[0] { "ᴬ" } else { "ᴮ" }));
            cell.link.get_or_insert_default().hint = format!("Only in {name}");
        }
    });
    let clash = |(a, b): (Terminal, Terminal)| {
        let says = |side: usize| {
            let spelt = |cell: Relations| {
                text![
                    spell::terminal(alphabet, a),
                    "\u{a0}",
                    spell::relations(cell),
                    "\u{a0}",
                    spell::terminal(alphabet, b)
                ]
            };
            own(side, a, b).map(|cell| text![spelt(cell), format!(" in {}", NAMES[side])])
        };
        Text::join((0..2).filter_map(says), ", ").linked(Link::default().pointing(keys::cell(a, b)))
    };
    let clashes = merged.conflicts().count();
    let notes = match adapting {
        _ if clashes > 0 => vec![
            Block::Paragraph(Tone::Bad, format!("Not compatible: a conflict in {}.", count(clashes, "cell")).into()),
            Block::List(merged.conflicts().take(MAX_CLASHES).map(clash).collect()),
        ],
        Some(side) => vec![Block::caption(format!(
            "{} is regular, so it fits any matrix. This is that of {}.",
            NAMES[side],
            NAMES[1 - side]
        ))],
        None if merged.pairs().all(|(a, b)| own(0, a, b) == own(1, a, b)) => {
            vec![Block::caption("The two matrices are the same, so a word has the same tree in both.")]
        }
        None => vec![Block::caption(
            "The matrices are compatible: no cell has two relations. A small letter marks a cell that only one side fills; the other side still rejects there.",
        )],
    };
    vec![Block::Heading("The merged matrix".to_owned()), Block::Columns(vec![table, notes])]
}
