//! The speed-up plot, the workers' timeline, and the map of an edit.

use std::ops::Range;

use super::{Measurement, duration, rounded, size};
use crate::diagnostics::count;
use crate::figure::layout::text_width;
use crate::figure::{Drawing, Form, Link, Point, Shape, Stroke, Style};
use crate::parser::{Activity, Phase};

const TYPE_SIZE: f32 = 13.0;
const ROW: f32 = 26.0;
/// Each phase's name, colour, and the part of a row's height that it takes, so that colour is not the only sign.
const PHASES: [(Phase, &str, Style, [f32; 2]); 3] = [
    (Phase::Lexing, "lexing", Style::Nonterminal, [0.0, 0.4]),
    (Phase::Parsing, "parsing", Style::Good, [0.4, 0.8]),
    (Phase::Joining, "joining", Style::Bad, [0.0, 0.8]),
];

#[derive(Default)]
struct Canvas(Vec<Shape>);

impl Canvas {
    fn label(&mut self, x: f32, y: f32, text: impl Into<String>, style: Style) {
        self.0.push(Shape::new(Form::Label(Point(x, y), text.into(), TYPE_SIZE), style));
    }

    fn label_from(&mut self, left: f32, y: f32, text: &str, style: Style) {
        self.label(left + text_width(text, TYPE_SIZE) * 0.42, y, text, style);
    }

    fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke, style: Style) {
        self.0.push(Shape::new(Form::Line(points.into_iter().collect(), stroke), style));
    }

    /// At least `least` wide, so that it never vanishes.
    fn bar(&mut self, across: Range<f32>, down: Range<f32>, least: f32, style: Style) {
        let corners = Form::Box(Point(across.start, down.start), Point(across.end.max(across.start + least), down.end));
        self.0.push(Shape::new(corners, style));
    }

    fn finish(self, title: &str, description: String, width: f32, height: f32) -> Drawing {
        Drawing { title: title.to_owned(), description, width, height, shapes: self.0, ..Drawing::default() }
    }
}

/// Round numbers from 0 to `most`, about five of them.
fn ticks(most: f64) -> impl Iterator<Item = f64> {
    let magnitude = 10f64.powf((most / 5.0).log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * magnitude).find(|step| most / step <= 6.0);
    let step = step.unwrap_or(10.0 * magnitude);
    (0..=6).map(move |tick| (f64::from(tick) * step * 1e6).round() / 1e6).filter(move |&tick| tick <= most)
}

pub fn speed_up(measurements: &[Measurement], json_parse: Option<f64>) -> Drawing {
    let (left, right, top, bottom) = (40.0, 290.0, 22.0, 170.0);
    let (one, most) = (measurements[0].seconds, measurements[measurements.len() - 1].threads);
    let measured: Vec<(usize, f64)> = measurements.iter().map(|run| (run.threads, one / run.seconds)).collect();
    let gains = measurements.iter().filter_map(|run| Some((run.threads, run.threads as f64 * one / run.independent?)));
    let independent: Vec<(usize, f64)> = [(1, 1.0)].into_iter().chain(gains).collect();
    let peer = json_parse.map(|seconds| [1, most].map(|threads| (threads, one / seconds)).to_vec());
    let series = [
        ("measured", measured.clone(), Stroke::Solid, Style::Nonterminal),
        ("ideal", vec![(1, 1.0), (most, most as f64)], Stroke::Dotted, Style::Muted),
        ("independent parses", independent, Stroke::Dashed, Style::Muted),
        ("JSON.parse", peer.unwrap_or_default(), Stroke::Dashed, Style::Bad),
    ];
    let highest = series.iter().flat_map(|(_, points, ..)| points).map(|&(_, gain)| gain).fold(1.0, f64::max) * 1.05;
    let at = |(threads, gain): (usize, f64)| {
        let across = (threads - 1) as f32 / (most - 1) as f32;
        Point(left + 14.0 + across * (right - left - 28.0), bottom - (gain / highest) as f32 * (bottom - top))
    };

    let mut canvas = Canvas::default();
    canvas.line([Point(left, top), Point(left, bottom), Point(right, bottom)], Stroke::Solid, Style::Muted);
    canvas.label(left, top - 12.0, "speed-up", Style::Muted);
    canvas.label((left + right) / 2.0, bottom + 28.0, "threads", Style::Muted);
    ticks(highest).for_each(|tick| canvas.label(left - 18.0, at((1, tick)).1, format!("{tick}×"), Style::Muted));
    for (row, (name, points, stroke, style)) in
        series.into_iter().filter(|(_, points, ..)| points.len() > 1).enumerate()
    {
        let y = top + 10.0 + 20.0 * row as f32;
        canvas.line(points.into_iter().map(at), stroke, style);
        canvas.line([Point(right + 8.0, y), Point(right + 32.0, y)], stroke, style);
        canvas.label_from(right + 40.0, y, name, Style::Plain);
    }
    let mut descriptions = Vec::new();
    for &(threads, gain) in &measured {
        let description = format!("{}: {}×", count(threads, "thread"), rounded(gain));
        let dot = Shape::new(Form::Ellipse(at((threads, gain)), 3.5, 3.5), Style::Nonterminal);
        canvas.0.push(dot.linked(Link::default().hinting(&description)));
        canvas.label(at((threads, gain)).0, bottom + 12.0, threads.to_string(), Style::Muted);
        descriptions.push(description);
    }
    canvas.finish("Measured speed-up", descriptions.join(", "), right + 160.0, bottom + 38.0)
}

/// `longest` is the time that the axis spans, so that the timelines of one race can be compared.
pub fn timeline(activities: &[Activity], started: f64, longest: f64) -> Drawing {
    let (left, right) = (70.0, 880.0);
    let mut threads: Vec<usize> = activities.iter().map(|activity| activity.thread).collect();
    threads.sort_unstable();
    threads.dedup();
    let x = |seconds: f64| left + (seconds / longest).clamp(0.0, 1.0) as f32 * (right - left);
    let (mut canvas, mut descriptions) = (Canvas::default(), Vec::new());
    for (row, &thread) in threads.iter().enumerate() {
        let y = |part: f32| ROW * (1.0 + row as f32 + part);
        canvas.label(left / 2.0 - 4.0, y(0.4), format!("Thread {}", row + 1), Style::Plain);
        let mut times = Vec::new();
        for (phase, name, style, [from, to]) in PHASES {
            let own = || activities.iter().filter(|activity| (activity.thread, activity.phase) == (thread, phase));
            let least = if phase == Phase::Joining { 2.0 } else { 0.3 };
            own()
                .for_each(|one| canvas.bar(x(one.start - started)..x(one.end - started), y(from)..y(to), least, style));
            let total = own().map(|one| one.end - one.start).reduce(|one, other| one + other);
            times.extend(total.map(|total| format!("{name} {}", duration(total))));
        }
        descriptions.push(format!("Thread {}: {}", row + 1, times.join(", ")));
    }
    for (index, (_, name, style, [from, to])) in PHASES.into_iter().enumerate() {
        let start = left + 90.0 * index as f32;
        canvas.bar(start..start + 12.0, 2.0 + from * 20.0..2.0 + to * 20.0, 0.0, style);
        canvas.label_from(start + 20.0, 10.0, name, Style::Plain);
    }
    let axis = ROW * (1.0 + threads.len() as f32);
    canvas.line([Point(left, axis), Point(right, axis)], Stroke::Solid, Style::Muted);
    for tick in ticks(longest * 1e3) {
        canvas.line([Point(x(tick / 1e3), axis), Point(x(tick / 1e3), axis + 4.0)], Stroke::Solid, Style::Muted);
        canvas.label(x(tick / 1e3), axis + 14.0, format!("{tick} ms"), Style::Muted);
    }
    canvas.finish("Timeline of the workers", descriptions.join("; "), right + 24.0, axis + 24.0)
}

/// The whole text as a bar, and below it the surroundings of an edit, with what was parsed again.
pub fn edit_map(length: usize, place: usize, ranges: &[Range<usize>]) -> Drawing {
    const NEAR_BYTES: usize = 60_000;
    let (left, right) = (20.0, 560.0);
    let near = place.saturating_sub(NEAR_BYTES)..length.min(place + NEAR_BYTES);
    let x = |shown: &Range<usize>, offset: usize| {
        let share = (offset.clamp(shown.start, shown.end) - shown.start) as f64 / shown.len().max(1) as f64;
        left + share as f32 * (right - left)
    };
    let mut canvas = Canvas::default();
    for (shown, y, title_y, title) in
        [(0..length, 20.0, 9.0, "The whole text"), (near.clone(), 76.0, 126.0, "Around the edit")]
    {
        canvas.label((left + right) / 2.0, title_y, format!("{title}: {}", size(shown.len())), Style::Plain);
        let outline = [(left, y), (right, y), (right, y + 22.0), (left, y + 22.0), (left, y)];
        canvas.line(outline.map(|(x, y)| Point(x, y)), Stroke::Solid, Style::Muted);
        for range in ranges.iter().filter(|range| range.start <= shown.end && shown.start <= range.end) {
            canvas.bar(x(&shown, range.start)..x(&shown, range.end), y..y + 22.0, 2.0, Style::Nonterminal);
        }
    }
    for (offset, edge) in [(near.start, left), (near.end, right)] {
        canvas.line([Point(x(&(0..length), offset), 42.0), Point(edge, 76.0)], Stroke::Dotted, Style::Muted);
    }
    canvas.line([Point(x(&near, place), 72.0), Point(x(&near, place), 102.0)], Stroke::Solid, Style::Plain);
    canvas.label(x(&near, place), 110.0, "edit", Style::Plain);
    let parts: Vec<String> = ranges.iter().map(|range| format!("bytes {} to {}", range.start, range.end)).collect();
    canvas.finish("The part that was parsed again", parts.join(", "), right + left, 136.0)
}
