//! Recognition, beside the Ascent crate evaluating the same magic program.

use crate::linguistic::{self, copy_input, cross_serial_input};
use crate::measure::{compare, race};

#[allow(unused, clippy::all)]
mod peer {
    include!(concat!(env!("OUT_DIR"), "/ascent.rs"));

    pub const ACCEPTS: [fn(&[&str]) -> bool; 2] = [CrossSerial::accepts, Copy::accepts];
}

pub fn run() {
    let (mut cross_serial, mut copy) =
        (linguistic::CrossSerial::parser(), linguistic::Copy::parser());
    let [ascent_cross_serial, ascent_copy] = peer::ACCEPTS;
    measure(
        "cross-serial",
        &cross_serial_input(),
        |input| cross_serial.recognize(input),
        ascent_cross_serial,
    );
    measure("copy language", &copy_input(), |input| copy.recognize(input), ascent_copy);
}

fn measure(
    name: &str,
    input: &str,
    mut ours: impl FnMut(&str) -> Result<(), mcfg::Error>,
    theirs: fn(&[&str]) -> bool,
) {
    let words: Vec<_> = input.split_whitespace().collect();
    assert!(!theirs(&words[1..]), "the peer accepts too much");
    let times = race(|| ours(input).unwrap(), || assert!(theirs(&words)));
    compare(&format!("{name}, 400 words, recognise"), "Ascent", times);
}
