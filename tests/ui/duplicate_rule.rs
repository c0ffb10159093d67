#![deny(deprecated)]

mcfg::grammar! {
    grammar G;
    S -> "ab" | "c" | "a" "b";
}

fn main() {
    let _ = G::recognize("");
}
