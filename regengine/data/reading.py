"""What a user can say about their table, where it cannot be seen from the table itself."""

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.data.vocabulary import TOTAL, kinds
from regengine.errors import refusal, suggest
from regengine.words import quoted

DECIMAL_MARKS = ("point", "comma")


@dataclass(frozen=True, slots=True)
class Reading:
    """`columns` gives the headers that make up a column; several are added up."""

    scale: Decimal | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheets: Sequence[str] = ()
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    negative: Sequence[str] = ()
    percent: Sequence[str] = ()
    scale_flag: str = "--scale"

    def __post_init__(self) -> None:
        if self.scale is not None and not Decimal("1e-6") <= self.scale <= Decimal("1e12"):
            hint = "write 1000 for amounts in thousands"
            raise refusal(f"{self.scale} is outside its range", self.scale_flag, hint)
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise refusal(
                f"{quoted(str(self.decimal))} is not a decimal mark",
                "--decimal",
                "write point or comma",
            )
        for line, kind in self.kinds.items():
            if kind not in (*kinds(), TOTAL):
                hint = suggest(kind, kinds(), f"choose from {', '.join(kinds())}, or {TOTAL}")
                raise refusal(f"{quoted(kind)} is not a kind of line", f"--kind {line}", hint)
        try:
            b"".decode(codecs.lookup(self.encoding or "utf-8").name)
            "a".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            hint = "write one such as utf-8, cp1252, cp850 or mac-roman"
            raise refusal(
                f"unknown encoding {quoted(str(self.encoding))}", "--encoding", hint
            ) from None

    @property
    def factor(self) -> Decimal:
        return self.scale or Decimal(1)

    def for_balances(self, scale: Decimal | None, flag: str) -> "Reading":
        """Balances come from other books than the experience does, and have their own scale."""
        return Reading(
            scale,
            self.decimal,
            self.encoding,
            columns=self.columns,
            kinds=self.kinds,
            scale_flag=flag,
        )
