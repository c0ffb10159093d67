mcfg::grammar! {
    grammar G;
    type S = u8;
    type Flag = bool;
    S -> "a" => { "one" }
       | n:S "b" => { m + n }
       | Flag
       | "c" => { span!(c).len() as u8 }
       | "d" =>? { 4 };
    Flag -> "f" => { true };
}

fn main() {
    let _ = G::recognize("");
}
