#![deny(deprecated)]

mcfg::grammar! {
    grammar G;
    S -> "s";
    Lost -> "a" | "b";
    #[allow(unreachable_rule)]
    Kept -> "k";
}

fn main() {
    let _ = G::recognize("");
}
