mcfg::grammar! {
    grammar G;
    S(x y) :- A(x), A(x);
    A -> "a";
}

fn main() {
    let _ = G::recognize("");
}
