//! Programs in the notation of the papers: `S^bf(i, m) :- P_1^bf(i, j), ...`

use std::fmt;

use super::{Atom, Kind, Program, Variable};

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match ('i'..='z').nth(self.0 as usize) {
            Some(letter) => write!(f, "{letter}"),
            None => write!(f, "p{}", self.0),
        }
    }
}

impl Program {
    fn write_atom(&self, f: &mut fmt::Formatter<'_>, atom: &Atom, adorned: bool) -> fmt::Result {
        let predicate = &self.predicates[atom.predicate];
        write!(f, "{}{}", if atom.negated { "not " } else { "" }, predicate.name)?;
        if adorned && predicate.arity > 0 {
            let letters: String =
                predicate.adornment.iter().map(|&bound| if bound { 'b' } else { 'f' }).collect();
            write!(f, "^{letters}")?;
        }
        let arguments: Vec<_> = atom.arguments.iter().map(Variable::to_string).collect();
        write!(f, "({})", arguments.join(", "))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // After magic-sets rewriting, the magic predicates show what is bound.
        let magic = self.predicates.iter().any(|each| matches!(each.kind, Kind::Magic(_)));
        let queries = || self.queries.iter().map(|&query| &self.predicates[query]);
        let adorned = !magic && queries().all(|query| !query.adornment.is_empty());
        for rule in &self.rules {
            self.write_atom(f, &rule.head, adorned)?;
            for (index, atom) in rule.body.iter().enumerate() {
                f.write_str(if index == 0 { " :- " } else { ", " })?;
                self.write_atom(f, atom, adorned)?;
            }
            f.write_str(".\n")?;
        }
        for query in queries() {
            let (bound, first) = match query.adornment.first() {
                Some(false) => ("", "x"),
                _ => ("0", "0"),
            };
            if magic {
                writeln!(f, "m_{}({bound}).", query.name)?;
            }
            let free = (2..query.arity).map(|number| format!(", x{number}"));
            let free: String =
                (query.arity > 1).then(|| ", x".into()).into_iter().chain(free).collect();
            writeln!(f, "?- {}({first}{free}).", query.name)?;
        }
        Ok(())
    }
}
