mcfg::grammar! {
    grammar G;
    S(x) :- A(x), !B(x);
    S(x) :- A(x) & B(x);
    A -> "a" & n:!B;
    B -> "b";
}

fn main() {
    let _ = G::recognize("");
}
