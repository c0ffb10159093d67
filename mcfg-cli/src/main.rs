//! The `mcfg` command.

fn main() {}
