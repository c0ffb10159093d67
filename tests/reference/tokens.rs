//! Random patterns, a regular grammar over their tokens, and the book's rule for which is taken.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use super::random::Random;

/// No two are neighbours, so that a class has as many ranges as members.
const CHARACTERS: [char; 8] = ['a', 'c', 'e', '1', '3', ';', '=', 'é'];

#[derive(Clone, Debug)]
pub enum Pattern {
    /// The members, and whether it is their complement.
    Class(Vec<char>, bool),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeated(Box<Pattern>),
}

/// It displays as a grammar, in which rule `1 + t` is the one for token `t`.
#[derive(Debug)]
pub struct Tokens {
    pub patterns: Vec<Pattern>,
    /// For each state and token, the next state. Every state can end the input.
    pub arcs: Vec<Vec<Option<usize>>>,
}

impl Pattern {
    fn random(random: &mut Random, depth: usize) -> Self {
        let parts = |random: &mut Random| random.several(2..4, |r| Self::random(r, depth - 1));
        match if depth == 0 { 0 } else { random.below(5) } {
            0 => Self::Class(random.several(1..9, |r| r.pick(&CHARACTERS)), random.percent(15)),
            1 => Self::Sequence(parts(random)),
            2 => Self::Choice(parts(random)),
            _ => Self::Repeated(Self::random(random, depth - 1).into()),
        }
    }

    /// The ends of the matches that begin at one of `starts`.
    fn ends(&self, text: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Class(members, complement) => {
                let next = starts.iter().filter_map(|&at| Some((at, text[at..].chars().next()?)));
                let matching = next.filter(|(_, c)| members.contains(c) != *complement);
                matching.map(|(at, c)| at + c.len_utf8()).collect()
            }
            Self::Sequence(parts) => parts.iter().fold(starts, |at, part| part.ends(text, at)),
            Self::Choice(parts) => {
                parts.iter().flat_map(|p| p.ends(text, starts.clone())).collect()
            }
            Self::Repeated(part) => {
                let (mut all, mut new) = (BTreeSet::new(), starts);
                while !new.is_empty() {
                    new = part.ends(text, new);
                    new.retain(|&end| all.insert(end));
                }
                all
            }
        }
    }

    /// A text that matches, unless there is a complement. Some repetitions are long.
    fn sample(&self, random: &mut Random) -> String {
        match self {
            Self::Class(members, false) => random.pick(members).into(),
            Self::Class(_, true) => random.pick(&CHARACTERS).into(),
            Self::Sequence(parts) => parts.iter().map(|part| part.sample(random)).collect(),
            Self::Choice(parts) => random.pick(parts).sample(random),
            Self::Repeated(part) => {
                let most = if let Self::Class(..) = **part { random.pick(&[3, 90]) } else { 3 };
                random.several(1..most, |random| part.sample(random)).concat()
            }
        }
    }
}

impl Tokens {
    pub fn random(random: &mut Random) -> Self {
        let (patterns, states) =
            (random.several(1..5, |r| Pattern::random(r, 2)), 1 + random.below(3));
        let mut arc = |_: &Pattern| random.percent(70).then(|| random.below(states));
        let arcs = (0..states).map(|_| patterns.iter().map(&mut arc).collect()).collect();
        Self { patterns, arcs }
    }

    pub fn sample(&self, random: &mut Random) -> String {
        let token = |random: &mut Random| {
            random.pick(&self.patterns).sample(random) + &" ".repeat(random.pick(&[0, 1, 1, 20]))
        };
        random.several(1..8, token).concat()
    }

    /// Each token with its bytes, or the offset of the error.
    pub fn cut(&self, text: &str) -> Result<Vec<(usize, Range<usize>)>, usize> {
        let blanks = Pattern::Repeated(Pattern::Class(vec![' '], false).into());
        let (mut state, mut start, mut tokens) = (0, 0, Vec::new());
        while start < text.len() {
            let mut matches = Vec::new();
            for (token, pattern) in self.patterns.iter().chain([&blanks]).enumerate() {
                matches.extend(pattern.ends(text, [start].into()).iter().map(|&end| (end, token)));
            }
            matches.sort_by_key(|&(end, token)| (usize::MAX - end, token));
            let fits = |&&(end, token): &&(usize, usize)| {
                let word = text[start..end].rsplit(|c: char| !c.is_alphanumeric()).next().unwrap();
                let is_number = end == matches[0].0 && word.starts_with(char::is_numeric);
                let splits = !word.is_empty() && text[end..].starts_with(char::is_alphanumeric);
                self.arcs[state]
                    .get(token)
                    .is_none_or(|arc| arc.is_some() && (is_number || !splits))
            };
            let &(end, token) = matches.iter().find(fits).ok_or(start)?;
            if let Some(&Some(next)) = self.arcs[state].get(token) {
                tokens.push((token, start..end));
                state = next;
            }
            start = end;
        }
        Ok(tokens)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |parts: &[Self]| Vec::from_iter(parts.iter().map(Self::to_string));
        match self {
            Self::Class(members, complement) => {
                write!(f, "[{}{}]", if *complement { "^" } else { "" }, String::from_iter(members))
            }
            Self::Sequence(parts) => write!(f, "({})", spell(parts).concat()),
            Self::Choice(parts) => write!(f, "({})", spell(parts).join("|")),
            Self::Repeated(part) => write!(f, "({part}+)"),
        }
    }
}

impl fmt::Display for Tokens {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "S -> Q0;")?;
        for (token, pattern) in self.patterns.iter().enumerate() {
            writeln!(f, "token T{token} = r\"{pattern}\"; Token{token} -> T{token};")?;
        }
        writeln!(f, "skip r\" +\";")?;
        for (state, arcs) in self.arcs.iter().enumerate() {
            let arcs = arcs.iter().enumerate();
            let rest =
                arcs.filter_map(|(token, arc)| Some(format!(" | Token{token} Q{}", (*arc)?)));
            writeln!(f, "Q{state} -> \"\"{};", String::from_iter(rest))?;
        }
        Ok(())
    }
}
