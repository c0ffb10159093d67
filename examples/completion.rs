//! Next-word completion: `cargo run --example completion [WORDS]`.
//!
//! The parser knows exactly which words can come next, so a suggestion never leads to a dead end,
//! even where it depends on a word far back, as it does before "respectively".

mcfg::grammar! {
    grammar Kitchen;
    input words;

    Order -> "please"? (Single | Paired);
    Single(verb "the" food) :- Step(verb, food);
    Paired(verbs "the" foods "respectively") :- Steps(verbs, foods);
    Steps(v1 "and" v2, f1 "and" f2) :- Step(v1, f1), Step(v2, f2);
    Steps(verb verbs, food foods) :- Step(verb, food), Steps(verbs, foods);

    Step("boil", food) :- Boiled(food);
    Step("grate", food) :- Grated(food);
    Step("peel", food) :- Peeled(food);
    Boiled -> "eggs" | "pasta" | "potatoes";
    Grated -> "cheese" | "nutmeg";
    Peeled -> "onions" | "potatoes";
}

type Session<'parser> = mcfg::Incremental<'parser, Kitchen>;

fn next_words(session: &Session<'_>) -> Vec<String> {
    session.expected().iter().map(|word| word.as_str().into()).collect()
}

/// Every way to finish the sentence within `room` more words.
fn endings(session: &mut Session<'_>, room: usize) -> Result<Vec<String>, mcfg::Error> {
    let mut found = Vec::from_iter(session.is_complete().then(|| session.text().to_owned()));
    if room > 0 {
        let here = session.checkpoint();
        for word in next_words(session) {
            session.push(&word)?;
            found.extend(endings(session, room - 1)?);
            session.rollback(here);
        }
    }
    Ok(found)
}

fn main() -> Result<(), mcfg::Error> {
    let given = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let typed = if given.is_empty() { "peel and grate the" } else { &given };
    let mut parser = Kitchen::parser();
    let mut session = parser.incremental();
    for word in typed.split_whitespace() {
        match session.push(word) {
            Ok(()) => println!("{:<30} next: {}", session.text(), next_words(&session).join(", ")),
            Err(error) => println!("skipped: {}", error.message()),
        }
    }
    println!();
    endings(&mut session, 4)?.iter().for_each(|sentence| println!("{sentence}"));
    Ok(())
}

#[test]
fn suggestions_depend_on_the_matching_verb() -> Result<(), mcfg::Error> {
    let mut parser = Kitchen::parser();
    let mut session = parser.incremental();
    "peel and grate the".split(' ').try_for_each(|word| session.push(word))?;
    assert_eq!(next_words(&session), ["onions", "potatoes"]);
    assert!(session.push("cheese").is_err());
    session.push("onions")?;
    assert_eq!(
        endings(&mut session, 3)?,
        [
            "peel and grate the onions and cheese respectively",
            "peel and grate the onions and nutmeg respectively"
        ]
    );
    assert_eq!(session.text(), "peel and grate the onions");
    Ok(())
}
