"""Standard output and standard error. Strings are printed as they are, never read as markup."""

import sys

from rich.console import Console
from rich.text import Text

from ..wording import plain

out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

_IN_ASCII = str.maketrans(
    {"α": "alpha", "β": "beta", "∞": "inf", "≤": "<=", "≥": ">=", "≈": "~", "×": "x", "…": "..."}
    | dict(zip("└├│─▲▼●✗★“”", '`||-^vox*""', strict=True))
)


def complain(message: object) -> None:
    err.print(Text.assemble(("error: ", "bold red"), plain(str(message))))


def write_trace(text: str) -> None:
    sys.stdout.write(text if out.encoding.startswith("utf") else text.translate(_IN_ASCII))
