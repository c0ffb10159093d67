//! A small programming language with a Logos lexer: `cargo run --example language [FILE]`.

mod lexer;
mod syntax;

use std::collections::HashMap;
use std::process::ExitCode;
use std::{env, fs};

use self::lexer::Fault;
use self::syntax::{Expr, Statement};

#[derive(Default)]
struct Machine<'a> {
    variables: HashMap<&'a str, i64>,
    printed: Vec<i64>,
}

impl<'a> Machine<'a> {
    fn execute(&mut self, statement: &Statement<'a>) -> Result<(), Fault> {
        match statement {
            Statement::Let(name, value) => {
                self.variables.insert(name, self.evaluate(value)?);
            }
            Statement::Print(value) => self.printed.push(self.evaluate(value)?),
            Statement::If(test, yes, _) if self.evaluate(test)? != 0 => self.execute(yes)?,
            Statement::If(_, _, no) => no.iter().try_for_each(|no| self.execute(no))?,
            Statement::While(test, body) => {
                while self.evaluate(test)? != 0 {
                    self.execute(body)?;
                }
            }
            Statement::Block(body) => body.iter().try_for_each(|each| self.execute(each))?,
        }
        Ok(())
    }

    fn evaluate(&self, expr: &Expr<'a>) -> Result<i64, Fault> {
        let (value, span, message) = match expr {
            Expr::Integer(value) => return Ok(*value),
            Expr::Variable(name, span) => (self.variables.get(name).copied(), span, "not defined"),
            Expr::Binary(operation, operands, span) => {
                let [left, right] = &**operands;
                (operation(self.evaluate(left)?, self.evaluate(right)?), span, "has no value")
            }
        };
        value.ok_or_else(|| Fault { span: span.clone(), message: message.into() })
    }
}

/// What the program prints, or its first fault under the line that has it.
fn run(source: &str) -> Result<Vec<i64>, String> {
    let mut machine = Machine::default();
    let outcome = syntax::parse(source).and_then(|body| machine.execute(&Statement::Block(body)));
    outcome.map(|()| machine.printed).map_err(|fault| render(source, &fault))
}

fn render(source: &str, Fault { span, message }: &Fault) -> String {
    let start = source[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
    let number = source[..start].lines().count() + 1;
    let line = source[start..].lines().next().unwrap_or_default();
    let indent = " ".repeat(source[start..span.start].chars().count());
    let width = source[span.clone()].lines().next().map_or(1, |text| text.chars().count());
    format!("{number:>3} | {line}\n    | {indent}{} {message}", "^".repeat(width))
}

const SAMPLE: &str = "\
let n = 6;
while (1 < n) {
    if (n % 2 == 0) let n = n / 2; else let n = 3 * n + 1;
    print n;
}
";

fn main() -> ExitCode {
    let source = env::args_os().nth(1).map_or(Ok(SAMPLE.into()), fs::read_to_string);
    match source.map_err(|error| error.to_string()).and_then(|source| run(&source)) {
        Ok(printed) => {
            printed.iter().for_each(|value| println!("{value}"));
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn programs_run() {
    assert_eq!(run(SAMPLE).unwrap(), [3, 10, 5, 16, 8, 4, 2, 1]);
    assert_eq!(run("if (1) if (0) print 1; else print 2;").unwrap(), [2]);
}

#[test]
fn deep_programs_run_or_are_refused() {
    let nested = |depth| run(&format!("{}print 1;{}", "{".repeat(depth), "}".repeat(depth)));
    assert_eq!(nested(990).unwrap(), [1]);
    assert!(nested(100_000).unwrap_err().ends_with("the limit of 2000 tokens"));
}

#[test]
fn faults_of_every_phase_are_rendered() {
    for (source, rendered) in [
        ("print 1 ? 2;", "  1 | print 1 ? 2;\n    |         ^ cannot read `?`"),
        ("\nlet while = 1;", "  2 | let while = 1;\n    |     ^^^^^ expected NAME"),
        ("print 1 +", "  1 | print 1 +\n    |          ^ expected \"(\", INTEGER, NAME"),
        ("print 1 + 2 / 0;", "  1 | print 1 + 2 / 0;\n    |           ^^^^^ has no value"),
    ] {
        assert_eq!(run(source).unwrap_err(), rendered);
    }
}
