mcfg::grammar! {
    grammar G;
    left "+" "+";
    left "*" UNUSED;
    E -> E ['+' | '*'] E | "-" E %prec NEG | "n";
    Operator -> ['+' | '*'];
}

fn main() {
    let _ = G::recognize("");
}
