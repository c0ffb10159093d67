//! Files as editors save them.

use mcfg::Dynamic;

use crate::save;

/// `Ċ` and `ਅ` have the byte of a line break in UTF-16.
const GRAMMARS: [&str; 2] = [
    "input words;\n// a comment\nS -> \"café\" T;\nT -> \"Ċਅ\" | \"𝔵\";\n",
    "# a comment\nS -> 'café' T\nT -> 'Ċਅ' | '𝔵'\n",
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

#[test]
fn every_way_to_save_gives_the_same_grammar() {
    let layouts = GRAMMARS.into_iter().flat_map(|text| {
        let breaks = ["\n", "\r\n", "\r", " \t\n\n  "].map(|other| text.replace('\n', other));
        breaks.into_iter().chain([text.trim_end().into()])
    });
    for text in layouts {
        let marked = format!("\u{feff}{text}");
        let files = [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf32(&marked, u32::to_le_bytes),
            utf32(&marked, u32::to_be_bytes),
        ];
        for bytes in files {
            let grammar = Dynamic::from_file(save("saved", &bytes)).unwrap();
            assert_eq!(grammar.warnings(), [], "{bytes:?}");
            for sentence in ["café Ċਅ", "café 𝔵"] {
                assert_eq!(grammar.parser().recognize(sentence), Ok(()), "{bytes:?}");
            }
        }
    }
}

#[test]
fn other_bytes_are_windows_1252_with_one_warning() {
    let path = save("legacy.cfg", b"S -> A B\nA -> 'caf\xe9'\nB -> '\x80\x9f'\n");
    let grammar = Dynamic::from_file(path).unwrap();
    assert_eq!(grammar.parser().recognize("café €Ÿ"), Ok(()));
    let [warning] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
    assert_eq!((warning.line(), warning.column()), (2, 10));
    assert!(warning.message().contains("Windows-1252"));
}

#[test]
fn malformed_utf16_is_a_warning() {
    let mut bytes = utf16("\u{feff}S -> 'a' # ", u16::to_le_bytes);
    bytes.extend([0x00, 0xd8, b'x']);
    let grammar = Dynamic::from_file(save("torn.cfg", bytes)).unwrap();
    assert!(grammar.warnings()[0].message().contains("not UTF-16"));
}

#[test]
fn a_truncated_archive_is_an_error() {
    let bytes = std::fs::read(crate::sample("packed.rules.gz")).unwrap();
    let error = Dynamic::from_file(save("torn.rules.gz", &bytes[..bytes.len() - 9])).unwrap_err();
    assert!(error.to_string().starts_with("cannot read"), "{error}");
}
