"""Standard output and standard error. Strings are printed as they are, never read as markup."""

from rich.console import Console
from rich.text import Text

from ..wording import plain

out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)


def complain(message: object) -> None:
    err.print(Text.assemble(("error: ", "bold red"), plain(str(message))))
