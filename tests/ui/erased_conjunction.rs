mcfg::grammar! {
    grammar G;
    S("s") :- A(_x);
    A -> "a"* & !"aa";
}

fn main() {
    let _ = G::recognize("");
}
