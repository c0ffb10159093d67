mcfg::grammar! {
    grammar G;
    S -> P & "ab";
    P("a", "b");
}

fn main() {
    let _ = G::recognize("");
}
