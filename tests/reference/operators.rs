//! Tables of operators, and a parser that settles their conflicts as yacc does.

use std::fmt;

use super::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub symbol: char,
    pub fixity: Fixity,
    pub level: usize,
}

/// Expressions over the operand `n`, in which `[` and `]` group. It displays as a grammar.
#[derive(Debug)]
pub struct Table {
    /// The keyword of each level.
    pub levels: Vec<&'static str>,
    pub operators: Vec<Operator>,
    pub style: Style,
}

/// How the grammar is written.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    /// `E -> E "+" E | E "*" E;`
    Plain,
    /// `E -> Sum | Product; Sum -> E "+" E;`
    Operations,
    /// `E -> E Infix E; Infix -> "+" | "*";`
    Operators,
    /// `E -> E Infix E; Infix -> Plus | Times; Plus -> Gap "+" Gap;`
    Padded,
    /// `E -> E ("+" | "*") E;`
    Groups,
}

impl Table {
    pub fn random(random: &mut Random) -> Self {
        use Fixity::{Infix, Postfix, Prefix};
        let levels =
            random.several(1..5, |r| r.pick(&["left", "right", "left", "right", "nonassoc"]));
        let mut symbols = "+-*/^!".chars();
        let operators = random.several(1..7, |random| Operator {
            symbol: symbols.next().unwrap(),
            fixity: random.pick(&[Prefix, Infix, Infix, Postfix]),
            level: random.below(levels.len()),
        });
        let style = random.pick(&[
            Style::Plain,
            Style::Operations,
            Style::Operators,
            Style::Padded,
            Style::Groups,
        ]);
        Self { levels, operators, style }
    }

    /// An expression of about `size` operators, but for those that do not associate.
    pub fn sample(&self, random: &mut Random, size: usize) -> String {
        let Some(size) = size.checked_sub(1) else { return "n".into() };
        let (Operator { symbol, fixity, .. }, left) =
            (random.pick(&self.operators), random.below(size + 1));
        match fixity {
            _ if random.percent(8) => format!("[{}]", self.sample(random, size)),
            Fixity::Prefix => format!("{symbol}{}", self.sample(random, size)),
            Fixity::Postfix => format!("{}{symbol}", self.sample(random, size)),
            Fixity::Infix => {
                format!("{}{symbol}{}", self.sample(random, left), self.sample(random, size - left))
            }
        }
    }

    /// The text with every operation and group in parentheses, or the offset of the error.
    pub fn parse(&self, text: &str) -> Result<String, usize> {
        // The unfinished operations and groups, with their text so far.
        let mut stack: Vec<(Option<usize>, String)> = Vec::new();
        let mut operand: Option<String> = None;
        for (offset, symbol) in text.chars().chain(['$']).enumerate() {
            let operator = self.operators.iter().find(|operator| operator.symbol == symbol);
            let kind = operator.map(|operator| (operator.fixity, operator.level));
            let Some(mut value) = operand.take() else {
                match (symbol, kind) {
                    ('n', _) => operand = Some("n".into()),
                    ('[', _) => stack.push((None, "[".into())),
                    (_, Some((Fixity::Prefix, level))) => stack.push((Some(level), symbol.into())),
                    _ => return Err(offset),
                }
                continue;
            };
            while let Some((Some(waiting), before)) = stack.last() {
                match kind.map(|(_, level)| (level, self.levels[level])) {
                    Some((level, "nonassoc")) if level == *waiting => return Err(offset),
                    Some((level, "right")) if level == *waiting => break,
                    Some((level, _)) if level > *waiting => break,
                    _ => value = format!("({before}{value})"),
                }
                stack.pop();
            }
            match (symbol, kind) {
                ('$', _) if stack.is_empty() => return Ok(value),
                (']', _) if stack.pop().is_some() => operand = Some(format!("([{value}])")),
                (_, Some((Fixity::Postfix, _))) => operand = Some(format!("({value}{symbol})")),
                (_, Some((Fixity::Infix, level))) => {
                    stack.push((Some(level), format!("{value}{symbol}")))
                }
                _ => return Err(offset),
            }
        }
        unreachable!("the end is accepted or refused")
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"E -> "n" | "[" E "]"; Gap -> "";"#)?;
        let forms =
            [(Fixity::Prefix, "", "E"), (Fixity::Infix, "E", "E"), (Fixity::Postfix, "E", "")];
        for (fixity, left, right) in forms {
            let operators = self.operators.iter().filter(|operator| operator.fixity == fixity);
            let symbols: Vec<_> =
                operators.map(|operator| format!("{:?}", operator.symbol)).collect();
            let all = symbols.join(" | ");
            for (index, symbol) in symbols.iter().enumerate() {
                let name = format!("{fixity:?}{index}");
                match self.style {
                    Style::Plain => writeln!(f, "E -> {left} {symbol} {right};")?,
                    Style::Operations => {
                        writeln!(f, "E -> {name}; {name} -> {left} {symbol} {right};")?
                    }
                    Style::Padded => {
                        if index == 0 {
                            writeln!(f, "E -> {left} {fixity:?} {right};")?;
                        }
                        writeln!(f, "{fixity:?} -> {name}; {name} -> Gap {symbol} Gap;")?;
                    }
                    _ if index > 0 => {}
                    Style::Operators => {
                        writeln!(f, "E -> {left} {name} {right}; {name} -> {all};")?
                    }
                    Style::Groups => writeln!(f, "E -> {left} ({all}) {right};")?,
                }
            }
        }
        for (level, keyword) in self.levels.iter().enumerate() {
            let operators = self.operators.iter().filter(|operator| operator.level == level);
            let symbols: Vec<_> =
                operators.map(|operator| format!("{:?}", operator.symbol)).collect();
            if !symbols.is_empty() {
                writeln!(f, "{keyword} {};", symbols.join(" "))?;
            }
        }
        Ok(())
    }
}
