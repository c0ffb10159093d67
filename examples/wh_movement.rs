//! English questions in a tree-adjoining grammar: `cargo run --example wh_movement [QUESTION]`.
//!
//! The question word and its verb are in one elementary tree. Clauses such as "Ann thinks" adjoin
//! between them, and so move them as far apart as one likes.

mcfg::grammar! {
    grammar Questions;
    input words;

    // "who .. Bob likes" is no question until "does Ann think" has adjoined.
    tree #[name(likes)] Q[Wh! #[oa(does_think)] S[NP! VP[V["likes"] #[na] NP[""]]]];
    tree #[name(does_like)] Q[Wh! #[na] S[Aux["does"] NP! VP[V["like"] #[na] NP[""]]]];

    tree #[name(does_think), na] S[Aux["does"] NP! VP[V["think"] #[sa(says)] S[S*]]];
    tree #[name(says), sa(says)] S[NP! VP[V["says"] S*]];
    tree #[name(really), na] VP[Adv["really"] VP*];

    Wh -> "who" | "what";
    NP -> "Ann" | "Bob" | "Cleo";
}

const SAMPLE: [&str; 3] = [
    "who does Bob like",
    "what does Ann think Cleo says Bob really likes",
    "what does Ann think Bob likes Cleo",
];

fn main() {
    let given = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let questions = if given.is_empty() { &SAMPLE[..] } else { &[&*given] };
    for question in questions {
        println!("{question}");
        match Questions::parse(question) {
            Ok(tree) => {
                println!("  derivation: {tree}");
                tree.derived().into_iter().for_each(|derived| println!("  derived:    {derived}"));
            }
            Err(error) => println!("{}^ {}", " ".repeat(error.column() - 1), error.message()),
        }
    }
}

#[test]
fn the_question_word_stays_with_its_verb_however_far_it_moves() {
    let tree = Questions::parse(SAMPLE[1]).unwrap();
    let children: Vec<_> = tree.root().children().map(|child| child.nonterminal()).collect();
    assert_eq!(
        (tree.root().nonterminal(), &children[..]),
        ("likes", &["Wh", "does_think", "NP", "really"][..])
    );
    assert_eq!(
        Questions::parse(SAMPLE[0]).unwrap().derived().unwrap().to_string(),
        "(Q (Wh who) (S (Aux does) (NP Bob) (VP (V like) (NP))))"
    );
}

#[test]
fn the_gap_cannot_be_filled_and_the_adjunction_cannot_be_left_out() {
    assert_eq!(Questions::parse(SAMPLE[2]).unwrap_err().found(), Some("Cleo"));
    assert_eq!(Questions::parse("who Bob likes").unwrap_err().found(), Some("Bob"));
}
