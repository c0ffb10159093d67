//! A parser generator for multiple context-free grammars.

#![no_std]

#[cfg(feature = "dynamic")]
pub use mcfg_compiler::dynamic::{Dynamic, DynamicBuilder, Format, GrammarError, GrammarMessage};
#[cfg(feature = "sat")]
#[doc(inline)]
pub use mcfg_compiler::sat::api as sat;
#[doc(inline)]
pub use mcfg_runtime::meaning;
#[doc(inline)]
pub use mcfg_runtime::{
    Alternative, Checkpoint, Count, Error, ErrorKind, ExternError, ExternGrammar, ExternParser,
    Forest, ForestNode, Grammar, Incremental, Lattice, LatticeError, Leaf, Node, ParseError,
    Parser, Start, Terminal, TerminalKind, Tree, Trees,
};

/// Compiles a grammar to a parser.
#[macro_export]
macro_rules! grammar {
    // `$crate` finds this crate under whatever name the user has given it.
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate; $($grammar)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use mcfg_macros::grammar;
    pub use mcfg_runtime::__private::*;
}
