mcfg::grammar! {
    grammar G;
    tree S[#[oa] A["a"]];
}

fn main() {
    let _ = G::recognize("");
}
