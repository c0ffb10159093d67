mcfg::grammar! {
    grammar G;
    %left "+";
    left "*", "/";
    S -> <a:A> | B | C | D | E;
    A -> ;
    B -> 'a'..'z';
    C -> ['a'-'z'];
    D -> [A];
    E -> "e" => 1;
    token T = [a-z]+;
}

fn main() {
    let _ = G::recognize("");
}
