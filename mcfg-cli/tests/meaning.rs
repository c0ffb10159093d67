//! `mcfg meaning` and `mcfg realize`

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

const GRAMMAR: &str = r#"
    input words;
    const rain: t;
    const snow: t;
    const not: t -> t;
    const or: t -> t -> t;
    meaning S: t;
    S -> "rain" means { rain }
       | "drizzle" @ 0.5 means { rain }
       | "very"* "cold" means { snow }
       | "no" s:S means { not(s) }
       | a:S "or" b:S means { or(a, b) };
"#;

/// The status, at most five lines of output, and the messages.
fn run(grammar: &str, arguments: &[&str], input: &str) -> (Option<i32>, Vec<String>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("grammar"), grammar).unwrap();
    std::fs::write(folder.path().join("input"), input).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_mcfg"))
        .current_dir(&folder)
        .args(arguments)
        .args(["grammar", "input"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().take(5);
    let (lines, mut messages) = (lines.map(Result::unwrap).collect(), String::new());
    child.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
    (child.wait().unwrap().code(), lines, messages)
}

#[track_caller]
fn assert_prints(arguments: &[&str], input: &str, expected: &[&str]) {
    let (status, lines, messages) = run(GRAMMAR, arguments, input);
    assert_eq!((status, &*messages), (Some(0), ""));
    assert_eq!(lines, expected);
}

#[test]
fn results_come_one_a_line_and_best_first() {
    assert_prints(
        &["meaning"],
        "no rain or cold\n",
        &["not(or(rain, snow))", "or(not(rain), snow)"],
    );
    assert_prints(&["realize"], "not(\n  rain\n)\n", &["no rain", "no drizzle"]);
    assert_prints(&["realize", "--best", "2"], "snow", &["cold", "very cold"]);
}

#[test]
fn an_endless_list_stops_with_its_reader() {
    let (_, lines, messages) = run(GRAMMAR, &["realize"], "snow");
    assert_eq!((&*lines[4], &*messages), ("very very very very cold", ""));
}

#[test]
fn each_line_gets_one_line() {
    let (status, lines, messages) = run(GRAMMAR, &["realize", "--lines"], "snow\nhail\nrain\n");
    assert_eq!((status, lines), (Some(1), ["cold", "", "rain"].map(String::from).into()));
    assert!(
        messages.contains("unknown constant `hail`") && messages.contains("input:2:1"),
        "{messages}"
    );
}

#[test]
fn a_rejected_input_is_status_1_with_its_place() {
    let silent = r#"const a: t; const b: t; meaning S: t; S -> "a" means { a };"#;
    for (grammar, command, input, message, place) in [
        (GRAMMAR, "meaning", "rain rain", "unexpected \"rain\"", "input:1:6"),
        (GRAMMAR, "realize", "or(rain, not)", "expected `t`, found `t -> t`", "input:1:10"),
        (
            GRAMMAR,
            "realize",
            &"not(".repeat(100_000),
            "nests more than 10000 deep",
            "input:1:40005",
        ),
        (silent, "realize", "b", "no sentence has this meaning", "input:1:1"),
    ] {
        let (status, lines, messages) = run(grammar, &[command], input);
        assert_eq!((status, lines.len()), (Some(1), 0));
        assert!(messages.contains(message) && messages.contains(place), "{messages}");
    }
}

#[test]
fn a_grammar_without_meanings_is_status_2() {
    let (status, _, messages) = run(r#"S -> "a";"#, &["meaning"], "a");
    assert_eq!(status, Some(2));
    assert!(messages.contains("this grammar has no meanings"), "{messages}");
}
