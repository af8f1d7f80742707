//! Keeps a user's text from being read as a spreadsheet's formula or as LaTeX's markup.

use csv::{QuoteStyle, WriterBuilder};

/// One cell of CSV. An apostrophe goes before text that a spreadsheet would run.
pub fn csv(text: &str) -> String {
    // Alone on a line, as it is here, an empty cell would be quoted.
    if text.is_empty() {
        return String::new();
    }
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    // Many spreadsheets split at semicolons and tabs too.
    let style = if text.contains([';', '\t']) { QuoteStyle::Always } else { QuoteStyle::Necessary };
    let mut writer = WriterBuilder::new().quote_style(style).from_writer(Vec::new());
    writer.write_record([text]).expect("writing to memory does not fail");
    let mut line = writer.into_inner().expect("writing to memory does not fail");
    line.pop();
    String::from_utf8(line).expect("quoting keeps text UTF-8")
}

/// The Greek letters that LaTeX has names for.
const GREEK: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
const GREEK_NAMES: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi \
    rho sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";

/// Text for a cell of a `tabular`, which needs no package and no font encoding.
pub(crate) fn latex(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', letter]),
            // At the start of a row these would be arguments of the `\\` before it.
            '[' | '*' => escaped.extend(['{', letter, '}']),
            '^' => escaped.push_str(r"\^{}"),
            '~' => escaped.push_str(r"\~{}"),
            '`' => escaped.push_str(r"\`{}"),
            '\\' => escaped.push_str(r"\textbackslash{}"),
            '"' => escaped.push_str(r"\texttt{\char34}"),
            '<' | '>' | '|' => escaped.extend(['$', letter, '$']),
            '≠' => escaped.push_str(r"$\neq$"),
            '≤' => escaped.push_str(r"$\leq$"),
            '≥' => escaped.push_str(r"$\geq$"),
            '−' => escaped.push_str("$-$"),
            '–' => escaped.push_str("--"),
            _ if let Some((_, name)) =
                GREEK.chars().zip(GREEK_NAMES.split(' ')).find(|own| own.0 == letter) =>
            {
                escaped.push_str(&format!("$\\{name}$"));
            }
            // LaTeX builds these from accents, in any font.
            'À'..='ÿ' if !"Ðð×÷Þþ".contains(letter) => escaped.push(letter),
            _ if letter.is_whitespace() => escaped.push(' '),
            _ if letter.is_ascii_graphic() => escaped.push(letter),
            // pdfLaTeX stops at a character that it has no glyph for.
            _ => escaped.push_str(&format!("U+{:04X}", u32::from(letter))),
        }
    }
    escaped
}

/// The head of a column: a plain name as words, and an expression as it was typed.
pub(crate) fn latex_heading(name: &str) -> String {
    if name.chars().all(|letter| letter.is_ascii_alphabetic() || letter == '_') {
        name.replace('_', " ")
    } else {
        latex(&name.replace('-', "−"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn csv_cells_stay_text() {
        for (text, cell) in [
            ("", ""),
            ("e - t", "e - t"),
            ("e\r", "\"e\r\""),
            ("-g", "'-g"),
            (" =1+1", "' =1+1"),
            ("@x", "'@x"),
            ("+max(e, t)", "\"'+max(e, t)\""),
            ("a\"b", "\"a\"\"b\""),
            ("e\n+ t", "\"e\n+ t\""),
            ("g;=1", "\"g;=1\""),
        ] {
            assert_eq!(csv(text), cell);
        }
    }

    #[test]
    fn latex_headings_stay_text() {
        for (name, heading) in [
            ("embedding_dimension", "embedding dimension"),
            ("even_gaps % 2", r"even\_gaps \% 2"),
            ("e<t||g>2^k", r"e$<$t$|$$|$g$>$2\^{}k"),
            ("e≠t && 1≤m−2 ≥ -g", r"e$\neq$t \&\& 1$\leq$m$-$2 $\geq$ $-$g"),
            ("[1,2][0]*len({я})", r"{[}1,2]{[}0]{*}len(\{U+044F\})"),
            ("Apéry κ Ω", r"Apéry $\kappa$ $\Omega$"),
            ("\\input#$~\n\n", r"\textbackslash{}input\#\$\~{}  "),
        ] {
            assert_eq!(latex_heading(name), heading);
        }
    }
}
