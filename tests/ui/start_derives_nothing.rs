mcfg::grammar! {
    grammar G;
    S -> "a" S | Loop;
    Loop -> S Loop;
}

fn main() {
    let _ = G::recognize("");
}
