mcfg::grammar! {
    #[cfg(test)]
    grammar G;
    S -> "s";
}

fn main() {
    let _ = G::recognize("");
}
