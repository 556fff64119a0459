"""Typed access to parsed JSON, with errors that say where the bad value is."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn, TypeVar

from .command import InputError, printable

T = TypeVar("T")
Default = TypeVar("Default")

LARGEST_NUMBER = 2 ** 64  # No count is larger, and statistics on these cannot overflow.


@dataclass(frozen=True)
class Json:
    """A value and its place. An absent member reads as null, and so do the members of null."""

    value: object
    source: str
    path: str = ""

    def __getitem__(self, name: str) -> "Json":
        if self.value is not None and not isinstance(self.value, dict):
            self.reject("an object")
        member = self.value.get(name) if isinstance(self.value, dict) else None
        return Json(member, self.source, f"{self.path}.{name}" if self.path else name)

    def __bool__(self) -> bool:
        return self.value is not None

    def get(self, read: Callable[["Json"], T], default: Default) -> T | Default:
        return read(self) if self else default

    def elements(self) -> list["Json"]:
        if not isinstance(self.value, list):
            self.reject("a list")
        return [Json(element, self.source, f"{self.path}[{index}]")
                for index, element in enumerate(self.value)]

    def names(self) -> list[str]:
        if not isinstance(self.value, dict):
            self.reject("an object")
        return list(self.value)

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.reject("a string")
        return printable(self.value)

    def lines(self) -> str:
        """Text that keeps its line breaks."""
        if not isinstance(self.value, str):
            self.reject("a string")
        return "\n".join(map(printable, self.value.splitlines()))

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            self.reject("true or false")
        return self.value

    def number(self) -> float:
        if (isinstance(self.value, bool) or not isinstance(self.value, (int, float))
                or not 0 <= self.value <= LARGEST_NUMBER):
            self.reject("a number from 0 to 2^64")
        return self.value

    def count(self) -> int:
        if self.number() % 1:
            self.reject("a whole number")
        return int(self.number())

    def positive_count(self) -> int:
        if not self.count():
            self.reject("at least 1")
        return self.count()

    def reject(self, expected: str) -> NoReturn:
        found = json.dumps(self.value) if self else "missing"
        if len(found) > 40:
            found = found[:37] + "..."
        place = printable(self.path)  # It can hold a name that the file chose.
        raise InputError(f"{self.source}: {place} should be {expected}, but is {found}")
