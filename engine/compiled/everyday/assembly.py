"""Writes one function in LLVM's assembly language, block by block.

Every function's first parameter is `%work`, the workspace of the search that runs it.
"""

import itertools
from collections.abc import Sequence

PRELUDE = """
!0 = !{}
!1 = !{!"branch_weights", i32 2000, i32 1}
!2 = !{!"memory"}
!3 = !{!"heap", !2}
!4 = !{!"workspace", !2}
!5 = !{!3, !3, i64 0}
!6 = !{!4, !4, i64 0}
"""
NEVER_CHANGES, LIKELY = ", !invariant.load !0", ", !prof !1"
IN_HEAP, IN_WORKSPACE = ", !tbaa !5", ", !tbaa !6"
"""These tell LLVM that a store to an object cannot change the workspace, nor the reverse."""

START = "b.start"
WORK = "ptr align 8 dereferenceable(65536) %work"


class Function:
    """It also follows which blocks can be reached, and which variables are sure to be assigned."""

    def __init__(
        self, name: str, parameters: Sequence[str], returns: str = "i64", attributes: str = ""
    ) -> None:
        self.name, self.parameters, self.returns = name, parameters, returns
        self.attributes = attributes
        self.assigned: frozenset[object] = frozenset()
        self.is_reachable = True
        self._entry: list[str] = []
        self._lines: list[str] = [f"{START}:"]
        self._is_open = True
        self._arrivals: dict[str, frozenset[object]] = {}
        self._numbers = itertools.count()

    def do(self, instruction: str) -> None:
        if not self._is_open:
            self.begin(self.label())
        self._lines.append("  " + instruction)

    def get(self, instruction: str) -> str:
        """Add an instruction, and return the name of its result."""
        name = f"%t.{next(self._numbers)}"
        self.do(f"{name} = {instruction}")
        return name

    def get_at_entry(self, instruction: str) -> str:
        name = f"%t.{next(self._numbers)}"
        self._entry.append(f"  {name} = {instruction}")
        return name

    def call(self, name: str, arguments: Sequence[str], returns: str = "i64") -> str:
        return self.get(f'call {returns} @"{name}"({", ".join(["ptr %work", *arguments])})')

    def address(self, base: str, index: object) -> str:
        """Of a word in an object."""
        return self.get(
            f"getelementptr i64, ptr {self.get(f'inttoptr i64 {base} to ptr')}, i64 {index}"
        )

    def read(self, base: str, index: object) -> str:
        return self.get(f"load i64, ptr {self.address(base, index)}{IN_HEAP}")

    def write(self, base: str, index: object, word: object) -> None:
        self.do(f"store i64 {word}, ptr {self.address(base, index)}{IN_HEAP}")

    def label(self) -> str:
        return f"b{next(self._numbers)}"

    def begin(self, label: str) -> None:
        """Start a block. One that is still open runs on into it."""
        self.jump(label)
        self._lines.append(f"{label}:")
        self._is_open, self.is_reachable = True, label in self._arrivals
        self.assigned = self._arrivals.get(label, self.assigned)

    def end(self, instruction: str, *targets: str) -> None:
        """Close a block with an instruction that leaves it."""
        self.do(instruction)
        for target in targets if self.is_reachable else ():
            self._arrivals[target] = self._arrivals.get(target, self.assigned) & self.assigned
        self._is_open = self.is_reachable = False

    def jump(self, label: str) -> None:
        if self._is_open:
            self.end(f"br label %{label}", label)

    def branch(self, flag: str, then: str, otherwise: str, hint: str = "") -> None:
        if flag in ("true", "false"):
            self.jump(then if flag == "true" else otherwise)
        else:
            self.end(f"br i1 {flag}, label %{then}, label %{otherwise}{hint}", then, otherwise)

    def switch(self, number: str, cases: dict[int, str], otherwise: str) -> None:
        listed = " ".join(f"i64 {case}, label %{label}" for case, label in cases.items())
        self.end(f"switch i64 {number}, label %{otherwise} [{listed}]", otherwise, *cases.values())

    def is_target(self, label: str) -> bool:
        return label in self._arrivals

    def signature(self) -> str:
        return f'{self.returns} @"{self.name}"({", ".join([WORK, *self.parameters])})'

    def text(self, linkage: str = "internal", first: str = START) -> str:
        if self._is_open:
            self.end("unreachable")
        head = f"define {linkage} {self.signature()} nounwind {self.attributes} {{"
        return "\n".join([head, *self._entry, f"  br label %{first}", *self._lines, "}"])
