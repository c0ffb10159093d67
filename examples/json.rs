//! JSON to a value that borrows from the text: `cargo run --example json [FILE]`.

use std::borrow::Cow;
use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

#[derive(Debug, PartialEq)]
enum Json<'a> {
    Null,
    Bool(bool),
    /// As written, so that no digit is lost.
    Number(&'a str),
    /// Borrowed, unless it has an escape.
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

impl Json<'_> {
    /// The parser takes any depth, but printing and dropping a value recurse.
    fn shallow(self) -> Result<Self, &'static str> {
        if self.depth() < 128 { Ok(self) } else { Err("this is nested 128 deep") }
    }

    fn depth(&self) -> usize {
        match self {
            Json::Array(items) => 1 + items.iter().map(Json::depth).max().unwrap_or(0),
            Json::Object(members) => 1 + members.iter().map(|m| m.1.depth()).max().unwrap_or(0),
            _ => 0,
        }
    }
}

mcfg::grammar! {
    /// RFC 8259.
    grammar Document;

    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";

    type Value = Json<'input>;
    type Text = Cow<'input, str>;

    Value -> "null" => { Json::Null }
           | "true" => { Json::Bool(true) }
           | "false" => { Json::Bool(false) }
           | digits:NUMBER => { Json::Number(digits) }
           | text:Text => { Json::String(text) }
           | "[" items:Value ** "," "]" =>? { Json::Array(items).shallow() }
           | "{" members:(Text ":" Value) ** "," "}" =>? { Json::Object(members).shallow() };

    Text -> quoted:STRING =>? { unescape(&quoted[1..quoted.len() - 1]) };
}

/// The token's pattern has checked the form of each escape.
fn unescape(mut text: &str) -> Result<Cow<'_, str>, Box<dyn Error + Send + Sync>> {
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let mut units = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0a, 1),
            b'f' => (0x0c, 1),
            b'r' => (0x0d, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        text = &escape[length..];
    }
    units.extend(text.encode_utf16());
    Ok(String::from_utf16(&units)?.into())
}

const SAMPLE: &str =
    r#"{"name": "tRNA\u2011Phe", "length": 76, "loops": ["D", "T"], "knot": null}"#;

fn run() -> Result<(), Box<dyn Error>> {
    let text = env::args_os().nth(1).map_or(Ok(SAMPLE.into()), fs::read_to_string)?;
    println!("{:#?}", Document::parse(&text)?);
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    fn to_serde(json: Json<'_>) -> Value {
        match json {
            Json::Null => Value::Null,
            Json::Bool(value) => value.into(),
            Json::Number(digits) => Value::Number(digits.parse().unwrap()),
            Json::String(text) => text.into(),
            Json::Array(items) => items.into_iter().map(to_serde).collect(),
            Json::Object(members) => members.into_iter().map(|(k, v)| (k, to_serde(v))).collect(),
        }
    }

    fn agrees(text: &str) {
        let theirs = serde_json::from_str::<Value>(text).ok();
        assert_eq!(Document::parse(text).ok().map(to_serde), theirs, "{text}");
    }

    /// `JSON_TEST_SUITE` may name the `test_parsing` folder of JSONTestSuite, for more texts.
    #[test]
    fn agrees_with_serde_json() {
        let accepted = [SAMPLE, " [ ] ", "-0.5E+2", r#"{"":{"a":1,"a":[true,false]}}"#];
        let strings = [r#""\"\\\/\b\f\n\r\té""#, r#""\ud83e\udd80""#, r#""\ud83e""#, "\"\n\""];
        let rejected = ["", "[1,]", "01", "1.", "[1 2]", "nulll", "truefalse", "{1:2}", "\u{a0}1"];
        accepted.into_iter().chain(strings).chain(rejected).for_each(agrees);
        for depth in [127, 128, 100_000] {
            agrees(&("[".repeat(depth) + &"]".repeat(depth)));
        }

        let suite = env::var_os("JSON_TEST_SUITE").map(|folder| fs::read_dir(folder).unwrap());
        for file in suite.into_iter().flatten().map(Result::unwrap) {
            let Ok(text) = fs::read_to_string(file.path()) else { continue };
            if file.file_name().to_string_lossy().starts_with(['y', 'n']) {
                agrees(&text);
            }
        }
    }

    #[test]
    fn text_without_escapes_is_borrowed() {
        assert!(matches!(Document::parse(r#""é""#), Ok(Json::String(Cow::Borrowed("é")))));
    }
}
