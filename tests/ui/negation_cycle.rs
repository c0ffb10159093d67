#![deny(deprecated)]

mcfg::grammar! {
    grammar G;
    S -> "s" | !T;
    T -> S;
}

fn main() {
    let _ = G::recognize("");
}
