import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import InputError
from plyground.engine.files.grids import parse_grid
from plyground.engine.files.textinput import read_lines

CLEAN = "1 -20 3\n40 5 6\n"


def read(tmp_path, content):
    path = tmp_path / "board.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return parse_grid(read_lines(path), str(path))


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("Café\n" + CLEAN).encode("cp1252"),
        "1\t-20\t3\t\r\n40\t5\t6\t\t",
        "1 -20 3\r40 5 6\r",
        "\n# comment\n 1  −20  3  # top\n\n40 5 6\n\n",
        "1,-20,3,\n,,,\n40, 5, 6\n",
        'sep=;\n"1";"-20";"3"\n"40";"5";"6"\n',
        "1,0;-20,0;3,0\n40,0;5,0;6,0\n",
        "1.0 -20.0 3.0\n40.0 5.0 6.0\n",
        "My board 2026, second try\n" + CLEAN,
        "A B C\n" + CLEAN,
        "```\n1 -2.0E+01 3\n40 5 6\n```",
        "  A B C\n1 1 -20 3\n2 40 5 6\n",
        ",0,1,2\n0,1,-20,3\n1,40,5,6\n",
        "\t1\t2\t3\n1\t1\t-20\t3\n2\t40\t5\t6\n",
        "A 1 -20 3\nB 40 5 6\n",
        ",1,-20,3\n,40,5,6\n",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(tmp_path, content) == [[1, -20, 3], [40, 5, 6]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1 2 3\n\n4 5\n", "line 3: this row has 2 numbers, but line 1 has 3"),
        ("1 2o 3\n4 5 6\n", "line 1: '2o' is not a whole number"),
        ("l 2 3\n4 5 6\n", "line 1: 'l' is not"),
        ("1,,3\n4,5,6\n", "line 1: a cell is empty"),
        ("#N/A 2\n3 4\n", "line 1: '#N/A' is not"),
        ("1.5 2\n", "'1.5' is not"),
        ("1.000 2\n", "'1.000' is not"),
        ("# nothing\n", "holds no numbers"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00\x21\x62", "not a text file"),
    ],
)
def test_anything_doubtful_is_refused(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)


@given(st.binary(max_size=30) | st.text('01AB-,;"\t\n .#', max_size=30))
def test_any_file_gives_a_rectangle_or_an_input_error(tmp_path, content):
    try:
        assert len({*map(len, read(tmp_path, content))}) == 1
    except InputError as error:
        assert "board.txt" in str(error)
