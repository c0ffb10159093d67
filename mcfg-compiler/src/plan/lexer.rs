//! Compiles literals, `token` and `skip` to one automaton that reports every match.

use hashbrown::HashMap;
use mcfg_runtime::input::Lexer;
use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};
use regex_automata::nfa::thompson;
use regex_syntax::hir::{Hir, HirKind};

use super::tabulate::tabulate;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Terminal;
use crate::syntax::ast::{Literal, Pattern, Spanned};

/// The most memory that each stage of the automaton may take.
const MOST_BYTES: usize = 8 << 20;

/// The lexer in which class `c` is `terminals[c - 1]`, unless a pattern is at fault.
pub(super) fn build(
    terminals: &[&Terminal],
    patterns: &[Pattern],
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    // In the order of preference: exact literals, caseless ones, and then patterns as declared.
    let mut literals: Vec<_> = (1..)
        .zip(terminals)
        .filter_map(|(class, terminal)| {
            if let Terminal::Literal(literal) = terminal { Some((class, literal)) } else { None }
        })
        .collect();
    literals.sort_by_key(|(_, literal)| literal.caseless);
    let mut expressions: Vec<_> =
        literals.into_iter().map(|(class, literal)| (class, spell(literal))).collect();
    let tokens = terminals.iter().zip(1..).filter_map(|(terminal, class)| {
        if let Terminal::Token(name) = terminal { Some((name, class)) } else { None }
    });
    let (tokens, errors) = (tokens.collect::<HashMap<_, _>>(), diagnostics.errors());
    for Pattern { name, regex } in patterns {
        let class = name.as_ref().and_then(|name| tokens.get(&name.value).copied());
        let class = class.unwrap_or(Lexer::SKIP.0);
        match parse(regex) {
            Ok(expression) => expressions.push((class, expression)),
            Err(error) => diagnostics.push(error),
        }
    }
    if diagnostics.errors() > errors {
        return None;
    }
    let (classes, expressions): (Vec<_>, Vec<_>) = expressions.into_iter().unzip();
    let lexer = determinise(&expressions).and_then(|automaton| tabulate(&automaton, &classes));
    if lexer.is_none() {
        let mut suspects = patterns.iter().zip(&expressions[expressions.len() - patterns.len()..]);
        let culprit =
            suspects.find(|(_, alone)| determinise(std::slice::from_ref(alone)).is_none());
        let message = format!(
            "the automaton for the tokens is larger than the limit of {} MiB",
            MOST_BYTES >> 20
        );
        let error = Diagnostic::error(
            culprit.map_or(&patterns[0], |(pattern, _)| pattern).regex.span,
            message,
        );
        diagnostics.push(error.help(
            r"avoid counted repetition of large classes; `(?-u:\w)` is far smaller than `\w`",
        ));
    }
    lexer
}

fn spell(literal: &Literal) -> Hir {
    let mut parser = regex_syntax::ParserBuilder::new().case_insensitive(literal.caseless).build();
    parser.parse(&regex_syntax::escape(&literal.text)).expect("escaped text is a pattern")
}

fn parse(regex: &Spanned<String>) -> Result<Hir, Diagnostic> {
    let error = |message: &str, help: &str| Diagnostic::error(regex.span, message).help(help);
    let expression = regex_syntax::parse(&regex.value).map_err(|fault| {
        let (why, at) = match &fault {
            regex_syntax::Error::Parse(fault) => {
                (fault.kind().to_string(), fault.span().start.offset)
            }
            regex_syntax::Error::Translate(fault) => {
                (fault.kind().to_string(), fault.span().start.offset)
            }
            other => (other.to_string(), 0),
        };
        let message = format!(
            "bad pattern, at its character {}: {why}",
            regex.value[..at].chars().count() + 1
        );
        error(&message, "the syntax is that of the `regex` crate; a literal needs no declaration")
    })?;
    let properties = expression.properties();
    if !properties.look_set().is_empty() {
        return Err(error(
            "a pattern cannot look around it",
            r"remove `^`, `$` or `\b`: a word is never split anyway",
        ));
    }
    if is_lazy(&expression) {
        let help = r"say what may not occur instead: for a comment, `/\*([^*]|\*+[^*/])*\*+/`";
        return Err(error("a lazy repetition has no effect, since the longest match wins", help));
    }
    match properties.minimum_len() {
        Some(0) => Err(error(
            "this pattern matches the empty string",
            "write `+` for `*`; to make a token optional, put `?` after its use",
        )),
        None if matches!(expression.kind(), HirKind::Class(_) | HirKind::Concat(_)) => {
            Err(error("this pattern matches nothing", "one of its classes is empty"))
        }
        _ => Ok(expression),
    }
}

/// The recursion is bounded by the limit that `regex_syntax` puts on nesting.
fn is_lazy(expression: &Hir) -> bool {
    matches!(expression.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || expression.kind().subs().iter().any(is_lazy)
}

fn determinise(expressions: &[Hir]) -> Option<dense::DFA<Vec<u32>>> {
    let config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(MOST_BYTES));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(expressions).ok()?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MOST_BYTES))
        .determinize_size_limit(Some(MOST_BYTES));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}
