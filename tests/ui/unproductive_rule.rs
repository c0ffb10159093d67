#![deny(deprecated)]

mcfg::grammar! {
    grammar G;
    S -> "s" | "l" Loop;
    Loop -> "l" Loop;
}

fn main() {
    let _ = G::recognize("");
}
