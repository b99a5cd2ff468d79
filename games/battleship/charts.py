"""The built-in charts. Each can be turned, mirrored, and have its digits reversed."""

from ...engine.files.textinput import shipped_lines
from .rules import CELLS, SIZE, Chart


def chart_number(number: int) -> Chart:
    """From 0. All the charts come as they are before any comes again in disguise."""
    lines = shipped_lines(__package__, "charts.txt")
    variant, place = divmod(number, len(lines))
    fleet, colours, digits = lines[place].text.split()

    def source(cell: int) -> int:
        row, column = divmod(cell, SIZE)[:: -1 if variant & 1 else 1]
        row, column = (
            SIZE - 1 - row if variant & 2 else row,
            SIZE - 1 - column if variant & 4 else column,
        )
        return SIZE * row + column

    values = [int(digits[source(cell)]) for cell in CELLS]
    return Chart(
        [*map(int, fleet)],
        "".join(colours[source(cell)] for cell in CELLS),
        tuple((10 - value if variant & 8 else value) if value else None for value in values),
    )
