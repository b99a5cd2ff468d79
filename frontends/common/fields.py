"""A line of a form. Its value is stepped through suggestions, or typed."""

from dataclasses import dataclass


@dataclass
class Field:
    label: str
    value: str
    help: str
    suggestions: tuple[str, ...] = ()
    is_typing: bool = False

    def step(self, by: int) -> None:
        offered, self.is_typing = self.suggestions, False
        if offered:
            place = offered.index(self.value) + by if self.value in offered else 0
            self.value = offered[place % len(offered)]
        elif self.value.isdecimal() and len(self.value) < 10:
            self.value = str(max(0, int(self.value) + by))
        elif not self.value:
            self.value = "1"

    def type(self, text: str) -> None:
        """The first key replaces the value. No text rubs out the last character."""
        kept = self.value if self.is_typing else ""
        self.value, self.is_typing = kept + text if text else self.value[:-1], True
