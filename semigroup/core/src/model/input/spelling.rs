//! Gives what LaTeX, terminals, spreadsheets and other programs write one plain form.

use regex::Regex;
use std::{borrow::Cow, sync::LazyLock};

const PROMPT: &str = r"^ *(gap>|sage:|>>>|i[0-9]+ :|In ?\[[0-9]+\]:=?)";

/// Each pattern is replaced in turn by the text beside it.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    // Colours, invisible characters and prompts.
    (r"\x1B\[[0-9;]*m|[\u{FEFF}\u{200B}-\u{200F}\x1A]", ""),
    (PROMPT, ""), (r"^ *(> |o[0-9]+ [=:]|Out\[[0-9]+\][:=])", ""),
    // Lines that hold nothing: rules, frames, Excel's `sep=;` and GAP's echo of a semigroup.
    (r"^([-\s|:+=*]{3,}|```[a-z]*|\\(begin|end)\{[^0-9]*|sep=.|<[A-Za-z ]+emigroup[^<]*)\s*$", ""),
    // LaTeX, and signs that look alike.
    (r"\\\\|\\hline|\\(top|mid|bottom)rule|\\q?quad|\\[()\[\]]|[$`]", " "),
    (r"\\(?:text[a-z]*|math[a-z]+|operatorname) *(?:\{([^{}]*)\})?", "$1"),
    (r"([A-Za-z][_^])\{([0-9]+)\}", "$1$2"), (r"([SN])\\\{", r"$1 \setminus {"),
    (r"--?>|[⟶➔➝]|\\to|\\(long)?rightarrow", "→"),
    (r"\\left|\\right|\\[Bb]ig[lr]?|\\([{}])", "$1"),
    (r"[⟨\u{2329}\u{3008}‹]|\\langle", "<"), (r"[⟩\u{232A}\u{3009}›]|\\rangle", ">"),
    (r"\.\.\.|⋯|\\[lc]?dotsc?", "…"), (r"\.\.", "‥"), (r"∣|\\mid|\\vert", "|"), (r"\\cup", "∪"),
    (r"[~\u{2009}\u{202F}]|\\[,;!]", "\u{A0}"), ("[−–—]", "-"), ("[“”„]", "\""), ("&", "\t"),
    (r"[ΛΓ]|\\Lambda|\\Gamma", "S"), ("ℕ", "N"),
    (r",\\ ", ", "), (r"∖|\\(small)?setminus|\\backslash|\\ ", " setminus:"),
    (r"(^|[:=] *)none *$|∅|\\emptyset|\\varnothing", "$1[]"),
    // The two ways to add every integer from 56 on become `|56` and `∞56`.
    (r"([>)\]}]) *(?:\|+ *_?|_) *(?:\{ *([0-9]+) *\}|([0-9]+))", "$1|$2$3"),
    (r"∪ *[\[{] *([0-9]+)[\s,;]*\+?(?:∞|\\infty|→) *[)\[}]", "∞$1"),
    // `NumericalSemigroup("gaps", ...)` is `NumericalSemigroupBygaps(...)`.
    (r#"Semigroup *\( *(?:"([a-z]+)" *,|([a-z]+) *=)"#, "SemigroupBy$1$2("),
    // Quotes around a whole line, and what is wrapped around one number.
    (r#"^\s*(?:"([^"]*)"|'([^']*)')[\s,;]*$"#, "$1$2"),
    (r#"(^|[,;\t])=""#, "$1\""), (r#"["']([-+.0-9A-Za-z→]+)["']|np\.int64\(([0-9]+)\)"#, " $1$2 "),
    // Sentences, fractions, R's assignment, and pandas' name for a column with none.
    (r"\.[\s;]*$", ""), (r" *,? +and +([0-9]+ *([^0-9\s,;]|$))", ", $1"), (" / ", "/"),
    (" <- ", " = "), ("Unnamed: [0-9]+", "unnamed"),
];

pub(super) fn plain(text: &str) -> String {
    static PATTERNS: LazyLock<Vec<Regex>> =
        LazyLock::new(|| SPELLINGS.iter().map(|pair| Regex::new(pair.0).expect("valid")).collect());
    if text.bytes().all(|byte| byte.is_ascii_digit() || b" ,".contains(&byte)) {
        return text.to_owned();
    }
    // `₅₆` is `_56`.
    let text = regex!("[₀-₉]+").replace_all(text, "_$0");
    let lowered =
        |c: char| ('₀'..='₉').zip('0'..).find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let mut text: String = text.chars().map(lowered).collect();
    for (pattern, (_, plain)) in PATTERNS.iter().zip(SPELLINGS) {
        if let Cow::Owned(changed) = pattern.replace_all(&text, *plain) {
            text = changed;
        }
    }
    text
}

/// Whether a program's prompt starts the line, so that what follows is an answer to it.
pub(super) fn is_command(line: &str) -> bool {
    regex!(PROMPT).is_match(line)
}

/// A line, and its comment. A spreadsheet's `#N/A` or `50%` starts none.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let mut marks = regex!("#[A-Z0¡¿]*[!?/]|#NV|[0-9]%|#|%|//").find_iter(line);
    match marks.find(|mark| matches!(mark.as_str(), "#" | "%" | "//")) {
        Some(mark) => (&line[..mark.start()], line[mark.end()..].trim_start_matches(['#', '%'])),
        None => (line, ""),
    }
}
