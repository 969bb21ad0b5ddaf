//! The lines of a grammar that declare its lexer: `%token`, `%skip`, `%reject`, `%only`, `%choose`, `%insert`, `%agree`.

use super::tokens::{Line, Token, cited, quote, quote_if_needed};
use crate::diagnostics::{Diagnostic, Span, count};
use crate::parser::lexer::pattern;
pub use crate::parser::lexicon::Lexicon;
use crate::parser::lexicon::{Agreement, Condition, Effect, Name, NeighbourRule, Pattern, Verb};
use crate::symbols::Alphabet;

const MAX_DECLARATIONS: usize = 2_000;
/// For the token before and for the token after: as it is, and negated.
const CONDITIONS: [[&str; 2]; 2] = [["after", "not-after"], ["before", "not-before"]];

impl Lexicon {
    /// Reads the rest of a line, and tells whether its directive is one of the lexer's.
    pub fn read_directive(&mut self, directive: &Token, mut line: Line) -> Result<bool, Diagnostic> {
        if self.patterns.len() + self.neighbours.len() + self.agreements.len() > MAX_DECLARATIONS {
            let limit = count(MAX_DECLARATIONS, "declaration");
            return Err(directive.error(format!("The lexer has more than the limit of {limit}.")));
        }
        match &*directive.text {
            "%token" => {
                let token = line.next().ok_or_else(|| directive.error("Write `%token NAME /pattern/`."))??;
                self.patterns.push(read_pattern(Effect::Token(letter(&token)?), line, token.span)?);
            }
            "%skip" => self.patterns.push(read_pattern(Effect::Skip, line, directive.span)?),
            "%reject" => self.patterns.push(read_pattern(Effect::Reject, line, directive.span)?),
            "%only" | "%choose" | "%insert" => self.neighbours.push(read_neighbours(directive, &line.tokens()?)?),
            "%agree" => self.agreements.push(read_agreement(directive, &line.tokens()?)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The names that no rule has.
    pub fn warnings(&self, alphabet: &Alphabet) -> impl Iterator<Item = Diagnostic> {
        self.names().filter(|name| name.find(alphabet).is_none()).map(|name| {
            let cited = cited(name.text.as_deref().unwrap_or_default());
            Diagnostic::warning(name.span, format!("{cited} is not a terminal of any rule."))
        })
    }

    pub fn print(&self) -> String {
        let patterns = self.patterns.iter().map(|Pattern { effect, regex, .. }| match effect {
            Effect::Token(name) => format!("%token {} /{regex}/\n", spell(name)),
            Effect::Skip => format!("%skip /{regex}/\n"),
            Effect::Reject => format!("%reject /{regex}/\n"),
        });
        let agreements = self.agreements.iter().map(|Agreement { opening, closing, ignored }| {
            let ignoring = if ignored.is_empty() { String::new() } else { format!(" ignoring {}", quote(ignored)) };
            format!("%agree {} {}{ignoring}\n", spell(opening), spell(closing))
        });
        patterns.chain(self.neighbours.iter().map(print_neighbours)).chain(agreements).collect()
    }
}

fn name(token: &Token) -> Name {
    Name { text: (!token.is("#")).then(|| token.text.to_string()), span: token.span }
}

/// A name that cannot be the delimiter.
fn letter(token: &Token) -> Result<Name, Diagnostic> {
    if token.is("#") {
        return Err(token.error("`#` is an end of the text. Write '#' in quotes for an ordinary terminal."));
    }
    Ok(name(token))
}

fn spell(name: &Name) -> String {
    match name.text.as_deref() {
        None => "#".to_owned(),
        Some(text) if CONDITIONS.as_flattened().contains(&text) => quote(text),
        Some(text) => quote_if_needed(text).into_owned(),
    }
}

fn read_pattern(effect: Effect, line: Line, before: Span) -> Result<Pattern, Diagnostic> {
    let body = line.rest().strip_prefix('/').filter(|_| !line.is_finished());
    let body =
        body.ok_or_else(|| Diagnostic::error(before, "A pattern between slashes must follow, such as /[0-9]+/."))?;
    let mut is_escaped = false;
    let is_end = |c| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = c == '\\';
            c == '/'
        }
    };
    let length =
        body.find(is_end).ok_or_else(|| Diagnostic::error(line.span(), "This pattern has no closing slash."))?;
    let after = line.after(length + 2);
    if !after.is_finished() {
        return Err(Diagnostic::error(
            after.span(),
            "Nothing may follow the pattern. A slash inside it is written \\/.",
        ));
    }
    let span = Span::new(line.span().start, line.span().start + length + 2);
    let pattern = Pattern { effect, regex: body[..length].to_owned(), span };
    pattern::check(&pattern).map(|()| pattern)
}

/// The side that a keyword speaks of, and whether it is negated.
fn condition_keyword(token: &Token) -> Option<(usize, bool)> {
    let index = CONDITIONS.as_flattened().iter().position(|keyword| token.is(keyword))?;
    Some((index / 2, index % 2 == 1))
}

fn read_neighbours(directive: &Token, tokens: &[Token]) -> Result<NeighbourRule, Diagnostic> {
    let subjects = tokens.iter().take_while(|token| condition_keyword(token).is_none()).count();
    let mut conditions = [Condition::ANY, Condition::ANY];
    for clause in tokens[subjects..].chunk_by(|_, next| condition_keyword(next).is_none()) {
        let Some((side, is_negated)) = condition_keyword(&clause[0]).filter(|_| clause.len() > 1) else {
            return Err(
                clause[0].error(format!("List terminals after {}. `#` is an end of the text.", clause[0].cited()))
            );
        };
        if conditions[side] != Condition::ANY {
            return Err(clause[0].error("This neighbour already has a condition."));
        }
        conditions[side] = Condition { is_negated, names: clause[1..].iter().map(name).collect() };
    }
    let [after, before] = conditions;
    let has_condition = subjects < tokens.len();
    let verb = match (&*directive.text, &tokens[..subjects]) {
        ("%only", names @ [_, ..]) if has_condition && before == Condition::ANY => {
            Verb::Only(names.iter().map(letter).collect::<Result<_, _>>()?)
        }
        ("%only", _) => return Err(directive.error("Write `%only TEXT after A B`, or with `not-after`.")),
        ("%choose", [chosen, keyword, matched]) if has_condition && keyword.is("for") => {
            Verb::Choose { chosen: letter(chosen)?, matched: letter(matched)? }
        }
        ("%choose", _) => {
            return Err(
                directive.error("Write `%choose neg for - after A B`, or with `not-after`, `before`, `not-before`.")
            );
        }
        (_, [inserted]) if has_condition => Verb::Insert(letter(inserted)?),
        _ => return Err(directive.error("Write `%insert ; after A B before C D`.")),
    };
    Ok(NeighbourRule { verb, after, before })
}

fn print_neighbours(rule: &NeighbourRule) -> String {
    let list = |names: &[Name]| names.iter().map(spell).collect::<Vec<_>>().join(" ");
    let mut text = match &rule.verb {
        Verb::Only(names) => format!("%only {}", list(names)),
        Verb::Choose { chosen, matched } => format!("%choose {} for {}", spell(chosen), spell(matched)),
        Verb::Insert(inserted) => format!("%insert {}", spell(inserted)),
    };
    for (condition, keywords) in [&rule.after, &rule.before].into_iter().zip(CONDITIONS) {
        if *condition != Condition::ANY {
            text += &format!(" {} {}", keywords[usize::from(condition.is_negated)], list(&condition.names));
        }
    }
    text + "\n"
}

fn read_agreement(directive: &Token, tokens: &[Token]) -> Result<Agreement, Diagnostic> {
    let ignored = match tokens {
        [_, _] => "",
        [_, _, keyword, ignored] if keyword.is("ignoring") && ignored.text.is_ascii() => &ignored.text,
        _ => {
            return Err(
                directive.error("Write `%agree OPEN CLOSE`, and then perhaps `ignoring '</>'` with ASCII characters.")
            );
        }
    };
    Ok(Agreement { opening: letter(&tokens[0])?, closing: letter(&tokens[1])?, ignored: ignored.to_owned() })
}

#[cfg(test)]
mod tests {
    use crate::notation::grammar::read;
    use crate::parser::builtin::BUILTINS;
    use crate::testing;

    #[test]
    fn declarations_read_back() {
        let lines = "%token N /[0-9]+/\n%reject /0x/\n%only N 'after' not-after N #\n\
            %choose neg for - after # '#' not-before N\n%insert ; before N\n%agree N N ignoring '< \\t'\n";
        assert_eq!(read(&format!("{lines}S -> N")).unwrap().declarations.lexicon.print(), lines);
        for builtin in BUILTINS {
            let printed = read(builtin.text).unwrap().declarations.lexicon.print();
            assert_eq!(read(&format!("{printed}S -> a")).unwrap().declarations.lexicon.print(), printed);
        }
    }

    #[test]
    fn errors_name_their_place_and_cause() {
        let error = |line: &str| testing::first_error(line, read(&format!("{line}\nS -> a")));
        insta::assert_snapshot!(
            [
                "%token a /[0-9/", "%token a /^a/", "%skip /()/", "%skip /(a{999}){999}/",
                "%choose a b", "%insert a after", "%insert a after a not-after b", "%only a before b", "%token # /a/", "%agree a",
            ].map(error).join("\n"),
            @r"
        1:10 This pattern cannot be read: unclosed character class.
        1:10 A pattern cannot use the anchors ^, $ and \b. For the characters, write \^ and \$.
        1:7 This pattern matches only the empty text, and a token has at least one character.
        1:7 This pattern needs too large an automaton. Use smaller counts, or split it.
        1:1 Write `%choose neg for - after A B`, or with `not-after`, `before`, `not-before`.
        1:11 List terminals after `after`. `#` is an end of the text.
        1:19 This neighbour already has a condition.
        1:1 Write `%only TEXT after A B`, or with `not-after`.
        1:8 `#` is an end of the text. Write '#' in quotes for an ordinary terminal.
        1:1 Write `%agree OPEN CLOSE`, and then perhaps `ignoring '</>'` with ASCII characters.
        "
        );
    }
}
