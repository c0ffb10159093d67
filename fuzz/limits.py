#!/usr/bin/env python3
"""Runs the `mcfg` command past each limit in the book, and on large cases that no limit stops.

Each run is capped by `ulimit -v`, `ulimit -t` and `timeout`. It has to end with the status and the
words that its case names. Usage: limits.py PATH-TO-MCFG [PART-OF-A-NAME ..]
"""

import gzip
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

MEMORY_KIB = 6 << 20
CPU_SECONDS = 30
WALL_SECONDS = 300
MANY = 100_000


@dataclass
class Case:
    name: str
    grammar: str | bytes
    # What the output has to hold.
    says: str
    status: int = 2
    # The command and its options. The grammar's path goes after the first word.
    command: str = "check"
    input: str = ""
    files: dict[str, str] = field(default_factory=dict)


def each(count: int, make: Callable[[int], str], between: str = " ") -> str:
    return between.join(map(make, range(count)))


def doubling(depth: int, first: str = "") -> str:
    """A grammar whose only sentence is empty, with a tree of 2^depth nodes."""
    return each(depth, lambda k: f"N{k} -> {first} N{k + 1} N{k + 1};") + f' N{depth} -> "";'


def permuting(count: int) -> str:
    """A nonterminal that is used with its components in every order."""
    xs = [f"x{k}" for k in range(count)]
    body = f":- A({', '.join(xs)});"
    orders = [xs[1:] + xs[:1], [xs[1], xs[0], *xs[2:]]]
    rules = " ".join(f"A({', '.join(order)}) {body}" for order in orders)
    return f"S({' '.join(xs)}) {body} {rules} A({each(count, lambda _: repr('a'), ',')});"


def permuting_arguments(count: int) -> str:
    """A meaning that is called with its arguments equal in every way."""
    xs = [f"x{k}" for k in range(count)]
    ty = "t -> " * count + "t"
    calls = [xs[1:] + xs[:1], [xs[1], xs[0], *xs[2:]], [xs[0], *xs[:1], *xs[2:]]]
    uses = [f"a({', '.join(call)})" for call in calls]
    bodies = [*uses[:2], f"f(x1, {uses[2]})"]
    rules = " | ".join(f"'a' a:A means {{ |{', '.join(xs)}| {body} }}" for body in bodies)
    distinct = each(count, lambda k: "f(c, " * k + "c" + ")" * k, ", ")
    start = f"S -> a:A means {{ a({distinct}) }};"
    return f"{MEANS} const g: {ty}; meaning A: {ty}; {start} A -> {rules} | 'g' means {{ g }};"


def character(number: int) -> str:
    return f"'{chr(0x20000 + number)}'"


CATALAN = 'S -> S S | "a";'
MEANS = "const c: t; const f: t -> t -> t; meaning S: t;"
PAIRS = MEANS + 'S -> "c" means { c } | "f" l:S r:S means { f(l, r) };'
# Its normal form has 2^32 occurrences of `f`.
TOWER = "(|g, x| g(g(x)))(" * 32 + "|x| f(x, c)" + ")" * 32 + "(c)"


def grammars_past_limits() -> Iterator[Case]:
    yield Case("grammar size", gzip.compress(b" " * (257 << 20), 1), "larger than 256 MiB")
    chain = {f"{k}.mcfg": f'include "{k + 1}.mcfg";' for k in range(40)}
    yield Case("includes", 'include "0.mcfg";', "more than 32 deep", files=chain)
    yield Case("nesting", f"S -> {'(' * MANY}'a'{')' * MANY};", "more than 64 deep")
    yield Case("nesting of trees", f"tree {'S[' * MANY}'a'{']' * MANY};", "more than 64 deep")
    yield Case("nesting of code", f"S -> 'a' => {'{' * MANY}{'}' * MANY};", "more than 256 deep")
    yield Case("nesting of patterns", f'token A = "{"(" * MANY}a{")" * MANY}"; S -> A;', "(250)")
    yield Case("components", "S -> 's'; A(" + "'a'," * MANY + ");", "more than 100 components")
    yield Case("children", f"S -> {'A ' * MANY}; A -> 'a';", "more than 1000 children")
    levels = each(1000, lambda k: f'left "{k}"; E -> E "{k}" E;')
    yield Case("precedence levels", levels + " E -> 'n';", "more than 64 levels")
    yield Case("ordering", permuting(30), "passes the limit")
    yield Case("token automaton", 'token A = "[ab]*a[ab]{40}"; S -> A;', "limit of 8 MiB")
    yield Case("errors", each(MANY, lambda k: f"Name{k} -> Nmae{k};"), "unknown nonterminal")
    yield Case("atoms of a type", f"const c: {'t -> ' * MANY}t; S -> 'a';", "at most 32 atoms")
    spelled = MEANS + "S -> ['a'..='я'] means { c };"
    yield Case("class with a meaning", spelled, "more than 256 texts")
    term = "c"
    for _ in range(17):
        term = f"f({term}, {term})"
    yield Case("term of a rule", f"{MEANS} S -> 'a' means {{ {term} }};", "limit of 100000 steps")
    yield Case("growth of meanings", permuting_arguments(12), "passes the limit")
    parameters = each(1000, lambda k: f"x{k}", ", ")
    yield Case("parameters", f"macro A({parameters}) -> 'a';", "at most 100 parameters")


def inputs_past_limits() -> Iterator[Case]:
    def refused(name: str, grammar: str, command: str, text: str, says: str) -> Case:
        status = 2 if command.startswith(("cnf", "solve", "check")) else 1
        return Case(name, grammar, says, status, command, text)

    yield refused("input length", "S -> _*;", "parse --max-input-bytes 1M", "a" * 2**21, "limit")
    yield refused("chart", CATALAN, "parse -o count", "a" * MANY, "chart has passed its limit")
    yield refused("tree", doubling(64), "parse", "", "tree is larger than the limit")
    yield refused("trees", CATALAN, "parse --best 1000000000", "a" * 200, "limit of 1024 MiB")
    yield refused("picture", "S -> _*;", "parse -o svg", "a" * MANY, "limit of 10000 nodes")
    yield Case("count", doubling(64, '"" |'), "more than 10^1000000", 0, "parse -o count")
    lattice = "parse --lattice -o verdict"
    yield refused("lattice cost", CATALAN, lattice, "0 1 a 1e300\n1", "not within the limit")
    path = each(MANY, lambda k: f"{k} {k + 1} a\n", "")
    yield refused("lattice chart", CATALAN, lattice, f"{path}{MANY}", "chart has passed its limit")
    yield Case("negative cycle", CATALAN, "negative cost", 2, lattice, f"{path}{MANY} 0 a -1e6\n0")
    yield refused("nesting of terms", PAIRS, "realize", "(" * MANY + "c" + ")" * MANY, "10000")
    yield refused("normalising", PAIRS, "realize", TOWER, "more than the limit")
    yield refused("formula", CATALAN, "cnf --length 100000", "", "limit")
    dyck = 'S -> "(" S ")" S | "";'
    yield refused("ambiguity", dyck, "check --ambiguity 1000 --max-size 100000", "", "limit")
    yield refused("conflicts", dyck, "check --ambiguity 1000 --max-conflicts 1000", "", "conflicts")
    misread = 'token A = "[a-z]"; token B = "[a-z]"; skip " "; S -> (A | B)* (B | B) (A | B)*;'
    yield Case("misread tokens", misread, "gave up after 1000", 2, "check --ambiguity 20")
    sparse = 'S -> ("a" | "b")* & !(_*);'
    yield refused("generation", sparse, "generate", "", "the search has passed its limit")


def large_grammars() -> Iterator[Case]:
    def answered(name: str, grammar: str, says: str = "rules", status: int = 0) -> Case:
        return Case(name, grammar, says, status)

    words = each(MANY, lambda k: f'"w{k}"', " | ")
    literal = f'S -> "{"a" * 2 * MANY}";'
    for command in ["check", "convert", "explain --stage plan", "explain --stage rust"]:
        yield Case(f"long literal, {command.split()[-1]}", literal, "a", 0, command)
    yield Case("long literal, generate", literal, "no sentence", 1, "generate")
    yield Case("long literal, solve", literal, "", 1, "solve --length 3")
    yield answered("long meaningful literal", f"{MEANS} {literal[:-1]} means {{ c }};")
    yield answered("long macro", f"macro {literal}", "macro")
    yield answered("long token", f'skip " "; S -> "{"a" * MANY}";')
    yield answered("many alternatives", f"input words; S -> {words};")
    keywords = each(MANY // 5, lambda k: f'"w{k}"', " | ")
    yield answered("many keywords", f'skip " "; S -> {keywords};')
    yield answered("long chain", each(MANY, lambda k: f"N{k} -> N{k + 1};") + f"N{MANY} -> 'a';")
    yield answered("large class", f"S -> [{each(MANY, lambda k: character(2 * k), ' | ')}];")
    ranges = each(MANY // 2, lambda k: f"['a'..={character(k)}]", " | ")
    yield answered("overlapping classes", f"S -> {ranges};", "limit", 2)
    others = each(MANY // 2, lambda k: f'[^ "w{k}"]', " | ")
    yield answered("many complements", f"input words; S -> {others};", "limit", 2)
    tokens = each(MANY // 5, lambda k: f'token T{k} = "t{k}"; S -> T{k};')
    yield answered("many tokens", tokens)
    yield answered("many entry points", each(MANY, lambda k: f"start N{k}; N{k} -> 'a';"))
    operators = each(5000, lambda k: f'E -> E "o{k}" E;')
    levels = each(50, lambda at: "left " + each(100, lambda k: f'"o{100 * at + k}"') + ";")
    crowded = f"input words; {levels} {operators} E -> 'n';"
    yield answered("many operators", crowded, "limit", 2)
    fixes = each(64, lambda k: f'left "{k}"; E -> "{k}" E | E "{k}" E | E "{k}";')
    yield answered("all levels in use", f"input words; {fixes} E -> 'n';")
    yield answered("many conjuncts", "S -> " + each(MANY, lambda _: "'a'", " & ") + ";", "1000", 2)
    circle = each(MANY // 10, lambda k: f"N{k} -> !N{(k + 1) % (MANY // 10)};")
    yield answered("long negation cycle", circle)
    yield answered("many copies", f"S({'x ' * MANY}) :- A(x); A -> 'a';")
    xs = [each(100, lambda k: f"x{child}_{k}", ", ") for child in range(1000)]
    head = each(100, lambda k: each(1000, lambda child: f"x{child}_{k}"))
    body = ", ".join(f"A({variables})" for variables in xs)
    wide = f"S({head}) :- {body}; A({each(100, lambda _: repr('a'), ',')});"
    yield answered("wide rule", wide, "limit", 2)
    name = "A" * MANY
    yield answered("long names", f"{name}b -> {name}c;", "unknown nonterminal", 2)
    trees = each(MANY // 10, lambda k: f"tree S['a' S* N{k}['b']];")
    yield answered("many trees", trees + "tree S['c'];")
    yield answered("many broken rules", each(MANY, lambda k: f"N{k} -> ? ;"), "expected", 2)
    fan = {f"{k}.mcfg": f'include "{k + 1}.mcfg"; ' * 2 for k in range(30)} | {"30.mcfg": ""}
    yield Case("includes that double", "S -> 'a'; include \"0.mcfg\";", "", 0, files=fan)


def large_inputs() -> Iterator[Case]:
    def answered(name: str, grammar: str, command: str, text: str, says: str) -> Case:
        return Case(name, grammar, says, 0, "parse " + command, text)

    verdict = "-o verdict"
    deep = "(" * 10 * MANY + ")" * 10 * MANY
    yield answered("deep input", 'S -> "(" S ")" | "";', "", deep, "(S")
    comments = r'skip r"/\*([^*]|\*+[^*/])*\*+/"; skip " "; S -> ("/" | "*")*;'
    yield answered("unclosed comments", comments, verdict, "/* " * 3 * MANY, "accept")
    rest = r'token REST = "[^\n]+"; skip " "; S -> "+"* | "#" REST;'
    yield answered("long refused tokens", rest, verdict, "+" * 10 * MANY, "accept")
    yield answered("large count", 'S -> ("a" | _)*;', "-o count", "a" * MANY, "9990020930")
    path = each(10 * MANY, lambda k: f"{k} {k + 1} a -1\n", "")
    yield answered("long lattice", "S -> 'a'*;", "--lattice -o count", f"{path}{10 * MANY}", "1")
    words = each(MANY, lambda k: f'"w{k}"', " | ")
    arcs = each(MANY, lambda k: f"0 1 w{k}\n", "")
    lexicon = f"input words; S -> {words};"
    yield answered("wide lattice", lexicon, "--lattice -o count", arcs + "1", str(MANY))


def cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def run(mcfg: Path, case: Case) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        grammar = case.grammar if isinstance(case.grammar, bytes) else case.grammar.encode()
        Path(folder, "grammar").write_bytes(grammar)
        for name, text in {"input": case.input, **case.files}.items():
            Path(folder, name).write_text(text)
        command, _, options = case.command.partition(" ")
        script = (
            f"ulimit -v {MEMORY_KIB}; ulimit -t {CPU_SECONDS}; exec timeout {WALL_SECONDS} "
            f"{shlex.quote(str(mcfg))} {command} grammar {options} <input >output 2>&1"
        )
        before = cpu_seconds()
        status = subprocess.run(["sh", "-c", script], cwd=folder, check=False).returncode
        output = Path(folder, "output").read_text(errors="replace")
    passed = status == case.status and case.says in output
    cost = f"{cpu_seconds() - before:6.2f} s"
    first = output.partition("\n")[0][:100]
    print(f"{'ok' if passed else 'FAILED':6} {case.name:24} {status:4} {cost}  {first}", flush=True)
    return passed


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    mcfg, wanted = Path(sys.argv[1]).resolve(), sys.argv[2:] or [""]
    groups = [grammars_past_limits, inputs_past_limits, large_grammars, large_inputs]
    cases = (case for group in groups for case in group())
    results = [run(mcfg, case) for case in cases if any(part in case.name for part in wanted)]
    sys.exit(0 if results and all(results) else 1)


if __name__ == "__main__":
    main()
