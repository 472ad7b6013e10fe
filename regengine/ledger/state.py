"""The state between two years, and its file. schemas/state.schema.json is generated from here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from regengine.errors import refusal
from regengine.files import write_atomically
from regengine.formula.numbers import EXACT, FIRST_YEAR, LAST_YEAR, NIL
from regengine.ledger.holding import Held, Key

FORMAT = 1

Amount = Annotated[str, Field(pattern=r"^-?[0-9]{1,60}(\.[0-9]{1,120})?$")]
Year = Annotated[int, Field(ge=FIRST_YEAR - 1, le=LAST_YEAR)]


class Unknown(NamedTuple):
    """A balance that could not be computed, and so must not open at zero."""

    since: int
    reason: str


@dataclass(frozen=True, slots=True)
class Position:
    """One company at the end of `year`. A line or class with no entry has not started yet."""

    year: int
    held: Mapping[Key, Held] = field(default_factory=dict)
    unknown: Mapping[Key, Unknown] = field(default_factory=dict)


class Stored(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True
    )


S = TypeVar("S", bound=Stored)


class StoredAccount(Stored):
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


class StoredCompany(Stored):
    company: str
    year: Year
    """The last year that was closed."""
    accounts: list[StoredAccount]


class ClosingState(Stored):
    """Everything that next year's run needs besides the experience table."""

    format: Literal[1]
    content: Literal["closing state"]
    rule_set: str
    options: dict[str, str] = Field(default_factory=dict)
    """The scale, settings and assumptions of the run, so that the next one can notice a change."""
    companies: list[StoredCompany]

    def save(self, path: str | Path) -> None:
        """Writes the state as JSON, whole or not at all."""
        write_atomically(Path(path), self.model_dump_json(indent=1, exclude_defaults=True) + "\n")


def stored(
    rule_set: str, options: Mapping[str, str], positions: Mapping[str, Position]
) -> ClosingState:
    companies = []
    for name, position in sorted(positions.items()):
        accounts = [
            StoredAccount(
                account=account,
                segment=segment,
                balance=f"{held.balance:f}",
                layers={year: f"{layer:f}" for year, layer in held.layers.items()},
            )
            for (account, segment), held in sorted(position.held.items())
        ]
        accounts += [
            StoredAccount(
                account=account, segment=segment, balance=None, unknown_since=since, reason=why
            )
            for (account, segment), (since, why) in sorted(position.unknown.items())
        ]
        companies.append(StoredCompany(company=name, year=position.year, accounts=accounts))
    return ClosingState(
        format=1,
        content="closing state",
        rule_set=rule_set,
        options=dict(options),
        companies=companies,
    )


def parse_state(text: str, source: str) -> ClosingState:
    hint = "give a file written by --closing, or a table of balances"
    return parse_stored(ClosingState, text, source, "a closing state", hint)


def parse_stored(model: type[S], text: str, source: str, what: str, hint: str) -> S:
    try:
        return model.model_validate_json(text)
    except ValidationError as failure:
        errors = failure.errors()
    for error in errors:
        if (
            error["loc"] == ("format",)
            and isinstance(error["input"], int)
            and error["input"] > FORMAT
        ):
            message = (
                f"format {error['input']} is newer than this regengine, which reads format {FORMAT}"
            )
            raise refusal(message, source, "upgrade regengine")
    where = ".".join(map(str, errors[0]["loc"]))
    raise refusal(f"not {what}: {where + ': ' if where else ''}{errors[0]['msg']}", source, hint)
