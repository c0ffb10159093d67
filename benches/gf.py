#!/usr/bin/env python3
"""Times Grammatical Framework's C runtime on a grammar, up to its first tree.

Reads {"start": .., "rules": [[head, children, components, weight], ..], "inputs": [..]} and prints
the seconds that all inputs take. A component lists words and [child, component] pairs.
"""
import importlib
import json
import struct
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Symbol = str | tuple[int, int]
Rule = tuple[str, list[str], list[tuple[Symbol, ...]], float]
SCRATCH = Path(__file__).parent / "target" / "gf"


def integer(n: int) -> bytes:
    n &= 0xFFFFFFFF
    return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + integer(n >> 7)


def text(s: str) -> bytes:
    return integer(len(s)) + s.encode()


def double(x: float) -> bytes:
    return struct.pack(">d", x)


def listed(items: Iterable[bytes]) -> bytes:
    parts = list(items)
    return integer(len(parts)) + b"".join(parts)


def signature(children: list[str], head: str) -> bytes:
    return listed(b"\0" + text("_") + signature([], c) for c in children) + text(head) + integer(0)


def symbol(s: Symbol) -> bytes:
    return b"\3" + text(s) if isinstance(s, str) else b"\0" + integer(s[0]) + integer(s[1])


def write_pgf(rules: list[Rule], start: str) -> bytes:
    """PGF 2.1, the runtime's binary format, with one language named C."""
    fan_out = {head: len(components) for head, _, components, _ in rules}
    names = [f"f{i:06}" for i in range(len(rules))]
    category = {c: i for i, c in enumerate(sorted(fan_out))}
    by_head: dict[str, list[int]] = defaultdict(list)
    for i, rule in enumerate(rules):
        by_head[rule[0]].append(i)
    identity: tuple[Symbol, ...] = ((0, 0),)
    sequences = sorted({c for r in rules for c in r[2]} | {identity},
                       key=lambda c: [(3, s) if isinstance(s, str) else (0, s) for s in c])
    sequence = {c: i for i, c in enumerate(sequences)}

    def production(k: int) -> bytes:
        return b"\0" + integer(k) + listed(integer(0) + integer(category[x]) for x in rules[k][1])

    out = b"\0\2\0\1" + integer(0) + text("G") + listed([text("startcat") + b"\0" + text(start)])
    out += listed(text(f) + signature(r[1], r[0]) + integer(0) + b"\0" + double(r[3])
                  for f, r in zip(names, rules))
    out += listed(text(c) + integer(0) + listed(double(rules[i][3]) + text(names[i]) for i in by_head[c])
                  + double(1.0) for c in sorted([*category, "String"]))
    out += integer(1) + text("C") + integer(0) + integer(0)
    out += listed(listed(map(symbol, c)) for c in sequences)
    out += listed([text(f) + listed(integer(sequence[c]) for c in r[2]) for f, r in zip(names, rules)]
                  + [text("linref") + listed([integer(sequence[identity])])])
    out += integer(0) + listed(integer(i) + listed([integer(len(rules))]) for i in category.values())
    out += listed(integer(i) + listed(map(production, by_head[c])) for c, i in category.items())
    total = len(category)
    category["String"], fan_out["String"] = -1, 1  # The runtime requires this built-in category.
    return out + listed(text(c) + integer(category[c]) * 2
                        + listed(text(f"s{i}") for i in range(fan_out[c]))
                        for c in sorted(fan_out)) + integer(total)


def load_runtime() -> Any:
    """The `pgf` package, which is installed under target/ on first use."""
    if not SCRATCH.exists():
        install = [sys.executable, "-m", "pip", "install", "-q", "--target", str(SCRATCH), "pgf==1.1"]
        subprocess.run(install, check=True, stdout=sys.stderr)
    sys.path.insert(0, str(SCRATCH))
    return importlib.import_module("pgf")


def main() -> None:
    pgf, job = load_runtime(), json.load(sys.stdin)
    rules: list[Rule] = [
        (head, children, [tuple(s if isinstance(s, str) else tuple(s) for s in c) for c in components], weight)
        for head, children, components, weight in job["rules"]]
    (SCRATCH / "peer.pgf").write_bytes(write_pgf(rules, job["start"]))
    grammar = pgf.readPGF(str(SCRATCH / "peer.pgf"))

    def seconds(sentence: str) -> float:
        before = time.perf_counter()
        try:
            next(grammar.languages["C"].parse(sentence))
        except (pgf.ParseError, StopIteration):
            pass
        return time.perf_counter() - before

    print(sum(min(seconds(sentence) for _ in range(3)) for sentence in job["inputs"]))


if __name__ == "__main__":
    main()
