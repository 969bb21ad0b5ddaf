//! A word under its arcs, with names stacked below its positions.

use std::ops::Range;

use crate::figure::layout::arcs::{self, Arc, Letter};
use crate::figure::layout::{FONT_SIZE, label, text_width};
use crate::figure::{Drawing, Form, Link, Point, Shape, Style, keys};
use crate::symbols::{Alphabet, Terminal};

const NOTE_SIZE: f32 = 14.0;
const NOTE_HEIGHT: f32 = 17.0;
const MAX_NOTES: usize = 8;

pub struct Note {
    pub position: usize,
    pub name: String,
    pub style: Style,
    pub link: Link,
    pub is_faint: bool,
}

pub struct Annotated<'a> {
    pub title: &'a str,
    pub alphabet: &'a Alphabet,
    /// By position.
    pub letters: &'a [Terminal],
    pub shown: Range<usize>,
    /// The positions to light up.
    pub lit: &'a [usize],
    pub arcs: Vec<Arc>,
    pub notes: Vec<Note>,
}

impl Annotated<'_> {
    /// `focus` is the position to keep in sight.
    pub fn draw(self, focus: usize) -> Drawing {
        let mut columns: Vec<Vec<Note>> = self.shown.clone().map(|_| Vec::new()).collect();
        for note in self.notes.into_iter().filter(|note| self.shown.contains(&note.position)) {
            let column = &mut columns[note.position - self.shown.start];
            match column.len() {
                MAX_NOTES => column[MAX_NOTES - 1].name = "…".to_owned(),
                _ => column.push(Note { name: label(&note.name), ..note }),
            }
        }
        // A letter is padded on both sides until its column is as wide as its notes.
        let letter = |(position, notes): (usize, &Vec<Note>)| {
            let widest = notes.iter().map(|note| text_width(&note.name, NOTE_SIZE)).fold(0.0, f32::max);
            let mut label = label(self.alphabet.label(self.letters[position]));
            while text_width(&label, FONT_SIZE) + 20.0 < widest {
                label = format!("\u{a0}{label}\u{a0}");
            }
            let own = keys::position(position);
            let keys = if self.lit.contains(&position) { format!("{own} {}", keys::NOW) } else { own.clone() };
            Letter { label, style: Style::Terminal, link: Link::keyed(keys).pointing(own) }
        };
        let layout =
            arcs::draw(self.title, self.shown.start, self.shown.clone().zip(&columns).map(letter).collect(), self.arcs);
        let mut drawing = layout.drawing;
        let top = drawing.height + NOTE_HEIGHT / 2.0;
        drawing.height += NOTE_HEIGHT * columns.iter().map(Vec::len).max().unwrap_or(0) as f32 + 4.0;
        drawing.focus = focus.checked_sub(self.shown.start).and_then(|index| layout.centres.get(index)).copied();
        for (centre, notes) in layout.centres.iter().zip(columns) {
            for (row, Note { position, name, style, link, is_faint }) in notes.into_iter().enumerate() {
                if !is_faint {
                    drawing.description += &format!(" {name} at {position}.");
                }
                let place = Point(centre.0, top + NOTE_HEIGHT * row as f32);
                drawing
                    .shapes
                    .push(Shape::new(Form::Label(place, name, NOTE_SIZE), style).faint_if(is_faint).linked(link));
            }
        }
        drawing
    }
}
