//! The same grammar for the other parsers.

use cfg::Symbol;
use gearley::grammar::InternalGrammar;
use logos::Logos;
use pest::Parser;
use pest::iterators::Pair;

use super::Value;
use crate::dense::gearley_accepts;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'input> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'input str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'input str),
}

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/json/json.rs"
);

pub fn lalrpop(text: &str) -> Value<'_> {
    let tokens =
        Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    grammar::JsonParser::new().parse(tokens).unwrap()
}

#[derive(pest_derive::Parser)]
#[grammar = "json/json.pest"]
struct Pest;

pub fn pest(text: &str) -> Value<'_> {
    fn member(pair: Pair<'_, Rule>) -> (&str, Value<'_>) {
        let mut parts = pair.into_inner();
        (parts.next().unwrap().as_str(), value(parts.next().unwrap()))
    }
    fn value(pair: Pair<'_, Rule>) -> Value<'_> {
        match pair.as_rule() {
            Rule::object => Value::Object(pair.into_inner().map(member).collect()),
            Rule::array => Value::Array(pair.into_inner().map(value).collect()),
            Rule::string => Value::String(pair.as_str()),
            Rule::number => Value::Number(pair.as_str()),
            Rule::boolean => Value::Bool(pair.as_str() == "true"),
            _ => Value::Null,
        }
    }
    value(Pest::parse(Rule::document, text).unwrap().next().unwrap())
}

pub struct Gearley {
    grammar: InternalGrammar,
    /// In the order of [`Token`], with one for `true`, `false`, `null` and numbers.
    terminals: [Symbol; 8],
}

impl Gearley {
    pub fn new() -> Self {
        let mut grammar = cfg::earley::Grammar::new();
        let terminals @ [
            open_brace,
            close_brace,
            open_bracket,
            close_bracket,
            comma,
            colon,
            scalar,
            string,
        ] = std::array::from_fn(|_| grammar.sym());
        let (value, members, member, elements) = grammar.sym();
        grammar.rule(value).rhs([open_brace, close_brace]).rhs([open_brace, members, close_brace]);
        grammar.rule(value).rhs([open_bracket, close_bracket]).rhs([
            open_bracket,
            elements,
            close_bracket,
        ]);
        grammar.rule(value).rhs([scalar]).rhs([string]);
        grammar.rule(members).rhs([member]).rhs([members, comma, member]);
        grammar.rule(member).rhs([string, colon, value]);
        grammar.rule(elements).rhs([value]).rhs([elements, comma, value]);
        grammar.set_start(value);
        Self { grammar: InternalGrammar::from_grammar(&grammar), terminals }
    }

    pub fn accepts(&self, text: &str) -> bool {
        let index = |token| match token {
            Token::OpenBrace => 0,
            Token::CloseBrace => 1,
            Token::OpenBracket => 2,
            Token::CloseBracket => 3,
            Token::Comma => 4,
            Token::Colon => 5,
            Token::True | Token::False | Token::Null | Token::Number(_) => 6,
            Token::String(_) => 7,
        };
        gearley_accepts(
            &self.grammar,
            Token::lexer(text).map(|token| self.terminals[index(token.unwrap())]),
        )
    }
}
