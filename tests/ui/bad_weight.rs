mcfg::grammar! {
    grammar G;
    S -> "a" @ 0 | "b" @ 1.5 | "c" @ 0.5 @ 0.5;
    S -> "d" @ -1;
    S -> "e" @ 1/2;
}

fn main() {
    let _ = G::recognize("");
}
