mcfg::grammar! {
    grammar G;
    Sum -> Term "+" Trem | Product;
    Term -> "1";
}

fn main() {
    let _ = G::recognize("");
}
