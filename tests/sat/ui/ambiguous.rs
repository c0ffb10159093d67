mcfg::grammar! {
    grammar Statements;
    unambiguous 12;
    input words;

    S -> "go"
        | "if" S
        | "if" S "else" S;
}

mcfg::grammar! {
    grammar Sums;
    unambiguous 12;
    extern { enum char { "+" => '+', DIGIT => '0'..='9' } }

    E -> E "+" E | DIGIT;
}

fn main() {
    let _ = Statements::recognize("go");
}
