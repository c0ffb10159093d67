mcfg::grammar! {
    grammar G;
    input words;
    token A = "a";
    token A = "b";
    S -> A ['a'..='z'];
}

fn main() {
    let _ = G::recognize("");
}
