mcfg::grammar! {
    grammar G;
    type A = u8
    S -> A B
    A -> "a" => { 1 }
    B(x) :- C(x)
    C -> "c" D
    D -> "d";
}

fn main() {
    let _ = G::recognize("");
}
