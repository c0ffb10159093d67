#![deny(deprecated)]

mcfg::grammar! {
    grammar G;
    #[allow(unreachable_rules)]
    S -> "s";
}

fn main() {
    let _ = G::recognize("");
}
