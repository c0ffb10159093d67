mcfg::grammar! {
    grammar G;
    S(first secnod) :- P(first, second);
    S(P x) :- S(x);
    P(a, "b");
}

fn main() {
    let _ = G::recognize("");
}
