//! Rules in disco-dop's format, their lexicon and their inputs. The first two have to be files.

#![no_main]

use std::{env, fs, process};

use mcfg::{Dynamic, Format};
use mcfg_fuzz::{check_loaded, split};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Bytes rather than text, so that the decoding of files is fuzzed too.
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    let rules = parts.next().unwrap_or_default();
    let rest = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let (lexicon, inputs) = split(&rest);

    let stem = env::temp_dir().join(format!("mcfg-fuzz-{}", process::id()));
    let paths = ["rules", "lex"].map(|extension| stem.with_extension(extension));
    fs::write(&paths[0], rules).unwrap();
    fs::write(&paths[1], lexicon).unwrap();
    let loaded = Dynamic::builder().format(Format::DiscoDop).file(&paths[0]);
    paths.iter().try_for_each(fs::remove_file).unwrap();
    check_loaded(loaded, inputs);
});
