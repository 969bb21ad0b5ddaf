//! How many wrong answers `grade` catches: one rule of a textbook grammar is changed in every way, and the result graded.
//!
//! Whether a language has changed is undecidable. So a mutant that `grade` does not call wrong goes to two further
//! judges: `grade` with eight times the budget, and random derivations that share no code with it.

use std::collections::HashSet;
use std::time::Instant;

use opl_core::{Budget, Document, Grade};

const DERIVATIONS: usize = 1_500;
const DERIVATION_RULES: usize = 60;

type Rules = Vec<(String, Vec<String>)>;

fn rules_of(text: &str) -> Rules {
    let mut rules = Vec::new();
    for (lhs, sides) in text.lines().filter_map(|line| line.split_once(" -> ")) {
        for side in sides.split(" | ") {
            rules.push((lhs.to_owned(), side.split(' ').filter(|symbol| *symbol != "ε").map(str::to_owned).collect()));
        }
    }
    rules
}

fn with_digits_and_letters(mut rules: Rules) -> Rules {
    rules.extend(('0'..='9').map(|digit| ("D".to_owned(), vec![digit.to_string()])));
    rules.extend(('a'..='z').map(|letter| ("L".to_owned(), vec![letter.to_string()])));
    rules
}

fn is_nonterminal(symbol: &str) -> bool {
    symbol.starts_with(char::is_uppercase)
}

fn document(rules: &Rules) -> Document {
    let mut text = "%grammar\n".to_owned();
    for (lhs, rhs) in rules {
        let symbols: Vec<String> = rhs
            .iter()
            .map(|symbol| if is_nonterminal(symbol) { symbol.clone() } else { format!("'{symbol}'") })
            .collect();
        text += &format!("{lhs} -> {}\n", if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") });
    }
    Document::read(&text).expect("a mutant is a grammar")
}

/// Each rule dropped; each symbol dropped, doubled, swapped with the next, and replaced by a random one; and each
/// recursive rule allowed only three rounds.
fn mutants(rules: &Rules, changed: usize, random: &mut fastrand::Rng) -> Vec<Rules> {
    let symbols: Vec<&String> = rules[..changed].iter().flat_map(|(_, rhs)| rhs).collect();
    let mut all = Vec::new();
    for (index, (lhs, rhs)) in rules.iter().enumerate().take(changed) {
        let mut add = |change: &mut dyn FnMut(&mut Vec<String>)| {
            let mut mutant = rules.clone();
            change(&mut mutant[index].1);
            if mutant != *rules {
                all.push(mutant);
            }
        };
        for place in 0..rhs.len() {
            add(&mut |rhs| drop(rhs.remove(place)));
            add(&mut |rhs| rhs.insert(place, rhs[place].clone()));
            add(&mut |rhs| rhs[place] = symbols[random.usize(..symbols.len())].clone());
            if place > 0 {
                add(&mut |rhs| rhs.swap(place - 1, place));
            }
        }
        if rules.iter().filter(|(other, _)| other == lhs).count() > 1 {
            all.push([&rules[..index], &rules[index + 1..]].concat());
        }
        if rhs.contains(lhs) {
            all.push(bounded(rules, index));
        } else if leads_to(rules, rhs, lhs) {
            all.push(layered(rules, changed - 1, index));
        }
    }
    all
}

fn leads_to(rules: &Rules, from: &[String], goal: &String) -> bool {
    let mut reached: HashSet<&String> = from.iter().collect();
    for _ in rules {
        let next: Vec<_> = rules.iter().filter(|(lhs, _)| reached.contains(lhs)).flat_map(|(_, rhs)| rhs).collect();
        reached.extend(next);
    }
    reached.contains(goal)
}

/// Cuts off a recursion through several rules: the first `own` rules get four copies, and one rule leads to the next.
fn layered(rules: &Rules, own: usize, index: usize) -> Rules {
    let copy = |symbol: &String, layer: usize| {
        let is_copied = rules[..own].iter().any(|(lhs, _)| lhs == symbol);
        if is_copied && layer > 0 { format!("{symbol}_{layer}") } else { symbol.clone() }
    };
    let mut mutant = Vec::new();
    for layer in 0..=3 {
        for (other, (lhs, rhs)) in rules[..own].iter().enumerate() {
            let inner = layer + usize::from(other == index);
            let rhs = if inner <= 3 {
                rhs.iter().map(|symbol| copy(symbol, inner)).collect()
            } else {
                // A rule that derives nothing, so that the name is still a nonterminal.
                vec![copy(lhs, layer), copy(lhs, layer), "Never".to_owned()]
            };
            mutant.push((copy(lhs, layer), rhs));
        }
    }
    mutant.push(("Never".to_owned(), vec!["0".to_owned(), "Never".to_owned()]));
    [mutant, rules[own..].to_vec()].concat()
}

fn bounded(rules: &Rules, index: usize) -> Rules {
    let (lhs, rhs) = &rules[index];
    let copy = |round: usize| format!("{lhs}{}", "R".repeat(round));
    let mut mutant = Vec::new();
    for round in 0..=3 {
        for (other, (name, side)) in rules.iter().enumerate() {
            if other != index && (round == 0 || name == lhs) {
                mutant.push((if name == lhs { copy(round) } else { name.clone() }, side.clone()));
            } else if other == index && round < 3 {
                let inner = rhs.iter().map(|symbol| if symbol == lhs { copy(round + 1) } else { symbol.clone() });
                mutant.push((copy(round), inner.collect()));
            }
        }
    }
    mutant
}

/// None if the derivation grows too long.
fn derive(rules: &Rules, random: &mut fastrand::Rng) -> Option<String> {
    let (mut open, mut word) = (vec![&rules[0].0], String::new());
    let (mut used, free) = (0, random.usize(1..DERIVATION_RULES));
    while let Some(symbol) = open.pop() {
        if !is_nonterminal(symbol) {
            word += &format!("{symbol} ");
            continue;
        }
        let own: Vec<_> = rules.iter().filter(|(lhs, _)| lhs == symbol).collect();
        // Past its free choices it leans to short rules, so that it ends.
        let tries = if used < free { 1 } else { 4 };
        let (_, rhs) = (0..tries).filter_map(|_| random.choice(&own)).min_by_key(|(_, rhs)| rhs.len())?;
        open.extend(rhs.iter().rev());
        used += 1;
        if used > 3 * DERIVATION_RULES {
            return None;
        }
    }
    Some(word)
}

fn has_word_outside(rules: &Rules, other: &Document, random: &mut fastrand::Rng) -> bool {
    let mut words = (0..DERIVATIONS).filter_map(|_| derive(rules, random));
    words.any(|word| other.accepts(&word, &Budget::default()) == Ok(false))
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut total, mut caught, mut missed, mut proved, mut times) = (0, 0, 0, 0, Vec::new());
    for text in include_str!("textbook.txt").split("\n\n") {
        let own = rules_of(text);
        // The first digit's rule is changed too.
        let (changed, rules) = (own.len() + 1, with_digits_and_letters(own));
        for mutant in mutants(&rules, changed, &mut random) {
            let (reference, answer, start) = (document(&rules), document(&mutant), Instant::now());
            let grade = reference.grade(&answer, &Budget::default());
            times.push(start.elapsed().as_secs_f64());
            total += 1;
            if let Ok(Grade::Wrong { counterexample, is_missing, .. }) = &grade {
                let word = counterexample.as_ref().expect("it is short");
                let has = [&reference, &answer].map(|side| side.contains(word, &Budget::default()));
                assert_eq!(has, [Ok(*is_missing), Ok(!is_missing)], "{word} is no counterexample");
                caught += 1;
            } else if has_word_outside(&rules, &answer, &mut random)
                || has_word_outside(&mutant, &reference, &mut random)
                || matches!(reference.grade(&answer, &Budget::times(8)), Ok(Grade::Wrong { .. }))
            {
                assert_ne!(grade, Ok(Grade::Correct));
                let new: Vec<_> = mutant.iter().filter(|rule| !rules.contains(rule)).take(2).collect();
                println!("Missed, in {}: {new:?}", text.lines().next().unwrap_or_default());
                missed += 1;
            } else if grade == Ok(Grade::Correct) {
                proved += 1;
            }
        }
    }
    times.sort_by(f64::total_cmp);
    let (changed, same) = (caught + missed, total - caught - missed);
    println!("{total} mutants. In {same}, no judge finds a difference; {proved} of those are proved equal.");
    println!(
        "Of the {changed} changed languages, {caught} are caught: {:.1}%.",
        100.0 * caught as f64 / changed as f64
    );
    println!("Seconds for one: median {:.3}, slowest {:.3}.", times[total / 2], times[total - 1]);
}
