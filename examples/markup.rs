//! Markup whose closing tags have to match: `cargo run --example markup [TEXT]`.
//!
//! A clause may use a variable twice. The grammar itself then checks the tag, so an error is at the
//! wrong name and says which one was due.

#[derive(Debug, PartialEq)]
enum Node<'a> {
    Text(&'a str),
    Element { name: &'a str, attributes: Vec<(&'a str, &'a str)>, children: Vec<Node<'a>> },
}

mcfg::grammar! {
    grammar Markup;

    // `TEXT` overlaps with all the others. It is only taken where the parser can use it.
    token NAME = r"[A-Za-z][A-Za-z0-9-]*";
    token QUOTED = r#""[^"]*""#;
    skip r"\s+";
    token TEXT = r"[^<>]+";

    type Content = Vec<Node<'input>>;
    type Item = Node<'input>;
    type Attributes = Vec<(&'input str, &'input str)>;
    type Quoted = &'input str;

    Content -> Item*;

    Item -> text:TEXT => { Node::Text(text) }
          | "<" name:NAME attributes:Attributes "/>"
                => { Node::Element { name, attributes, children: Vec::new() } };
    Item("<" name a ">" c "</" name ">") :- NAME(name), attributes:Attributes(a), children:Content(c)
        => { Node::Element { name, attributes, children } };

    Attributes -> (key:NAME "=" value:Quoted)*;
    Quoted -> text:QUOTED => { text.trim_matches('"') };
}

fn outline(nodes: &[Node<'_>], depth: usize) {
    for node in nodes {
        print!("{}", "  ".repeat(depth));
        match node {
            Node::Text(text) => println!("{text:?}"),
            Node::Element { name, attributes, children } => {
                println!("{name} {attributes:?}");
                outline(children, depth + 1);
            }
        }
    }
}

const SAMPLE: [&str; 2] =
    [r#"<p lang="en">Tags <em>must</em> match.<br/></p>"#, "<p>Tags <em>must</p> match.</em>"];

fn main() {
    let given = std::env::args().nth(1);
    for text in given.as_deref().map_or(SAMPLE.into(), |text| vec![text]) {
        println!("{text}");
        match Markup::parse(text) {
            Ok(nodes) => outline(&nodes, 1),
            Err(error) => println!("  {error}"),
        }
    }
}

#[test]
fn elements_nest() {
    let element = |name, attributes, children| Node::Element { name, attributes, children };
    let children = vec![
        Node::Text("Tags "),
        element("em", vec![], vec![Node::Text("must")]),
        Node::Text(" match."),
        element("br", vec![], vec![]),
    ];
    assert_eq!(Markup::parse(SAMPLE[0]).unwrap(), [element("p", vec![("lang", "en")], children)]);
}

#[test]
fn a_wrong_closing_tag_names_the_right_one() {
    let error = Markup::parse(SAMPLE[1]).unwrap_err();
    assert_eq!(error.to_string(), r#"line 1, column 19: unexpected "p"; expected "em""#);
    assert!(Markup::parse("<b></br>").is_err());
    assert!(Markup::parse("<br></b>").is_err());
}
