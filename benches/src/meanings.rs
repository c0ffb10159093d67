//! Meaning to sentence, for terms of 200 constants and of ten times as many.

use mcfg::meaning::Term;

use crate::measure::{fastest, row, time};

mcfg::grammar! {
    grammar Montague;
    input words;

    const john: e;
    const unicorn: e -> t;
    const find: e -> e -> t;
    const catch: e -> e -> t;
    const and: t -> t -> t;
    const exists: (e -> t) -> t;

    meaning S: t;
    meaning NP: (e -> t) -> t;
    meaning VP: e -> t;
    meaning V: e -> e -> t;
    meaning N: e -> t;

    S -> np:NP vp:VP means { np(vp) };
    VP -> v:V np:NP means { |x| np(|y| v(y, x)) };
    V -> l:V "and" r:V means { |y, x| and(l(y, x), r(y, x)) }
       | "found" means { find }
       | "caught" means { catch };
    NP -> "a" n:N means { |v| exists(|y| and(n(y), v(y))) }
        | "John" means { |u| u(john) };
    N -> "unicorn" means { unicorn }
       | n:N "that" vp:VP means { |x| and(n(x), vp(x)) };
}

/// "John found and caught and .. a unicorn", with about this many occurrences of constants.
fn coordination(constants: usize) -> String {
    let verbs = (constants - 2) / 3;
    let open: String =
        (1..verbs).map(|at| format!("and({}(x, john), ", ["find", "catch"][at % 2])).collect();
    format!("exists(|x| and(unicorn(x), {open}find(x, john){}))", ")".repeat(verbs - 1))
}

/// "John found a unicorn that found a unicorn that ..", likewise.
fn relatives(constants: usize) -> String {
    let depth = constants / 5;
    let open: String =
        (1..depth).map(|at| format!("exists(|x{at}| and(and(unicorn(x{at}), ")).collect();
    let subject = |at: usize| if at == 1 { "john".into() } else { format!("x{}", at - 1) };
    let close: String =
        (1..depth).rev().map(|at| format!("), find(x{at}, {})))", subject(at))).collect();
    format!("{open}exists(|y| and(unicorn(y), find(y, {}))){close}", subject(depth))
}

/// From the text of a term to all its sentences. Each of these terms has one.
fn realize(term: &str) -> usize {
    let term: Term = term.parse().unwrap();
    Montague::realize(&term).unwrap().map(|sentence| sentence.unwrap().len()).sum()
}

pub fn run() {
    for (name, term) in
        [("coordination", coordination as fn(usize) -> String), ("relative clauses", relatives)]
    {
        let [usual, large] =
            [200, 2000].map(term).map(|term| time(fastest(|| assert!(realize(&term) > 0))));
        row(["term to its sentence", "200 constants", "2,000 constants"], [name, &usual, &large]);
    }
}
