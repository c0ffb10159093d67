mcfg::grammar! {
    grammar G;
    use std::str::FromStr;
    pub Term: i32 = { <n:Num> => n, "(" <Term> ")" };
    Num: i32 = <s:r"[0-9]+"> => i32::from_str(s).unwrap();
}

fn main() {
    let _ = G::recognize("");
}
