"""Finds every place in the library's headers where a fault can go, and writes faults into them.

A fault is text put around an expression, which asks `mutant::is(N)` whether to go wrong. So any
number of them fit into one program.
"""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from clang.cindex import Cursor, CursorKind as Kind, Diagnostic, Index

# The bindings lag behind libclang, and refuse the kinds of node that C++20 has added.
for unknown in set(range(1000)) - {kind.value for kind in Kind.get_all_kinds()}:
    Kind(unknown)

EXEMPT = {"audit.hpp", "invariant.hpp"}  # These are checks themselves.
FUNCTIONS = {Kind.FUNCTION_DECL, Kind.FUNCTION_TEMPLATE, Kind.CXX_METHOD, Kind.CONSTRUCTOR,
             Kind.DESTRUCTOR}
LOOPS = {Kind.WHILE_STMT, Kind.FOR_STMT, Kind.CXX_FOR_RANGE_STMT}
# The two sides of a bound: what it is, and what it becomes.
MOVED = {b"<": b"<=", b"<=": b"<", b">": b">=", b">=": b">"}


@dataclass(frozen=True)
class Fault:
    file: str
    line: int
    name: str  # It outlasts edits to other functions.
    start: int
    end: int
    before: bytes  # In these two, ON stands for the question whether this fault is switched on.
    after: bytes
    operator: tuple[int, int] | None = None  # Where to put a comma in place of an operator.


class Header:
    def __init__(self, include: Path, file: str):
        self.file = file
        self.text = (include / file).read_bytes()

    def between(self, left: Cursor, right: Cursor) -> bytes:
        return self.text[left.extent.end.offset:right.extent.start.offset].strip()

    def source(self, node: Cursor) -> bytes:
        return self.text[node.extent.start.offset:node.extent.end.offset]

    def fault(self, kind: str, node: Cursor, before: bytes, after: bytes = b")") -> Fault:
        words = " ".join(self.source(node).decode().split())
        return Fault(self.file, node.extent.start.line, f"{kind} `{words[:60]}`",
                     node.extent.start.offset, node.extent.end.offset, before, after)

    def forced(self, node: Cursor, value: bool) -> Fault:
        return self.fault(f"always {str(value).lower()}", node,
                          b"(ON || (" if value else b"(!ON && (", b"))")

    def of_condition(self, node: Cursor) -> Iterator[Fault]:
        yield self.fault("negate", node, b"(ON != bool(", b"))")
        yield self.forced(node, True)
        yield self.forced(node, False)

    def of_statement(self, node: Cursor) -> Iterator[Fault]:
        while node.kind == Kind.UNEXPOSED_STMT and (inner := list(node.get_children())):
            node = inner[-1]  # Under [[likely]].
        if node.kind.is_expression() and not self.source(node).startswith(b"throw"):
            yield self.fault("drop", node, b"(ON ? void() : void(", b"))")

    def of_operator(self, node: Cursor, left: Cursor, right: Cursor) -> Iterator[Fault]:
        operator = self.between(left, right)
        if operator in (b"&&", b"||"):
            yield from (self.forced(side, operator == b"&&") for side in (left, right))
        elif operator in MOVED:
            compare = b"[](bool on, const auto& a, const auto& b) { return on ? a %s b : a %s b; }"
            yield replace(self.fault("move the bound", node,
                                     compare % (MOVED[operator], operator) + b"(ON, "),
                          operator=(left.extent.end.offset, right.extent.start.offset))
        elif operator in (b"+", b"-") and self.source(right) == b"1":
            yield replace(self.fault("drop the 1", node, b"(ON ? 0 : "),
                          start=right.extent.start.offset)

    def of_node(self, node: Cursor) -> Iterator[Fault]:
        children = list(node.get_children())
        if node.kind == Kind.COMPOUND_STMT:
            for child in children:
                yield from self.of_statement(child)
        elif node.kind == Kind.IF_STMT:
            place = next(place for place, child in enumerate(children)
                         if self.between(child, children[place + 1]).startswith(b")")
                         or child.kind == Kind.VAR_DECL)
            if children[place].kind == Kind.VAR_DECL:  # A declaration is the condition.
                place += 1
            elif not self.is_decided_by_the_compiler(node):
                yield from self.of_condition(children[place])
            for child in children[place + 1:]:
                yield from self.of_statement(child)
        elif node.kind in LOOPS:
            yield from self.of_statement(children[-1])
        elif node.kind == Kind.CONDITIONAL_OPERATOR:
            yield from self.of_condition(children[0])
        elif node.kind == Kind.BINARY_OPERATOR:
            yield from self.of_operator(node, *children)
        elif node.kind == Kind.CALL_EXPR and len(children) == 3:  # Perhaps an overloaded operator.
            left, _, right = sorted(children, key=lambda child: int(child.extent.start.offset))
            yield from self.of_operator(node, left, right)

    def is_decided_by_the_compiler(self, node: Cursor) -> bool:
        return self.source(node).startswith((b"if constexpr", b"constexpr", b"static constexpr"))

    def faults_in(self, node: Cursor) -> Iterator[Fault]:
        yield from self.of_node(node)
        children = list(node.get_children())
        if self.is_decided_by_the_compiler(node):
            children = children[1:] if node.kind == Kind.IF_STMT else []
        for child in children:
            if child.kind != Kind.STATIC_ASSERT:
                yield from self.faults_in(child)


def bodies(node: Cursor, include: Path) -> Iterator[tuple[str, str, Cursor]]:
    """Each function of the library: its file, its name and its body."""
    for child in node.get_children():
        path = Path(child.location.file.name if child.location.file else "")
        if not path.is_relative_to(include) or path.name in EXEMPT:
            continue
        if child.kind not in FUNCTIONS:
            yield from bodies(child, include)
            continue
        for part in child.get_children():
            if part.kind in (Kind.COMPOUND_STMT, Kind.CXX_TRY_STMT):
                file = str(path.resolve().relative_to(include))
                yield file, child.spelling.partition("<")[0], part


def find_faults(include: Path, top: Path) -> list[Fault]:
    """All of those in the headers below `include` that `top` includes."""
    unit = Index.create().parse(str(top), ["-xc++", "-std=c++20", f"-I{include}"])
    if errors := [str(one) for one in unit.diagnostics if one.severity >= Diagnostic.Error]:
        raise RuntimeError(f"the headers do not compile: {errors[0]}")
    faults = []
    namesakes: Counter[str] = Counter()
    for file, function, body in bodies(unit.cursor, include):
        for fault in dict.fromkeys(Header(include, file).faults_in(body)):
            name = f"{'/'.join(Path(file).parts[-2:])} {function}: {fault.name}"
            namesakes[name] += 1
            number = f" #{namesakes[name]}" if namesakes[name] > 1 else ""
            faults.append(replace(fault, name=name + number))
    return faults


def draw(faults: Sequence[Fault], count: int, seed: int) -> list[Fault]:
    """At random, but so that an edit to the headers changes little of a seed's draw."""
    def lot(fault: Fault) -> bytes:
        return hashlib.sha256(f"{seed} {fault.name}".encode()).digest()

    return sorted(faults, key=lot)[:count]


def with_faults(include: Path, faults: Sequence[Fault]) -> dict[str, bytes]:
    """The text of each header that has a fault. They are numbered as in `faults`."""
    # Each has its offset, two keys that order those at one offset, its end, and its text.
    edits: dict[str, list[tuple[int, int, tuple[int, ...], int, bytes]]] = defaultdict(list)
    for number, fault in enumerate(faults):
        # At one offset, what closes comes before what opens, and the wider fault is outside.
        # A moved bound takes its operands apart, so it goes inside a fault of the same width.
        depth = (fault.start - fault.end, fault.operator is not None, number)
        before = fault.before.replace(b"ON", b"::mutant::is(%d)" % number)
        edits[fault.file] += [
            (fault.start, 2, depth, fault.start, before),
            (fault.end, 0, tuple(-part for part in depth), fault.end, fault.after)]
        if fault.operator:
            edits[fault.file].append((fault.operator[0], 1, depth, fault.operator[1], b", "))
    texts = {}
    for file, of_file in edits.items():
        text = (include / file).read_bytes()
        for start, _, _, end, insertion in sorted(of_file, reverse=True):
            text = text[:start] + insertion + text[end:]
        texts[file] = text
    return texts
