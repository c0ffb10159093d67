mcfg::grammar! {
    grammar G;
    S(x y z) :- P(x, y, z);
    S -> P;
    P("a", "b");
    P("a" x, "b" y) :- P(x, y);
    P("c");
}

fn main() {
    let _ = G::recognize("");
}
