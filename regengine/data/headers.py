"""Which header names which column."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from regengine.errors import refusal
from regengine.options.model import ImportOptions
from regengine.vocabulary import column_named, folded
from regengine.words import listed, quoted

KEYS = ("company", "line", "kind", "year", "account", "segment", "layer")


@dataclass(frozen=True, slots=True)
class Headers:
    """`wanted` are the columns to read. In a table of balances, a line is a segment."""

    wanted: Collection[str]
    reading: ImportOptions
    key: str = ""  # what marks the header of a plain table, which has no years

    @property
    def essential(self) -> tuple[str, ...]:
        """The columns of which a header must have one."""
        return ("closing", "opening") if self.is_balances else (self.key or "year",)

    @property
    def is_balances(self) -> bool:
        return "segment" in self.wanted

    def meaning(self, header: str) -> str | None:
        """The column that a header names, wanted or not."""
        if len(header) > 200 or not (key := folded(header)):
            return None
        told = (name for name, parts in self.reading.column.items() if key in map(folded, parts))
        name = (
            next(told, None)
            or next((n for n in self.wanted if folded(n) == key), None)
            or column_named(header)
        )
        return "segment" if name == "line" and self.is_balances else name

    def is_known(self, header: str) -> bool:
        return self.meaning(header) is not None

    def assign(
        self, headers: Sequence[str], source: str, may_guess: bool = True
    ) -> dict[str, list[int]]:
        """Each wanted column's positions: by the user's word, else its own name, else an alias."""
        keys = [folded(header[:200]) for header in headers]
        meanings = [self.meaning(header) for header in headers]
        found = {}
        for name in self.wanted:
            told = list(self.reading.column.get(name, ()))
            present = [part for part in told if folded(part) in keys]
            if present and present != told:
                lacking = listed(quoted(part) for part in told if part not in present)
                raise refusal(
                    f"{lacking} is not here, but the rest of {name} is", source, "check --column"
                )
            groups = [[i for i, key in enumerate(keys) if key == folded(part)] for part in present]
            own = [i for i, key in enumerate(keys) if key == folded(name) and meanings[i] == name]
            groups = groups or [
                own or [i for i, each in enumerate(meanings) if each == name and may_guess]
            ]
            for group in groups:
                if len(group) > 1:
                    raise _twice(name, (headers[i] for i in group), source)
            if positions := [group[0] for group in groups if group]:
                found[name] = positions
        return found


def _twice(name: str, headers: Iterable[str], source: str) -> Exception:
    distinct = list(dict.fromkeys(headers))
    if len(distinct) == 1:
        return refusal(
            f"the column {quoted(distinct[0])} appears twice", source, "remove or rename one"
        )
    hint = f"choose with --column '{name}={distinct[0]}'" + (
        "" if name in KEYS else "; give it twice to add two up"
    )
    return refusal(f"{' and '.join(map(quoted, distinct))} could each be {name}", source, hint)
