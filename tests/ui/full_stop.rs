mcfg::grammar! {
    grammar G;
    S(x y) :- A(x), B(y).
    A("a").
    B -> "b" @ 0.5.
}

fn main() {
    let _ = G::recognize("");
}
