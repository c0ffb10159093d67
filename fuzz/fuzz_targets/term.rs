//! A λ-term, which is read, printed, checked and realised.

#![no_main]

use std::sync::LazyLock;

use mcfg::Dynamic;
use mcfg::meaning::Term;
use mcfg_fuzz::{CHART_BYTES, is_limit};

static GRAMMAR: LazyLock<Dynamic> = LazyLock::new(|| {
    let text = r#"
        input words;
        const j: e; const u: e -> t; const f: e -> e -> t;
        const and: t -> t -> t; const some: (e -> t) -> t;
        meaning S: t; meaning NP: (e -> t) -> t; meaning VP: e -> t; meaning N: e -> t;
        S -> np:NP vp:VP means { np(vp) } | l:S "and" r:S means { and(l, r) };
        VP -> "finds" np:NP means { |x| np(|y| f(y, x)) } | "is" n:N means { n };
        NP -> "John" means { |v| v(j) } | "a" n:N means { |v| some(|y| and(n(y), v(y))) };
        N -> "unicorn" means { u } | n:N "that" vp:VP means { |x| and(n(x), vp(x)) };"#;
    Dynamic::new(text).unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut translator = GRAMMAR.translator().unwrap().max_chart_bytes(16 * CHART_BYTES);
    let realized = text.parse().and_then(|term: Term| {
        assert_eq!(term.to_string().parse().as_ref(), Ok(&term));
        translator.realize(&term)
    });
    let sentences = match realized {
        Ok(sentences) => sentences,
        Err(error) => return assert!(text.get(error.span()).is_some(), "{error:?}"),
    };
    for sentence in sentences.take(3).flatten() {
        let meanings = translator.meanings(&sentence);
        assert!(is_limit(&meanings) || meanings.unwrap().next().is_some(), "{sentence}");
    }
});
