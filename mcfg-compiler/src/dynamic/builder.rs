//! Settings for loading a grammar.

use std::path::{Path, PathBuf};

use mcfg_runtime::meaning::Recognizer;

use super::{Dynamic, Format, GrammarError, GrammarMessage};
use crate::meaning::macros;
use crate::source::Text;
use crate::syntax::{MOST_BYTES, Reader, Syntax};

/// Settings for loading a grammar, from [`Dynamic::builder`].
///
/// ```
/// # mod mcfg { pub use mcfg_compiler::dynamic::{Dynamic, Format}; }
/// let text = "S -> NP 'sleeps'\nNP -> 'the' 'cat'";
/// let grammar = mcfg::Dynamic::builder().format(mcfg::Format::Nltk).start("NP").text(text)?;
/// assert_eq!(grammar.parser().parse("the cat")?.to_string(), "(NP the cat)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct DynamicBuilder(Reader);

impl DynamicBuilder {
    /// Reads the grammar in this format, whatever its content suggests.
    pub fn format(mut self, format: Format) -> Self {
        self.0.format = Some(format);
        self
    }

    /// Makes any nonterminal of one component the only entry point.
    pub fn start(mut self, name: impl Into<String>) -> Self {
        self.0.start = Some(name.into());
        self
    }

    /// Looks for included files in this folder too.
    ///
    /// The folder is no sandbox: a path may be absolute or lead out of it, and a message may quote
    /// the file.
    pub fn include_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.0.folders.push(folder.into());
        self
    }

    /// Compiles a text.
    ///
    /// # Errors
    ///
    /// As [`Dynamic::new`].
    pub fn text(self, text: &str) -> Result<Dynamic, GrammarError> {
        load(self.read(text)?)
    }

    /// Compiles a file.
    ///
    /// # Errors
    ///
    /// As [`Dynamic::from_file`].
    pub fn file(self, path: impl AsRef<Path>) -> Result<Dynamic, GrammarError> {
        let path = path.as_ref();
        load(self.0.file(path).map_err(|error| {
            GrammarError::unread(format!("cannot read {}: {error}", path.display()), Some(error))
        })?)
    }

    /// Compiles a text with `macro` rules.
    ///
    /// # Errors
    ///
    /// As [`Dynamic::recognizer`].
    pub fn recognizer(self, text: &str) -> Result<Recognizer, GrammarError> {
        let back_end =
            |syntax: &mut Syntax| macros::compile(&mut syntax.ast, &mut syntax.diagnostics);
        Ok(compile(self.read(text)?, back_end)?.0.recognizer())
    }

    fn read(self, text: &str) -> Result<Syntax, GrammarError> {
        if text.len() > MOST_BYTES {
            let message = format!("the grammar is larger than {} MiB", MOST_BYTES >> 20);
            return Err(GrammarError::unread(message, None));
        }
        Ok(self.0.text(Text { text: text.into(), ..Text::default() }))
    }
}

fn load(syntax: Syntax) -> Result<Dynamic, GrammarError> {
    let (grammar, warnings) = compile(syntax, Dynamic::__load)?;
    Ok(Dynamic { warnings: warnings.into(), ..grammar })
}

/// What `back_end` makes of a grammar, and its warnings.
fn compile<T>(
    mut syntax: Syntax,
    back_end: fn(&mut Syntax) -> Option<T>,
) -> Result<(T, Vec<GrammarMessage>), GrammarError> {
    let grammar = back_end(&mut syntax);
    let diagnostics = syntax.diagnostics.finish(syntax.ast.allowed);
    let messages = GrammarMessage::place(diagnostics, &syntax.sources);
    match grammar {
        Some(grammar) => Ok((grammar, messages)),
        None => Err(GrammarError::new(messages)),
    }
}
