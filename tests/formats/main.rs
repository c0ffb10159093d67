//! Grammars loaded at run time, other tools' formats, and files as people save them.

mod detection;
mod dialects;
mod dynamic;
mod encodings;
mod translation;

use std::fs;
use std::path::{Path, PathBuf};

/// One of the sample grammars.
fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/files").join(name)
}

/// Writes a file whose name no other test uses.
fn save(name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("formats").join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, contents).unwrap();
    path
}
