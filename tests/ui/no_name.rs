mcfg::grammar! {
    S -> "s";
}

fn main() {}
