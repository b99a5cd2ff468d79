import pytest

from plyground.engine import InputError
from plyground.engine.external.commandline import find_command, split_command


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (r'"C:\Program Files\e.exe" -x', [r"C:\Program Files\e.exe", "-x"]),
        (r"'C:\Program Files\e.exe' -x", [r"C:\Program Files\e.exe", "-x"]),
        (r'e --book="D:\my books\a" ""', ["e", r"--book=D:\my books\a", ""]),
        (r"C:\O'Neil\e.exe \\host\O'Neil", [r"C:\O'Neil\e.exe", r"\\host\O'Neil"]),
    ],
)
def test_on_windows_quotes_go_and_backslashes_stay(command, words):
    assert split_command(command, windows=True) == words


@pytest.mark.parametrize("windows", [False, True])
def test_a_quote_must_be_closed(windows):
    with pytest.raises(ValueError, match="No closing quotation"):
        split_command('"my engine -x', windows)


@pytest.mark.parametrize("command", ["", '""', "no-such-program", "x" * 5000, "a\0b", '"a'])
def test_a_bad_command_gets_a_message(command):
    with pytest.raises(InputError, match=r"no program to run|cannot read the command"):
        find_command(command)
