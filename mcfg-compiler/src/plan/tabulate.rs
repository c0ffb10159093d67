//! Writes the automaton for the tokens as the runtime's tables.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use mcfg_runtime::index::Slice;
use mcfg_runtime::input::{Lexer, Loop, Transition};
use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, dense};
use regex_automata::util::start;

use crate::numbering::Numbering;

type Dfa = dense::DFA<Vec<u32>>;

/// A state that is not dead.
struct Row {
    /// The classes that end there, the preferred one first.
    classes: Vec<u32>,
    /// For each class of bytes, the row that it leads to.
    targets: Vec<Option<usize>>,
}

/// The tables in which pattern `p` is `classes[p]`, unless they are too large.
pub(super) fn tabulate(automaton: &Dfa, classes: &[u32]) -> Option<Lexer> {
    let rows = rows(automaton, classes);
    let column = |byte| usize::from(automaton.byte_classes().get(byte));
    let width = rows[0].targets.len() + 1;

    let mut loops = Numbering::default();
    let transitions = rows.iter().enumerate().map(|(own, Row { classes, targets })| {
        let stays = match targets.contains(&Some(own)) {
            true => ranges(|byte| targets[column(byte)] == Some(own)),
            false => Vec::new(),
        };
        let in_loop = Loop::new(&stays).map(|set| loops.number(set));
        let in_loop = in_loop.filter(|&index| index < Transition::MOST_LOOPS);
        let is_last = targets.iter().flatten().all(|&target| target == own)
            && stays.len() <= in_loop.map_or(0, |_| Loop::RANGES);
        Transition::new(((own + 1) * width) as u32, !classes.is_empty(), in_loop, is_last)
    });
    let transitions: Vec<_> = transitions.collect::<Option<_>>()?;
    let to = |target: &Option<usize>| target.map_or(Transition::DEAD, |row| transitions[row]).0;

    let (mut table, mut accepts, mut pool) = (vec![0; width], vec![Slice::default()], Vec::new());
    for Row { classes, targets } in &rows {
        table.push(classes.first().copied().unwrap_or_default());
        table.extend(targets.iter().map(to));
        accepts.push(Slice::append(&mut pool, classes.iter().copied()));
    }
    Some(Lexer {
        // The bytes that UTF-8 never has share a class, so the last column is below 256.
        columns: (0..=u8::MAX).map(|byte| column(byte) as u8 + 1).collect(),
        rows: table.into(),
        firsts: (0..=u8::MAX).map(|byte| to(&rows[0].targets[column(byte)])).collect(),
        width: width as u32,
        start: width as u32,
        loops: loops.keys.into_iter().take(Transition::MOST_LOOPS).collect(),
        accepts: accepts.into(),
        classes: pool.into(),
    })
}

/// The states of `automaton`, the initial one first.
fn rows(automaton: &Dfa, classes: &[u32]) -> Vec<Row> {
    let units = automaton.byte_classes().representatives(..);
    let bytes: Vec<_> = units.filter_map(|unit| unit.as_u8()).collect();
    let start = automaton.start_state(&start::Config::new().anchored(Anchored::Yes));
    let mut states = Numbering::default();
    states.number(start.expect("built as anchored"));
    // That automaton reports a match one byte late, so it has several states for one of ours. They
    // have equal rows.
    let (mut rows, mut merged) = (Numbering::default(), Vec::new());
    while let Some(&state) = states.keys.get(merged.len()) {
        let end = automaton.next_eoi_state(state);
        let count = if automaton.is_match_state(end) { automaton.match_len(end) } else { 0 };
        let mut patterns = Vec::from_iter((0..count).map(|at| automaton.match_pattern(end, at)));
        patterns.sort_unstable();
        let ending: Vec<_> = patterns.into_iter().map(|pattern| classes[pattern]).collect();
        let next: Vec<_> =
            bytes.iter().map(|&byte| states.number(automaton.next_state(state, byte))).collect();
        let is_dead = !merged.is_empty()
            && ending.is_empty()
            && next.iter().all(|&next| automaton.is_dead_state(states.keys[next]));
        merged.push((!is_dead).then(|| rows.number((ending, next))));
    }
    let row = |(classes, next): (_, Vec<usize>)| Row {
        classes,
        targets: next.into_iter().map(|state| merged[state]).collect(),
    };
    rows.keys.into_iter().map(row).collect()
}

/// The ranges of the bytes in a set, the widest first.
fn ranges(is_member: impl Fn(u8) -> bool) -> Vec<RangeInclusive<u8>> {
    let members: Vec<_> = (0..=u8::MAX).filter(|&byte| is_member(byte)).collect();
    let runs = members.chunk_by(|before, after| before + 1 == *after);
    let mut ranges: Vec<_> = runs.map(|run| run[0]..=run[run.len() - 1]).collect();
    ranges.sort_by_key(|range| Reverse(range.len()));
    ranges
}
