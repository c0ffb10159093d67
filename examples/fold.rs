//! Folds an RNA sequence into its best H-type pseudoknot: `cargo run --example fold [SEQUENCE]`.
//!
//! The grammar is very ambiguous, with a derivation for every way to fold. Weights favour paired
//! bases over unpaired ones, and `parse` gives the derivation of the highest weight. The weights
//! are for illustration: they are no model of free energy.

use std::process::ExitCode;

mcfg::grammar! {
    grammar Fold;

    type Knot = String;

    Knot(before a1 l1 b1 l2 a2 l3 b2 after) :-
        Loose(before), Stem(a1, a2), Loop(l1), Stem(b1, b2), Loose(l2), Loop(l3), Loose(after)
        => {
            let parts = [before, a1, l1, b1, l2, a2, l3, b2, after];
            parts.iter().zip(".(.[.).].".chars()).map(|(part, mark)| draw(part, mark)).collect()
        };

    // Three or more stacked pairs.
    Stem(l1 l2 l3, r3 r2 r1) :- Pair(l1, r1), Pair(l2, r2), Pair(l3, r3);
    Stem(l x, y r) :- Pair(l, r), Stem(x, y);

    Pair("G", "C") @ 0.9;  Pair("C", "G") @ 0.9;
    Pair("A", "U") @ 0.5;  Pair("U", "A") @ 0.5;
    Pair("G", "U") @ 0.1;  Pair("U", "G") @ 0.1;

    Loose -> Unpaired*;
    Loop -> Unpaired+;
    Unpaired -> ['A' | 'C' | 'G' | 'U'] @ 0.25;
}

fn draw(bases: &str, mark: char) -> String {
    bases.chars().map(|_| mark).collect()
}

const SAMPLE: &str = "AGGCGCAACUGGAGCGCCAAAACCAGA";

fn main() -> ExitCode {
    let sequence =
        std::env::args().nth(1).unwrap_or(SAMPLE.into()).to_uppercase().replace('T', "U");
    match Fold::parse(&sequence) {
        Ok(structure) => {
            println!("{sequence}\n{structure}");
            return ExitCode::SUCCESS;
        }
        Err(error) if error.kind() == mcfg::ErrorKind::Syntax && error.found().is_none() => {
            eprintln!("this sequence has no two stems that cross");
        }
        Err(error) => eprintln!("{error}"),
    }
    ExitCode::FAILURE
}

#[test]
fn the_longest_stems_win() {
    assert_eq!(Fold::parse(SAMPLE).unwrap(), ".(((((..[[[[.)))))....]]]].");
    let forest = Fold::forest(SAMPLE).unwrap();
    assert!(forest.is_ambiguous());
    let weight = 0.9_f64.powi(8) * 0.5 * 0.25_f64.powi(9);
    assert!((forest.best().log_weight() - weight.ln()).abs() < 1e-6);
}

#[test]
fn a_sequence_without_pairs_does_not_fold() {
    assert_eq!(Fold::parse(&"A".repeat(20)).unwrap_err().offset(), 20);
}
