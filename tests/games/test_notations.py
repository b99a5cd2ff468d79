"""The files of puzzles that are not grids: what each means, or the message that it gets."""

import itertools
import random
import re
import time

import pytest

from plyground.engine import InputError, load_game, solve
from plyground.games.words.notation import load_lexicon
from support import ROOT

FAULTS = ROOT / "tests" / "faults"
ENDS = "start S\ngoal G\n"
PETS = "who: Ann, Bo, Cy\npet: cat, eel, fox\n"


def read(spec, text):
    return load_game(spec).first_instance(text, "file")


@pytest.mark.parametrize(
    ("spec", "name", "status", "cost", "said"),
    [
        ("cryptarithm", "crypt_times.txt", "solved", None, ""),
        ("mpo", "mpo_hash.trs", "unsolvable", None, ""),
        ("coloring:colors=min", "color_cut_short.col", "solved", 2, "3 edges were declared and 2"),
        ("coloring:colors=min", "color_self_loop.col", "solved", 2, "line 4: a vertex cannot"),
        ("graph", "graph_chain.txt", "solved", 2, "is taken to cost 1"),
        ("graph:start=Aa,goal=Cc,two_way=true", "graph_end_marker.txt", "solved", 10, ""),
        ("graph:start=Cc,goal=Aa,two_way=true", "graph_end_marker.txt", "solved", 10, ""),
        ("graph:start=Cc,goal=Aa/Bb,two_way=true", "graph_end_marker.txt", "solved", 4, ""),
        ("graph:start=Cc,goal=Aa", "graph_end_marker.txt", "unsolvable", None, ""),
    ],
)
def test_files_that_are_solved(caplog, spec, name, status, cost, said):
    answer = solve(read(spec, (FAULTS / name).read_text()))
    assert (answer.status, answer.cost) == (status, cost)
    assert said in caplog.text if said else not re.search("file, line", caplog.text)


@pytest.mark.parametrize(
    ("spec", "name", "message"),
    [
        ("mpo", "mpo_theory.trs", "line 2: THEORY"),
        ("mpo", "mpo_weak_rule.trs", "line 4: ->="),
        ("mpo", "mpo_ari.ari", "the ARI format"),
        ("graph", "graph_node_h.txt", "line 4: h is also a node"),
        ("graph", "graph_estimate_comma.txt", "line 5: the comma in 1,300"),
        ("graph", "graph_end_marker.txt", "graph:start=S,goal=G"),
    ],
)
def test_files_that_are_refused(cli, spec, name, message):
    outcome = cli(["solve", spec, FAULTS / name])
    assert outcome.status == 2
    assert message in " ".join(outcome.err.split())


def test_a_name_in_another_code_page_is_kept_or_the_encoding_is_named(cli, caplog):
    outcome = cli(["solve", "seminar", FAULTS / "seminar_cp1251.csv", "--json"])
    names = "".join(outcome.row["solution"])
    assert re.search("[\u0400-\u04ff]", names) or "1252" in outcome.err + caplog.text


def test_the_options_of_a_graph_apply_to_a_built_in_map(cli):
    assert solve(load_game("graph:map=romania,start=Sibiu,goal=Craiova")).cost == 80 + 146
    assert "unknown node 'Z'" in cli("solve graph:start=Z").err


def by_trial(text):
    """The solutions of a cryptarithm, from every choice of digits."""
    letters, solutions = [*dict.fromkeys(filter(str.isalpha, text))], set()
    for digits in itertools.permutations("0123456789", len(letters)):
        written = text.translate(str.maketrans("".join(letters), "".join(digits)))
        if not re.search(r"\b0[0-9]", written) and len({*map(value, written.split("="))}) == 1:
            solutions.add(tuple(map(int, digits)))
    return solutions


def value(side):
    total = 0
    for term in re.findall(r"[+-]?[0-9*]+", side):
        product = 1
        for factor in term.split("*"):
            product *= int(factor)
        total += product
    return total


def random_equation(seed):
    rng = random.Random(seed)
    words = ["".join(rng.choices("ABC9", k=rng.randint(1, 2))) for _ in range(4)]
    return "A{}*{}{}{}=C{}".format(*words[:2], rng.choice("+-*"), *words[2:])


@pytest.mark.parametrize(
    "text",
    [
        *("AB*C=DA", "AB*AB=CAB", "A*B*C=AD", "A*B=C*D", "AB-C*D=A", "ABCD*4=DCBA"),
        *("99*99*A=BCCDA", "A*9*9*9*9=BCDAD", "99*99-A*B=97CD"),
        *map(random_equation, range(8)),
    ],
)
def test_products_against_brute_force(text):
    answer = solve(read("cryptarithm", text), wanted="all")
    assert sorted(tuple(s.values()) for s in answer.solutions) == sorted(by_trial(text))


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *((f"AB{sign}C=DE", "AB*C=DE") for sign in ("*", "x", " x ", " X ", "\u00d7", " · ")),
        ("ab x c = de", "AB*C=DE"),
        ("a x b = cd", "A*B=CD"),
        ("six + six = taxi", "SIX+SIX=TAXI"),
        ("X x Y = ZX", "X*Y=ZX"),
        ("S E N D + M O R E = M O N E Y", "SEND+MORE=MONEY"),
        ("1. SEND+MORE=MONEY", "SEND+MORE=MONEY"),
        ("Puzzle 2: SEND+MORE=MONEY", "SEND+MORE=MONEY"),
        ("  SEND\n+ MORE\n------\n MONEY", "SEND+MORE=MONEY"),
        ("  AB\nx  C\n----\n  DE", "AB*C=DE"),
    ],
)
def test_ways_to_write_a_cryptarithm(text, meant):
    assert read("cryptarithm", text).text == meant


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("S -> A -> G", "SA1 AG1"),
        ("S->A 2->G 3", "SA2 AG3"),
        ("G <- S 2", "SG2"),
        ("S => G: 2", "SG2"),
        ("S - G 2", "SG2 GS2"),
        ("S -> G (2)", "SG2"),
        ("('S', 'G', 2),", "SG2"),
        ("S G {'weight': 2}", "SG2"),
        ('digraph g {\n"S" -> "G" [label="2"]; // far\n}', "SG2"),
        ("S G 2\nh(S) = 1\nh(G)=0", "SG2"),
        ("S h 1\nh -> G 2\nheuristic S 1", "Sh1 hG2"),
        ("from,to,cost\nS,G,2", "SG2"),
        ("2 1\nS G 2\nEND", "SG2"),
    ],
)
def test_ways_to_write_a_graph(caplog, text, edges):
    graph = read("graph:start=S,goal=G", text).graph
    assert {f"{a}{b}{cost:g}" for (a, b), cost in graph.edges.items()} == {*edges.split()}
    assert not caplog.text


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("f(x) > g(x)\ng(x)>x\nh(x) ≻ x", "f(x) -> g(x); g(x) -> x; h(x) -> x"),
        ("f(x) -> x; g(x)>f(x).  # two\n% g(x) -> x\n# (old) a -> b", "f(x) -> x; g(x) -> f(x)"),
        ("(VAR x)(RULES >(s(x), 0) -> >=(x, 0))", ">(s(x), 0) -> >=(x, 0)"),
        ("(VAR x)(RULES >(s(x), 0) > >(x, 0))", ">(s(x), 0) -> >(x, 0)"),
        ("(VAR x)\n(RULES\n0(#) -> #\n+(x, #) -> x\n# -> a\n)", "0(#) -> #; +(x, #) -> x; # -> a"),
        ("(RULES f(x) -> x)(VAR x)(RULES g(x) -> x)", "f(x) -> x; g(x) -> x"),
        ('(COMMENT see #1 ":)" (a -> b))\n(VAR x)(SIG (f 1))(RULES f(x) -> x)', "f(x) -> x"),
    ],
)
def test_ways_to_write_rules(caplog, text, rules):
    puzzle = read("mpo", text)
    assert "; ".join(map(str, puzzle.rules)) == rules
    assert "x" not in puzzle.symbols
    assert not caplog.text


def test_a_category_of_houses_is_tied_to_the_houses():
    text = "house: 1, 2, 3\nwho: Ann, Bo, Cy\n1. Ann = 1\nClue 2: Bo left of Cy\nWho is last?"
    (solution,) = solve(read("zebra", text), wanted="all").solutions
    assert [solution[name] for name in ("Ann", "Bo", "Cy")] == [1, 2, 3]


def test_a_clue_may_come_before_the_categories():
    assert len(read("zebra", f"Ann next to cat\n{PETS}").riddle.hints) == 1


def test_a_word_list_may_wrap_and_names_what_is_odd(tmp_path, caplog):
    (path := tmp_path / "list.txt").write_text("animal: ANT,\n BEE, CAT\nfood: ICE CREAM, FIG/YAM")
    assert load_lexicon(str(path))["animal"] == ["ANT", "BEE", "CAT"]
    assert "'ICE CREAM' is taken for 2 words" in caplog.text
    assert "line 3: punctuation" in caplog.text
    (tmp_path / "tool.lst").write_text("AXE")
    load_lexicon(str(tmp_path))
    assert "tool.lst is passed over" in caplog.text


@pytest.mark.parametrize(
    ("spec", "text", "message"),
    [
        ("cryptarithm", "abxc=de", "may be a letter or multiply"),
        ("cryptarithm", "A B X C = D E", "may be a letter or multiply"),
        ("cryptarithm", "1 SEND+MORE=MONEY", "may be one word or lack a sign"),
        ("cryptarithm", "AB/C=D", "division"),
        ("cryptarithm", "AB²=CDE", "powers"),
        ("graph", ENDS + "S -> A -> G 5", "line 3: a cost in a chain"),
        ("graph", ENDS + "S --5--> G", "line 3: 5 may be a node or a cost"),
        ("graph", ENDS + "S G 1\n1 -> 2, 3", "line 4: 3 may be a cost or another neighbour"),
        ("graph", ENDS + "S G 1\n1: 2 3", "line 4: 3 may be a cost or another neighbour"),
        ("graph", ENDS + "S G 1\n1 > 2", "line 4: '>' is neither"),
        ("graph", ENDS + "S G 1\nh S 1\nh S 2", "line 5: the estimate for S is 1 already"),
        ("graph", ENDS + "S;G;1.200\nG;S;2,5", "line 3: other costs have decimal commas"),
        ("graph", "from,to,cost\nS,G,n/a\nS,A,1", "line 2: 'n/a' is not a number"),
        ("graph", "weight,from,to\n5,1,2", "line 1: put the columns"),
        ("graph:start=h,goal=a", "h a 1\na b 2", "line 1: h is also a node"),
        ("mpo", "(THEORY (C f))\n(VAR x)(RULES f(x) -> x)", "line 1: THEORY"),
        ("mpo", "(VARS x)\n(RULES f(x) -> x)", "line 1: VARS"),
        ("mpo", "(VAR x)(RULES f(x) -> x | x == a)", "conditional"),
        ("mpo", "(VAR x)(SIG (f 2))(RULES f(x) -> x)", "f has two arities"),
        ("mpo", "g(x) -> g(x)\n(VAR x)(RULES f(x) -> x)", "line 1: this rule is outside"),
        ("mpo", "f(x) -> x\n#g(x) -> #g(x)", "line 2: '#g' may start a comment or a rule"),
        ("mpo", "f(x) >= x", "relative"),
        ("mpo", "f(x, y) -> x+y", "may be one name or hold an operator"),
        ("mpo", "<?xml version='1.0'?>\n<problem>", "XML"),
        ("coloring", "p cnf 2 1\ne 1 2", "line 1: the problem is 'cnf'"),
        ("coloring", "p edge 2 x\ne 1 2", "line 1: 'x' is not a whole number"),
        ("zebra", PETS + "age: 2, 5, 9\nAnn = 2", "write 'house 2' or 'age 2'"),
        ("zebra", PETS + "Ann directly left of Bo\ncat left of eel", "line 4: 'left of' may mean"),
        ("words", "3\nanimal: 1,,3", "line 2: a position is missing"),
    ],
)
def test_a_doubt_is_refused(spec, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(spec, text)


@pytest.mark.parametrize(
    ("spec", "text", "message"),
    [
        ("graph", "3 3\n" + ENDS + "S G 1", "line 1: this declares 3 and 3"),
        ("graph", ENDS + "S G 1\nEND\nS A 2", "line 5: this comes after the end marker"),
        ("graph", ENDS + "S G 1\nS G 2", "line 4: this edge has another cost"),
        ("graph", ENDS + "S G 1\nH S 2", "line 4: a capital H"),
        ("graph:start=G", ENDS + "S G 1", "line 1: the option start= overrules"),
        ("mpo", "(VAR x)(STRATEGY INNERMOST)(RULES f(x) -> x)", "STRATEGY 'INNERMOST'"),
        ("mpo", "(VAR x)(RULES f(x) -> x)(ANSWER yes)", "'ANSWER' is taken for a comment"),
        ("mpo", "(VAR x)(RULES\n# by hand\nf(x) -> x)", "line 2: '# by hand' is taken"),
        ("mpo", "(RULES f(x) -> x)", "x is taken for a constant"),
        ("mpo", "rev(nil) -> nil", "nil is taken for a variable"),
        ("coloring", "p edge 2 1\ne 1 2 5", "line 2: weights of edges"),
        ("coloring", "p edge 2 1\nn 1 5\ne 1 2", "line 2: weights of vertices"),
        ("coloring", "1 2\np edge 2 1\ne 1 2", "line 1: what comes before"),
        ("seminar", "Al,A1:1\nLee, Bo A1:1", "line 2: 'BO A1' is taken for a book"),
        ("seminar", "Al,A1:1,B1:0\nBo,A1:1", "line 1: 0 is taken for the best rank"),
        ("seminar:cap=1", "Al,101:1\nBo,102:1", "one professor"),
        ("zebra", "Puzzle: the big one\n" + PETS, "line 1: 'Puzzle: the big one' is taken for a"),
        ("zebra", "houses: 4\n" + PETS, "line 1: 4 houses were declared"),
        ("words", "4\nanimal: 1, 2, 3, 4", "line 2: no word of 'animal' has 4 letters"),
    ],
)
def test_a_guess_gets_a_notice(caplog, spec, text, message):
    read(spec, text)
    assert message in caplog.text


def test_a_student_may_be_a_number_after_a_hash():
    assert len(read("seminar", "# Al,A1:1\n#12,A1:1\n#13,B1:1").wishes) == 2


@pytest.mark.parametrize(
    ("spec", "head", "line"),
    [
        ("cryptarithm", "", "A+"),
        ("graph", "", "A B 1\n"),
        ("graph", "", "A -> "),
        ("mpo", "", "f(x) -> x\n"),
        ("coloring", "p edge 999999 1\n", "e 1 2\n"),
        ("seminar", "", "Al,A1:1\n"),
        ("zebra", PETS, "Ann = 1\n"),
        ("words", "3\n", "animal: 1, 2, 3\n"),
    ],
)
def test_a_file_past_a_limit_is_refused_before_it_is_parsed(spec, head, line):
    puzzle, text = load_game(spec), head + line * 3_000_000
    began = time.process_time()
    with pytest.raises(InputError, match=r"limit|must be from"):
        puzzle.first_instance(text, "file")
    assert time.process_time() - began < 1


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("1 2\n2 3", 2),
        ("from,to\n1,2\n2,3", 2),
        ("3 2\n1 2\n2 3", 2),
        ("0 1 5\n1 0 2\n5 2 0", "may be an adjacency matrix"),
        ("A B\nB C 2\nA C 9", "line 1: 'A B' is not understood"),
        ("A-B 1\nB-C 2\nA C 9", "line 1: 'A-B 1' is not understood"),
    ],
)
def test_edges_without_costs_and_what_only_looks_like_edges(text, outcome):
    graph = load_game("graph:start=1,goal=3")
    if isinstance(outcome, int):
        assert solve(graph.first_instance(text, "file")).cost == outcome
    else:
        with pytest.raises(InputError, match=outcome):
            graph.first_instance(text, "file")
