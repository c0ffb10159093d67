//! Other tools' formats.

use crate::source::Text;
use crate::syntax::Syntax;

/// A format that grammars are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Our own.
    Native,
}

impl Format {
    /// The format that `text` is in.
    pub fn detect(_text: &str) -> Self {
        Self::Native
    }
}

pub(crate) fn read(format: Format, _text: Text, _syntax: &mut Syntax) {
    match format {
        Format::Native => {}
    }
}
