//! Named grammars with exact answers, through the macro and through `Dynamic`.

use mcfg::{Dynamic, ErrorKind, Forest, Grammar, Parser, Tree};
use serde_json::Value;

/// Checks the `answers`, a JSON object a line, and that the two back ends do just the same.
fn check<G>(mut generated: Parser<G>, grammar: &str, answers: &str)
where
    G: for<'input> Grammar<Value<'input> = Tree<'input>>,
{
    let mut interpreted = Dynamic::new(grammar).unwrap().parser();
    for line in answers.lines() {
        let answer: Value = serde_json::from_str(line).unwrap();
        let text = answer["prefix"].as_str().or(answer["input"].as_str()).unwrap();
        if let Some(verdict) = answer["verdict"].as_str() {
            let found = match generated.recognize(text).map_err(|error| error.kind()) {
                Ok(()) => "accept",
                Err(ErrorKind::Undefined) => "undefined",
                Err(_) => "reject",
            };
            assert_eq!(found, verdict, "{line}");
        } else {
            check_prefix(&mut generated, text, &answer);
        }
        let summary = |forest: Forest<'_>| {
            (forest.count(), forest.trees().take(5).map(Tree::into_owned).collect::<Vec<_>>())
        };
        assert_eq!(generated.recognize(text), interpreted.recognize(text), "{line}");
        assert_eq!(generated.parse(text), interpreted.parse(text), "{line}");
        let (ours, theirs) = (generated.forest(text), interpreted.forest(text));
        assert_eq!(ours.map(summary), theirs.map(summary), "{line}");
    }
}

fn check_prefix<G: Grammar>(parser: &mut Parser<G>, prefix: &str, answer: &Value) {
    match parser.forest(prefix) {
        Ok(forest) => {
            assert_eq!(answer["count"], forest.count().to_string(), "{answer}");
            let weight = answer["best"].as_f64().unwrap_or(1.0);
            assert!((forest.best().log_weight() - weight.ln()).abs() < 1e-6, "{answer}");
        }
        Err(error) => {
            assert_eq!((error.offset(), &answer["count"]), (prefix.len(), &"0".into()), "{answer}");
        }
    }
    // No grammar here has `§`. Words end at a line break, which no grammar has either.
    let error = parser.recognize(&format!("{prefix}\n§")).unwrap_err();
    let next: Value = error.expected().iter().map(mcfg::Terminal::as_str).collect();
    assert_eq!(next, answer["next"], "{answer}");
    assert!((prefix.len()..=prefix.len() + 1).contains(&error.offset()), "{answer}");
}

macro_rules! conform {
    ($folder:ident { $($name:ident: $path:literal,)* }) => {
        mod $folder {$(
            #[test]
            fn $name() {
                mcfg::grammar! {
                    #[allow(dropped_variable, duplicate_rule, negation_cycle, unproductive_rule)]
                    grammar Included;
                    include $path;
                }
                let answers = concat!("../grammars/", stringify!($folder), "/", stringify!($name), ".jsonl");
                let answers = std::path::Path::new(file!()).with_file_name(answers);
                super::check(Included::parser(), include_str!($path), &std::fs::read_to_string(answers).unwrap());
            }
        )*}
    };
}

conform! {
    core {
        blank_in_literal: "../grammars/core/blank_in_literal.mcfg",
        blanks_both_sides: "../grammars/core/blanks_both_sides.mcfg",
        catalan: "../grammars/core/catalan.mcfg",
        copy: "../grammars/core/copy.mcfg",
        copy_parallel: "../grammars/core/copy_parallel.mcfg",
        count4: "../grammars/core/count4.mcfg",
        count6: "../grammars/core/count6.mcfg",
        cross_serial: "../grammars/core/cross_serial.mcfg",
        cyclic: "../grammars/core/cyclic.mcfg",
        dead_branch: "../grammars/core/dead_branch.mcfg",
        dyck: "../grammars/core/dyck.mcfg",
        erasing: "../grammars/core/erasing.mcfg",
        exact_cover: "../grammars/core/exact_cover.mcfg",
        expected_exact: "../grammars/core/expected_exact.mcfg",
        flights: "../grammars/core/flights.mcfg",
        hidden_left_recursion: "../grammars/core/hidden_left_recursion.mcfg",
        keyword_or_word: "../grammars/core/keyword_or_word.mcfg",
        multibyte_offset: "../grammars/core/multibyte_offset.mcfg",
        nested_nullable_repetition: "../grammars/core/nested_nullable_repetition.mcfg",
        no_terminals: "../grammars/core/no_terminals.mcfg",
        nullable: "../grammars/core/nullable.mcfg",
        nullable_duplicate: "../grammars/core/nullable_duplicate.mcfg",
        permutations: "../grammars/core/permutations.mcfg",
        pieces: "../grammars/core/pieces.mcfg",
        powers_of_two: "../grammars/core/powers_of_two.mcfg",
        resp: "../grammars/core/resp.mcfg",
        right_recursion: "../grammars/core/right_recursion.mcfg",
        right_recursion_lr2: "../grammars/core/right_recursion_lr2.mcfg",
        shared_literal_prefix: "../grammars/core/shared_literal_prefix.mcfg",
        squares: "../grammars/core/squares.mcfg",
        swiss_german: "../grammars/core/swiss_german.mcfg",
        three_blocks: "../grammars/core/three_blocks.mcfg",
        two_chains: "../grammars/core/two_chains.mcfg",
        unclosed_brackets: "../grammars/core/unclosed_brackets.mcfg",
        unicode: "../grammars/core/unicode.mcfg",
        unit_cycle: "../grammars/core/unit_cycle.mcfg",
        wrapping: "../grammars/core/wrapping.mcfg",
    }
}

conform! {
    boolean {
        copy: "../grammars/boolean/copy.mcfg",
        count3: "../grammars/boolean/count3.mcfg",
        liar: "../grammars/boolean/liar.mcfg",
        marked_copy: "../grammars/boolean/marked_copy.mcfg",
        negation_circle: "../grammars/boolean/negation_circle.mcfg",
        powers_of_two: "../grammars/boolean/powers_of_two.mcfg",
        unfounded: "../grammars/boolean/unfounded.mcfg",
    }
}

conform! {
    weighted {
        attachment: "../grammars/weighted/attachment.mcfg",
        cycle: "../grammars/weighted/cycle.mcfg",
        wrapping: "../grammars/weighted/wrapping.mcfg",
    }
}

/// Past a thousand states, the macro emits code for each shape of state rather than for each state.
#[test]
fn a_large_grammar_gives_the_same_answers() {
    // Each step doubles the rule, which nothing but the second entry point leads to.
    macro_rules! padded {
        ($($long:literal)*; _ $($steps:tt)*) => { padded!($($long)* $($long)*; $($steps)*) };
        ($($long:literal)*;) => {
            mcfg::grammar! {
                grammar Large;
                start S, Padding;
                include "../grammars/weighted/wrapping.mcfg";
                Padding -> $($long)*;
            }
        };
    }
    padded!("0123456789"; _ _ _ _ _ _ _);
    let grammar = include_str!("../grammars/weighted/wrapping.mcfg");
    check(Large::parser(), grammar, include_str!("../grammars/weighted/wrapping.jsonl"));
    assert_eq!(Large::parser().start(Large::Padding).recognize(&"0123456789".repeat(128)), Ok(()));
}
