# pyright: reportAttributeAccessIssue=false, reportArgumentType=false
"""Keeps two kinds of error that Python would raise and Numba would pass over."""

from typing import Any

from numba import types
from numba.core import ir, ir_utils
from numba.core.analysis import compute_use_defs
from numba.core.compiler_machinery import register_pass
from numba.core.untyped_passes import InlineClosureLikes
from numba.extending import intrinsic

from .guards import Pass, hand_back_if


@register_pass(mutates_CFG=True, analysis_only=False)
class InlineKeepingErrors(InlineClosureLikes):
    """When Numba inlines a comprehension it drops each unused result, even that of `1 // 0`."""

    _name = "inline_keeping_errors"

    def run_pass(self, state: Any) -> Any:
        usual = ir_utils.has_no_side_effect

        def is_harmless(value: Any, *others: Any) -> bool:
            may_fail = isinstance(value, ir.Expr) and value.op in ("binop", "getitem")
            return not may_fail and usual(value, *others)

        ir_utils.has_no_side_effect = is_harmless  # Numba compiles in one thread at a time.
        try:
            return super().run_pass(state)
        finally:
            ir_utils.has_no_side_effect = usual


@intrinsic
def _require(_typing: Any, _condition: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, given: Any) -> None:
        hand_back_if(builder, builder.not_(given[0]))

    return types.void(types.boolean), emit


@register_pass(mutates_CFG=False, analysis_only=False)
class RequireBound(Pass):
    """Numba reads a variable that was never assigned as zero. Such a variable gets a flag."""

    _name = "require_bound"

    def run_pass(self, state: Any) -> Any:
        blocks = state.func_ir.blocks
        first = blocks[min(blocks)]
        doubtful = sorted(name for name in _live_on_entry(blocks) if not name.startswith("$"))
        flags = {name: first.scope.redefine(f"bound_{name}", first.loc) for name in doubtful}

        def assign(value: Any, target: Any = None) -> ir.Assign:
            return ir.Assign(value, target or first.scope.make_temp(value.loc), value.loc)

        for block in blocks.values():
            body = []
            for step in block.body:
                for name in sorted(flags.keys() & read_by(step)):
                    function = assign(ir.Global("require", _require, step.loc))
                    call = ir.Expr.call(function.target, [flags[name]], (), step.loc)
                    body += [function, assign(call)]
                body.append(step)
                if isinstance(step, ir.Assign) and step.target.name in flags:
                    body.append(assign(ir.Const(True, step.loc), flags[step.target.name]))
            block.body = body
        first.body[:0] = [assign(ir.Const(False, first.loc), flag) for flag in flags.values()]
        state.func_ir._definitions = ir_utils.build_definitions(blocks)
        return True


def read_by(step: Any) -> list[str]:
    source = step.value if isinstance(step, ir.Assign) else step
    if isinstance(source, ir.Var):
        return [source.name]
    return [variable.name for variable in source.list_vars()] if isinstance(source, ir.Inst) else []


def _live_on_entry(blocks: dict[int, Any]) -> set[str]:
    """The variables that some path reads before it has written them."""
    read, written = compute_use_defs(blocks)
    live, known = {label: set(read[label]) for label in blocks}, -1
    while known < (count := sum(map(len, live.values()))):
        known = count
        for label, block in blocks.items():
            for following in block.terminator.get_targets():
                live[label] |= live[following] - written[label]
    return live[min(blocks)]
