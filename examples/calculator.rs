//! A calculator: `cargo run --example calculator -- "2 * (3 + 4)"`.
//!
//! One rule lists the operators, and precedence declarations take the ambiguity out of it.

use std::process::ExitCode;

mcfg::grammar! {
    grammar Calculator;

    token NUMBER = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token NAME = r"[a-z]+";
    skip r"\s+";

    left "+" "-";
    left "*" "/";
    right NEGATION;
    right "^";

    type Expr = f64;

    Expr -> l:Expr "+" r:Expr => { l + r }
          | l:Expr "-" r:Expr => { l - r }
          | l:Expr "*" r:Expr => { l * r }
          | l:Expr "/" r:Expr =>? { if r == 0.0 { Err("division by zero") } else { Ok(l / r) } }
          | l:Expr "^" r:Expr => { l.powf(r) }
          | "-" e:Expr %prec NEGATION => { -e }
          | name:NAME "(" arguments:Expr ** "," ")" =>? { call(name, &arguments) }
          | "pi" => { std::f64::consts::PI }
          | digits:NUMBER =>? { digits.parse() }
          | "(" Expr ")";
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    match (name, arguments) {
        ("sqrt", [x]) => Ok(x.sqrt()),
        ("cos", [x]) => Ok(x.cos()),
        ("max", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::max)),
        _ => Err(format!("no function `{name}` takes {} argument(s)", arguments.len())),
    }
}

fn main() -> ExitCode {
    let given = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let input = if given.is_empty() { "-2 ^ 2 + max(1, sqrt(49)) * 3" } else { &given };
    match Calculator::parse(input) {
        Ok(value) => {
            println!("{input} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            let marks = "^".repeat(input[error.span()].chars().count().max(1));
            eprintln!("{input}\n{}{marks} {}", " ".repeat(error.column() - 1), error.message());
            ExitCode::FAILURE
        }
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (input, value) in [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 - 3 - 2", 3.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1 * 4", 2.0),
        ("max(1, 2.5e1, cos(pi))", 25.0),
    ] {
        assert_eq!(Calculator::parse(input), Ok(value), "{input}");
        assert!(!Calculator::forest(input).unwrap().is_ambiguous(), "{input}");
    }
}

#[test]
fn a_failed_action_is_reported_at_its_rule() {
    let error = Calculator::parse("1 + 6 / (2 - 2) + 3").unwrap_err();
    assert_eq!((error.kind(), error.span()), (mcfg::ErrorKind::Action, 4..15));
    assert_eq!(error.to_string(), "line 1, column 5: division by zero");
}
