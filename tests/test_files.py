"""Every kind of file, as people save it, and as they damage it."""

import contextlib
import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.engine import InputError, load_game, solve
from plyground.engine.files.columns import read_columns
from plyground.engine.files.sheets import read_sheet
from plyground.engine.files.textinput import read_text, split_lines
from plyground.engine.learning.book import read_book
from plyground.engine.learning.weights import weighted
from plyground.engine.positions import position_lines
from plyground.engine.records import read_record
from plyground.engine.tournament.log import read_log
from plyground.engine.tournament.planfile import read_plan
from plyground.games.words.notation import load_lexicon
from support import PUZZLES, ROOT

FORMATS = ROOT / "tests" / "formats"
BATTLESHIP = (ROOT / "games" / "battleship" / "chart.txt").read_text().replace(",", "|").strip()
SUDOKU = "003020600900305001001806400008102900700000008006708200002609500800203009005010300"
LOT = "ooECCCooEoooAAEoDoooooDooooBooFFoBoo"


def rows_of(cells, width):
    return "\n".join("|".join(cells[n : n + width]) for n in range(0, len(cells), width))


# A bar stands wherever a person might put any separator.
SAMPLES = {
    "war": "1|2|3\n4|5|6",
    "connect4": "4453|-2\n1212|0",
    "sliding": "1|2|3\n4|5|6\n0|7|8",
    "sliding lines": "1|1|2|3|4|5|6|0|7|8\n2|1|2|3|4|0|6|7|5|8",
    "rushhour": f"03|{LOT}|12\n03|{LOT}|12",
    "rushhour rows": rows_of(LOT, 6),
    "rushhour cards": "Jam-1\n6\n1|2|h|2\n3|1|v|3\n.",
    "rushhour list": "IHC3|CVA3|BHB4\nIHC4|CVD5",
    "graph": "start|Zürich\ngoal|Genève\nZürich|Bern|2.5\nBern|Genève|1",
    "sudoku": rows_of(SUDOKU, 9),
    "sudoku lines": f"{SUDOKU}\n{SUDOKU.replace('0', '.')}",
    "cryptarithm": "SEND+MORE=MONEY\nÉTÉ+ÉTÉ=FOUR",
    "coloring": "p|edge|3|2\ne|1|2\ne|2|3",
    "words": "5\nanimal:|1|2|3\ndrink:|3|4|5",
    "lexicon": "animal:|ÂNE|CAT\ndrink:|TEA|THÉ",
    "zebra": "who:|Zoé|Bo\npet:|cat|eel\nZoé|next to|cat\nBo|=|1",
    "battleship": BATTLESHIP,
    "seminar": "Zoé|A1:1|B1:2\nBo|A1:1|B1:3",
    "robot": "0|5|1\n0|4|2",
    "mpo": "(VAR x)\n(RULES\nété(x) -> g(x)\n)",
    "mpo bare": "été(x, y) -> g(x)\ng(x) -> x",
    "sheet": "x|café|y\n1|2.5|3\n2|1.25|5\n4|0.5|6",
}
GRIDS = {"war": 3, "sliding": 3, "sudoku": 9, "robot": 3}


def meaning(kind, path):
    """What the product makes of a file, without regard to letter case."""
    name = kind.split()[0]
    if name == "war":
        found = load_game(f"war:board={path},rules=duel").values
    elif name == "connect4":
        game = load_game(name)
        found = [*map(game.parse_instance, (line.text for line in position_lines(game, path)))]
    elif name == "lexicon":
        found = load_lexicon(str(path))
    elif name == "sheet":
        sheet = read_sheet(read_text(path), "")
        found = sheet.names, read_columns(sheet, range(len(sheet.names)), None, lambda _: None)
    else:
        puzzle = load_game(name)
        instances = [puzzle.read(lines) for lines in puzzle.split(read_text(path), "file")]
        found = [(p.format_position(p.start), p.scene(p.start)) for p in instances]
    return repr(found).casefold()


def each_line(change):
    return lambda text: "\n".join(map(change, text.split("\n")))


def parted_by(mark):
    return lambda text: text.replace("|", mark)


def quoted(line):
    return ",".join(f'"{cell}"' for cell in line.split("|"))


def labelled(text):
    lines = text.split("\n")
    heading = "|".join(["", *"ABCDEFGHI"[: lines[0].count("|") + 1]])
    return "\n".join([heading, *(f"{n}|{line}" for n, line in enumerate(lines, start=1))])


TYPED = {
    "tabs": parted_by("\t"),
    "semicolons": parted_by(";"),
    "spaced commas": parted_by(", "),
    "spaces": parted_by("  "),
    "quoted cells": each_line(quoted),
    "trailing separators": each_line(lambda line: line + "||"),
    "trailing spaces": each_line(lambda line: f" {line} "),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n") + "\n\n",
    "comments": lambda text: "# From class 3, 2 May\n" + text.replace("\n", "  # note 1\n# 2\n", 1),
    "a title": lambda text: f"Homework for Thursday\n{text}",
    "upper case": str.upper,
    "lower case": str.lower,
    "decimal commas": lambda text: re.sub(
        r"(?<=[0-9])\.(?=[0-9]+(\||$))", ",", text, flags=re.M
    ).replace("|", ";"),
    "accents apart": lambda text: unicodedata.normalize("NFD", text),
    "labels": labelled,
}
SAVED = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "a code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode() + b"\r\n",
    "CR": lambda text: text.replace("\n", "\r").encode(),
}


def applies(kind, way):
    if way == "labels":
        return kind in GRIDS
    if way == "decimal commas":
        return kind in ("graph", "sheet")
    return not (kind.startswith("mpo") and "case" in way)  # There, f and F are two symbols.


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_file_as_people_write_it_reads_like_a_clean_one(kind, tmp_path):
    (path := tmp_path / "Año 1, b: é.txt").write_text(
        SAMPLES[kind].replace("|", ",") + "\n", "utf-8"
    )
    clean, misread = meaning(kind, path), {}
    for way in [*(way for way in TYPED if applies(kind, way)), *SAVED]:
        text = TYPED.get(way, str)(SAMPLES[kind]).replace("|", ",")
        path.write_bytes(SAVED.get(way, str.encode)(text))
        try:
            misread |= {way: "misread"} if meaning(kind, path) != clean else {}
        except InputError as error:
            misread[way] = str(error).rpartition("é.txt")[2]
    assert not misread


OWN = {
    "game_version_1.json": lambda path: read_record(path).restore().state,
    "puzzle_version_1.json": lambda path: read_record(path).restore().state,
    "log_version_1.jsonl": lambda path: [*read_log(path)[1]],
    "book_version_1.jsonl": lambda path: len(read_book(path, load_game("tictactoe"))),
    "weights_version_1.json": lambda path: weighted(load_game("war"), str(path)).feature_weights,
    "plan.toml": lambda path: read_plan(str(path)).plan.pairings,
}
PLAN = 'game = "tictactoe"  # é\nagents = ["random", "greedy"]\ngames = 2\n'


def own_text(name):
    return PLAN if name == "plan.toml" else (FORMATS / name).read_text("utf-8")


@pytest.mark.parametrize("name", OWN)
def test_our_own_formats_survive_an_editor(name, tmp_path):
    readings = []
    for save in (str.encode, *SAVED.values()):
        (tmp_path / name).write_bytes(save(own_text(name)))
        readings.append(OWN[name](tmp_path / name))
    assert readings == readings[:1] * len(readings) and readings[0]


def test_saves_of_version_1_open_whole():
    game, puzzle = (
        read_record(FORMATS / f"{n}_version_1.json").restore() for n in ("game", "puzzle")
    )
    assert game.game.format_position(game.state) == ".../.X./... O"
    assert (solve(puzzle.game).cost, puzzle.legal_moves.keys()) == (3.5, {"G"})


JUNK = st.text('0123456789 \n\t,;:.-+=/#"()[]{}|<>xoAGhewy_²٣é\\', max_size=6) | st.sampled_from(
    ["9" * 30, "-1", "1e999", "nan", "->", "null", "[]", "\n\n", "goal", "start", "RULES", "p edge"]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), JUNK | st.text(max_size=3)), max_size=4
)


def damaged(text, edits):
    for share, length, junk in edits:
        at = int(share * len(text))
        text = text[:at] + junk + text[at + length :]
    return text


def try_out(puzzle):
    """Whatever was accepted can be drawn, written down and searched."""
    puzzle.scene(puzzle.start)
    assert (
        puzzle.pose(position := puzzle.format_position(puzzle.start)).format_position(puzzle.start)
        == position
    )
    method = "mac:nodes=50" if hasattr(puzzle, "model") else "bfs:nodes=50"
    if puzzle.title != "Sliding tiles" or puzzle.cells == 9:  # Each other size would be compiled.
        assert solve(puzzle, method, memory=50).status in ("solved", "unsolvable", "gave-up")


@pytest.mark.parametrize("kind", SAMPLES)
@settings(max_examples=30)
@given(edits=EDITS, mark=st.sampled_from(" ,;\t"), is_scrap=st.booleans())
def test_any_text_gives_a_result_or_an_input_error(kind, tmp_path, edits, mark, is_scrap):
    text = damaged(
        SAMPLES[kind].replace("|", mark)[: 12 if is_scrap and edits[1:] else None], edits
    )
    (path := tmp_path / "file").write_text(text, "utf-8", "replace")
    with contextlib.suppress(InputError):
        assert meaning(kind, path)
        if (name := kind.split()[0]) in PUZZLES:
            try_out(load_game(name).first_instance(read_text(path), "file"))


@pytest.mark.parametrize("name", PUZZLES)
@settings(max_examples=40)
@given(edits=EDITS, move=JUNK)
def test_any_position_or_move_gives_a_result_or_an_input_error(name, edits, move):
    puzzle = load_game(name)
    state = puzzle.play(puzzle.start, next(iter(puzzle.moves(puzzle.start))))
    with contextlib.suppress(InputError):
        try_out(puzzle.pose(damaged(puzzle.format_position(state), edits)))
    with contextlib.suppress(InputError):
        assert puzzle.parse_move(state, move) in puzzle.moves(state)


@pytest.mark.parametrize("name", OWN)
@given(edits=EDITS)
def test_damage_to_our_own_formats_is_an_input_error(name, tmp_path, edits):
    (tmp_path / name).write_text(damaged(own_text(name), edits), "utf-8", "replace")
    with contextlib.suppress(InputError):
        assert OWN[name](tmp_path / name) is not None


@given(
    edits=EDITS,
    spec=st.sampled_from(["war:board=1 2/3 4,coin=0.5", "buckets:sizes=5/3", "pig:goal=9"]),
)
def test_any_specification_gives_a_game_or_an_input_error(edits, spec):
    with contextlib.suppress(InputError):
        assert load_game(damaged(spec, edits)).players


def test_a_title_is_passed_over_with_a_notice(caplog):
    load_game("graph").read(split_lines("My map\nS A 1\nstart S\ngoal A", "file"))
    assert "file, line 1 is taken for a title: 'My map'" in caplog.text
