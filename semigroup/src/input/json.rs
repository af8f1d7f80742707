//! A JSON object that names its list, such as the output of `info --json`.

use serde_json::{Map, Value};

use super::layout::{Data, Line};
use super::{Content, InputError};

/// The list in `text`, or `None` if `text` is not a JSON object with keys.
pub(super) fn find_data(text: &str) -> Option<Result<Data, InputError>> {
    let object: Map<String, Value> = serde_json::from_str(text).ok()?;
    if object.is_empty() {
        return None;
    }
    let keys = [
        ("generators", Content::Generators),
        ("minimal_generators", Content::Generators),
        ("gaps", Content::Gaps),
    ];
    let field = |name: &str| {
        object.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    };
    let found = keys.iter().find_map(|&(name, content)| Some((field(name)?, content)));
    Some(match found {
        Some((list, content)) => {
            let bound = field("from").map(|from| format!("|{from}")).unwrap_or_default();
            let line = Line { number: 1, text: format!("{list}{bound}") };
            Ok(Data { lines: vec![line], content: Some(content) })
        }
        None => Err(InputError::new("the JSON object needs a key \"generators\" or \"gaps\"")),
    })
}
