mcfg::grammar! {
    grammar G;
    P("a", "b");
}

fn main() {
    let _ = G::recognize("");
}
