"""Random programs give CPython's answer when they are compiled, or are handed back."""

import random
import re

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from programs import NO_ANSWER, Cases, agree

# A capital after $ stands for a part: an Integer, a Float, a Condition, a String, a Tuple, a List,
# a sEt, a Dict, a Point, something to Go through, or Anything. The first line of each has no parts.
GRAMMAR = {
    "I": """a ; i ; j ; 0 ; 1 ; 2 ; 3 ; -1 ; 8 ; 17 ; True ; Side.BLACK ; self.width ; p.x
        $I + $I ; $I - $I ; $I * $I ; $I // ($I or 2) ; $I % ($I or 5) ; $I & $I ; $I | $I
        $I ^ $I ; -$I ; ~$I ; $I << $I % 70 ; $I >> $I % 70 ; abs($I) ; len($T) ; len($E) ; $C
        sum($G) ; max($G, default=$I) ; min($I, $I) ; next(iter($G), $I) ; $T.count($I) ; f($I)
        (*$G, 0)[-1 + $C] ; $D.get($I, $I) ; $I if $C else $I ; $I and $I ; $I or $I ; round($F)
        $P.y ; $P.size ; $S.find($S) ; len($S) ; (lambda i, k=$I: $I + k)($I)
        min((*$G, 1), key=f)""",
    "F": """0.5 ; -2.25 ; 0.1 ; 3.0
        $I / ($I or 3) ; $F + $I ; $F * $F ; $F // 0.3 ; $F % -1.5 ; round($F, 1)
        sum([$F, $F])""",
    "C": """a > 2 ; i == j ; False
        $I < $I ; $I <= $I < $I ; $A == $A ; $A != $A ; $I in $G ; $I not in $E ; $I in $D
        not $A ; $C and $C ; $C or $C ; $T < $T ; $S >= $S ; $E <= $E ; $F > $I
        any($C for i in $G) ; all($G) ; isinstance($A, tuple | int) ; $A is None
        $I in ($I, $I) ; $S in $S""",
    "S": """s ; 'x' ; '' ; 'ab c' ; Mark.X
        $S + $S ; $S[$I:] ; $S[::-1] ; str($I) ; f'{i:3}{s}{t}' ; '%s:%d' % ($S, $I)
        $S.upper() ; $S.join(map(str, $G)) ; $S.replace('x', $S) ; $S.strip($S) ; $S * ($I % 3)
        $S.title() ; $S.center($I % 9) ; '|'.join($S.split(None, $I % 3))
        '|'.join($S.rsplit('x', $I % 3))""",
    "T": """b ; t ; () ; (1, 2, 3) ; self.cells
        ($I, $I) ; tuple($G) ; $T + $T ; $T[$I:$I] ; $T[$I::$I or -1] ; (*$G, $I)
        divmod($I, 3) ; $T if $C else $T ; tuple($P) ; max(zip($G, $G), default=())
        mixed(1, *$G)[2]""",
    "L": """c[:] ; [] ; [i, j]
        [$I for i in $G] ; [$I for j in $G if $C] ; [$I for i in $T[:3] for j in $G] ; list($G)
        sorted($G) ; sorted($G, key=lambda i: $I, reverse=$C) ; $L + $L ; [$I] * ($I % 3)
        [*$G]""",
    "E": """e ; {8, 0, 16} ; CORNERS ; frozenset(b)
        set($G) ; frozenset($G) ; {$I, $I, $I} ; {$I for i in $G} ; $E | $E ; $E & $E ; $E - $E
        $E ^ $E ; $E | {$I} ; $E.union($G) ; $E.intersection($G) ; $E.difference($L) ; {*$G, $I}
        $D.keys() - $E ; $E & $D.keys() ; $D.keys() | $E ; $E ^ $D.keys() ; copy.deepcopy($E)""",
    "D": """d ; {} ; {1: 2, 9: 0}
        {$I: $I for i in $G} ; {**$D, $I: $I} ; dict(zip($G, $G)) ; dict.fromkeys($G, $I)
        dict(enumerate($G)) ; dict(Counter($G)) ; dict(Counter($L) - Counter($L)) ; $D | $D""",
    "P": """p ; Point(1)
        Point($I, $I) ; $P + $P ; $P._replace(y=$I) ; $P.changed(**{'xy'[$C]: $I}) ; -$P""",
    "G": """b ; t ; c ; e ; d ; range(3)
        $T ; $L ; $E ; $D ; $D.values() ; range($I % 5) ; range($I % 7, -2, -2) ; reversed($L)
        $I for i in $G ; $I for j in $G if $C ; map(f, $G) ; filter(lambda j: $C, $G) ; $P
        evens($I % 7) ; leaves([$T, $L]) ; itertools.chain($G, $G) ; itertools.islice($G, 2)
        g($I) ; itertools.accumulate($G) ; i * j for i, j in enumerate($G) ; map(max, $G, $G)""",
    "A": """None ; Colour.RED
        $I ; $F ; $S ; $T ; $L ; $E ; $D ; $P ; Card($I) ; ($A, $A) ; $A or $A""",
}
SIMPLE = """i = $I ; j += $I ; i, j = $I, $I ; t = $T ; s = $S ; p = $P ; i, *c = $I, *$G
    c = $L ; c.append($I) ; c += $L ; c[$I:$I] = $L ; c.sort() ; e.add($I) ; e.discard($I)
    e ^= $E ; e |= $E ; e -= $E ; e &= $E ; d[$I] = $I ; d.pop($I, 0) ; d.update($D)
    out.append($A) ; out.append(c) ; late = ($I for j in $T) ; out.append(next(late, $I))
    i = (j := $I) + j ; f = lambda j: j - i"""

START = """i, j, s, t, c, e, d, p = 1, a, 'xo', b[1:], [a], {a}, {}, Point(a)
out, late = [], iter(b)
f = lambda n: n * 2 + j
def g(n):
    yield n
    yield from (i, j)
"""
INPUTS = [(0, ()), (3, (5, 1, 9, 1)), (-6, (8, 16, -1, 24, 0, 3)), (2**62 - 2, (2, 40))]


def options(text):
    return re.split(r" ; |\n +", text)


def filled(template, rng, depth):
    def part(found):
        simple, _, others = GRAMMAR[found[1]].partition("\n")
        choices = options(others.strip() if rng.random() < depth / 2.5 else simple)
        return f"({filled(rng.choice(choices), rng, depth - 1)})"

    return re.sub(r"\$(\w)", part, template)


def block(rng, depth, exits):
    """Some lines. `exits` are the statements that may leave it."""

    def inner(head, more=()):
        lines = block(rng, depth - 1, [*exits, *more])
        return [filled(head, rng, 2), *(f"    {line}" for line in lines)]

    lines = []
    for _ in range(rng.randint(1, 3)):
        match rng.randrange(9) if depth else None:
            case 0:
                lines += inner("if $C:") + inner("else:")
            case 1:
                head = rng.choice(["for i in $T[:4]:", "for j in ($I for i in $T[:4]):"])
                lines += inner(head, ["break", "continue"]) + inner("else:") * rng.randrange(2)
            case 2:
                lines += [filled(f"if $C: {rng.choice(exits)}", rng, 2)]
            case 3 if "yield $A" not in exits:
                body = block(rng, depth - 1, ["yield $A", "return"])
                body = ["nonlocal i, j, s, t, c, e, p, f, late", *body, "yield i"]
                lines += ["def steps():", *(f"    {line}" for line in body)]
                lines += inner("for step in steps():", ["break", "out.append(step)"])
            case _:
                lines += [filled(rng.choice(options(SIMPLE)), rng, 2)]
    return lines


def random_body(rng):
    if rng.random() < 0.5:
        return START + filled("return $A", rng, 5)
    return START + "\n".join([*block(rng, 2, ["return $A"]), "return i, j, s, t, c, e, d, p, out"])


def check_programs(seed, count, folder):
    rng = random.Random(seed)
    cases, outcomes = Cases([random_body(rng) for _ in range(count)], folder), []
    assert not cases.program.blockers
    for number, body in enumerate(cases.bodies):
        for a, b in INPUTS:
            got, expected = cases.answers(number, a, b)
            assert got is NO_ANSWER or agree(got, expected), f"{body}\non {a}, {b}"
            outcomes += [got is not NO_ANSWER] * (expected is not NO_ANSWER)
    assert sum(outcomes) > 0.8 * len(outcomes) > count


seeds = given(seed=st.integers(0, 2**32))


@pytest.mark.slow
@seeds
@settings(max_examples=2, phases=[Phase.generate])
def test_random_programs(seed, tmp_path):
    check_programs(seed, 15, tmp_path)


@pytest.mark.slow
@seeds
@settings(max_examples=30, phases=[Phase.generate])
def test_many_random_programs(seed, tmp_path):
    check_programs(seed, 20, tmp_path)
