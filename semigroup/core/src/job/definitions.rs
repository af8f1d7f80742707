//! From `--define` and `--definitions` to the names that a job's texts can use.

use super::DefinitionOptions;
use crate::{Error, language::Vocabulary, model::input::read_file};

impl DefinitionOptions {
    pub(crate) fn vocabulary(&self, is_generalized: bool) -> Result<Vocabulary, Error> {
        let mut definitions = match self.definitions.is_empty() {
            true => Vec::new(),
            false => self.lines.get_or_init(|| self.read_files()).clone()?,
        };
        definitions.extend(self.define.iter().map(|text| ("--define".into(), text.clone())));
        let mut vocabulary = Vocabulary::new(is_generalized);
        vocabulary.define(&definitions).map(|()| vocabulary)
    }

    fn read_files(&self) -> Result<Vec<(String, String)>, Error> {
        let mut definitions = Vec::new();
        for path in &self.definitions {
            let text = read_file(path)?.replace("\r\n", "\n");
            for (number, line) in (1..).zip(text.split(['\n', '\r'])) {
                // A file that was joined from several has a byte-order mark where each began.
                let line =
                    line.split('#').next().unwrap_or_default().trim_start_matches('\u{feff}');
                if !line.trim().is_empty() {
                    definitions.push((format!("{}, line {number}", path.display()), line.into()));
                }
            }
        }
        Ok(definitions)
    }
}
