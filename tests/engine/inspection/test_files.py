"""Traces as text, JSON Lines and DOT, from the command line."""

import json
import re
import shutil
import subprocess
import tracemalloc

import pytest

from plyground.engine import load_game, solve
from plyground.engine.inspection.saving import trace_file
from plyground.engine.inspection.tracer import Subject, trace_task
from plyground.engine.method import Task
from plyground.engine.tracing.recorder import Recorder
from support import ROOT, data, table

TREE = "[[3,12,8],[2,4,6],[14,5,2]]"


def events_of(cli, tmp_path, *arguments):
    outcome = cli([*arguments, "--trace-out", tmp_path / "t.jsonl"])
    assert outcome.status == 0, outcome.err
    return [*map(json.loads, (tmp_path / "t.jsonl").read_text().splitlines())]


def test_the_tree_of_the_textbook(cli, tmp_path):
    text = cli(["analyze", "tree", "--position", TREE, "--trace"]).out
    assert "β ≤ α (2 ≤ 3), so the other 2 moves cannot matter: c2 (4) and c3 (6)." in text
    assert re.findall(r"(\d+) ✗", text) == ["4", "6"]
    assert re.search(r"This search +10\s+Without pruning +12", text)
    header, *events = events_of(cli, tmp_path, "analyze", "tree", "--position", TREE)
    released = (ROOT / "tests" / "formats" / "trace_version_1.jsonl").read_text().splitlines()
    for old, new in zip(map(json.loads, released), [header, *events], strict=True):
        assert {name: new[name] for name in old if name != "text"} | {"text": ""} == old | {
            "text": ""
        }
    assert (header["format"], events[-1]["value"]) == ("plyground-trace", 3)


def test_averages_at_chance_nodes(cli, tmp_path):
    position = "[[0.9:[2,3], 0.1:[3,9]], [0.9:[1,1], 0.1:[400,500]]]"
    _, *events = events_of(cli, tmp_path, "analyze", "tree", "--position", position)
    totals = [event["value"] for event in events if event["event"] == "average"]
    assert totals == pytest.approx([1.8, 2.1, 0.9, 40.9])


def test_a_trace_says_when_it_is_cut(cli, tmp_path):
    command = ["solve", "queens", "--method", "backtrack", "--trace-limit"]
    _, *events = events_of(cli, tmp_path, *command, 50)
    assert (len(events), events[-1]["cut"]) == (50, True)
    _, *whole = events_of(cli, tmp_path, *command, 0)
    assert (whole[:49], whole[-1]["cut"]) == (events[:49], False)
    assert not events_of(cli, tmp_path, *command, len(whole))[-1]["cut"]
    cut = cli([*command, 50, "--trace"])
    assert ("cut at 50 events" in cut.out, "--trace-limit 0" in cut.err) == (True, True)
    assert cli([*command, 50, "--trace", "--json"]).row["trace_cut"]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["txt", "jsonl"])
def test_a_longer_trace_takes_no_more_memory(tmp_path, suffix):
    puzzle, peaks = load_game("queens:n=12"), []
    for limit in (7000, 21_000):
        tracemalloc.start()
        with trace_file(tmp_path / f"t.{suffix}", Subject(puzzle, puzzle.start, "brute")) as write:
            trace_task(Task(puzzle), "brute", Recorder(write, limit))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < 1_000_000  # To keep the events would take ten times that.


@pytest.mark.quick("*word", "[34]-letter")
@pytest.mark.parametrize("by", ["letter", "word"])
@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_word_puzzles_can_be_handed_in(cli, number, by):
    spec, file = (
        f"words:by={by},list={data('words/wordlist.txt')}",
        data(f"words/puzzle{number}.txt"),
    )
    command = ["solve", spec, file, "--method", "backtrack", "--all"]
    found = cli([*command, "--json"]).row["solutions"]
    rows = [[*row.values()] for row in table("words/solutions.tsv")]
    assert sorted(found) == sorted(row[-1] for row in rows if str(number) in row[0])
    _, order, *lines = cli([*command, "--trace", "--trace-limit", 0]).out.splitlines()
    solutions = [line for line in lines if line.endswith("(solution)")]
    assert len(solutions) == len(found)
    assert order.split(": ")[1].split() == re.findall(r"(\S+)=", solutions[0])


def test_the_order_of_assignment_lists_variables_that_a_cut_trace_never_reached(cli):
    text = cli("solve words --method backtrack --trace --trace-limit 60").out
    assert re.findall(r"\d", text.splitlines()[1]) == [*"1234567"]


def test_a_partly_filled_word_is_tested_against_the_list():
    puzzle = load_game("words")
    answers = [solve(puzzle, method, "all", time=60) for method in ("backtrack", "forward", "mac")]
    assert len({tuple(sorted(answer.solutions)) for answer in answers}) == 1
    assert max(answer.nodes for answer in answers) < 5000


@pytest.mark.parametrize("cell", ["r1c1", "A1"])
def test_the_messages_of_belief_propagation(cli, tmp_path, cell):
    grid = "003020600900305001001806400008102900700000008006708200002609500800203009005010300"
    _, *events = events_of(
        cli, tmp_path, "solve", "sudoku", "--position", grid, "--method", f"belief:cell={cell}"
    )
    assert [event["blanks"] for event in events if event["event"] == "step"][:2] == [49, 46]
    sent, told, sent_next, *_ = (e["messages"] for e in events if e["event"] == "message")
    assert sent == dict.fromkeys(["row 1", "column 1", "box 1"], pytest.approx([1 / 9] * 9))
    for group, has in {"row 1": "326", "column 1": "978", "box 1": "391"}.items():
        assert told[group] == pytest.approx([(digit not in has) / 6 for digit in "123456789"])
        assert sent_next[group] == pytest.approx([(digit in "45") / 2 for digit in "123456789"])


def test_depth_is_not_called_cost(cli):
    text = cli("solve graph:map=romania --method iddfs --trace").out
    assert "Go down to Fagaras (depth = 2, g = 239)" in text


def test_rush_hours_nodes_are_named_by_their_moves(cli):
    puzzle, text = load_game("rushhour"), cli("solve rushhour --method astar --trace").out
    assert puzzle.format_position(puzzle.start) not in text
    assert (
        f"#1 {puzzle.move_name(puzzle.start, next(iter(puzzle.moves(puzzle.start))))} joins" in text
    )


def test_smastar_tells_what_it_forgets(cli, tmp_path):
    _, *events = events_of(
        cli, tmp_path, "solve", "graph:map=romania", "--method", "smastar:keep=4"
    )
    held, most = set(), 0
    for event in events:
        held |= {event["node"]} if event["event"] == "generate" else set()
        held -= {event["node"]} if event["event"] == "forget" else set()
        most = max(most, len(held))
    assert most == 4 < sum(event["event"] == "generate" for event in events)


def test_the_frontier_is_in_order(cli):
    """Figure 3.18 of Russell and Norvig."""
    text = cli("solve graph:map=romania --trace").out
    assert "Frontier: Rimnicu (413), Fagaras (415), Timisoara (447), Zerind (449), Oradea" in text
    assert "Order of expansion: Arad Sibiu Rimnicu Fagaras Pitesti Bucharest" in text


def test_graphviz_reads_the_names_as_they_are(cli, tmp_path):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    (tmp_path / "g.txt").write_text("start S\ngoal \\N&lt\nS -> \\N&lt 1")
    assert (
        cli(["solve", "graph", tmp_path / "g.txt", "--trace-out", tmp_path / "t.dot"]).status == 0
    )
    drawn = subprocess.run(
        ["dot", "-Tsvg", tmp_path / "t.dot"], capture_output=True, text=True, check=True
    )
    assert (">\\N&amp;lt<" in drawn.stdout, drawn.stdout.count('class="edge"')) == (True, 1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("analyze tree --trace-out t.pdf", ".txt, .jsonl, .dot or .html"),
        ("analyze tree --trace --trace-limit -1", "--trace-limit"),
        ("analyze tictactoe --agent alphabeta:depth=2,threads=2 --trace", "threads=1"),
        ("solve graph --method all --trace-out t.txt", "one search"),
        ("solve graph g.txt --trace-out g.txt", "is an input"),
    ],
)
def test_what_cannot_be_traced_is_refused(cli, tmp_path, line, words):
    (tmp_path / "g.txt").write_text("start S\ngoal G\nS -> G 1")
    outcome = cli(line, folder=tmp_path)
    assert (outcome.status, words in outcome.err) == (2, True), outcome.err
    assert sorted(path.name for path in tmp_path.glob("*.*")) == ["g.txt"]


def test_chance_at_the_root_is_part_of_the_tree(cli):
    text = cli("analyze tree --position chance[[1,2],[3,4],9] --trace").out
    assert re.search(r"● root +5\n├─▲ B \(0.333\) += 2\n", text)
    assert "worth 5 for MAX" in text


def test_the_exploration_term_can_be_worked_out_from_what_is_shown(cli):
    text = cli("analyze tictactoe --agent mcts:sims=40 --seed 1 --trace").out
    pattern = r"exploration term of ([\d.]+) .*\n.*\n.*\n +\w+ +(\d+) "
    pattern += r"(?s:.*?)([\d.]+) × ([\d.]+) × √\(([\d.]+)"
    found = [[*map(float, numbers)] for numbers in re.findall(pattern, text)]
    assert len(found) > 20
    for term, visits, c, scale, log in found:
        assert term == pytest.approx(c * scale * (log / visits) ** 0.5, rel=0.01)


def test_idastar_begins_at_the_estimate_of_the_start(cli):
    bounds = re.findall(
        r"within the bound on f of (\d+)",
        cli("solve graph:map=romania --method idastar --trace").out,
    )
    assert bounds == ["366", "393", "413", "415", "417", "418"]
