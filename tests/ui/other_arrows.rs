mcfg::grammar! {
    grammar G;
    S ::= A B C D;
    A <- "a" / "b";
    B = "b", "c";
    C: "c";
    D(x) <- A(x);
}

fn main() {
    let _ = G::recognize("");
}
