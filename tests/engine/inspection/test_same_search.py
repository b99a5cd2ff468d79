"""A traced search is the real one: the same nodes, and the same result."""

import functools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import CHANCE, Referee, Turn, load_agent, load_game, solve
from plyground.engine.inspection.tracer import Rehearsal, trace_task, trace_turns
from plyground.engine.method import Task
from plyground.engine.plugins.registry import load_method, registered
from plyground.engine.tracing.recorder import Recorder
from support import KALAH, NIM


def both(spec, agent, moves="", position=None, detail="value"):
    game, events = load_game(spec), []
    referee = Referee(game, position and game.parse_position(position), 1)
    referee.play_all(moves)
    while referee.to_move == CHANCE:
        referee.roll()
    (plain := load_agent(agent)).prepare(game)
    choice = (turn := Rehearsal(game, referee.state, 7, detail)).ask(plain)
    make = functools.partial(load_agent, agent)
    (traced,) = trace_turns(make, [turn], Recorder(events.append, limit=0))
    return choice, traced, events


def outcome(choice):
    value = choice.value and pytest.approx(choice.value, abs=1e-5)
    return choice.move, value, choice.nodes, choice.depth, choice.exact, choice.line


def visited(events):
    return [event for event in events if event.kind in ("enter", "leaf", "probe")]


AGENTS = [
    ("tictactoe", "minimax:depth=4", "B2"),
    ("tictactoe", "minimax:memo=true", "B2 A1"),
    ("tictactoe", "alphabeta:depth=9", ""),
    ("tictactoe", "alphabeta:depth=9,table=false,ordering=false", "B2"),
    ("tictactoe:coin=0.75", "expectiminimax:depth=3", "B2"),
    ("tictactoe:coin=0.75", "expectiminimax:depth=3,pruning=false", "B2"),
    ("tictactoe", "mcts:sims=300", "B2"),
    ("tictactoe", "mcts:sims=300,rave=true", ""),
    ("tictactoe:coin=0.75", "mcts:sims=200", ""),
    ("tictactoe", "perfect", "B2"),
    ("connect4", "alphabeta:nodes=1500", "44"),
    ("connect4", "greedy", "44"),
    ("connect4:width=4,height=4", "perfect", "1212"),
    ("tictactoe", "easy", ""),
    ("tictactoe", "medium", ""),
    ("tictactoe", "random", ""),
    (NIM, "hard:nodes=500", ""),
    (KALAH, "alphabeta:depth=4", ""),
    ("missionaries", "solver:method=bfs", ""),
]


@pytest.mark.quick("tictactoe-[!m]*", "*minimax*", "*sims=300-*", "connect4*", "*Nim*", "missio*")
@pytest.mark.parametrize(("spec", "agent", "moves"), AGENTS)
def test_an_agent(spec, agent, moves):
    choice, traced, events = both(spec, agent, moves)
    assert outcome(traced) == outcome(choice)
    assert all(event.text[-1] in ".?" for event in events)
    assert (len(events) > 1) == (agent != "random")
    if agent.startswith(("minimax", "alphabeta:depth", "expecti")):
        assert len(visited(events)) == choice.nodes


def test_every_built_in_agent_has_a_case():
    untried = {*registered("agent")} - {agent.partition(":")[0] for _, agent, _ in AGENTS}
    assert untried == {"ugi", "gtp"}  # They are other programs.


@pytest.mark.parametrize("agent", ["alphabeta:time=0.002", "mcts:time=0.002", "hard:time=0.002"])
def test_a_search_on_the_clock_stops_at_the_same_node(agent):
    game = load_game("tictactoe:width=5,height=5,line=4")
    game.compiled = False  # So that there are few nodes to trace.
    (plain := load_agent(agent)).prepare(game)
    choice = (turn := Rehearsal(game, game.start, 7, "value")).ask(plain)
    (traced,) = trace_turns(functools.partial(load_agent, agent), [turn], Recorder(id, limit=0))
    assert outcome(traced) == outcome(choice)


PATHS = [name for name in registered("method") if ".paths." in registered("method")[name].value]
CASES = [
    *(("graph:map=romania", name) for name in PATHS if name != "subgoals"),
    *(("sliding:size=2x3", name) for name in ("subgoals", "bfs", "bidirectional-astar", "idastar")),
    ("graph:map=romania", "smastar:keep=4"),
    ("graph:map=romania", "astar-idastar:keep=4"),
    ("graph", "bfs:repeats=loops"),
    ("graph", "ucs:repeats=cycles"),
    ("missionaries:pairs=4", "iddfs"),
    *(("queens:n=5", name) for name in ("brute", "backtrack", "forward:values=least", "mac")),
    ("queens:n=12", "minconflicts"),
    ("queens:n=12", "portfolio"),
    ("queens:n=3", "mac"),
    ("zebra", "mac"),
    ("cryptarithm", "mac"),
    ("coloring:colors=min", "forward"),
    ("sudoku:level=hard", "belief"),
    ("sudoku:level=hard", "mac:matching=true"),
    ("words", "backtrack"),
]


@pytest.mark.parametrize(("spec", "method"), CASES)
def test_a_method(spec, method):
    puzzle, events = load_game(spec), []
    answer = solve(puzzle, method)
    traced = trace_task(Task(puzzle), method, Recorder(events.append, limit=0))
    assert vars(traced) | {"seconds": 0} == vars(answer) | {"seconds": 0}
    kinds = [event.kind for event in events]
    if method in ("bfs", "ucs", "astar", "greedy") or "keep=4" in method[:14]:
        assert kinds.count("generate") + kinds.count("skip") == answer.nodes + 1
    if method in ("brute", "backtrack", "forward", "mac"):
        assert (kinds.count("assign"), kinds.count("backtrack")) == (
            answer.nodes,
            answer.backtracks,
        )


def test_every_method_that_can_be_traced_has_a_case():
    untried = {*registered("method")} - {method.partition(":")[0] for _, method in CASES}
    assert [name for name in untried if load_method(name).tells_its_steps] == []


def textbook(tree, is_max, alpha, beta, seen):
    """Figure 5.7 of Russell and Norvig."""
    if not isinstance(tree, list):
        seen.append(tree)
        return tree
    best = -math.inf if is_max else math.inf
    for child in tree:
        best = (max if is_max else min)(best, textbook(child, not is_max, alpha, beta, seen))
        alpha, beta = (max(alpha, best), beta) if is_max else (alpha, min(beta, best))
        if alpha >= beta:
            break
    return best


def minimax(node):
    values = [*map(minimax, node.children)]
    return (max, min)[node.to_move](values) if values else node.value


TREES = st.lists(
    st.recursive(st.integers(-3, 3), lambda tree: st.lists(tree, min_size=1, max_size=3)),
    min_size=1,
    max_size=3,
)


@given(TREES, st.sampled_from(["alphabeta", "hard", "expectiminimax"]), st.booleans())
def test_a_tree_is_searched_as_the_textbook_does(tree, agent, is_max):
    seen = []
    value = textbook(tree, is_max, -math.inf, math.inf, seen)
    choice, _, events = both("tree" if is_max else "tree:first=min", agent, position=str(tree))
    assert choice.value == (value if is_max else -value)
    assert [event.facts["value"] for event in events if event.kind == "leaf"] == seen
    for event in (event for event in events if event.kind == "return"):
        gap = minimax(event.node.state) - event.facts["value"]
        assert {"exact": gap == 0, "upper": gap <= 0, "lower": gap >= 0}[event.facts["bound"]]


def test_the_costs_are_those_of_the_other_searches():
    *_, events = both("tictactoe", "alphabeta:depth=5", "B2")
    costs = dict(events[-1].tables[0].rows)
    game = load_game("tictactoe")
    state = game.play(game.start, game.parse_move(game.start, "B2"))
    assert (
        costs["Without pruning"] == f"{load_agent('minimax:depth=5').analyze(game, state).nodes:,}"
    )
    figures = [int(cost.replace(",", "")) for cost in costs.values()]
    assert figures[0] < figures[1] < figures[2]


def test_uct_terms_add_up_and_the_highest_is_chosen():
    *_, events = both("tictactoe", "mcts:sims=200")
    chosen = [e for e in events if e.kind == "select" and e.facts["uct"] < math.inf]
    assert len(chosen) > 100
    for event in chosen:
        facts, totals = (
            event.facts,
            [row[-1] for row in event.tables[0].rows if row[-1] != "proved"],
        )
        assert facts["mean"] + facts["exploration"] == pytest.approx(facts["uct"])
        assert float(totals[0]) == max(map(float, totals))
    kinds = "".join(event.kind[0] for event in events if event.kind in ("rollout", "backup"))
    assert kinds == "rb" * 200


def test_a_students_own_search_is_seen_through_the_game(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from plyground.engine import Agent\n"
        "class Mine(Agent):\n"
        "    def choose(self, turn):\n"
        "        g = turn.game\n"
        "        def low(s): return min(g.utility(c, 0) for c in g.next_states(s))\n"
        "        return max(turn.moves, key=lambda m: low(g.play(turn.state, m)))\n"
    )
    choice, traced, events = both("tree", str(tmp_path / "mine.py"))
    assert traced.move == choice.move == 0
    assert sum(change.is_new for event in events for change in event.changes) == 13
    assert [e.facts["value"] for e in events if e.kind == "leaf"] == [3, 12, 8, 2, 4, 6, 14, 5, 2]


def test_nothing_is_narrated_after_a_trace():
    both("tictactoe", "alphabeta:depth=2")
    game, agent = load_game("tictactoe"), load_agent("alphabeta:depth=2")
    agent.prepare(game)
    Turn(game, game.start).ask(agent)
    assert type(agent._search.trace).__name__ == "Trace"
