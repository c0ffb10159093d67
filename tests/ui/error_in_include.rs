mcfg::grammar! {
    grammar G;
    include "included.mcfg";
}

fn main() {
    let _ = G::recognize("");
}
