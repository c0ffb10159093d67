mcfg::grammar! {
    grammar G;
    type A = u8;
    type A = u8;
    type Nothing = u8;
    S -> A => { 1 } | "s" => { 2 };
    A -> "a" | x:A x:A => { x } | ("b" => { 1 }) => { 1 };
}

fn main() {
    let _ = G::recognize("");
}
