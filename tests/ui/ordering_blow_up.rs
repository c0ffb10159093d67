mcfg::grammar! {
    grammar G;
    S(a b c d e f g h i) :- A(a, b, c, d, e, f, g, h, i);
    A("1", "2", "3", "4", "5", "6", "7", "8", "9");
    A(i, a, b, c, d, e, f, g, h) :- A(a, b, c, d, e, f, g, h, i);
    A(b, a, c, d, e, f, g, h, i) :- A(a, b, c, d, e, f, g, h, i);
}

fn main() {
    let _ = G::recognize("");
}
