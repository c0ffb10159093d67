//! The grammar, and the tree that it builds.

use std::ops::Range;

use mcfg::ParseError;

use crate::lexer::{self, Fault, Token};

pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    Print(Expr<'a>),
    If(Expr<'a>, Box<Self>, Option<Box<Self>>),
    While(Expr<'a>, Box<Self>),
    Block(Vec<Self>),
}

pub enum Expr<'a> {
    Integer(i64),
    Variable(&'a str, Range<usize>),
    Binary(Operation, Box<[Self; 2]>, Range<usize>),
}

/// Gives `None` where the result is undefined or too large.
pub type Operation = fn(i64, i64) -> Option<i64>;

fn binary<'a>(operation: Operation, operands: [Expr<'a>; 2], span: Range<usize>) -> Expr<'a> {
    Expr::Binary(operation, operands.into(), span)
}

mcfg::grammar! {
    grammar Language;

    extern {
        type Location = usize;
        type Error = Fault;

        enum Token<'input> {
            "let" => Token::Let,
            "if" => Token::If,
            "else" => Token::Else,
            "while" => Token::While,
            "print" => Token::Print,
            NAME => Token::Name(<&'input str>),
            INTEGER => Token::Integer(<i64>),
            "==" => Token::Symbol("=="), "<" => Token::Symbol("<"),
            "+" => Token::Symbol("+"), "-" => Token::Symbol("-"),
            "*" => Token::Symbol("*"), "/" => Token::Symbol("/"), "%" => Token::Symbol("%"),
            "=" => Token::Symbol("="), ";" => Token::Symbol(";"),
            "(" => Token::Symbol("("), ")" => Token::Symbol(")"),
            "{" => Token::Symbol("{"), "}" => Token::Symbol("}"),
        }
    }

    // An `else` belongs to the nearest `if`.
    right "if" "else";
    nonassoc "==" "<";
    left "+" "-";
    left "*" "/" "%";

    type Program = Vec<Statement<'input>>;
    type Statement = Statement<'input>;
    type Expr = Expr<'input>;

    Program -> Statement*;

    Statement -> "let" name:NAME "=" value:Expr ";" => { Statement::Let(name, value) }
        | "print" value:Expr ";" => { Statement::Print(value) }
        | "if" "(" test:Expr ")" yes:Statement no:("else" Statement)?
            => { Statement::If(test, yes.into(), no.map(Box::new)) }
        | "while" "(" test:Expr ")" body:Statement => { Statement::While(test, body.into()) }
        | "{" body:Program "}" => { Statement::Block(body) };

    Expr -> l:Expr "==" r:Expr => { binary(|l, r| Some((l == r).into()), [l, r], span!()) }
        | l:Expr "<" r:Expr => { binary(|l, r| Some((l < r).into()), [l, r], span!()) }
        | l:Expr "+" r:Expr => { binary(i64::checked_add, [l, r], span!()) }
        | l:Expr "-" r:Expr => { binary(i64::checked_sub, [l, r], span!()) }
        | l:Expr "*" r:Expr => { binary(i64::checked_mul, [l, r], span!()) }
        | l:Expr "/" r:Expr => { binary(i64::checked_div, [l, r], span!()) }
        | l:Expr "%" r:Expr => { binary(i64::checked_rem, [l, r], span!()) }
        | value:INTEGER => { Expr::Integer(value) }
        | name:NAME => { Expr::Variable(name, span!()) }
        | "(" Expr ")";
}

pub fn parse(source: &str) -> Result<Vec<Statement<'_>>, Fault> {
    let expected = |span, terminals: Vec<String>| Fault {
        span,
        message: format!("expected {}", terminals.join(", ")),
    };
    // The parser takes any depth, but running and dropping the tree recurse.
    let mut parser = Language::parser().max_tokens(2000);
    parser.parse(lexer::tokens(source)).map_err(|error| match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedToken { token: (start, _, end), expected: terminals } => {
            expected(start..end, terminals)
        }
        ParseError::UnrecognizedEof { location, expected: terminals } => {
            expected(location..location, terminals)
        }
        ParseError::ExtraToken { token: (location, ..) }
        | ParseError::InvalidToken { location } => {
            expected(location..location, vec!["the end".into()])
        }
    })
}
