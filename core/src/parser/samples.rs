//! Inputs of any size for the built-in grammars, the same on every machine.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

const WORDS: [&str; 16] = [
    "chain", "matrix", "yields", "takes", "equal", "handle", "stack", "letter", "prefix", "floyd", "token", "chunk",
    "worker", "tree", "axiom", "rule",
];
const PHRASES: [&str; 4] = ["a ⋖ b", "naïve, [not] {a list}", "λόγος", "1 + 2"];
/// Subtrees this small are leaves.
const LEAF_BYTES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// A bushy tree, some dozens of levels deep.
    Nested,
    /// A long list of small structures.
    Records,
    /// One long list of atoms.
    Flat,
}

impl Shape {
    pub const ALL: [(Shape, &str); 3] = [(Shape::Nested, "nested"), (Shape::Records, "records"), (Shape::Flat, "flat")];
}

/// How a language writes each shape. In a template, `#` is a number, `@` a word and `~` a phrase.
struct Templates {
    list: [&'static str; 3],
    atom: &'static str,
    record: &'static str,
    /// Before, between and after two subtrees.
    forks: [[&'static str; 3]; 2],
    /// Around the nested tree.
    top: [&'static str; 2],
}

fn templates(grammar: &str) -> Option<Templates> {
    Some(match grammar {
        "json" => Templates {
            list: ["[", ",", "]\n"],
            atom: "#",
            record: "\n  {\"id\": #, \"name\": \"@ @\", \"note\": \"~ \\\"@\\\"\", \"at\": [#.#, -#.#], \"tags\": [\"@\", \"@\"], \"ok\": true}",
            forks: [["[", ", ", "]"], ["{\"left\": ", ",\n\"right\": ", "}"]],
            top: ["", "\n"],
        },
        "xml" => Templates {
            list: ["<?xml version=\"1.0\"?>\n<list>", "", "\n</list>\n"],
            atom: "<n>#</n>",
            record: "\n  <item id=\"#\" kind='@'><name>@ &amp; @</name><!-- @ > @ --><note>~</note><at x=\"#\" y=\"#\"/></item>",
            forks: [["<pair>", "", "</pair>"], ["<node name=\"@\">", "\n", "</node>"]],
            top: ["", "\n"],
        },
        "lua" => Templates {
            list: ["return {", ",", "}\n"],
            atom: "#",
            record: "\n  function(@, n) -- ~\n    local t = {id = #, \"@\"}\n    if n > -# then t.@ = n * # else print('~') end\n    return t\n  end",
            forks: [["{", ", ", "}"], ["@(function() return ", " end,\n", ")"]],
            top: ["return ", "\n"],
        },
        "arithmetic" => Templates {
            list: ["", "+", "\n"],
            atom: "#",
            record: "\n(# * @ - #.# / -@ ^ 2)",
            forks: [["(", " + ", ")"], ["-(", ")\n* (", ")"]],
            top: ["", "\n"],
        },
        _ => return None,
    })
}

/// A linear congruential generator.
#[derive(Default)]
pub(super) struct Random(u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

struct Writer {
    text: String,
    random: Random,
}

impl Writer {
    fn fill(&mut self, template: &str) {
        for c in template.chars() {
            match c {
                '#' => {
                    let digits = 2 + self.random.below(5) as u32;
                    let number = self.random.below(10usize.pow(digits));
                    // Writing to a string cannot fail.
                    let _ = write!(self.text, "{number}");
                }
                '@' | '~' => {
                    let options: &[&str] = if c == '@' { &WORDS } else { &PHRASES };
                    let chosen = options[self.random.below(options.len())];
                    self.text.push_str(chosen);
                }
                _ => self.text.push(c),
            }
        }
    }

    /// Writes a tree up to about the position `end`. Each level has at most three quarters of the bytes above it.
    fn nest(&mut self, templates: &Templates, end: usize) {
        let bytes = end.saturating_sub(self.text.len());
        if bytes < LEAF_BYTES {
            return self.fill(templates.atom);
        }
        let [open, between, close] = templates.forks[self.random.below(2)];
        let middle = self.text.len() + bytes / 4 + self.random.below(bytes / 2);
        self.fill(open);
        self.nest(templates, middle);
        self.fill(between);
        self.nest(templates, end);
        self.fill(close);
    }
}

/// A valid input of about that many bytes. None if `grammar` is not the name of a built-in one.
pub fn generate(grammar: &str, shape: Shape, bytes: usize) -> Option<String> {
    let templates = templates(grammar)?;
    let mut writer = Writer { text: String::with_capacity(bytes + 4096), random: Random::default() };
    if shape == Shape::Nested {
        writer.fill(templates.top[0]);
        writer.nest(&templates, bytes);
        writer.fill(templates.top[1]);
        return Some(writer.text);
    }
    let [mut before, separator, close] = templates.list;
    loop {
        writer.fill(std::mem::replace(&mut before, separator));
        writer.fill(if shape == Shape::Flat { templates.atom } else { templates.record });
        if writer.text.len() >= bytes {
            writer.fill(close);
            return Some(writer.text);
        }
    }
}
