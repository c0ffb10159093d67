//! Tokens, by Logos, in the form that LALRPOP's parsers take too.

use std::ops::Range;

use logos::Logos;

#[derive(Debug, Logos, PartialEq)]
#[logos(skip r"\s+")]
pub enum Token<'source> {
    #[token("let")]
    Let,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("print")]
    Print,
    #[regex("[a-z_][a-z0-9_]*")]
    Name(&'source str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Integer(i64),
    #[regex(r"==|[-+*/%<=;(){}]")]
    Symbol(&'source str),
}

/// What is wrong with a program, and where.
#[derive(Debug, PartialEq)]
pub struct Fault {
    pub span: Range<usize>,
    pub message: String,
}

pub fn tokens(source: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), Fault>> {
    Token::lexer(source).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err(Fault { message: format!("cannot read `{}`", &source[span.clone()]), span }),
    })
}
