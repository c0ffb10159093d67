//! Tells nested RNA structures from pseudoknotted and malformed ones.
//!
//! ```sh
//! cargo run --example rna           # a built-in sample
//! cargo run --example rna -- FILE   # one structure a line, or a column of a CSV or TSV table
//! ```
//!
//! In dot-bracket notation a dot is an unpaired base, and matching brackets are a pair. Pairs of
//! different kinds may cross, as in `((..[[..))..]]`. That is a pseudoknot, which no context-free
//! grammar describes, and a nonterminal of two components does.

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

mcfg::grammar! {
    /// RNA structures in dot-bracket notation.
    grammar Rna;
    start Nested, HType;

    // A pair is one thing in two places.
    Pair(open, close) :- Round(open, close);
    Pair(open, close) :- Other(open, close);
    Round("(", ")");
    Other("[", "]");  Other("{", "}");  Other("<", ">");
    Other("A", "a");  Other("B", "b");  Other("C", "c");

    // No pairs cross.
    Nested -> ("." | Hairpin)*;
    Hairpin(open inside close) :- Pair(open, close), Nested(inside);

    // Pairs cross only in H-type knots, where the halves of two stems interleave.
    HType -> ("." | Enclosed | Knot)*;
    Enclosed(open inside close) :- Pair(open, close), HType(inside);
    Knot(r1 s1 a r2 b s2) :- RoundStem(r1, r2), OtherStem(s1, s2), HType(a), HType(b);
    Knot(s1 r1 a s2 b r2) :- RoundStem(r1, r2), OtherStem(s1, s2), HType(a), HType(b);
    RoundStem(open a, close) :- Round(open, close), HType(a);
    RoundStem(open a x, y b close) :- Round(open, close), HType(a), RoundStem(x, y), HType(b);
    OtherStem(open a, close) :- Other(open, close), HType(a);
    OtherStem(open a x, y b close) :- Other(open, close), HType(a), OtherStem(x, y), HType(b);
}

const BRACKETS: [(char, char); 7] =
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('A', 'a'), ('B', 'b'), ('C', 'c')];

const SAMPLE: &str = "\
..((((....))))..
(((..(((...)))..((....)).)))
.((((..[[[[.))))....]]]].
((.[[.))..((.]].))
(((..[[[..)))..]]]]
";

#[derive(Debug, PartialEq)]
enum Verdict {
    Nested,
    /// Each knot is a stem of round brackets that crosses one other stem.
    HType,
    /// There is some other knot, such as kissing hairpins.
    Knotted,
    Malformed(Fault),
}

#[derive(Debug, PartialEq)]
struct Fault {
    column: usize,
    message: String,
}

fn classify(structure: &str, bases: Option<usize>) -> Result<Verdict, mcfg::Error> {
    Ok(if let Some(fault) = first_fault(structure)? {
        Verdict::Malformed(fault)
    } else if let Some(bases) = bases.filter(|&bases| bases != structure.len()) {
        let message = format!("the sequence has {bases} bases, not {}", structure.len());
        Verdict::Malformed(Fault { column: bases.min(structure.len()) + 1, message })
    } else if syntax_error(Rna::recognize(structure))?.is_none() {
        Verdict::Nested
    } else if syntax_error(Rna::parser().start(Rna::HType).recognize(structure))?.is_none() {
        Verdict::HType
    } else {
        Verdict::Knotted
    })
}

/// A structure is well formed if each kind of bracket is nested once the others are ignored.
fn first_fault(structure: &str) -> Result<Option<Fault>, mcfg::Error> {
    let is_bracket = |c| BRACKETS.iter().any(|&(open, close)| c == open || c == close);
    let mut faults = Vec::new();
    for (open, close) in BRACKETS {
        let alone = structure.replace(|c| c != open && c != close && is_bracket(c), ".");
        let Some(error) = syntax_error(Rna::recognize(&alone))? else { continue };
        let message = match error.found() {
            None => format!("a `{open}` is never closed"),
            Some(found) if found.starts_with(close) => format!("this `{close}` closes nothing"),
            Some(found) => format!("{found:?} is neither a dot nor a bracket"),
        };
        faults.push(Fault { column: error.column(), message });
    }
    Ok(faults.into_iter().min_by_key(|fault| fault.column))
}

/// Sets a rejection apart from a limit, which says nothing about the input.
fn syntax_error(result: Result<(), mcfg::Error>) -> Result<Option<mcfg::Error>, mcfg::Error> {
    match result {
        Err(error) if error.kind() == mcfg::ErrorKind::Syntax => Ok(Some(error)),
        other => other.map(|()| None),
    }
}

#[derive(Debug, PartialEq)]
struct Entry<'a> {
    line: usize,
    structure: &'a str,
    /// The length of the sequence, if a table gives that too.
    bases: Option<usize>,
}

/// In a table, the structures are the column with the most dots and brackets.
fn entries(text: &str) -> Vec<Entry<'_>> {
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    let lines: Vec<_> =
        lines.filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#')).collect();
    let first = lines.first().map_or("", |&(_, line)| line);
    let Some(separator) = ['\t', ','].into_iter().find(|&c| first.trim().contains(c)) else {
        return lines
            .iter()
            .map(|&(line, text)| Entry { line, structure: text.trim(), bases: None })
            .collect();
    };
    let columns = 0..first.split(separator).count();
    let marks = |row, column| cell(row, separator, column).matches(['.', '(', ')']).count();
    let all_marks =
        |&column: &usize| lines.iter().map(|&(_, row)| marks(row, column)).sum::<usize>();
    let structures = columns.clone().max_by_key(all_marks).unwrap_or(0);
    let is_sequence = |text: &str| text.len() > 3 && text.chars().all(|c| "ACGUT".contains(c));
    let sequences = columns.clone().find(|&column| {
        let found = lines.iter().map(|(_, row)| cell(row, separator, column));
        2 * found.filter(|text| is_sequence(text)).count() >= lines.len()
    });
    let entry = |&(line, row)| Entry {
        line,
        structure: cell(row, separator, structures),
        bases: sequences.map(|column| cell(row, separator, column).len()),
    };
    let has_header = marks(first, structures) == 0;
    lines.iter().skip(has_header.into()).map(entry).collect()
}

fn cell(line: &str, separator: char, column: usize) -> &str {
    let mut quoted = false;
    let mut cells = line.split(|c| {
        quoted ^= c == '"';
        c == separator && !quoted
    });
    cells.nth(column).unwrap_or_default().trim().trim_matches('"')
}

fn report(text: &str, out: &mut impl Write) -> io::Result<()> {
    let (mut nested, mut h_type, mut other, mut malformed) = (0, 0, 0, 0);
    for Entry { line, structure, bases } in entries(text) {
        let verdict = classify(structure, bases)
            .map_err(|e| io::Error::other(format!("line {line}: {}", e.message())))?;
        let (label, total) = match verdict {
            Verdict::Nested => ("nested", &mut nested),
            Verdict::HType => ("pseudoknotted, H-type", &mut h_type),
            Verdict::Knotted => ("pseudoknotted", &mut other),
            Verdict::Malformed(_) => ("malformed", &mut malformed),
        };
        *total += 1;
        writeln!(out, "{line:>4}  {label:<21}  {structure}")?;
        if let Verdict::Malformed(Fault { column, message }) = verdict {
            writeln!(out, "{}^ {message}", " ".repeat(28 + column))?;
        }
    }
    let knotted = h_type + other;
    writeln!(
        out,
        "\n{nested} nested, {knotted} pseudoknotted ({h_type} H-type), {malformed} malformed"
    )
}

fn main() -> ExitCode {
    let text = env::args_os().nth(1).map_or(Ok(SAMPLE.into()), |path| {
        let named = |error| io::Error::other(format!("{}: {error}", path.display()));
        fs::read_to_string(&path).map_err(named)
    });
    match text.and_then(|text| report(&text, &mut io::stdout().lock())) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn well_formed_structures_are_never_malformed() {
        for (structure, verdict) in [
            ("..((..[[..]]..)){.}", Verdict::Nested),
            ("((.[[.)).]]", Verdict::HType),
            ("<<.((.>>.(.).))", Verdict::HType),
            ("(.((.[[.([)].)).]].)", Verdict::HType),
            ("((.[[.))..((.]].))", Verdict::Knotted),
            ("([{<A)]}>a", Verdict::Knotted),
        ] {
            assert_eq!(classify(structure, None), Ok(verdict), "{structure}");
        }
    }

    #[test]
    fn the_first_fault_is_reported() {
        for (structure, column, message) in [
            ("([)]]..)", 5, "this `]` closes nothing"),
            ("([{)]", 6, "a `{` is never closed"),
            ("(é)]", 2, "\"é\" is neither a dot nor a bracket"),
        ] {
            let fault = Fault { column, message: message.into() };
            assert_eq!(classify(structure, None), Ok(Verdict::Malformed(fault)));
        }
    }

    #[test]
    fn the_columns_of_a_table_are_found() {
        let read =
            |text| Vec::from_iter(entries(text).iter().map(|e| (e.line, e.structure, e.bases)));
        let csv = "name,fold,bases\r\n\"a, b\",((..)),GGAACC\r\nc,\"(.)\",GAAC\r\n";
        assert_eq!(read(csv), [(2, "((..))", Some(6)), (3, "(.)", Some(4))]);
        assert_eq!(read("x\t(.)\n\ny\t...\n"), [(1, "(.)", None), (3, "...", None)]);
    }

    #[test]
    fn a_structure_is_as_long_as_its_sequence() {
        let fault = Fault { column: 4, message: "the sequence has 4 bases, not 3".into() };
        assert_eq!(classify("(.)", Some(4)), Ok(Verdict::Malformed(fault)));
    }

    #[test]
    fn the_caret_is_under_the_fault() {
        let mut out = Vec::new();
        report("(.)\n(.))\n", &mut out).unwrap();
        let expected = "   1  nested                 (.)
   2  malformed              (.))
                                ^ this `)` closes nothing

1 nested, 0 pseudoknotted (0 H-type), 1 malformed
";
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }
}
