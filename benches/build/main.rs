//! Generates the peers' parsers, and the large grammars.
//!
//! `MCFG_DATA` may name a folder with `alpino/` and `larsonian/`; without it they are made up.

mod ascent;
mod treebank;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=MCFG_DATA");
    println!("cargo::rerun-if-changed=grammars");
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .use_cargo_dir_conventions()
        .process()
        .unwrap();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let programs =
        [("CrossSerial", "cross_serial_words"), ("Copy", "copy_words")].map(|(name, file)| {
            ascent::program(name, &fs::read_to_string(format!("grammars/{file}.mcfg")).unwrap())
        });
    fs::write(out.join("ascent.rs"), programs.concat()).unwrap();

    let data = env::var_os("MCFG_DATA").map(|folder| Path::new(&folder).canonicalize().unwrap());
    let (treebank, minimalist) = match &data {
        Some(data) => (
            format!("start TOP; include {:?};", data.join("alpino/cdb.rules")),
            format!("include {:?};", data.join("larsonian/larsonian1.mcfg")),
        ),
        None => (treebank::grammar(), fs::read_to_string("grammars/movement.mcfg").unwrap()),
    };
    let mut large = format!("pub const DATA: Option<&str> = {data:?};");
    for (name, text) in [("Treebank", treebank), ("Minimalist", minimalist)] {
        let path = out.join(format!("{name}.mcfg"));
        fs::write(&path, text).unwrap();
        large +=
            &format!("mcfg::grammar! {{ #[allow(warnings)] grammar {name}; include {path:?}; }}");
        large += &format!("pub const {}: &str = {path:?};", name.to_uppercase());
    }
    fs::write(out.join("large.rs"), large).unwrap();
}
