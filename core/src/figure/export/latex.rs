//! Text and tables for LaTeX. A file is a whole document that pdfLaTeX compiles, with the figure marked for copying.

use super::{COLOURS, colour};
use crate::figure::{Cell, Style, Table, TableKind};

/// Each character, then its mathematical command.
const SYMBOLS: &str = "⋖lessdot ≐doteq ⋗gtrdot ⟨langle ⟩rangle →rightarrow ←leftarrow ↑uparrow ↓downarrow ↔leftrightarrow \
    ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⇢dashrightarrow ↦mapsto ∀forall ∃exists ∅emptyset ∈in ∉notin ∧wedge ∨vee ¬neg ∩cap \
    ∪cup ∖setminus ⊂subset ⊆subseteq ⊃supset ⊇supseteq ≠neq ≤leq ≥geq ≈approx ≡equiv ⊢vdash ⊥bot ⊤top ×times ÷div ±pm ·cdot \
    •bullet ∘circ ∗ast ∞infty …ldots ⋯cdots ⋮vdots ✓checkmark ✗times ℒmathcal{L} ℛmathcal{R} 𝓛mathcal{L} 𝓡mathcal{R} αalpha \
    βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma τtau υupsilon \
    φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \\backslash ~sim";
const SCRIPTS: [(char, &str, &str); 2] =
    [('_', "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙ", "0123456789ijkn"), ('^', "⁰¹²³⁴⁵⁶⁷⁸⁹⁺ⁿᵐᴸᴿ", "0123456789+nmLR")];
/// The accented letters that LaTeX's default encoding can set.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ";

fn escape_character(c: char) -> String {
    let script = SCRIPTS
        .iter()
        .find_map(|(mark, small, plain)| Some((mark, small.chars().zip(plain.chars()).find(|pair| pair.0 == c)?.1)));
    let symbol = SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c));
    match (c, symbol, script) {
        (_, Some(command), _) => format!("\\ensuremath{{\\{command}}}"),
        (_, _, Some((mark, plain))) => format!("\\ensuremath{{{{}}{mark}{plain}}}"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', ..) => format!("\\{c}"),
        ('<' | '>' | '|' | '*' | '-', ..) => format!("\\ensuremath{{{{{c}}}}}"),
        ('−' | '–', ..) => "--".to_owned(),
        ('\'' | '′', ..) => "\\ensuremath{{}'}".to_owned(),
        ('“', ..) => "{``}".to_owned(),
        ('”', ..) => "{''}".to_owned(),
        ('^', ..) => "\\textasciicircum{}".to_owned(),
        ('"' | '`', ..) => format!("\\texttt{{{{{c}}}}}"),
        // After `\\` a bracket would start an argument.
        ('[', ..) => "{[}".to_owned(),
        _ if c.is_whitespace() || c.is_control() => " ".to_owned(),
        _ if c.is_ascii() || ACCENTED.contains(c) => c.to_string(),
        _ => format!("\\texttt{{U+{:04X}}}", c as u32),
    }
}

pub fn styled(style: Style, text: &str) -> String {
    let escaped: String = text.chars().map(escape_character).collect();
    let faced = match style {
        Style::Terminal | Style::Strong => format!("\\textbf{{{escaped}}}"),
        Style::Nonterminal => format!("\\textit{{{escaped}}}"),
        Style::Code => format!("\\texttt{{{escaped}}}"),
        _ => escaped,
    };
    match colour(style) {
        ("black", _) => faced,
        (name, _) => format!("\\textcolor{{{name}}}{{{faced}}}"),
    }
}

/// A page that is just as large as the figure.
pub fn document(figure: &str) -> String {
    let used = COLOURS.iter().filter(|(_, name, _)| figure.contains(name));
    let colours: String = used.map(|(_, name, code)| format!("\\definecolor{{{name}}}{{HTML}}{{{code}}}\n")).collect();
    format!(
        "\\documentclass{{article}}\n\\usepackage{{amssymb, tikz}}\n\\begin{{document}}\n\\setbox0=\\hbox{{%\n\
         % The figure starts here. It needs the two packages above.\n{colours}{figure}% The figure ends here.\n}}\n\
         \\ifdefined\\pdfpagewidth\n  \\pdfpagewidth=\\dimexpr\\wd0+20pt \\pdfpageheight=\\dimexpr\\ht0+\\dp0+20pt\n\\fi\n\
         \\hoffset=\\dimexpr10pt-1in \\voffset=\\hoffset\n\\shipout\\box0\n\\end{{document}}\n"
    )
}

pub fn table(table: &Table) -> String {
    let line = |cells: &[Cell]| {
        let spelt = cells
            .iter()
            .map(|cell| cell.text.0.iter().map(|inline| styled(inline.style, &inline.text)).collect::<String>());
        format!("  {} \\\\\n", spelt.collect::<Vec<_>>().join(" & "))
    };
    let others = table.rows.iter().map(|row| row.cells.len()).fold(table.header.len(), usize::max).saturating_sub(1);
    let columns =
        if table.kind == TableKind::Grid { format!("c|{}", "c".repeat(others)) } else { "l".repeat(others + 1) };
    let mut body: String = table.rows.iter().map(|row| line(&row.cells)).collect();
    if !table.left_out.is_empty() {
        let note = styled(Style::Plain, &table.left_out);
        body += &format!("  \\hline\n  \\multicolumn{{{}}}{{l}}{{\\small {note}}} \\\\\n", others + 1);
    }
    document(&format!("\\begin{{tabular}}{{{columns}}}\n{}  \\hline\n{body}\\end{{tabular}}\n", line(&table.header)))
}
