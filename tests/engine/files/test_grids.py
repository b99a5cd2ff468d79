import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import InputError
from plyground.engine.files.grids import parse_grid
from plyground.engine.files.textinput import read_text

CLEAN = "1 -20 3\n40 5 6\n"


def read(tmp_path, content):
    path = tmp_path / "board.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return parse_grid(read_text(path), str(path))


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
        "2 3\n" + CLEAN,
        "Board 2x3\n" + CLEAN,
        "1 | 1 -20 3\n2 | 40 5 6",
        "1. 1 -20 3\n2. 40 5 6",
        "m <- rbind(c(1, -20, 3), c(40, 5, 6))",
        "int b[2][3] = {1, -20, 3, 40, 5, 6};",
        "3\n2\n" + CLEAN,
        "rows: 2\ncols: 3\n" + CLEAN,
        "id,a,b,c\n1,1,-20,3\n2,40,5,6\n",
        "#,A,B,C\n1,1,-20,3\n2,40,5,6\n",
        ",left,mid,right\ntop,1,-20,3\nlow,40,5,6\n",
        '"V1" "V2" "V3"\n"1" 1 -20 3\n"2" 40 5 6\n',
        "Row 1: 1 -20 3\nRow 2: 40 5 6\n",
        "2 1 -20 3\n1 40 5 6\n  a b c\n",
        "1\u00a0-20\u00a03\n40\u00a05\u00a06",
        "### My board\n" + CLEAN + "Source: page twelve",
        "import numpy as np\nb = np.array([[1., -20., 3.],\n [40., 5., 6.]], dtype=float)",
        "[[np.int64(1), np.int64(-20), np.int64(3)], [40, 5, 6]]",
        "int[][] b = new int[][]{{1, -20, 3}, {40, 5, 6}};",
        "vector<vector<int>> b = {{1, -20, 3}, {40, 5, 6}};",
        "int b[2][3] = {1, -20, 3,\n 40, 5, 6};",
        "[1, -20, 3], [40, 5, 6]",
        "Board (from class)\n" + CLEAN,
        "| 1 | -20 | 3 |\n|--|--|--|\n| **40** | 5 | 6 |",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(tmp_path, content) == [[1, -20, 3], [40, 5, 6]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1 2 3\n\n4 5\n", "line 3: this row has 2 cells, but line 1 has 3"),
        ("1 2o 3\n4 5 6\n", "line 1: '2o' is not a whole number"),
        ("l 2 3\n4 5 6\n", "line 1: 'l' is not"),
        ("1,,3\n4,5,6\n", "line 1: a cell is empty"),
        ("#N/A 2\n3 4\n", "line 1: '#N/A' is not"),
        ("1.5 2\n", "'1.5' is not"),
        ("1.000 2\n", "'1.000' is not"),
        ("1,2,###\n4,5,###\n", "line 1: '###' is not"),
        ("### 2 3\n4 5 6\n", "line 1: '###' is not"),
        ("1 200\t2 500\n", "may be one number or several"),
        ("3 3\n" + CLEAN, "gives the size as 3x3, but the grid has 2 rows of 3"),
        ("2 2\n5 6\n7 8\n", "may be the first of 3 rows of 2, or the size"),
        ("0,1,2\n8,8,7\n7,4,2\n", "put the size above the grid: 2x3 or 3x3"),
        ("1 8 8 7\n2 7 4 2\n3 4 1 6\n", "the first column may be labels"),
        ("A B C D E\n" + CLEAN, "line 2: this row has 3 cells|names 5 columns"),
        ("int b[3][3] = {{1, 2, 3}, {4, 5, 6}};", "declares 3 by 3, but the list is 2 by 3"),
        ('{"size": 5, "board": [[1, 2], [3, 4]]}', "'size: 5' is not the size"),
        ("[[1, 2], [3, 4]", "a \\[ is never closed"),
        ("[[1, 2], 3, 4]", "'3' stands outside the rows"),
        ("np.array([1, 2, 3, 4]).reshape(2, 2)", "is code, which is not run"),
        ("a = np.transpose([[5, 6, 7], [8, 9, 4]])", "is code, which is not run"),
        ("a = 2*np.array([[5, 6, 7], [8, 9, 4]])", "is code, which is not run"),
        ("int b[2][2] = {{010, 5}, {6, 7}};", "octal"),
        ("Board 4x4\n" + CLEAN, "gives the size as 4x4"),
        ("4 rows 4 columns\n" + CLEAN, "gives the size as 4x4"),
        (CLEAN + "\n[3 rows x 3 columns]", "gives the size as 3x3"),
        ("[[1, 2]] * 2", "is code, which is not run"),
        ("a = [[1, 2]]\nb = [[3, 4]]", "line 2: a second grid begins"),
        (CLEAN + "Second board\n" + CLEAN, "line 4: a second grid begins"),
        ("# nothing\n", "holds no numbers"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00\x21\x62", "not a text file"),
    ],
)
def test_anything_doubtful_is_refused(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("size", "board"), [("2x3", [[8, 8, 7], [7, 4, 2]]), ("3x3", [[0, 1, 2], [8, 8, 7], [7, 4, 2]])]
)
def test_a_size_line_chooses_between_two_readings(tmp_path, size, board):
    assert read(tmp_path, f"{size}\n0,1,2\n8,8,7\n7,4,2\n") == board


@pytest.mark.parametrize("text", ["[[2, 2], [3, 4], [5, 6]]", "[[0, 1, 2], [8, 8, 7], [7, 4, 2]]"])
def test_a_row_of_a_list_is_never_a_size_or_a_heading(tmp_path, text):
    assert read(tmp_path, text) == json.loads(text)


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("5,,7\n8,,4", "an empty column is left out"),
        ("5,7\n,\n8,4", "line 2: an empty row is left out"),
        ("B,A\n5,7\n8,4", "line 1 is taken for a heading"),
        ("|1|2|\n|-|-|\n|5|7|\n|8|4|\n|6|6|", "line 1 may be a heading"),
    ],
)
def test_what_might_change_the_board_is_named(tmp_path, content, notice, caplog):
    read(tmp_path, content)
    assert notice in caplog.text


def test_an_assumed_encoding_is_named(tmp_path, caplog):
    read(tmp_path, (CLEAN + "# Доска").encode("cp1251"))
    assert "line 3 is not UTF-8, and is read as Windows-1252" in caplog.text


@given(st.binary(max_size=30) | st.text('012AB-,;"\t\n .#[]|=', max_size=30))
def test_any_file_gives_a_rectangle_or_an_input_error(tmp_path, content):
    try:
        assert len({*map(len, read(tmp_path, content))}) == 1
    except InputError as error:
        assert "board.txt" in str(error)
