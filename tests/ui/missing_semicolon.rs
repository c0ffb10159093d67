mcfg::grammar! {
    grammar G;
    type A = u8
    S -> A B
    A -> "a" => { 1 }
    B(x) :- C(x)
    C -> "c" D
    D -> "d" E
    E("e");
    F -> E
    P("a", "b");
    Q(x y) :- P(x, y), E(_z);
}

fn main() {
    let _ = G::recognize("");
}
