//! The tokens of a grammar, from either kind of source.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::source::{MacroToken, SourceId, Span};

/// What a token is. Operators of several characters are several tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier or keyword, without any `r#`.
    Ident(String),
    /// A literal, as written.
    Literal(String),
    /// A punctuation character or a delimiter.
    Punct(char),
    /// Text that is no token, and has been reported.
    Invalid,
    /// The end of the source.
    End,
}

/// A token and where it is.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub span: Span,
}

/// The characters that open and close a group.
fn delimiters(delimiter: Delimiter) -> Option<(char, char)> {
    match delimiter {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::None => None,
    }
}

/// The tokens of the macro's input, and for each what it came from.
pub(super) fn flatten(stream: TokenStream, source: SourceId) -> (Vec<Token>, Vec<MacroToken>) {
    let (mut tokens, mut origins) = (Vec::new(), Vec::new());
    // The rest of each open group; and unless it is invisible, its closing character and its index.
    let mut open = vec![(stream.into_iter(), None)];
    while let Some((rest, closing)) = open.last_mut() {
        let index = origins.len();
        let (kind, origin) = match (rest.next(), *closing) {
            (Some(TokenTree::Group(group)), _) => {
                let ends = delimiters(group.delimiter());
                open.push((group.stream().into_iter(), ends.map(|ends| (ends.1, index))));
                let Some((opening, _)) = ends else { continue };
                (Kind::Punct(opening), MacroToken::Open(group, index))
            }
            (Some(leaf), _) => (leaf_kind(&leaf), MacroToken::Leaf(leaf)),
            (None, closing) => {
                open.pop();
                let Some((character, opening)) = closing else { continue };
                let MacroToken::Open(group, close) = &mut origins[opening] else { continue };
                *close = index;
                (Kind::Punct(character), MacroToken::Close(group.span_close()))
            }
        };
        tokens.push(Token { kind, span: Span::new(source, index..index + 1) });
        origins.push(origin);
    }
    let span = tokens.last().map_or(Span::new(source, 0..0), |last| last.span);
    tokens.push(Token { kind: Kind::End, span });
    (tokens, origins)
}

fn leaf_kind(leaf: &TokenTree) -> Kind {
    match leaf {
        TokenTree::Ident(ident) => Kind::Ident(ident.to_string().trim_start_matches("r#").into()),
        TokenTree::Punct(punct) => Kind::Punct(punct.as_char()),
        other => Kind::Literal(other.to_string()),
    }
}
