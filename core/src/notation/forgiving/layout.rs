//! Where each rule starts and ends: several on a line, one over several lines, and the lines that hold none.

use super::guesses::{Guesses, Way};
use super::headers::{self, Headers};
use super::heads::{self, Head, without_marker};
use super::lexemes::{is_short_name, unwrapped};
use super::source::Source;
use crate::budget::MAX_RULES;
use crate::diagnostics::{Diagnostic, Result};
use crate::notation::draft::check_limit;
use crate::notation::tokens::{Problems, cited};
use crate::symbols::OrderedMap;

/// A stretch of a right side.
pub enum Part<'a> {
    Text(&'a str),
    /// It starts an alternative, though no bar says so.
    Alternative(&'a str),
}

pub struct RuleText<'a> {
    pub name: &'a str,
    pub arrow: &'a str,
    pub parts: Vec<Part<'a>>,
    /// The next rule follows on the same line.
    pub shares_line: bool,
}

pub struct Layout<'a> {
    pub rules: Vec<RuleText<'a>>,
    pub headers: Headers<'a>,
    /// The doubtful sign that serves as the arrow; empty if there are proper arrows.
    pub arrow: &'a str,
}

struct Cutter<'a, 'b, 'c> {
    source: &'a Source,
    guesses: &'b mut Guesses<'c>,
    layout: Layout<'a>,
    /// Lines that hold no rule, each with the number of rules before it.
    others: Vec<(&'a str, usize)>,
    /// The indentation of the last rule, while lines can still continue it.
    open: Option<usize>,
    /// Inside the braces of `P = { … }`.
    is_in_set: bool,
    shares_lines: Option<bool>,
    /// The line above holds only an arrow or a bar, as when a table is copied cell by cell.
    is_after_sign: bool,
}

pub fn cut<'a>(source: &'a Source, problems: &mut Problems, guesses: &mut Guesses) -> Result<Layout<'a>> {
    let layout = Layout { rules: Vec::new(), headers: Headers::default(), arrow: choose_arrow(source, guesses) };
    let mut cutter = Cutter {
        source,
        guesses,
        layout,
        others: Vec::new(),
        open: None,
        is_in_set: false,
        shares_lines: None,
        is_after_sign: false,
    };
    let mut lines = source.text.lines().map(str::trim_end).filter(|line| !line.is_empty()).peekable();
    while let Some(line) = lines.next() {
        let (indentation, content) = (line.len() - line.trim_start().len(), without_marker(line));
        let is_name = heads::name_length(content) == Some(content.len());
        let arrow_below = lines.next_if(|next| is_name && cutter.arrow_at_start(next.trim_start()).is_some());
        let head = arrow_below.map(str::trim_start).and_then(|next| {
            let arrow = cutter.arrow_at_start(next)?;
            Some(Head { before: "", name: content, arrow, rest: &next[arrow.text.len()..] })
        });
        match head.or_else(|| cutter.head(content)) {
            Some(head) => {
                cutter.start_rules(head)?;
                cutter.open = Some(indentation);
            }
            None if cutter.continues(line, indentation) => {}
            None => cutter.set_aside(line.trim_start()),
        }
        let last = arrow_below.unwrap_or(line).trim_start();
        cutter.is_after_sign = last == "|" || cutter.arrow_at_start(last).is_some_and(|arrow| arrow.text == last);
    }
    cutter.judge_others(problems);
    Ok(cutter.layout)
}

fn choose_arrow<'a>(source: &'a Source, guesses: &mut Guesses) -> &'a str {
    let mut votes: OrderedMap<&str, usize> = OrderedMap::default();
    let (mut labelled, mut after_name) = (0, false);
    for line in source.text.lines().map(without_marker).filter(|line| !line.is_empty()) {
        let below_name = heads::arrow_at_start(line).filter(|_| after_name);
        after_name = heads::name_length(line) == Some(line.trim_end().len());
        match heads::at_start(line).map(|head| head.arrow).or(below_name) {
            Some(arrow) if arrow.is_sure => return "",
            _ if heads::after_label(line).is_some() => labelled += 1,
            Some(arrow) if !headers::is_unmistakable(line) => {
                let may_be_header = line.trim_end().ends_with(':') || Headers::default().read(line);
                let looks_like_rule =
                    line.contains('|') || heads::at_start(line).is_none_or(|head| is_short_name(head.name));
                *votes.entry(arrow.text).or_default() += if may_be_header {
                    1
                } else if looks_like_rule {
                    5
                } else {
                    2
                };
            }
            _ => {}
        }
    }
    let best = votes.into_iter().min_by_key(|&(arrow, votes)| (std::cmp::Reverse(votes), heads::doubt(arrow)));
    let Some((arrow, _)) = best.filter(|&(_, votes)| labelled == 0 || votes > 15 * labelled) else {
        let mut heads = source.text.lines().filter_map(|line| heads::without_arrow(without_marker(line)));
        let Some(first) =
            heads.next().filter(|first| labelled == 0 && (first.rest.contains('|') || heads.next().is_some()))
        else {
            return "";
        };
        guesses.note(
            source.span(first.name),
            "The arrows are missing, so the first capital of each line is its left side.",
        );
        return first.arrow.text;
    };
    guesses.note(source.span(arrow), format!("{} is the arrow.", cited(arrow)));
    arrow
}

impl<'a> Cutter<'a, '_, '_> {
    fn is_arrow(&self, arrow: heads::Arrow) -> bool {
        arrow.is_sure || arrow.text == self.layout.arrow
    }

    fn arrow_at_start(&self, text: &'a str) -> Option<heads::Arrow<'a>> {
        heads::arrow_at_start(text).filter(|&arrow| self.is_arrow(arrow))
    }

    fn head(&mut self, line: &'a str) -> Option<Head<'a>> {
        let direct = if self.layout.arrow == " " { heads::without_arrow(line) } else { heads::at_start(line) };
        if let Some(head) = direct.filter(|head| self.is_arrow(head.arrow)) {
            return (head.arrow.is_sure || !headers::is_unmistakable(line)).then_some(head);
        }
        if let Some(head) = heads::after_label(line).filter(|_| self.layout.arrow.is_empty()) {
            self.set_aside(head.before.trim_end());
            return Some(head);
        }
        // One rule with another arrow than the rest.
        let head = direct.filter(|head| matches!(head.arrow.text, "=" | ":=" | ":" | ">" | "-"))?;
        let is_rule = is_short_name(head.name) && !self.layout.rules.is_empty() && !head.rest.trim().is_empty();
        if !is_rule || Headers::default().read(line) {
            return None;
        }
        let message = format!("{} after {} is an arrow too.", cited(head.arrow.text), cited(head.name));
        self.guesses.note_one_of("arrow", self.source.span(head.arrow.text), message);
        Some(head)
    }

    fn start_rules(&mut self, mut head: Head<'a>) -> Result<()> {
        loop {
            let next = self.next_on_line(head);
            let body = next.map_or(head.rest, |next| next.before);
            // Every line that continues the rule looks at this part, so its spaces go once and for all.
            let parts = vec![Part::Text(self.inside_set(body).trim())];
            self.layout.rules.push(RuleText {
                name: head.name,
                arrow: head.arrow.text,
                parts,
                shares_line: next.is_some(),
            });
            check_limit(self.layout.rules.len(), MAX_RULES, "rule")?;
            let Some(next) = next else { return Ok(()) };
            head = next;
        }
    }

    /// A later arrow starts a rule if it is spelt the same and what is before its name is a whole right side.
    fn next_on_line(&mut self, head: Head<'a>) -> Option<Head<'a>> {
        if !head.rest.contains(head.arrow.text) {
            return None;
        }
        let (mut scanned, mut depth) = (0, 0isize);
        let mut candidates = heads::anywhere(head.rest).filter(|next| next.arrow.text == head.arrow.text);
        let next = candidates.find_map(|mut next| {
            let new = &next.before[scanned..];
            depth += new.matches('(').count() as isize - new.matches(')').count() as isize;
            scanned = next.before.len();
            // Line breaks that were lost altogether: `E→E+T|TT→…`.
            if head.arrow.is_sure && is_short_name(head.name) && !next.before.ends_with([' ', ',', ';']) {
                let start = next.name.rfind(char::is_uppercase).filter(|&start| is_short_name(&next.name[start..]))?;
                next = Head { before: &head.rest[..next.before.len() + start], name: &next.name[start..], ..next };
            }
            let before = next.before.trim_end();
            let is_apart = before.ends_with([';', '.'])
                || next.before.ends_with("  ")
                || before.ends_with(',') && is_short_name(next.name);
            let is_whole = !before.is_empty() && !before.ends_with('|') && (depth <= 0 || is_apart);
            (is_whole && (head.arrow.is_sure || is_apart && next.name.len().min(2) == head.name.len().min(2)))
                .then_some(next)
        })?;
        let ways = [
            Way("A line holds several rules.".to_owned(), "One rule to a line"),
            Way("A second arrow on a line is a terminal.".to_owned(), "Several rules to a line"),
        ];
        let span = self.source.span(next.arrow.text);
        let shares = *self.shares_lines.get_or_insert_with(|| self.guesses.decide("lines", "", span, true, ways));
        shares.then_some(Head { before: without_next_number(next.before), ..next })
    }

    /// Up to the brace that closes the set of rules.
    fn inside_set(&mut self, body: &'a str) -> &'a str {
        let mut depth = 0;
        let closes = |c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth < 0
        };
        let Some(end) = self.is_in_set.then(|| body.find(closes)).flatten() else { return body };
        self.is_in_set = false;
        self.layout.headers.end_tuple(&body[end + 1..]);
        &body[..end]
    }

    /// Adds the line to the rule above, if it belongs there.
    fn continues(&mut self, line: &'a str, indentation: usize) -> bool {
        let (Some(open), Some(rule)) = (self.open, self.layout.rules.last()) else { return false };
        let (content, unnumbered) = (line.trim_start(), without_marker(line));
        let text_of = |part: &Part<'a>| match *part {
            Part::Text(text) | Part::Alternative(text) => text.trim(),
        };
        let above = rule.parts.last().map_or("", text_of);
        let is_listed = text_of(&rule.parts[0]).is_empty() && !above.ends_with(['|', ';', '.']);
        let is_terminated = self.layout.rules[0].parts.last().map(text_of).is_some_and(|first| {
            [";", "."].iter().any(|mark| first.ends_with(mark) && content.ends_with(mark) && !above.ends_with(mark))
        });
        let part = if let Some(alternative) = unnumbered.strip_prefix(['|', '/']) {
            // A bar before the first alternative only lines it up, except in Yacc's style, where ε is left unwritten.
            let is_extra = above.ends_with('|') || (above.is_empty() && rule.arrow != ":");
            if is_extra { Part::Text(alternative) } else { Part::Alternative(alternative) }
        } else if let Some(arrow) = self.arrow_at_start(content) {
            Part::Alternative(&content[arrow.text.len()..])
        } else if matches!(content, ";" | ".") || (above.is_empty() && rule.parts.len() == 1 && indentation > open) {
            Part::Text(content)
        } else if heads::anywhere(content).any(|head| head.arrow.is_sure) || headers::is_unmistakable(content) {
            return false;
        } else if is_listed && indentation > open && !is_terminated {
            let message = format!("Each line under {} is an alternative.", cited(rule.name));
            if rule.parts.len() == 2 {
                self.guesses.note_one_of("wrapped", self.source.span(content), message);
            }
            Part::Alternative(content)
        } else if (above.ends_with('|') || self.is_after_sign) && !is_closing(content) {
            Part::Text(content)
        } else if (indentation > open + 1 && !is_closing(content)) || is_terminated {
            let message = format!("{} continues the line above.", cited(content));
            self.guesses.note_one_of("wrapped", self.source.span(content), message);
            Part::Text(content)
        } else {
            return false;
        };
        let part = match part {
            Part::Text(text) => Part::Text(self.inside_set(text)),
            Part::Alternative(text) => Part::Alternative(self.inside_set(text)),
        };
        self.layout.rules.last_mut().into_iter().zip([part]).for_each(|(rule, part)| rule.parts.push(part));
        true
    }

    fn set_aside(&mut self, line: &'a str) {
        self.open = None;
        if self.is_in_set && line.starts_with('}') {
            self.inside_set(line);
        }
        self.is_in_set |= line.ends_with('{');
        self.others.push((line, self.layout.rules.len()));
    }

    /// A line that holds no rule is skipped, unless it looks like one that went wrong.
    fn judge_others(&mut self, problems: &mut Problems) {
        // A title that ends with the arrow `:` has passed for a rule so far.
        let is_title = |rule: &RuleText| matches!(rule.parts[..], [Part::Text("")]) && rule.arrow == ":";
        let titles = self.layout.rules.iter().take_while(|rule| is_title(rule)).count();
        self.others.extend(self.layout.rules.drain(..titles).map(|rule| (rule.name, 0)));
        for &(line, rules_before) in &self.others {
            let (span, content) = (self.source.span(line), without_marker(line));
            let is_between = rules_before > titles && rules_before < titles + self.layout.rules.len();
            let is_header = self.layout.headers.read(content);
            match fault(content, is_between || self.layout.rules.is_empty()).filter(|_| !is_header) {
                Some(cause) => problems.add(Diagnostic::error(span, cause)),
                None => {
                    let what = if is_header { "is a header" } else { "holds no rule, and is skipped" };
                    self.guesses.note_one_of("skipped", span, format!("{} {what}.", cited(line)));
                }
            }
        }
    }
}

fn is_closing(line: &str) -> bool {
    matches!(&*line.to_lowercase(), "end" | "eof" | "exit" | "quit" | "done" | "$" | "}")
}

/// Without a `(2)` or `2.` that belongs to the next rule.
fn without_next_number(body: &str) -> &str {
    let Some((rest, last)) = body.trim_end().rsplit_once([' ', ';', ',']) else { return body };
    let is_number = last.contains(char::is_numeric) && !last.bytes().all(|byte| byte.is_ascii_digit());
    if is_number && without_marker(last).is_empty() && !rest.trim().is_empty() && !rest.trim_end().ends_with('|') {
        rest
    } else {
        body
    }
}

/// Why a line is a broken rule, if it is one. Where `must_be_rule`, no title or closing line is expected.
fn fault(line: &str, must_be_rule: bool) -> Option<String> {
    if line.starts_with('|') && line.contains(char::is_alphanumeric) {
        return Some("There is no rule above for this `|` to continue.".to_owned());
    }
    if !line.contains(char::is_alphabetic) || line.ends_with(':') {
        return None;
    }
    let is_arrow = |(at, _)| heads::arrow_at_start(&line[at..]).filter(|arrow| arrow.is_sure).map(|_| at);
    if let Some(arrow) = line.char_indices().find_map(is_arrow) {
        return Some(match line[..arrow].trim() {
            "" => "This rule has no left side.".to_owned(),
            left => {
                format!("The left side of a context-free rule is a single nonterminal, and {} is not.", cited(left))
            }
        });
    }
    let name = &line[..heads::name_length(line).unwrap_or(0)];
    let is_spelt_like_rule = line.contains('|') && (is_short_name(unwrapped(name)) || line.contains(" | "));
    (must_be_rule || is_spelt_like_rule).then(|| {
        "This line has no arrow. A rule is written `E -> E + T | T`, and a comment starts with `//`.".to_owned()
    })
}
