//! Questions to queries and back: `cargo run --example questions [QUESTION]`.
//!
//! One grammar reads a question as a λ-term and says that term again in every way it can. A
//! relative clause may follow its noun or end the question, so a noun phrase is discontinuous.

use std::error::Error;

use mcfg::meaning::{Subterm, Term, TermKind};

mcfg::grammar! {
    grammar Questions;
    input words;

    const ann: e;
    const bob: e;
    const student: e -> t;
    const teacher: e -> t;
    const arrived: e -> t;
    const knows: e -> e -> t;
    const and: t -> t -> t;
    const some: (e -> t) -> t;
    const which: (e -> t) -> query;

    meaning Question: query;
    meaning Nominal: e -> t;
    meaning Noun: e -> t;
    meaning Predicate: e -> t;
    meaning Object: (e -> t) -> t;
    meaning Name: e;

    Question("which" noun clause said) :- n:Nominal(noun, clause), p:Predicate(said)
        means { which(|x| and(n(x), p(x))) };
    Question("which" noun said clause) :- n:Nominal(noun, clause), p:Predicate(said) @ 0.5
        means { which(|x| and(n(x), p(x))) };

    Nominal(noun, "") :- Noun(noun);
    Nominal(noun, "who" said) :- n:Noun(noun), p:Predicate(said) means { |x| and(n(x), p(x)) };

    Predicate -> ("arrived" | "came" @ 0.4) means { arrived }
        | "knows" o:Object means { |x| o(|y| knows(x, y)) };
    Object -> name:Name means { |scope| scope(name) }
        | "a" n:Noun means { |scope| some(|y| and(n(y), scope(y))) };
    Noun -> "student" means { student } | "teacher" means { teacher };
    Name -> "Ann" means { ann } | "Bob" means { bob };
}

const PEOPLE: [&str; 4] = ["ann", "bob", "cleo", "dev"];

const FACTS: [&[&str]; 9] = [
    &["teacher", "ann"],
    &["student", "bob"],
    &["student", "cleo"],
    &["student", "dev"],
    &["arrived", "bob"],
    &["arrived", "cleo"],
    &["knows", "bob", "cleo"],
    &["knows", "cleo", "ann"],
    &["knows", "dev", "ann"],
];

/// The people of whom `|x| ..` holds. `scope` has the values of the variables, the innermost last.
fn extension<'a>(property: Subterm<'a>, scope: &[&'a str]) -> Vec<&'a str> {
    let TermKind::Abstraction(body) = property.kind() else { unreachable!("terms are η-long") };
    PEOPLE.into_iter().filter(|&person| holds(body, &[scope, &[person]].concat())).collect()
}

fn holds<'a>(formula: Subterm<'a>, scope: &[&'a str]) -> bool {
    let TermKind::Application(head, arguments) = formula.kind() else { return false };
    let atom = |term: &Subterm<'a>| match term.kind() {
        TermKind::Constant(name) => name,
        TermKind::Variable(index) => scope[scope.len() - 1 - index],
        _ => unreachable!("no constant makes an individual"),
    };
    match atom(&head) {
        "and" => arguments.iter().all(|&conjunct| holds(conjunct, scope)),
        "some" => !extension(arguments[0], scope).is_empty(),
        _ => FACTS.contains(&&*[head].iter().chain(&arguments).map(atom).collect::<Vec<_>>()),
    }
}

fn answer(query: &Term) -> Vec<&str> {
    let TermKind::Application(_, arguments) = query.root().kind() else { return Vec::new() };
    extension(arguments[0], &[])
}

const SAMPLE: &str = "which student came who knows a teacher";

fn main() -> Result<(), Box<dyn Error>> {
    let given = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let question = if given.is_empty() { SAMPLE } else { &given };
    println!("{question}");
    for query in Questions::meanings(question)? {
        let query = query?;
        println!("  query:  {query}");
        println!("  answer: {}", answer(&query).join(", "));
        for sentence in Questions::realize(&query)? {
            println!("  said:   {}", sentence?);
        }
    }
    Ok(())
}

#[test]
fn a_question_is_answered_and_said_back_best_first() -> Result<(), Box<dyn Error>> {
    let queries = Questions::meanings(SAMPLE)?.collect::<Result<Vec<_>, _>>()?;
    let query =
        "which(|x| and(and(student(x), some(|y| and(teacher(y), knows(x, y)))), arrived(x)))";
    assert_eq!(queries, [query.parse()?]);
    assert_eq!(answer(&queries[0]), ["cleo"]);
    assert_eq!(
        Questions::realize(&queries[0])?.collect::<Result<Vec<_>, _>>()?,
        [
            "which student who knows a teacher arrived",
            "which student arrived who knows a teacher",
            "which student who knows a teacher came",
            SAMPLE,
        ]
    );
    Ok(())
}
