mcfg::grammar! {
    grammar G;
    tree S["a"];
    tree S[S* "b" S*];
}

fn main() {
    let _ = G::recognize("");
}
