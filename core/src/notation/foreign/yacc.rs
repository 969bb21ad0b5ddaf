//! Files for Yacc, Bison, PAPAGENO and GoPAPAGENO: declarations, `%%`, rules with actions, and perhaps `%%` and code.

use rustc_hash::FxHashMap;

use crate::budget::MAX_RULES;
use crate::diagnostics::{Diagnostic, Result};
use crate::notation::draft::{Draft, Role, Written, check_limit};
use crate::notation::forgiving::guesses::Guesses;
use crate::notation::forgiving::lexemes::{
    Kind, LeftSides, Lexeme, Production, is_word_character, quoted_length, unquoted,
};
use crate::notation::forgiving::source::{Source, find_near, run_length};
use crate::notation::forgiving::{brackets, heads};
use crate::notation::tokens::cited;
use crate::precedence::levels::{Associativity, Level};

const MAX_LABEL_BYTES: usize = 80;
/// The name is copied to every use of its string.
const MAX_ALIASED_BYTES: usize = 200;

pub fn is_yacc(text: &str) -> bool {
    let lines = || text.split(['\n', '\r']).map(|line| line.trim_start_matches('\u{feff}').trim());
    let is_mark = |line: &str| line.strip_prefix("%%").is_some_and(|rest| !rest.starts_with('%'));
    let has_arrows = || lines().any(|line| heads::at_start(line).is_some_and(|head| head.arrow.is_sure));
    let has_colons = || lines().any(has_colon_after_left_side);
    let has_code = || ["$$", "%prec ", "%{", "%axiom", "%union"].iter().any(|mark| text.contains(mark));
    (text.contains("%%") && lines().any(is_mark) || (has_code() && !has_arrows())) && has_colons()
}

/// The left side may be on the line above, or name its value, as in `sum[result]:`.
fn has_colon_after_left_side(line: &str) -> bool {
    let rest = line[heads::name_length(line).unwrap_or(0)..].trim_start();
    let value = rest.strip_prefix('[').and_then(|name| find_near(name, "]", MAX_LABEL_BYTES)).map_or(0, |end| end + 2);
    heads::arrow_at_start(rest[value..].trim_start()).is_some_and(|arrow| arrow.text == ":")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Name,
    Literal,
    Directive,
    /// An action, or a block of code among the declarations.
    Code,
    Other,
}

type Token<'a> = (Sort, &'a str);

/// The tokens before the code at the end of the file.
fn scan<'a>(source: &'a Source) -> Result<Vec<Token<'a>>> {
    let (mut tokens, mut rest) = (Vec::new(), source.text.trim_start());
    let (mut sections, mut has_rules) = (0, false);
    while let Some(first) = rest.chars().next() {
        let unclosed = || Diagnostic::error(source.span(&rest[..1]), "This block of code or comment is never closed.");
        let name = |text: &str| run_length(text, |c| is_word_character(c) || c == '.' || c == '-');
        let (sort, length) = match first {
            '/' if rest.starts_with("//") || rest.starts_with("/*") => {
                (None, comment_length(rest).ok_or_else(unclosed)?)
            }
            '%' if rest.starts_with("%%") && sections > 0 && has_rules => break,
            '%' if rest.starts_with("%%") => {
                (sections, has_rules) = (sections + 1, false);
                (Some(Sort::Directive), 2)
            }
            '%' if rest.starts_with("%{") => (Some(Sort::Code), rest.find("%}").ok_or_else(unclosed)? + 2),
            '%' => (Some(Sort::Directive), 1 + name(&rest[1..])),
            '{' => (Some(Sort::Code), code_length(rest).ok_or_else(unclosed)?),
            // A value's type, and a name for a value.
            '<' => find_near(rest, ">", MAX_LABEL_BYTES).map_or((Some(Sort::Other), 1), |end| (None, end + 1)),
            '[' => find_near(rest, "]", MAX_LABEL_BYTES).map_or((Some(Sort::Other), 1), |end| (None, end + 1)),
            '`' => (None, 1),
            '\'' | '"' => quoted_length(rest).map_or((Some(Sort::Other), 1), |length| (Some(Sort::Literal), length)),
            _ if is_word_character(first) => (Some(Sort::Name), name(rest)),
            _ => (Some(Sort::Other), first.len_utf8()),
        };
        has_rules |= first == ':';
        tokens.extend(sort.map(|sort| (sort, &rest[..length])));
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") { Some(run_length(text, |c| c != '\n')) } else { Some(text[2..].find("*/")? + 4) }
}

/// The length of `{ … }`, in which strings and comments may hold braces.
fn code_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        let rest = &text[at..];
        let first = rest.chars().next()?;
        depth += i32::from(first == '{') - i32::from(first == '}');
        at += match first {
            '}' if depth == 0 => return Some(at + 1),
            '/' if rest.starts_with("//") || rest.starts_with("/*") => comment_length(rest)?,
            '\'' | '"' | '`' => {
                let mut is_escaped = false;
                let ends = |&(_, c): &(usize, char)| {
                    let was_escaped = std::mem::replace(&mut is_escaped, false);
                    is_escaped = !was_escaped && c == '\\';
                    !was_escaped && c == first
                };
                let most = if first == '\'' { 8 } else { 1000 };
                rest.char_indices()
                    .skip(1)
                    .take(most)
                    .take_while(|&(_, c)| c != '\n')
                    .find(ends)
                    .map_or(1, |(end, _)| end + 1)
            }
            _ => first.len_utf8(),
        };
    }
}

fn is_head(tokens: &[Token]) -> bool {
    matches!(tokens, [(Sort::Name, _), (Sort::Other, ":"), ..])
}

pub fn read<'a>(source: &'a Source, draft: &mut Draft, guesses: &mut Guesses) -> Result<Vec<Production<'a>>> {
    let tokens = scan(source)?;
    let is_section = |at: &usize| tokens[*at].1 == "%%" && is_head(&tokens[at + 1..]);
    let start = (0..tokens.len()).find(is_section).or_else(|| (0..tokens.len()).find(|&at| is_head(&tokens[at..])));
    let (declarations, rules) = tokens.split_at(start.unwrap_or(tokens.len()));
    let mut reader = Reader { source, draft, aliases: FxHashMap::default() };
    declarations.chunk_by(|_, next| next.0 != Sort::Directive).for_each(|declaration| reader.declare(declaration));
    let mut productions = reader.rules(rules)?;
    let no_names = LeftSides::of(&[]);
    for production in &mut productions {
        brackets::mark_evident(production, &no_names);
        for stray in production.body.iter().filter(|lexeme| lexeme.kind == Kind::Sign) {
            guesses.note_one_of(
                "stray",
                stray.span,
                format!("{} has no quotes, and is read as a terminal.", cited(&stray.text)),
            );
        }
    }
    let is_papageno = declarations.iter().any(|token| token.1 == "%axiom");
    let tool = if is_papageno { "PAPAGENO" } else { "Yacc or Bison" };
    let span = productions.first().map(|first| first.lhs.span).unwrap_or_default();
    guesses.note(span, format!("This is a file for {tool}. Its actions and other code are skipped."));
    Ok(productions)
}

struct Reader<'a, 'b> {
    source: &'a Source,
    draft: &'b mut Draft,
    /// `%token PLUS "+"` lets the string stand for the name.
    aliases: FxHashMap<&'a str, &'a str>,
}

impl<'a> Reader<'a, '_> {
    fn lexeme(&self, (sort, text): Token<'a>) -> Lexeme<'a> {
        let span = self.source.span(text);
        let (kind, text) = match (sort, self.aliases.get(text)) {
            (_, Some(&name)) => (Kind::Word, name.into()),
            (Sort::Literal, _) if text.len() == 2 => (Kind::Epsilon, text.into()),
            (Sort::Literal, _) => (Kind::Quoted, unquoted(text)),
            _ if matches!(text, "%empty" | "ε") => (Kind::Epsilon, text.into()),
            (Sort::Name, _) => (Kind::Word, text.into()),
            _ => (if text == "|" { Kind::Bar } else { Kind::Sign }, text.into()),
        };
        Lexeme { kind, text, span, is_glued: false }
    }

    fn declare(&mut self, declaration: &[Token<'a>]) {
        let [(_, directive), arguments @ ..] = declaration else { return };
        let symbols = arguments.iter().map(|&token| self.lexeme(token)).filter(|lexeme| lexeme.is_operand());
        let mut symbols =
            symbols.filter(|lexeme| lexeme.kind == Kind::Quoted || !lexeme.text.starts_with(char::is_numeric));
        let written = |lexeme: Lexeme| Written { name: lexeme.text.into(), role: Role::Bare, span: lexeme.span };
        let associativity = match *directive {
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" | "%precedence" => Associativity::None,
            "%start" | "%axiom" => return self.draft.start = symbols.next().map(written),
            "%token" => {
                let mut name = "";
                for &(sort, text) in arguments {
                    if sort == Sort::Name && !text.starts_with(char::is_numeric) {
                        name = text;
                    } else if text.starts_with('"') && name.len() > MAX_ALIASED_BYTES {
                        let message = format!("A token with a string may be {MAX_ALIASED_BYTES} bytes long at most.");
                        self.draft.problems.add(Diagnostic::error(self.source.span(name), message));
                    } else if text.starts_with('"') && !name.is_empty() {
                        self.aliases.insert(text, std::mem::take(&mut name));
                    }
                }
                return;
            }
            _ => return,
        };
        let operators = symbols.map(written).collect();
        self.draft.levels.push(Level { associativity, operators });
    }

    fn rules(&mut self, mut tokens: &[Token<'a>]) -> Result<Vec<Production<'a>>> {
        let mut productions: Vec<Production> = Vec::new();
        let mut is_open = false;
        while let [token @ (sort, text), rest @ ..] = tokens {
            let span = self.source.span(text);
            let mut skipped = 0;
            match (sort, *text, productions.last_mut()) {
                _ if is_head(tokens) => {
                    let arrow = self.source.span(rest[0].1);
                    productions.push(Production {
                        lhs: self.lexeme(*token),
                        arrow,
                        body: Vec::new(),
                        shares_line: false,
                    });
                    check_limit(productions.len(), MAX_RULES, "rule")?;
                    (skipped, is_open) = (1, true);
                }
                (_, "%%", Some(_)) => break,
                (Sort::Code, ..) | (_, "%%", None) => {}
                (_, ";", _) => is_open = false,
                (_, "%prec", _) => {
                    let message = "`%prec` has no effect: a matrix relates terminals, not rules. Give this use a terminal of its own.";
                    self.draft.problems.add(Diagnostic::warning(span, message));
                    skipped = 1;
                }
                (_, "%dprec" | "%expect", _) => skipped = 1,
                (_, "%merge", _) => {}
                (_, _, Some(production)) if is_open || *text == "|" => {
                    let is_glued = production.body.last().is_some_and(|before| before.span.end == span.start);
                    production.body.push(Lexeme { is_glued, ..self.lexeme(*token) });
                    is_open = true;
                }
                _ => {
                    self.draft.problems.add(Diagnostic::error(span, "A rule starts with its left side and a colon."));
                    is_open = true;
                }
            }
            tokens = rest.get(skipped..).unwrap_or_default();
        }
        Ok(productions)
    }
}
