import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import CHANCE, InputError, Referee, Turn, load_agent, load_game, play_game
from plyground.games.war import War
from plyground.games.war.maps import BUILT_IN
from plyground.games.war.rules import RULE_SETS
from support import brute_force, data, decisions, playout, reachable, table
from war_reference import Reference

CORNER = "66 76 28/31 39 50/80 76 39"
EXERCISE = "...b../..bbb./....../..gg../....../...... green"


def written(rows):
    return "/".join(" ".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    ("rules", "moves", "points"),
    [
        ("classic", "D3", (149, 113)),
        ("classic", "D3 C3", (290, 11)),
        ("battle", "D3", (157, 105)),
        ("duel", "D3", (157, 105)),
    ],
)
def test_the_worked_example(rules, moves, points):
    game = War(rules=rules)
    referee = Referee(game, game.parse_position(EXERCISE))
    assert game.points(referee.state) == (157, 46)
    referee.play_all(moves)
    assert game.points(referee.state) == points


@pytest.mark.quick("*classic*")
@pytest.mark.parametrize(
    ("options", "lead"),
    [
        ("rules=classic", 113),
        ("rules=battle", 131),
        ("rules=duel", 155),
        ("rules=attrition", 131),
        ("rules=attrition,attrition=0.5", 185),
    ],
)
def test_known_leads(options, lead):
    choice = load_agent("perfect").analyze(load_game(f"war:board={CORNER},{options}"))
    assert (choice.value, choice.exact) == (lead, True)


def test_published_small_boards():
    for row in table("war/small/expected.tsv"):
        game = War(str(data(f"war/small/{row['file']}")))
        referee = play_game(game, [load_agent("perfect:memory=1") for _ in range(2)], seed=1)
        assert game.points(referee.state) == (int(row["exact_blue"]), int(row["exact_green"])), row


def test_minimax_generates_the_published_number_of_positions():
    referee = play_game(War(), [load_agent("minimax:depth=3") for _ in range(2)], seed=0)
    assert [sum(step.choice.nodes for step in referee.history[seat::2]) for seat in (0, 1)] == [
        217_740,
        194_736,
    ]


@given(
    size=st.sampled_from([(1, 5), (5, 1), (3, 4), (6, 6), (9, 7), (8, 8), (16, 16), (26, 3)]),
    rules=st.sampled_from(RULE_SETS),
    attrition=st.sampled_from([0, 0.1, 0.333, 1]),
    values=st.sampled_from([(1, 1), (1, 3), (1, 99), (-50, 99), (-3, 3)]),
    coin=st.sampled_from([1, 1, 0.6]),
    seed=st.integers(0, 999),
)
def test_random_games_agree_with_the_reference(size, rules, attrition, values, coin, seed):
    rng, (width, height) = random.Random(seed), size
    rows = [[rng.randint(*values) for _ in range(width)] for _ in range(height)]
    squares = {(c, r): rows[r][c] for r in range(height) for c in range(width)}
    game = War(written(rows), rules, attrition, coin)
    referee, reference = Referee(game, seed=seed), Reference(squares, rules, attrition)
    for column, row in rng.sample([*squares], len(squares)):
        referee.play(f"{chr(65 + column)}{row + 1}")
        assert (referee.to_move == CHANCE) == (coin < 1 and bool(reference.attacked((column, row))))
        reference.play((column, row), referee.to_move != CHANCE or referee.roll().name == "heads")
        assert game.points(referee.state) == (reference.score(0), reference.score(1))
        if rules == "attrition":
            assert [side.stock for side in game.sides(referee.state)] == reference.stocks
    owners = {(cell.column, cell.row): cell.owner for cell in game.scene(referee.state).cells}
    assert owners == reference.owners
    assert referee.utilities[1] == reference.score(1) - reference.score(0)


def test_no_attrition_is_battle():
    battle, attrition = War("marsh", "battle"), War("marsh", "attrition", 0)
    for seed in range(20):
        assert [*map(battle.points, playout(battle, seed))] == [
            *map(attrition.points, playout(attrition, seed))
        ]


@pytest.mark.quick("classic")
@pytest.mark.parametrize("rules", RULE_SETS)
def test_the_solver_agrees_with_brute_force_on_negative_values(rules):
    game = War("40 -25 30 5/-10 60 -50 15", rules)
    values = [brute_force(game, player) for player in (0, 1)]
    for state in reachable(game):
        low, high = game.score_bounds(state)
        assert low <= values[state.to_move](state) <= high
    for state in decisions(game, 0):
        assert load_agent("perfect:memory=1").analyze(game, state).value == values[state.to_move](
            state
        )


def test_values_too_large_for_the_solver_are_still_solved():
    game = War("900000 5 70000/-40000 123456 9")
    assert load_agent("perfect").analyze(game).value == brute_force(game, 0)(game.start)


@pytest.mark.slow
@pytest.mark.parametrize("rules", RULE_SETS)
def test_the_evaluation_beats_counting_points(rules):
    class Plain(War):
        def evaluate(self, state, player):
            return self.utility(state, player)

    lead = 0
    for seed in range(16):
        games = [kind("random", rules, seed=seed) for kind in (War, Plain)]
        agents = [load_agent("alphabeta:depth=3") for _ in games]
        for agent, game in zip(agents, games, strict=True):
            agent.prepare(game)
        for ours in (0, 1):
            state = games[0].start
            while not games[0].finished(state):
                whose = state.to_move != ours
                state = games[0].play(state, Turn(games[whose], state).ask(agents[whose]).move)
            lead += games[0].utility(state, ours)
    assert lead / 32 > 20


def test_boards():
    assert len({War(name).values for name in BUILT_IN}) == len(BUILT_IN)
    assert War().values[:6] == (66, 76, 28, 66, 11, 9)
    wide = War("random", size="8x5", seed=3)
    assert (wide.width, wide.height) == (8, 5)
    assert wide.values == War("random", size="8x5", seed=3).values
    assert wide.values != War("random", size="8x5", seed=4).values
    assert {*War("random", size="26").values} <= {*range(1, 100)}


@pytest.mark.parametrize(("name", "side"), [("Keren", 6), ("custom8x8", 8), ("custom16x16", 16)])
def test_published_board_files(name, side):
    path = data(f"war/{name}.txt")
    game = War(str(path))
    assert (game.width, game.values) == (side, tuple(map(int, path.read_text().split())))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("board=cty", "Did you mean 'city'"),
        ("board=nowhere.txt", "no board file"),
        ("board=random,size=27", "from 1 to 26"),
        ("board=1 2/3", "between the slashes, must be equally long"),
        ("board=1 2000000", "999,999"),
        ("size=4", "board=random"),
        ("attrition=2", "from 0 to 1"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(InputError, match=words):
        load_game(f"war:{options}")
