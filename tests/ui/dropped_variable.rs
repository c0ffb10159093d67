#![deny(deprecated)]

mcfg::grammar! {
    grammar G;
    S(x) :- P(x, y, _z);
    P("a", "b", "c");
}

fn main() {
    let _ = G::recognize("");
}
