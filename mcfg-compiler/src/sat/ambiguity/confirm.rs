//! Hands a candidate to the parser, terminal by terminal.

use std::convert::Infallible;
use std::sync::Arc;

use mcfg_runtime::actions::Parsed;
use mcfg_runtime::chart::Handle;
use mcfg_runtime::input::Alphabet;
use mcfg_runtime::interpreter::Interpreter;
use mcfg_runtime::tables::{ClassId, Tables};
use mcfg_runtime::{ExternGrammar, ExternParser, Forest, Grammar, Lexed, Parser, Start};

use super::letters::Letter;
use crate::sat::error::{Error, ErrorKind};

/// Any grammar, without its values. Its `extern` tokens are their classes.
struct Untyped;

impl Grammar for Untyped {
    type Value<'input> = ();

    fn __value(_: Parsed<'_, '_>) -> Result<(), mcfg_runtime::Error> {
        Ok(())
    }
}

impl ExternGrammar for Untyped {
    type Location = ();
    type Token<'input> = ClassId;
    type Error<'input> = Infallible;
    type Value<'input> = ();

    fn __class(token: &ClassId) -> u32 {
        token.0
    }

    fn __value<'input>(
        _: Lexed<'_, (), Self::Token<'input>>,
    ) -> Result<Self::Value<'input>, Self::Error<'input>> {
        Ok(())
    }
}

/// The forest of `letters` from an entry point, if the parser finds them ambiguous.
pub(super) fn confirm(
    tables: &Tables,
    entry: usize,
    letters: &[&Letter],
) -> Result<Option<Forest<'static>>, Error> {
    let program = Handle::Shared(Arc::new(Interpreter(tables.clone())));
    let start = Start::<Untyped>::__new(entry);
    let forest = if let Alphabet::Extern(_) = tables.alphabet {
        let mut parser = ExternParser::__new(program).start(start);
        let forest = parser.forest(letters.iter().map(|letter| Ok(((), letter.class, ()))));
        refuse_limit(parser.last_error())?;
        forest.ok()
    } else {
        let mut parser = Parser::__new(program).start(start);
        let mut prefix = parser.incremental();
        let read = letters.iter().try_for_each(|letter| prefix.push(&letter.text));
        let forest = read.and_then(|()| prefix.finish_forest());
        refuse_limit(forest.as_ref().err())?;
        forest.ok().map(Forest::into_owned)
    };
    Ok(forest.filter(Forest::is_ambiguous))
}

/// A parser that stopped at a limit has neither confirmed the candidate nor turned it down.
fn refuse_limit(error: Option<&mcfg_runtime::Error>) -> Result<(), Error> {
    let limit = error.filter(|error| error.kind() == mcfg_runtime::ErrorKind::Limit);
    limit.map_or(Ok(()), |error| {
        Err(Error::new(ErrorKind::Size, format!("a candidate cannot be parsed: {error}")))
    })
}
