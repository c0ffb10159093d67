//! Errors and warnings on standard error, with the text that they are about.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// An error or a warning.
#[derive(Debug)]
#[must_use = "a report has to be printed"]
pub struct Report(Box<Parts>);

#[derive(Debug)]
struct Parts {
    level: Level<'static>,
    message: String,
    excerpt: Option<Excerpt>,
    help: Vec<String>,
}

/// The lines of a text that a span touches.
#[derive(Debug)]
struct Excerpt {
    name: String,
    first_line: usize,
    lines: String,
    span: Range<usize>,
}

impl Report {
    /// An error.
    pub fn error(message: impl ToString) -> Self {
        Self::new(Level::ERROR, message.to_string())
    }

    /// A warning.
    pub fn warning(message: impl ToString) -> Self {
        Self::new(Level::WARNING, message.to_string())
    }

    fn new(level: Level<'static>, message: String) -> Self {
        Self(Box::new(Parts { level, message, excerpt: None, help: Vec::new() }))
    }

    /// Points at the bytes `span` of `text`, which starts on line `first_line` of the file `name`.
    pub fn at(mut self, name: &str, first_line: usize, text: &str, span: Range<usize>) -> Self {
        let start = text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[span.end..].find('\n').map_or(text.len(), |newline| span.end + newline);
        self.0.excerpt = Some(Excerpt {
            name: name.into(),
            first_line: first_line + text[..start].matches('\n').count(),
            lines: text[start..end].into(),
            span: span.start - start..span.end - start,
        });
        self
    }

    /// Adds a remedy.
    pub fn help(mut self, help: impl ToString) -> Self {
        self.0.help.push(help.to_string());
        self
    }

    /// Writes the report to standard error, in colour if that is a terminal.
    pub fn print(&self) {
        let Parts { level, message, excerpt, help } = &*self.0;
        let snippet = excerpt.as_ref().map(|Excerpt { name, first_line, lines, span }| {
            let annotation = AnnotationKind::Primary.span(span.clone());
            Snippet::source(lines).path(name).line_start(*first_line).annotation(annotation)
        });
        let group = Group::with_title(level.clone().primary_title(message))
            .elements(snippet)
            .elements(help.iter().map(|help| Level::HELP.message(help)));
        let text = Renderer::styled().render(&[group]);
        // There is nowhere left to report a failure to.
        let _ = writeln!(anstream::stderr().lock(), "{text}");
    }
}
