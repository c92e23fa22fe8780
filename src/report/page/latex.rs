//! LaTeX to be pasted into a document or a slide. It needs no package.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use super::parts::{Part, Text, plain};

/// Rows of up to so many characters fit on a slide.
const NARROW: usize = 50;
/// Scales anything wider down, if the document has loaded `graphicx`.
const SHRINK: &str = r"\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\usebox0";

pub fn part(part: &Part) -> String {
    match part {
        Part::Heading(heading) => format!("\\noindent\\textbf{{{}}}\n", words(heading)),
        Part::Line(texts) => format!("\\noindent {}\n", texts.iter().map(text).collect::<String>()),
        Part::Table(rows) => {
            let columns = "l".repeat(rows.first().map_or(0, Vec::len));
            let mut lines: Vec<String> = rows
                .iter()
                .map(|row| row.iter().map(text).collect::<Vec<_>>().join(" & ") + " \\\\\n")
                .collect();
            lines.insert(1, "\\hline\n".into());
            let mut table =
                format!("\\begin{{tabular}}{{{columns}}}\n{}\\end{{tabular}}", lines.concat());
            if rows.iter().any(|row| {
                row.iter().map(|cell| plain(cell).chars().count() + 3).sum::<usize>() > NARROW
            }) {
                table = format!("\\sbox0{{{table}}}\n{SHRINK}");
            }
            format!("\\begin{{center}}\n{table}\n\\end{{center}}\n")
        }
        Part::Equations(equations) => {
            let lines: String = equations
                .iter()
                .map(|(left, right)| format!("{} & = & {} \\\\\n", formula(left), formula(right)))
                .collect();
            let mut array = format!("\\begin{{array}}{{lcl}}\n{lines}\\end{{array}}");
            if equations.iter().any(|(_, right)| right.chars().count() > NARROW) {
                array = format!("\\sbox0{{${array}$}}\n{SHRINK}");
            }
            format!("\\[{array}\\]\n")
        }
    }
}

fn text(text: &Text) -> String {
    match text {
        Text::Words(text) => words(text),
        Text::Code(text) => format!("\\texttt{{{}}}", code(text)),
        Text::Formula(text) | Text::Changed(text) if text.is_empty() => String::new(),
        Text::Formula(text) => format!("${}$", formula(text)),
        Text::Changed(text) => format!("\\underline{{${}$}}*", formula(text)),
    }
}

fn words(text: &str) -> String {
    let spell = |c: char| match c {
        '\\' | '{' | '}' | '_' | '^' | '~' | '%' | '#' | '$' | '&' | '<' | '>' | '|' | '"'
        | '`' => format!("\\texttt{{\\symbol{{{}}}}}", c as u32),
        _ => character(c),
    };
    text.chars().map(spell).collect()
}

/// A typewriter font has all of ASCII in its place, whatever the font encoding.
fn code(text: &str) -> String {
    let spell = |c: char| match c {
        '\\' | '{' | '}' | '_' | '^' | '~' | '%' | '#' | '$' | '&' | '"' | '`' => {
            format!("\\symbol{{{}}}", c as u32)
        }
        // Side by side, these would be joined into one sign.
        '-' | '<' | '>' | ',' | '\'' => format!("{c}{{}}"),
        ' ' | '\t' => "\\ ".into(),
        _ => character(c),
    };
    text.chars().map(spell).collect()
}

fn formula(text: &str) -> String {
    let is_in_name = |c: char| {
        (c.is_alphanumeric() || c == '_' || !c.is_ascii())
            && symbol(c).is_none()
            && lowered(c).is_none()
    };
    let text = text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠");
    let characters: Vec<char> = text.chars().collect();
    let same_word = |&a: &char, &b: &char| {
        (is_in_name(a) && is_in_name(b)) || lowered(a).and(lowered(b)).is_some()
    };
    let mut latex = String::new();
    for letters in characters.chunk_by(same_word) {
        let word: String = letters.iter().collect();
        // Writing to a string cannot fail.
        let _ = match letters[0] {
            c if lowered(c).is_some() => write!(
                latex,
                "{{}}_{{{}}}",
                letters.iter().filter_map(|&c| lowered(c)).collect::<String>()
            ),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => write!(latex, "{word}"),
            // No variable has these names.
            _ if matches!(&*word, "if" | "then" | "else" | "and" | "or") => {
                write!(latex, "\\mathrel{{\\mathrm{{{word}}}}}")
            }
            _ if word == "not" => write!(latex, "\\mathop{{\\mathrm{{not}}}}"),
            c if is_in_name(c) && word.is_ascii() => {
                write!(latex, "\\mathit{{{}}}", word.replace('_', "\\_"))
            }
            c if is_in_name(c) => write!(latex, "\\textit{{{}}}", words(&word)),
            '{' | '}' => write!(latex, "\\{word}"),
            '%' | '&' => write!(latex, "\\mathbin{{\\{word}}}"),
            '\'' => write!(latex, "{{}}'"),
            c => write!(latex, "{}", symbol(c).map_or(word, |name| format!("{name} "))),
        };
    }
    latex
}

fn lowered(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

fn symbol(c: char) -> Option<&'static str> {
    const GREEK: [&str; 25] = [
        "\\alpha",
        "\\beta",
        "\\gamma",
        "\\delta",
        "\\epsilon",
        "\\zeta",
        "\\eta",
        "\\theta",
        "\\iota",
        "\\kappa",
        "\\lambda",
        "\\mu",
        "\\nu",
        "\\xi",
        "o",
        "\\pi",
        "\\rho",
        "\\varsigma",
        "\\sigma",
        "\\tau",
        "\\upsilon",
        "\\varphi",
        "\\chi",
        "\\psi",
        "\\omega",
    ];
    Some(match c {
        '∪' => "\\cup",
        '∈' => "\\in",
        '∉' => "\\notin",
        '≠' => "\\neq",
        '∩' => "\\cap",
        '≤' => "\\leq",
        '≥' => "\\geq",
        '∞' => "\\infty",
        '∇' => "\\nabla",
        'Λ' => "\\Lambda",
        'τ' => "\\tau",
        'Δ' => "\\Delta",
        '⊔' => "\\sqcup",
        '⊆' => "\\subseteq",
        '⊇' => "\\supseteq",
        '∅' => "\\emptyset",
        '⊥' => "\\bot",
        '⊤' => "\\top",
        '↦' => "\\mapsto",
        '→' => "\\to",
        '…' => "\\ldots",
        '\\' => "\\setminus",
        '|' => "\\mid",
        '~' => "{\\sim}",
        '℘' => "\\wp",
        'ℤ' => "\\mathbf{Z}",
        'α'..='ω' => GREEK[c as usize - 'α' as usize],
        _ => return None,
    })
}

/// pdfLaTeX stops at a character that it has no glyph for, so such a one is shown by its number.
fn character(c: char) -> String {
    const ACCENTS: &str =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    let parts: Vec<char> = [c].into_iter().nfd().collect();
    let is_accented_latin = matches!(parts[..], [letter, accent] if c <= 'ž' && letter.is_ascii() && ACCENTS.contains(accent));
    match (symbol(c), lowered(c)) {
        _ if matches!(c, ' '..='~') || is_accented_latin || "ßæÆœŒøØłŁ".contains(c) => {
            c.into()
        }
        (Some(name), _) => format!("${name}$"),
        (_, Some(digit)) => format!("\\textsubscript{{{digit}}}"),
        _ => format!("{{[U+{:04X}]}}", c as u32),
    }
}
