"""Tables for `fit`: whatever the dress, the same numbers or a message."""

import logging
import random

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.engine.errors import InputError
from plyground.engine.learning.fitting import from_table
from support import ROOT

FAULTS = ROOT / "tests" / "faults"
Y, A, B = [3, 5, 8, 9, 12, 13, 17], [*range(1, 8)], [1200, 950, 2500, 3100, 800, 4100, 1500]


@pytest.fixture
def read(tmp_path, caplog):
    """The columns of a table, the target first, and the notices."""

    def columns(text, target="y", decimal=None):
        (path := tmp_path / "table.csv").write_text(text, "utf-8", newline="")
        caplog.clear()
        with caplog.at_level(logging.WARNING):
            found = from_table(str(path), target, [], decimal)
        return [[*column] for column in (found.targets, *found.columns)], caplog.text

    return columns


@pytest.mark.parametrize(
    ("name", "flags", "notice"),
    [
        ("fit_thousands.csv", ["--decimal", "comma"], ""),
        ("fit_total.csv", [], "line 9 is left out"),
        ("fit_year_headings.csv", [], ""),
        ("fit_hash_ids.csv", [], ""),
    ],
)
def test_seven_rows_in_four_dresses(cli, name, flags, notice):
    outcome = cli(["fit", FAULTS / name, "--target", "y", "--json", *flags])
    right = numpy.linalg.lstsq(numpy.c_[[1] * 7, A, B], Y, rcond=None)[0]
    assert [t["coefficient"] for t in outcome.row["terms"].values()] == pytest.approx(right)
    assert (outcome.row["rows"], notice in outcome.err) == (7, True)


@pytest.mark.parametrize(
    ("text", "x", "notice"),
    [
        ('x,y\n"1,200.5",1\n950,5\n"2,500",2', [1200.5, 950, 2500], "read as 2500"),
        ("x;y\n1.200;1,5\n950;5\n2.500;2", [1200, 950, 2500], "since 1,5 has a decimal comma"),
        ("x\ty\n1.200\t1.5\n950\t5\n2.500\t2", [1.2, 950, 2.5], "read as 1.2"),
        ("x,y\n1.200,1\n9.500,5\n2.500,2", [1.2, 9.5, 2.5], ""),
        ("x;y\n1\u00a0200;1\n950;5\n2'500;2", [1200, 950, 2500], ""),
        ("x,y\n$4,1\n$9,5\n-$2,2", [4, 9, -2], "$ in x"),
        ("x y\n1,5 1\n2,5 5\n7,5 2", [1.5, 2.5, 7.5], ""),
        ("| x | y |\n|---|--:|\n| 4 | 1 |\n| 9 | 5 |\n| 2 | 2 |", [4, 9, 2], ""),
        ("x,y\n4,1\n9,5\nx,y\n2,2", [4, 9, 2], "line 4 is passed over"),
        ("Survey, 2024\nx,y\n4,1\n9,5\n2,2\nSource: us", [4, 9, 2], "line 6 is passed over"),
        (",x,y\n0,4,1\n1,9,5\n2,2,2", [4, 9, 2], "no name: number 1"),
        ("n,x,y\na,4,1\nb,9,5\nc,2,2\nTotal,15,8\nMean,5,2.67", [4, 9, 2], "line 6 is left out"),
        ("n,x,y\nAlle,15,8\na,4,1\nb,9,5\nc,2,2", [4, 9, 2], "line 2 is left out"),
        ("n,x,y\na,4,1\nb,9,5\nc,2,2\nOverall,5,2.67", [4, 9, 2], "line 5 is left out"),
        ("x,y\n4,1\n9,5\n2,2\nTotal,8", [4, 9, 2], "line 5 is left out"),
        (
            "n,x,y\na,4,1\nb,9,5\nA total,13,6\nc,2,2\nd,1,7\nB total,3,9\nTotal,16,15",
            [4, 9, 2, 1],
            "line 4 is left out",
        ),
        ("n,x,y\naverage,4,1\nMax,9,5\naverage,2,2", [4, 9, 2], ""),
        ("x,y,flag\n4,1,y\n9,5,n\n2,2,y", [4, 9, 2], "numbers: flag"),
    ],
)
def test_what_is_not_used_is_named(read, text, x, notice):
    (_, found), told = read(text)
    assert (found, notice in told) == (x, True), told


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((FAULTS / "fit_thousands.csv").read_text(), "point to read it as 1.2, or .* for 1200"),
        ("x\ty\n1.200\t1\n9.500\t5\n2.500\t2", "--decimal"),
        ("x,y\n1.200,1\n950,5\n2.500,2", "--decimal"),
        (
            "x;y\n1,5;1\n2.5;5\n3,5;2",
            "line 3, column x: '2.5' is not a number with a decimal comma",
        ),
        ("x,y\n4,1\n9,5\n2,2\n15,8", "line 5: it is the sum of the other rows"),
        ("n,x,y\na,4,1\nb,9,5\nc,2,2\nTotal,16,8", "line 5: it is labelled 'Total'"),
        ("x,y\n4%,1\n0.09,5\n2%,2", "'4%' is not a number"),
    ],
)
def test_a_doubt_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_row_of_totals_may_hold_an_average(read):
    columns, _ = read("n,y,a,rate\nq,3,1,0.5\nw,5,2,0.25\ne,8,4,0.4\nAll students,16,7,0.38")
    assert columns == [[3, 5, 8], [1, 2, 4], [0.5, 0.25, 0.4]]


def test_no_row_of_centred_data_is_taken_for_a_total(read):
    values = numpy.random.default_rng(0).normal(size=(250, 2)).round(1)
    rows = [*values.tolist(), *(-values).tolist()]
    columns, _ = read("n,y,a\n" + "\n".join(f"r{n},{y},{a}" for n, (y, a) in enumerate(rows)))
    assert [*map(list, zip(*columns, strict=True))] == rows


def test_a_year_as_the_target(read):
    assert read("2019,2020\n4,1\n9,5\n2,2", "2020")[0] == [[1, 5, 2], [4, 9, 2]]


def test_too_wide_a_table_is_refused_before_its_rows_are_read(read, monkeypatch):
    monkeypatch.delattr("plyground.engine.files.sheets._body")
    with pytest.raises(InputError, match=r"line 1: .* 1,000 columns"):
        read(",".join(["y", *(f"c{n}" for n in range(1000))]) + ("\n1" + ",1" * 1000) * 600)


def test_a_wide_table(cli):
    rng = numpy.random.default_rng(1)
    x, slopes = rng.integers(-9, 10, (330, 300)), rng.integers(1, 10, 300)
    table = numpy.c_[x @ slopes, x, x[:, 0] - x[:, 299]].tolist()
    names = ["y", *(f"c{n}" for n in range(301))]
    found = cli(
        "fit - --target y --json", "\n".join(",".join(map(str, r)) for r in [names, *table])
    )
    assert [t["coefficient"] for t in found.row["terms"].values()][1:] == pytest.approx(slopes)
    assert found.row["left_out"] == ["c300"]


def random_table(rng):
    """The columns, and the cells as someone might write them."""
    height, width = rng.randint(4, 8), rng.randint(2, 4)
    separator = rng.choice(",;\t| ")
    mark, group = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")])
    columns, cells = [], []
    for _ in range(width):
        digits, size = rng.choice([0, 0, 1, 2, 3]), rng.choice([900, 9000, 9_000_000])
        columns.append([round(rng.uniform(-size / 9, size), digits) for _ in range(height)])
        swap = str.maketrans({".": mark, ",": group})
        cells.append([f"{value:,.{digits}f}".translate(swap) for value in columns[-1]])
    names = ["y", *rng.choice([["a", "b", "c"], ["2019", "2020", "2021"]])][:width]
    return columns, [names, *map(list, zip(*cells, strict=True))], separator


def dressed(rng, rows, separator):
    if label := rng.choice(["", "#{}", "row {}"]):
        rows = [[label.format(n) if n else "id", *row] for n, row in enumerate(rows)]
    quotes_all = rng.random() < 0.2

    def quoted(cell):
        needs_quotes = quotes_all or not cell or separator in cell.replace("\u00a0", " ")
        return f'"{cell}"' if needs_quotes else cell

    end = rng.choice(["", "", separator])
    lines = [separator.join(map(quoted, row)) + end for row in rows]
    lines.insert(rng.randint(0, len(lines)), rng.choice(["", "# checked", separator * 2]))
    lines = rng.choice([[], ["Results"], ["Our results, 2024", ""]]) + lines
    return rng.choice(["", "\ufeff"]) + rng.choice(["\n", "\r\n", "\r"]).join(lines)


@settings(max_examples=200)
@given(seed=st.integers(0, 2**32))
def test_any_dress_gives_the_same_table_or_asks_for_the_decimal_mark(read, seed):
    columns, rows, separator = random_table(rng := random.Random(seed))
    text = dressed(rng, rows, separator)
    try:
        assert read(text)[0] == columns, text
    except InputError as error:
        assert "--decimal point" in str(error), text
        assert columns in [read(text, decimal=mark)[0] for mark in ("point", "comma")], text


@settings(max_examples=200)
@given(seed=st.integers(0, 2**32))
def test_a_damaged_cell_gives_a_message_that_names_its_line(read, seed):
    columns, rows, separator = random_table(rng := random.Random(seed))
    row = rng.choice(rows[1:])
    cell = row[place := rng.randrange(len(row))]
    row[place] = rng.choice(["", "?", "#REF!", "l2", f"{cell}x", f"{cell}..1", f"{cell} 7", "1/2"])
    text = dressed(rng, rows, separator)
    try:
        found, told = read(text)
    except InputError as error:
        assert ", line " in str(error), text
    else:
        gone = rows.index(row) - 1
        assert found == [column[:gone] + column[gone + 1 :] for column in columns], text
        assert "missing value: 1, from" in told, text
