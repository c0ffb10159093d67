mcfg::grammar! {
    grammar G;
    include "nowhere.mcfg";
    S -> FromTheFile;
}

fn main() {
    let _ = G::recognize("");
}
