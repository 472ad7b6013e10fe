"""The state between two years, and its file. schemas/state.schema.json is generated from here."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple, Self

from pydantic import Field, PrivateAttr, model_validator

from regengine.files import FilesInUse, write_atomically
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.messages import mention
from regengine.options.declaration import declared
from regengine.options.model import RunOptions
from regengine.stored import Amount, Stored, StoredFormat, Year
from regengine.words import quoted

_FIGURE = r"(?:-?[0-9]{1,200}(?:\.[0-9]{1,200})?|yes|no|\?|@[^;]*)?"
_FIGURES = re.compile(f"{_FIGURE}(?:;{_FIGURE})*")


class Unknown(NamedTuple):
    """A balance that could not be computed, and so must not open at zero."""

    since: int
    reason: str


@dataclass(frozen=True, slots=True)
class Position:
    """One company at the end of `year`. A line or class with no entry has not started yet.

    Where layers or memos are not settled, `balances` is the likeliest state. Each of the
    `alternatives` has the balances in which another possible state differs from it.
    """

    year: int
    balances: Mapping[Key, CarriedBalance] = field(default_factory=dict)
    unknown: Mapping[Key, Unknown] = field(default_factory=dict)
    alternatives: tuple[State, ...] = ()


class StoredAccount(Stored):
    """The closing balance of one account, for one line, class or company."""

    account: str
    segment: str
    """The line or class; empty for a whole company."""
    balance: Amount | None
    """Null where it could not be computed."""
    layers: dict[Year, Amount] = Field(default_factory=dict)
    """What is left of each year's additions, in a layered account."""
    unknown_since: Year | None = None
    reason: str = ""
    """Why it could not be computed."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.balance is None) != (self.unknown_since is not None):
            raise ValueError("a null balance and 'unknown_since' go together")
        total = NIL
        for layer in self.layers.values():
            total = EXACT.add(total, Decimal(layer))
        if self.layers and total != Decimal(self.balance or 0):
            raise ValueError("the layers do not add up to the balance")
        return self


class StoredLine(Stored):
    """The figures of one line, in whole units."""

    line: str
    """Empty for the figures of the whole company."""
    kind: str = ""
    first_year: Year
    figures: dict[str, str]
    """By column, the figure of each year from the first on, with semicolons between.

    Nothing stands for an empty cell, and ? for one that was not read. A line's name follows an @.
    """

    @model_validator(mode="after")
    def _has_only_figures(self) -> Self:
        for column, figures in self.figures.items():
            if not _FIGURES.fullmatch(figures):
                raise ValueError(f"the figures of {quoted(column)} cannot be read")
        return self


class StoredHistory(Stored):
    """The figures that the balances rest on, up to the year that was closed."""

    columns: list[str]
    """All that the rule set reads, also those that the table left empty."""
    lines: list[StoredLine]


class StoredCompany(Stored):
    """The closing balances of one company."""

    company: str
    year: Year
    """The last year that was closed."""
    accounts: list[StoredAccount]
    alternatives: list[list[StoredAccount]] = Field(default_factory=list)
    """Where an opening left layers or memos open: how each other possible state differs."""
    history: StoredHistory | None = None
    """What next year's table is compared with. A state of format 1 has none."""


class ClosingState(Stored):
    """Everything that next year's run needs besides the experience table."""

    format: Literal[2]
    content: Literal["closing state"]
    rule_set: str
    options: dict[str, str] = Field(default_factory=dict)
    """The scale, settings and assumptions of the run, so that the next one can notice a change."""
    companies: list[StoredCompany]
    _files: FilesInUse = PrivateAttr(default_factory=FilesInUse)

    def to_json(self) -> str:
        """Returns the JSON that `save` writes."""
        return self.model_dump_json(indent=1, exclude_defaults=True) + "\n"

    def save(self, path: str | Path) -> None:
        """Writes the state as JSON, whole or not at all.

        Of the files that its run has read, it may replace only a state in a .json file.
        """
        is_state = os.path.realpath(path).lower().endswith(".json")
        write_atomically(Path(path), self.to_json(), None if is_state else self._files)


def stored(
    rule_set: str,
    options: Mapping[str, str],
    positions: Mapping[str, Position],
    histories: Mapping[str, StoredHistory],
) -> ClosingState:
    """Returns the closing state for a rule set's id, its stored options and each company."""
    companies = [
        _stored_company(name, positions[name], histories[name]) for name in sorted(positions)
    ]
    return ClosingState(
        format=2,
        content="closing state",
        rule_set=rule_set,
        options=dict(options),
        companies=companies,
    )


def _stored_company(name: str, position: Position, history: StoredHistory) -> StoredCompany:
    accounts = _stored_accounts(position.balances)
    for (account, segment), unknown in sorted(position.unknown.items()):
        accounts.append(
            StoredAccount(
                account=account,
                segment=segment,
                balance=None,
                unknown_since=unknown.since,
                reason=unknown.reason,
            )
        )
    alternatives = [_stored_accounts(state) for state in position.alternatives]
    return StoredCompany(
        company=name,
        year=position.year,
        accounts=accounts,
        alternatives=alternatives,
        history=history,
    )


def _stored_accounts(state: State) -> list[StoredAccount]:
    accounts = []
    for (account, segment), carried in sorted(state.items()):
        layers = {year: f"{layer:f}" for year, layer in carried.layers.items()}
        accounts.append(
            StoredAccount(
                account=account, segment=segment, balance=f"{carried.balance:f}", layers=layers
            )
        )
    return accounts


STATE_FORMAT = StoredFormat(
    "state",
    "a closing state",
    "give the closing state that a run saved, or a table of balances",
    ClosingState,
    migrations=[dict],  # format 2 adds only `alternatives` and `history`, which may be absent
)

# In a state, an option's key is this prefix and its keyword, with hyphens for
# underscores. The name of an entry, such as one parameter of `set`, follows after a space.
_KEY_PREFIX = "--"


def stored_options(options: RunOptions) -> dict[str, str]:
    """Returns those options that should stay the same next year, as a closing state keeps them."""
    kept = {}
    for name, option in declared(RunOptions).items():
        if not option.in_state:
            continue
        key = _KEY_PREFIX + name.replace("_", "-")
        value = getattr(options, name)
        if isinstance(value, Mapping):
            for entry, text in sorted(value.items()):
                kept[f"{key} {entry}"] = text
        elif isinstance(value, Decimal):
            if value != 1:  # a scale of 1 is the same as none
                kept[key] = f"{value.normalize():f}"
        elif value:
            kept[key] = str(value)
    return kept


def mention_of(key: str) -> str:
    """Returns the mention of the option that a key of `stored_options` stands for."""
    name, _, entry = key.removeprefix(_KEY_PREFIX).partition(" ")
    return mention(name.replace("-", "_"), entry=entry)
