//! The relation as a Venn diagram. A region that is proved empty is not drawn; one that may be gets a question mark.

use super::NAMES;
use crate::diagnostics::shortened;
use crate::figure::{Action, Drawing, Form, Link, Point, Shape, Style};
use crate::verbs::compare::{Comparison, Region};

const WIDTH: f32 = 240.0;
const MIDDLE: f32 = 62.0;
const NAME_SIZE: f32 = 17.0;
const WORD_SIZE: f32 = 15.0;
const WORD_CHARACTERS: usize = 6;
const STYLES: [Style; 2] = [Style::Nonterminal, Style::Math];

/// The centre and the horizontal radius of each set, and where the words of each region go.
struct Layout {
    sets: [(f32, f32); 2],
    only: [f32; 2],
    both: f32,
}

const OVERLAPPING: Layout = Layout { sets: [(82.0, 74.0), (158.0, 74.0)], only: [46.0, 194.0], both: 120.0 };
const APART: Layout = Layout { sets: [(60.0, 54.0), (180.0, 54.0)], only: [60.0, 180.0], both: 120.0 };
const SAME: Layout = Layout { sets: [(120.0, 84.0), (120.0, 88.0)], only: [120.0; 2], both: 120.0 };
const LEFT_INSIDE: Layout = Layout { sets: [(86.0, 56.0), (120.0, 108.0)], only: [86.0, 184.0], both: 86.0 };
const RIGHT_INSIDE: Layout = Layout { sets: [(120.0, 108.0), (154.0, 56.0)], only: [56.0, 154.0], both: 154.0 };

pub fn draw(comparison: &Comparison) -> Drawing {
    let regions = [&comparison.only_left, &comparison.only_right, &comparison.both];
    let may_have_words = regions.map(|region| region.is_inhabited || comparison.checked_up_to.is_some());
    let layout = match may_have_words {
        [true, true, true] => OVERLAPPING,
        [_, _, false] => APART,
        [false, false, true] => SAME,
        [false, true, true] => LEFT_INSIDE,
        [true, false, true] => RIGHT_INSIDE,
    };
    let mut shapes = Vec::new();
    for (side, (centre, radius)) in layout.sets.into_iter().enumerate() {
        let label = |place, text: String| Shape::new(Form::Label(place, text, NAME_SIZE), STYLES[side]);
        if !may_have_words[side] && !may_have_words[2] {
            shapes.push(label(Point(centre, MIDDLE), format!("{} = ∅", NAMES[side])));
            continue;
        }
        let height = (radius * 0.6).min(52.0);
        shapes.push(Shape::new(Form::Ellipse(Point(centre, MIDDLE), radius, height), STYLES[side]));
        let is_inner = !may_have_words[side] && may_have_words[1 - side];
        let corner = Point(centre + if side == 0 { -0.9 } else { 0.9 } * radius, MIDDLE - 0.5 * height - 17.0);
        shapes.push(label(if is_inner { Point(centre, MIDDLE - 21.0) } else { corner }, NAMES[side].to_owned()));
    }
    for (index, place) in layout.only.into_iter().chain([layout.both]).enumerate() {
        shapes.extend(may_have_words[index].then(|| sample(comparison, regions[index], Point(place, MIDDLE))));
    }
    let description = comparison.sentence(NAMES[0], NAMES[1]);
    Drawing {
        title: "Venn diagram".to_owned(),
        description,
        width: WIDTH,
        height: 2.0 * MIDDLE,
        shapes,
        ..Drawing::default()
    }
}

fn sample(comparison: &Comparison, region: &Region, place: Point) -> Shape {
    let Some(word) = region.words.first().map(|word| comparison.spell(word)) else {
        let mark = if region.is_inhabited { "…" } else { "?" };
        return Shape::new(Form::Label(place, mark.to_owned(), NAME_SIZE), Style::Muted);
    };
    let link = Link::default().hinting(shortened(&word, 200)).acting(Action::Word(word.clone()));
    Shape::new(Form::Label(place, shortened(&word, WORD_CHARACTERS), WORD_SIZE), Style::Terminal).linked(link)
}
