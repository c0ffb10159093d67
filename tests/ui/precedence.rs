mcfg::grammar! {
    grammar G;
    left "+" "+";
    left "*" UNUSED;
    E -> E ['+' | '*'] E | "-" E %prec NEG | "n";
}

fn main() {
    let _ = G::recognize("");
}
