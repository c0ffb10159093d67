mcfg::grammar! {
    grammar G;
    tree S[A["a"]];
    tree A["b" S*];
}

fn main() {
    let _ = G::recognize("");
}
