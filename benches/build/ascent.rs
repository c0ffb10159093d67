//! A grammar's magic program, for the Ascent crate to evaluate.

use mcfg_compiler::datalog::{Atom, Kind, PredicateId};
use mcfg_compiler::source::Text;
use mcfg_compiler::syntax::Reader;
use mcfg_compiler::{Stage, compile};

/// A struct called `name`, whose `accepts` runs the program on some words.
pub fn program(name: &str, grammar: &str) -> String {
    let mut syntax = Reader::default().text(Text { text: grammar.into(), ..Text::default() });
    let ordered = compile(&syntax.ast, &mut syntax.diagnostics).unwrap().ordered;
    let magic = Stage::Magic.program(&ordered);
    let relation = |PredicateId(number)| format!("p{number}");
    let atom = |atom: &Atom| {
        let arguments: Vec<_> = atom.arguments.iter().map(ToString::to_string).collect();
        format!("{}({})", relation(atom.predicate), arguments.join(", "))
    };
    let (mut items, mut loads) = (String::new(), String::new());
    for (id, predicate) in magic.predicates.entries() {
        items +=
            &format!("relation {}({});\n", relation(id), vec!["u32"; predicate.arity].join(", "));
        loads += &match predicate.kind {
            Kind::Terminal(_) => format!("program.{} = spans({});\n", relation(id), predicate.name),
            Kind::Magic(query) if query == magic.queries[0] => {
                format!("program.{} = vec![(0,)];\n", relation(id))
            }
            _ => continue,
        };
    }
    for rule in &magic.rules {
        items += &format!(
            "{} <-- {};\n",
            atom(&rule.head),
            rule.body.iter().map(atom).collect::<Vec<_>>().join(", ")
        );
    }
    let query = relation(magic.queries[0]);
    format!(
        "ascent::ascent! {{ struct {name}; {items} }}
        impl {name} {{
            fn accepts(words: &[&str]) -> bool {{
                let spans = |terminal| (0..).zip(words).filter(|(_, word)| **word == terminal).map(|(at, _)| (at, at + 1)).collect();
                let mut program = Self::default();
                {loads}
                program.run();
                program.{query}.contains(&(0, words.len() as u32))
            }}
        }}"
    )
}
