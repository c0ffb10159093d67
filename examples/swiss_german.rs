//! Cross-serial agreement in Swiss German: `cargo run --example swiss_german [SENTENCE]`.
//!
//! In a subordinate clause all the objects come first and then all the verbs, and the n-th verb
//! governs the case of the n-th object. The dependencies cross, so a clause has two components.

mcfg::grammar! {
    grammar SwissGerman;
    input words;

    type Sentence = Vec<(&'input str, &'input str)>;
    type Clause = Vec<(&'input str, &'input str)>;

    Sentence("das mer" objects verbs) :- Clause(objects, verbs);

    Clause(object, verb) :- Final(object, verb) => { vec![(verb, object)] };
    Clause(object objects, verb verbs) :- Governs(object, verb), rest:Clause(objects, verbs)
        => { [vec![(verb, object)], rest].concat() };

    Governs(object, "hälfe") :- Dative(object);
    Governs(object, "lönd") :- Accusative(object);
    Final("es huus", "aastriiche");
    Final("s velo", "flicke");

    Dative -> "em Hans" | "de Lisa";
    Accusative -> "de Hans" | "d Lisa" | "d'chind";
}

const SAMPLE: [&str; 3] = [
    "das mer de Lisa s velo hälfe flicke",
    "das mer d Lisa em Hans s velo lönd hälfe flicke",
    "das mer d Lisa em Hans s velo hälfe lönd flicke",
];

fn main() {
    let given = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let sentences = if given.is_empty() { &SAMPLE[..] } else { &[&*given] };
    for sentence in sentences {
        println!("{sentence}");
        match SwissGerman::parse(sentence) {
            Ok(pairs) => pairs.iter().for_each(|(verb, object)| println!("  {verb} -> {object}")),
            Err(error) => println!("{}^ {}", " ".repeat(error.column() - 1), error.message()),
        }
    }
}

#[test]
fn each_verb_takes_the_object_in_its_own_place() {
    let pairs = [("lönd", "d Lisa"), ("hälfe", "em Hans"), ("flicke", "s velo")];
    assert_eq!(SwissGerman::parse(SAMPLE[1]).unwrap(), pairs);
}

#[test]
fn the_wrong_case_is_an_error_at_the_verb() {
    let error = SwissGerman::parse(SAMPLE[2]).unwrap_err();
    assert_eq!(error.to_string(), r#"line 1, column 31: unexpected "hälfe"; expected "lönd""#);
}
