"""The classic games: published counts, their notations, and what they refuse."""

import collections
import itertools
import random

import pytest

from plyground.engine import CHANCE, InputError, Referee, load_agent, load_game
from plyground.engine.plugins.perft import Perft
from support import BREAKTHROUGH, after, data, playout, slow

COUNTS = {
    "othello": [4, 12, 56, 244, 1396, 8200, 55092, 390216, 3005288],
    "checkers": [7, 49, 302, 1469, 7361, 36768, 179740, 845931, 3963680, 18391564],
    "ultimate": [81, 720, 6336, 55080, 473256, 4020960, 33782544],
    BREAKTHROUGH: [22, 484, 11132, 256036, 6182818],
}


def at(spec, position=None, moves=""):
    game = load_game(spec)
    referee = Referee(game, position and game.parse_position(position))
    referee.play_all(moves)
    return referee


@pytest.mark.parametrize("spec", COUNTS, ids=lambda spec: spec[-15:])
def test_published_counts(spec):
    game = load_game(spec)
    counter = Perft(game)
    depths = range(1, len(COUNTS[spec]) + 1)
    assert [counter.count(game.start, depth).leaves for depth in depths] == COUNTS[spec]


@pytest.mark.parametrize("spec", ["othello", "hex:size=4", "ultimate", "gomoku", BREAKTHROUGH])
def test_a_picked_move_is_the_one_at_that_place_in_the_list(spec):
    game, rng = load_game(spec), random.Random(1)
    for state in playout(game, 1)[:-1]:
        moves, chance = [*game.moves(state)], rng.getrandbits(31)
        assert game.pick_move(state, chance) == moves[len(moves) * chance >> 31]


def test_checkers_picks_each_move_equally_often():
    game = load_game("checkers")
    for state in playout(game, 3)[:-1:2]:
        moves = [*game.moves(state)]
        picks = collections.Counter(game.pick_move(state, n * 2**31 // 420 + 9) for n in range(420))
        assert picks.keys() == {*moves}
        assert max(picks.values()) - min(picks.values()) <= 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "free"),
    [
        ("fforum-1-19.obf", 16),
        *(slow(f"fforum-{part}.obf", 22) for part in ("20-39", "40-59")),
    ],
)
def test_published_othello_scores(name, free):
    game, agent = load_game("othello"), load_agent("perfect:vary=false,memory=64")
    lines = [n for n in data(f"othello/{name}").read_text().splitlines() if "X" in n]
    lines = [line for line in lines if line[:64].count("-") <= free]
    assert lines
    for line in lines:
        state = game.parse_instance(line)
        scores = dict(part.strip().split(":") for part in line.split(";")[1:] if ":" in part)
        choice = agent.analyze(game, state, detail="move")
        assert choice.score == int(next(iter(scores.values()))), line
        assert choice.score == int(scores[game.move_name(state, choice.move)]), line


@pytest.mark.slow
@pytest.mark.parametrize("size", [6, 8])
def test_the_othello_solver_and_its_bounds_against_plain_negamax(size):
    game, agent = load_game(f"othello:size={size}"), load_agent("perfect:memory=1")

    def score(state):
        if game.finished(state):
            mine, theirs = state.mine.bit_count(), state.theirs.bit_count()
            free = size * size - mine - theirs
            found = mine - theirs + free * ((mine > theirs) - (mine < theirs))
        else:
            found = max(-score(game.play(state, move)) for move in game.moves(state))
        low, high = game.score_bounds(state)
        assert low <= found <= high
        return found

    for seed in range(2):
        state = playout(game, seed)[-9]
        assert agent.analyze(game, state).score == score(state)


@pytest.mark.slow
def test_4x4_othello_is_won_by_white():
    """11 to 3, as published. The two free cells count for the winner too."""
    assert load_agent("perfect:memory=4").analyze(load_game("othello:size=4")).score == -10


def test_a_transcript_is_run_together_and_leaves_out_passes():
    game = load_game("othello")
    games = (playout(game, seed) for seed in itertools.count())
    states = next(states for states in games if len(states) > 61)
    cells = [(b.mine | b.theirs) ^ (a.mine | a.theirs) for a, b in itertools.pairwise(states)]
    transcript = "".join(name.lower() for cell in cells for name in game.grid.names(cell))
    assert at("othello", moves=transcript).state == states[-1]


@pytest.mark.slow
@pytest.mark.parametrize(("spec", "value"), [("size=3,swap=false", 1), ("size=3", -1)])
def test_the_first_player_wins_hex_unless_the_second_may_swap(spec, value):
    assert load_agent("perfect:memory=4").analyze(load_game(f"hex:{spec}")).value == value


def test_the_swap_mirrors_the_stone():
    referee = at("hex:size=3", moves="B1 swap")
    assert referee.game.format_position(referee.state) == ".../O../... black"
    assert "swap" not in at("hex:size=3", moves="B1 swap C3").legal_moves


@pytest.mark.parametrize(
    ("position", "moves"),
    [
        ("B:W14,23,30:B9", ["9x18x27"]),
        ("B:W26,27:B22", ["22x31"]),  # Crowning ends the move, though a king could jump on.
        ("B:W14,15,22,23:BK10", ["10x17x26x19x10", "10x19x26x17x10"]),
    ],
)
def test_jumps(position, moves):
    assert sorted(at("checkers", position).legal_moves) == moves


def test_a_game_in_pdn_and_the_draw():
    referee = at("checkers", moves="1. 11-15 22-18 {single corner} 2. 15x22 25x18 *")
    assert (len(referee.history), at("checkers", "B:W14,23:B9", "9x27").winner) == (4, 0)
    assert not at("checkers", "B:WK32:BK1 78", "1-5").finished
    assert at("checkers", "B:WK32:BK1 78", "1-5 32-28").utilities == [0, 0]


@pytest.mark.parametrize(
    ("position", "written", "name"),
    [
        (None, "31: 8/5 6/5", "8/5,6/5"),
        (None, "5-6 24/13", "24/18,18/13"),
        ("bar:1,6:2 3:1,6:2 white", "33 bar/22* 6/3(2) 22/19*", None),
        ("6:2 4:2 white", "66 6/off(2)", "6/off,6/off"),
        ("3:1 4:2 white", "61 3/off", "3/2,2/off"),
    ],
)
def test_ways_to_write_a_turn(position, written, name):
    if name is None:
        with pytest.raises(InputError, match="point 19 is held by black"):
            at("backgammon", position, written)
    else:
        assert at("backgammon", position, written).history[-1].name == name


@pytest.mark.parametrize(
    ("spec", "loser", "worth"),
    [
        ("backgammon", "6:14", 1),
        ("backgammon", "18:1,6:14", 2),
        ("backgammon", "19:1,6:14", 3),
        ("backgammon", "bar:1,6:14", 3),
        ("backgammon:gammons=false", "bar:1,6:14", 1),
    ],
)
def test_gammons(spec, loser, worth):
    assert at(spec, f"1:1 {loser} white 21", "1/off").utilities == [worth, -worth]


def test_every_order_of_a_turns_steps_is_a_gesture_for_its_move():
    game = load_game("backgammon")
    for state in [s for s in playout(game, 2)[:-1] if s.to_move != CHANCE][::4]:
        scene, moves = game.scene(state), {*game.moves(state)}
        assert {gesture.move for gesture in scene.gestures} == moves - {0}
        for gesture in scene.gestures[:: 1 + len(scene.gestures) // 5]:
            drawn = (scene.midway(gesture.cells), game.scene(game.play(state, gesture.move)))
            before, after = ([cell.piece for cell in each.cells] for each in drawn)
            assert before == after


def slid(row):
    tiles, merged, gain = [tile for tile in row if tile], [], 0
    while tiles:
        tile = tiles.pop(0)
        if tiles[:1] == [tile]:
            tile, gain = tile + tiles.pop(0), gain + 2 * tile
        merged.append(tile)
    return merged + [0] * (len(row) - len(merged)), gain


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_2048_against_lists(size):
    game = load_game(f"2048:size={size}")

    def rows_of(state):
        rows = game.format_position(state).split()[0].split("/")
        return [[*map(int, row.split(","))] for row in rows]

    def transposed(rows):
        return [[*column] for column in zip(*rows, strict=True)]

    turns = {
        "left": lambda rows: rows,
        "right": lambda rows: [row[::-1] for row in rows],
        "up": transposed,
        "down": lambda rows: transposed([row[::-1] for row in rows[::-1]]),
    }
    for state in [state for state in playout(game, size)[-150:] if state.to_move != CHANCE]:
        expected = {}
        for name, turn in turns.items():
            rows, gains = zip(*map(slid, turn(rows_of(state))), strict=True)
            if turn([*rows]) != rows_of(state):
                expected[name] = turn([*rows]), state.score + sum(gains)
        children = {game.move_name(state, m): game.play(state, m) for m in game.moves(state)}
        assert {name: (rows_of(s), s.score) for name, s in children.items()} == expected
        assert game.finished(state) == (not expected)


def test_a_new_tile_is_a_4_one_time_in_ten():
    referee = at("2048:size=2", "2,4/0,0 0 +")
    odds = {n: referee.game.probability(referee.state, m) for n, m in referee.legal_moves.items()}
    assert odds == pytest.approx({"2@A2": 0.45, "4@A2": 0.05, "2@B2": 0.45, "4@B2": 0.05})


def test_gomoku_is_tictactoe_on_15x15():
    gomoku, plain = load_game("gomoku"), load_game("tictactoe:width=15,height=15,line=5")
    states = playout(gomoku, 4)
    assert states == playout(plain, 4)
    for state in states[::20]:
        lines = [(n & state.crosses).bit_count() for n in plain.lines if not n & state.noughts]
        worth = sum((0, 1, 6, 40, 250, 250)[count] for count in lines)
        assert gomoku.open_lines(state.crosses, state.noughts)[0] == worth


@pytest.mark.parametrize(
    ("spec", "position", "moves", "reason"),
    [
        ("othello", None, "A1", "A1 would turn no disc over"),
        ("othello", None, "D4", "D4 is taken"),
        ("othello", None, "pass", "only a player who has no move may pass"),
        ("hex", None, "F6 A1 swap", "only as white's first move"),
        ("hex:swap=false", None, "F6 swap", "only with swap=true"),
        ("ultimate", None, "E5 A1", "A1 is not on the middle board"),
        ("checkers", None, "11-15 22-18 9-13", "a capture is forced"),
        ("checkers", "B:W14,23,30:B9", "9x18", "a jump must go on"),
        ("checkers", "B:W30:B15", "15-11", "only a king may go backwards"),
        ("checkers", None, "22-18", "black has no piece on 22"),
        ("checkers", None, "11-40", "there is no square 40"),
        ("backgammon", None, "66", "never a double"),
        ("backgammon", None, "31 8/5", "the 1 must be used too"),
        ("backgammon", None, "31 8/4,6/5", "not what a roll of 3 and 1 allows"),
        ("backgammon", None, "51 24/19,6/5", "point 19 is held by black"),
        ("backgammon", None, "65 6/off,8/3", "must be home"),
        ("backgammon", "bar:1,8:2 6:2 white 31", "8/5,8/7", "on the bar must come in first"),
        ("backgammon", "24:1 8:2 white 61", "24/23", "it must be the higher"),
        ("2048:size=2", "2,4/0,0", "up", "no tile can slide up"),
        (BREAKTHROUGH, None, "a2a4", "the piece on A2 cannot go to A4"),
    ],
)
def test_an_illegal_move_says_why(spec, position, moves, reason):
    with pytest.raises(InputError, match=reason):
        at(spec, position, moves)


@pytest.mark.parametrize(
    ("spec", "position", "reason"),
    [
        ("othello:size=4", "..../.XO./.O../.... black", "never free"),
        ("othello:size=6", "X...../....../..XO../..OX../....../...... black", "cut off"),
        ("hex:size=2", "XX/.. white", "not the turn of white"),
        ("hex:size=2", "XO/XO black", "play went on"),
        ("ultimate", "/".join(["XX......."] + ["." * 9] * 8) + " O", "not the turn of O"),
        ("checkers", "B:W9:B9", "two pieces"),
        ("checkers", "B:W2:B9", "crowned"),
        ("checkers", "B:W20-32:B1", "at most 12"),
        ("backgammon", "24:1 1:1 white", "both sides"),
        ("backgammon", "6:9,5:7 6:1 white", "at most 15"),
        ("2048:size=2", "2,3/0,0", "is no tile"),
    ],
)
def test_an_impossible_position_is_refused(spec, position, reason):
    with pytest.raises(InputError, match=f"impossible position: .*{reason}"):
        load_game(spec).parse_position(position)


@pytest.mark.parametrize(
    ("spec", "written", "plain"),
    [
        ("othello", "1. f5 d6 2. c3!", "f5 d6 c3"),
        ("checkers", "11-15! 23-19?", "11-15 23-19"),
        ("gomoku", "h8i9j10", "h8 i9 j10"),
        ("hex", "a2 swap-pieces", "a2 swap"),
        ("2048", "2@b2 2@c3 L", "2@b2 2@c3 left"),
    ],
)
def test_moves_as_players_write_them(spec, written, plain):
    assert after(load_game(spec), written) == after(load_game(spec), plain)


def test_endings_are_told_in_the_words_of_the_game(cli):
    assert (
        "game over, with 60 points" in cli(["show", "2048:size=2", "--position", "2,4/8,16 60"]).out
    )
    gammon = ["show", "backgammon", "--position", "1:1 23:2,13:13 white 21", "--moves", "1/off"]
    assert "A backgammon, worth 3 points" in cli(gammon).out


def test_agents_that_play_alone_are_ranked_by_their_mean(cli):
    out = cli("tournament 2048:size=3 random greedy --games 6 --seed 1 --jobs 1").out
    assert "Mean utility when playing alone: greedy" in out
