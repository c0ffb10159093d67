//! Reading the files that `include` names.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Syntax;
use super::ast::Spanned;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span, Text};

/// The largest grammar file.
pub const MOST_BYTES: u64 = 256 << 20;

/// The longest chain of files that include one another.
const MOST_DEPTH: usize = 32;

/// The text of a grammar file.
pub fn read_file(path: &Path) -> io::Result<String> {
    let mut text = String::new();
    File::open(path)?.take(MOST_BYTES + 1).read_to_string(&mut text)?;
    if text.len() as u64 > MOST_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MiB", MOST_BYTES >> 20)));
    }
    Ok(text)
}

impl Syntax {
    /// Splices in the file that `name` names, unless it has been read already.
    pub(super) fn include(&mut self, name: &Spanned<String>) {
        if let Err(error) = self.try_include(name) {
            self.ast.incomplete = true;
            self.diagnostics.push(error);
        }
    }

    fn try_include(&mut self, name: &Spanned<String>) -> Result<(), Diagnostic> {
        let error = |why: &dyn std::fmt::Display| {
            Diagnostic::error(name.span, format!("cannot include {:?}: {why}", name.value))
        };
        let includers = std::iter::successors(self.text_at(name.span), |text| {
            text.included_at.and_then(|span| self.text_at(span))
        });
        if includers.count() >= MOST_DEPTH {
            return Err(error(&format_args!("includes nest more than {MOST_DEPTH} deep")));
        }
        let path = self.find(name).ok_or_else(|| {
            error(&"there is no such file")
                .help("the path is relative to this file's folder or, in a crate, to `Cargo.toml`")
        })?;
        let same = |source: &Source| match source {
            Source::Text(text) => {
                text.path.as_ref().and_then(|p| p.canonicalize().ok()).as_ref() == Some(&path)
            }
            Source::Macro(_) => false,
        };
        if !self.sources.iter().any(same) {
            let text = read_file(&path).map_err(|why| error(&why))?;
            let (name, included_at) = (name.value.clone(), Some(name.span));
            self.add_text(Text { name, path: Some(path), text, included_at }, None);
        }
        Ok(())
    }

    fn find(&self, name: &Spanned<String>) -> Option<PathBuf> {
        let beside = self.text_at(name.span).and_then(|text| text.path.as_ref()?.parent());
        let folders = beside.into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        let mut paths = folders.map(|folder| folder.join(&name.value));
        paths.find(|path| path.is_file())?.canonicalize().ok()
    }

    fn text_at(&self, span: Span) -> Option<&Text> {
        match &self.sources[span.source] {
            Source::Text(text) => Some(text),
            Source::Macro(_) => None,
        }
    }
}
