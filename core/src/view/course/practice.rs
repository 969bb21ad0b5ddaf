//! Fresh practice: small expression grammars with shuffled operators, levels and associativities.

use super::{Exercise, Kind};

/// A linear congruential generator: a seed always gives the same exercise.
struct Dice(u64);

impl Dice {
    fn below(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides
    }

    fn take<T>(&mut self, from: &mut Vec<T>) -> T {
        from.swap_remove(self.below(from.len()))
    }
}

/// An exercise on the sets, the matrix, the moves or μ.
pub fn practice(kind: Kind, seed: u64) -> Exercise {
    let mut dice = Dice(seed);
    let (mut infixes, mut affixes) = (vec!["+", "*", "-", "^", "&", ";", ","], vec!["!", "~", "?"]);
    let (open, close) = dice.take(&mut vec![("(", ")"), ("[", "]")]);
    let operand = dice.take(&mut vec!["a", "n", "x"]);
    let names = ["S", "A", "B", "C"];
    let levels = 2 + dice.below(2);
    // Each level has an operator of its own and leans one way, so no cell can conflict.
    let (mut document, mut operators) = (String::from("%grammar\n"), Vec::new());
    let (mut prefix, mut postfix) = (None, None);
    for level in 0..levels {
        let (own, next) = (names[level], names[level + 1]);
        let shape = dice.below(if level + 1 == levels { 4 } else { 2 });
        let operator = dice.take(if shape < 2 { &mut infixes } else { &mut affixes });
        match shape {
            0 | 1 => operators.push(operator),
            2 => prefix = Some(operator),
            _ => postfix = Some(operator),
        }
        let sides = [[own, operator, next], [next, operator, own], ["", operator, own], [own, operator, ""]];
        document += &format!("{own} -> {} | {next}\n", sides[shape].join(" ").trim());
    }
    document += &format!("{} -> {open} S {close} | {operand}\n", names[levels]);

    let mut operands: Vec<String> = vec![operand.to_owned(); 3];
    let bracketed = dice.below(3);
    operands[bracketed] = format!("{open}{operand}{}{operand}{close}", operators[dice.below(operators.len())]);
    let marked = dice.below(3);
    operands[marked] = format!("{}{}{}", prefix.unwrap_or(""), operands[marked], postfix.unwrap_or(""));
    let word = operands
        .into_iter()
        .reduce(|left, right| format!("{left}{}{right}", operators[dice.below(operators.len())]))
        .unwrap_or_default();
    Exercise { kind, document, word, ..Exercise::default() }
}
