//! What is left of HTML, LaTeX and Markdown around a grammar.

use super::guesses::Guesses;
use super::source::{Edit, Source, find_near, run_length};

const MAX_MARKUP_BYTES: usize = 400;

const LINE_TAGS: &str = "br p div li ul ol pre tr table tbody h1 h2 h3 h4 blockquote center html body";
const INLINE_TAGS: &str = "b i u em strong code span tt sub sup font var kbd samp td th";

/// The names of signs, in HTML and LaTeX alike.
const NAMED: &[(&str, &str)] = &[
    ("to rightarrow longrightarrow Rightarrow Longrightarrow mapsto textrightarrow rarr rArr xrarr", "→"),
    ("mid vert textbar verbar", "|"),
    ("epsilon varepsilon epsi", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("Sigma", "Σ"),
    ("gt textgreater", ">"),
    ("lt textless", "<"),
    ("langle lang", "⟨"),
    ("rangle rang", "⟩"),
    ("llparenthesis", "⦇"),
    ("rrparenthesis", "⦈"),
    ("lbrace", "{"),
    ("rbrace", "}"),
    ("amp", "&"),
    ("quot ldquo rdquo", "\""),
    ("prime apos lsquo rsquo", "'"),
    ("ast lowast star", "*"),
    ("plus", "+"),
    ("minus ndash mdash", "-"),
    ("times", "×"),
    ("div divide", "÷"),
    ("cdot middot", "·"),
    ("uparrow uarr", "↑"),
    ("wedge land and", "∧"),
    ("vee lor or", "∨"),
    ("neg lnot not", "¬"),
    ("le leq", "≤"),
    ("ge geq", "≥"),
    ("ne neq", "≠"),
    ("Coloneqq", "::="),
    ("coloneqq", ":="),
    ("dots ldots cdots hellip", "..."),
    ("newline cr par", "\n"),
    ("quad qquad nbsp ensp emsp thinsp item hfill", " "),
];
const LATEX_STYLES: &str = "text textbf textit texttt textrm textsf textsc emph mbox mathbf mathit mathtt mathrm \
    mathsf mathcal mathbin mathrel boldsymbol bm operatorname underline bf it tt rm left right big Big displaystyle \
    noindent nonumber notag hline centering";
/// Their arguments go with them.
const LATEX_LAYOUT: &str = "begin end label tag hspace vspace documentclass usepackage caption section subsection";

pub fn strip(source: Source, guesses: &mut Guesses) -> Source {
    let mut noted = |name: &str, (source, first): (Source, Option<_>)| {
        first.into_iter().for_each(|span| guesses.note(span, format!("{name} markup is left out.")));
        source
    };
    // A tag that is never closed, such as <b>, may be a nonterminal.
    let tags = LINE_TAGS.split(' ').chain(INLINE_TAGS.split(' '));
    let has_end_tags = source.text.contains("</");
    let tags: Vec<&str> =
        tags.filter(|&tag| tag == "br" || has_end_tags && source.text.contains(&format!("</{tag}>"))).collect();
    let mut source = noted(
        "HTML",
        source.rewrite(|byte| b"<&".contains(&byte), &mut |_, rest| tag(rest, &tags).or_else(|| entity(rest))),
    );
    if is_latex(&source.text) {
        let has_math = (source.text.matches('$').count() - source.text.matches("\\$").count()).is_multiple_of(2);
        source = noted(
            "LaTeX",
            source.rewrite(|byte| b"\\%$&~^{}".contains(&byte), &mut |before, rest| latex(before, rest, has_math)),
        );
    }
    let mut closings = Vec::new();
    let has_table = source
        .text
        .lines()
        .any(|line| line.contains('|') && line.contains("---") && line.chars().all(|c| "|-: ".contains(c)));
    let mut is_in_row = has_table && source.text.starts_with('|');
    let mut edit = |before: &str, rest: &str| {
        if rest.starts_with('\n') {
            is_in_row = has_table && rest.starts_with("\n|");
        }
        let is_cell_border = is_in_row && rest.starts_with('|') && !before.ends_with('\\');
        if is_cell_border { Some((1, " ".into())) } else { markdown(before, rest, &mut closings) }
    };
    noted("Markdown", source.rewrite(|byte| b"`~*\\|\n".contains(&byte), &mut edit))
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn named(name: &str) -> Option<&'static str> {
    NAMED.iter().find(|(names, _)| is_among(name, names)).map(|&(_, sign)| sign)
}

fn tag(text: &str, tags: &[&str]) -> Edit {
    let inside = text.strip_prefix('<')?;
    let inside = inside.strip_prefix('/').unwrap_or(inside);
    let (name, after) = inside.split_at(run_length(inside, |c| c.is_ascii_alphanumeric()));
    let name = tags.iter().find(|tag| tag.eq_ignore_ascii_case(name) && (**tag == name || name.len() > 1))?;
    let length = find_near(text, ">", MAX_MARKUP_BYTES).filter(|_| after.starts_with(['>', ' ', '/']))? + 1;
    Some((
        length,
        if is_among(name, LINE_TAGS) {
            "\n"
        } else if name.starts_with("td") {
            " "
        } else {
            ""
        }
        .into(),
    ))
}

fn entity(text: &str) -> Edit {
    let inside = text.strip_prefix("&amp;").filter(|twice| twice.starts_with("gt;")).or(text.strip_prefix('&'))?;
    let name = &inside[..find_near(inside, ";", 16)?];
    let code = match name.strip_prefix('#') {
        Some(number) => number.strip_prefix(['x', 'X']).map_or(number.parse(), |hex| u32::from_str_radix(hex, 16)).ok(),
        None => None,
    };
    let sign = code.and_then(char::from_u32).map(|c| c.to_string().into()).or_else(|| named(name).map(Into::into))?;
    Some((text.len() - inside.len() + name.len() + 1, sign))
}

fn command(text: &str) -> &str {
    &text[..run_length(text, |c| c.is_ascii_alphabetic())]
}

pub fn is_latex(text: &str) -> bool {
    let is_known = |name| matches!(named(name), Some("→" | "|" | "ε" | "⟨" | "::=")) || name == "begin";
    text.split('\\').skip(1).map(command).any(|name| name.len() > 1 && is_known(name))
}

fn latex(before: &str, text: &str, has_math: bool) -> Edit {
    let replace = |length, plain: &'static str| Some((length, plain.into()));
    let Some(after) = text.strip_prefix('\\') else {
        return match text.chars().next()? {
            '%' => replace(run_length(text, |c| c != '\n'), ""),
            '$' if has_math => replace(1, ""),
            '&' | '~' => replace(1, " "),
            '^' if ["^\\prime", "^{\\prime", "^{'"].iter().any(|prime| text.starts_with(prime)) => replace(1, ""),
            '{' | '}' => replace(1, ""),
            _ => None,
        };
    };
    let name = command(after);
    let end = 1 + name.len();
    match after.chars().next()? {
        '\\' => replace(2 + arguments(&after[1..], &[("[", "]")]), "\n"),
        ',' | ';' | ':' | ' ' => replace(2, " "),
        '!' | '(' | ')' | '[' | ']' => replace(2, ""),
        c if name.is_empty() => Some((1 + c.len_utf8(), c.to_string().into())),
        _ if is_among(name, LATEX_LAYOUT) => replace(end + arguments(&text[end..], &[("{", "}"), ("[", "]")]), ""),
        // Two styled words in a row are two symbols.
        _ if is_among(name, LATEX_STYLES) => replace(end, if before.ends_with('}') { " " } else { "" }),
        _ => match named(name) {
            // The space only ends the command's name.
            Some("⟨") => replace(end + run_length(&text[end..], |c| c == ' '), "⟨"),
            Some(sign) => replace(end, sign),
            None => Some((end, format!(" {name} ").into())),
        },
    }
}

/// The length of the bracketed arguments with which `text` starts.
fn arguments(text: &str, brackets: &[(&str, &str)]) -> usize {
    let argument = |at: &usize| {
        let (_, close) = brackets.iter().find(|(open, _)| text[*at..].starts_with(open))?;
        Some(at + find_near(&text[*at..], close, MAX_MARKUP_BYTES)? + 1)
    };
    std::iter::successors(Some(0), argument).last().unwrap_or(0)
}

/// `closings` holds the place and length of the marks that end what has been opened.
fn markdown(before: &str, text: &str, closings: &mut Vec<(usize, usize)>) -> Edit {
    closings.retain(|&(place, _)| place >= before.len());
    if let Some(&(_, length)) = closings.iter().find(|&&(place, _)| place == before.len()) {
        return Some((length, "".into()));
    }
    if !text.starts_with(['`', '~', '*', '\\']) {
        return None;
    }
    let starts_word = before.is_empty() || before.ends_with(|c: char| c.is_whitespace() || c == '\u{200b}');
    if text.starts_with("```") || text.starts_with("~~~") {
        let fence = run_length(text, |c| c == '`' || c == '~');
        let language = fence + run_length(&text[fence..], |c| c.is_ascii_alphanumeric());
        return Some((if text[language..].starts_with(['\n', '\r']) { language } else { fence }, "".into()));
    }
    if let Some(escaped) = text.strip_prefix('\\') {
        let is_line_break = escaped.starts_with(['\n', '\r']) && before.ends_with(' ');
        let is_escape =
            escaped.starts_with(['|', '*', '_', '<', '>', '[', ']', '+', '-']) && !before.ends_with(['\'', '"', '\\']);
        return (is_line_break || is_escape).then(|| (1, "".into()));
    }
    if text.starts_with("`|`") {
        return Some((3, "'|'".into()));
    }
    // Most stars are products, which need no search for a closing mark.
    if text.starts_with('*') && !text.starts_with("**") && !starts_word {
        return None;
    }
    let mark = ["`", "**", "*"].into_iter().find(|mark| text.starts_with(mark))?;
    let inside = &text[mark.len()..];
    let (content, after) = inside.split_at(find_near(inside, mark, MAX_MARKUP_BYTES)?);
    let is_tight = !content.is_empty() && content.trim() == content;
    let ends_word = after[mark.len()..].chars().next().is_none_or(|c| c.is_whitespace() || c == ':');
    let is_markup = match mark {
        "`" => is_tight && !before.ends_with(['\'', '"']) && !content.contains("' "),
        "**" => {
            is_tight
                && (starts_word || before.ends_with(['|', '(', '>', '→']) && content.starts_with(char::is_alphanumeric))
        }
        _ => is_tight && starts_word && ends_word && content.chars().all(|c| c.is_alphanumeric() || c == '\''),
    };
    closings.extend(is_markup.then_some((before.len() + mark.len() + content.len(), mark.len())));
    is_markup.then(|| (mark.len(), "".into()))
}
