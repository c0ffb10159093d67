//! A made-up grammar with the shape of one read off a treebank: a dozen tags, thousands of binary
//! rules, some of them discontinuous, and weights that follow Zipf's law.

use std::fmt::Write;

const TAGS: usize = 12;
const CONTINUOUS: usize = 200;
const DISCONTINUOUS: usize = 60;

pub fn grammar() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::from("input words;\nstart C0;\n");
    for tag in 0..TAGS {
        writeln!(text, "T{tag} -> \"t{tag}\";").unwrap();
    }
    let mut skewed = |bound: usize| ((bound as f64 + 1.0).powf(random.f64()) - 1.0) as usize;
    for head in 0..CONTINUOUS + DISCONTINUOUS {
        let rules = 6 + 600 / (head % CONTINUOUS + 3);
        // As in treebanks, few constituents have a gap.
        let fills_gap = |rank: usize| head < CONTINUOUS && rank.is_multiple_of(8);
        let count = |rank: usize| if fills_gap(rank) { 0.05 } else { 1.0 } / rank as f64;
        let total: f64 = (1..=rules).map(count).sum();
        for rank in 1..=rules {
            // A head's first rule has only tags, so that every head derives something.
            let [a, b] = [(); 2].map(|()| match skewed(3) {
                1 | 2 if rank > 1 => format!("C{}", skewed(CONTINUOUS)),
                _ => format!("T{}", skewed(TAGS)),
            });
            let gapped = format!("D{}", skewed(DISCONTINUOUS));
            let clause = match head.checked_sub(CONTINUOUS) {
                None if fills_gap(rank) => format!("C{head}(x y z) :- {gapped}(x, z), {a}(y)"),
                None => format!("C{head}(x y) :- {a}(x), {b}(y)"),
                Some(head) if rank % 2 == 1 => format!("D{head}(x, y) :- {a}(x), {b}(y)"),
                Some(head) => format!("D{head}(x y, z) :- {a}(x), {gapped}(y, z)"),
            };
            writeln!(text, "{clause} @ {:.9};", count(rank) / total).unwrap();
        }
    }
    text
}
