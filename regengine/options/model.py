"""The options that the jobs share: how to read a table, and what to compute from it."""

import codecs
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated

from regengine.errors import refusal
from regengine.formula.numbers import BadValueError, parse_year
from regengine.language import LANGUAGES
from regengine.messages import Message, mention
from regengine.options.declaration import Form, Limits, Option, Words
from regengine.vocabulary import OwnKind
from regengine.words import quoted

COORDINATES = ("company", "line", "year", "item")
PLACES = ("column", "header", "heading", "sheet")
SCALE_LIMITS = Limits("1e-6", "1e12", 1000)


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """What a user can say about a table, where the table itself does not show it."""

    profile: Annotated[
        str | os.PathLike[str] | None,
        Option(Form.FILE, "FILE", "A file that keeps these options, settings and assumptions."),
    ] = None
    scale: Annotated[
        Decimal | None,
        Option(
            Form.NUMBER,
            "FACTOR",
            "What to multiply the table's amounts by: 1000 if it is kept in thousands.",
            limits=SCALE_LIMITS,
            in_profile=True,
            in_state=True,
        ),
    ] = None
    decimal: Annotated[
        str | None,
        Option(
            Form.TEXT,
            "point|comma",
            "The decimal mark, for a file whose numbers do not show it.",
            words=Words("a decimal mark", ("point", "comma")),
            in_profile=True,
        ),
    ] = None
    column: Annotated[
        Mapping[str, Sequence[str]],
        Option(
            Form.HEADERS,
            "COLUMN=HEADER",
            "The header under which a column stands. Several headers are added up.",
            in_profile=True,
        ),
    ] = field(default_factory=dict)
    kind: Annotated[
        Mapping[str, str],
        Option(
            Form.PAIRS,
            "LINE=KIND",
            "The kind of a line, such as hail. The kind 'total' leaves its rows out.",
            in_profile=True,
        ),
    ] = field(default_factory=dict)
    negative: Annotated[
        Sequence[str],
        Option(
            Form.NAMES,
            "COLUMN",
            "A column that the table shows with the opposite sign.",
            in_profile=True,
        ),
    ] = ()
    percent: Annotated[
        Sequence[str],
        Option(Form.NAMES, "COLUMN", "A column of ratios in which 65 means 65%.", in_profile=True),
    ] = ()
    sheet: Annotated[
        Sequence[str],
        Option(
            Form.NAMES,
            "NAME",
            "A sheet of the workbook to read. Default: all that hold a table.",
            in_profile=True,
        ),
    ] = ()
    layout: Annotated[
        Mapping[str, str],
        Option(
            Form.PAIRS,
            "WHAT=WHERE",
            "Where the company, line, year or item of a figure stands: column, header, heading or"
            " sheet.",
            in_profile=True,
        ),
    ] = field(default_factory=dict)
    period: Annotated[
        Mapping[str, str],
        Option(
            Form.PAIRS,
            "LABEL=YEAR",
            "The year that a label such as '2022 restated' counts as.",
            in_profile=True,
        ),
    ] = field(default_factory=dict)
    skip: Annotated[
        Sequence[str],
        Option(Form.NAMES, "LABEL", "A period, item, line or sheet to leave out.", in_profile=True),
    ] = ()
    add_up: Annotated[
        bool,
        Option(
            Form.SWITCH,
            "",
            "Add up months, quarters and other rows of the same line and year.",
            in_profile=True,
        ),
    ] = False
    labelled_scales: Annotated[
        bool,
        Option(
            Form.SWITCH,
            "",
            "Multiply each amount by the scale that its own unit, header or title names.",
            in_profile=True,
        ),
    ] = False
    encoding: Annotated[
        str | None,
        Option(Form.TEXT, "NAME", "The encoding of a text file, such as cp850.", in_profile=True),
    ] = None

    # Balances have a scale of their own, so a hint must name the option that gives it.
    scale_keyword: str = "scale"
    own_kinds: tuple[OwnKind, ...] = ()  # those that the rule files of the job declare

    def __post_init__(self) -> None:
        if self.scale and self.scale % 1 == 0 and self.scale.as_tuple().exponent == -3:
            raise refusal(
                f"{self.scale} can be read in two ways",
                mention(self.scale_keyword),
                "write it without a point, as in 1000 for thousands",
                code="unclear_decimal_mark",
            )
        self._check_layout()
        encoding = self.encoding or "utf-8"
        try:  # some codecs exist, but are not for text
            b"".decode(codecs.lookup(encoding).name)
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise refusal(
                f"unknown encoding {quoted(encoding)}",
                mention("encoding"),
                "write one such as utf-8, cp1252, cp850 or mac-roman",
                code="unknown_encoding",
            ) from None

    def _check_layout(self) -> None:
        for what, where in self.layout.items():
            for word, allowed in ((what, COORDINATES), (where, PLACES)):
                if word not in allowed:
                    message = f"{quoted(word)} is not one of {', '.join(allowed)}"
                    hint: str = Message("write it as in ", mention("layout", {"line": "sheet"}))
                    raise refusal(message, mention("layout"), hint, code="not_a_choice")
        for label, year in self.period.items():
            try:
                parse_year(year)
            except BadValueError as error:
                place = mention("period", entry=label)
                raise refusal(str(error), place, error.hint, code=error.code) from None
        if self.labelled_scales and self.scale:
            message = Message("it cannot go with ", mention("scale"))
            hint = "keep one of the two"
            raise refusal(message, mention("labelled_scales"), hint, code="conflicting_options")

    @property
    def factor(self) -> Decimal:
        """What amounts are multiplied by. It is 1 where no scale is given."""
        return self.scale or Decimal(1)

    def for_balances(self, scale: Decimal | None, keyword: str) -> "ImportOptions":
        """Returns the options for a table of balances, whose scale comes from another keyword."""
        return ImportOptions(
            scale=scale,
            decimal=self.decimal,
            encoding=self.encoding,
            column=self.column,
            kind=self.kind,
            scale_keyword=keyword,
        )


@dataclass(frozen=True, kw_only=True)
class RunOptions(ImportOptions):
    """What a job is asked to compute, besides its rule set and its table."""

    from_year: Annotated[
        int | None,
        Option(
            Form.YEAR,
            "YEAR",
            "The first year. Default: the first that can be computed or audited.",
            in_record=True,
        ),
    ] = None
    to_year: Annotated[
        int | None,
        Option(
            Form.YEAR,
            "YEAR",
            "The last year. Default: the last that can be computed or audited.",
            in_record=True,
        ),
    ] = None
    company: Annotated[
        Sequence[str],
        Option(Form.NAMES, "NAME", "A company to compute. Default: all.", in_record=True),
    ] = ()
    set: Annotated[
        Mapping[str, str],
        Option(
            Form.SETTINGS,
            "PARAMETER=VALUE",
            "Another value for a parameter. PARAMETER.KEY changes one entry of its table.",
            in_profile=True,
            in_record=True,
            in_state=True,
        ),
    ] = field(default_factory=dict)
    assume: Annotated[
        Mapping[str, str],
        Option(
            Form.PAIRS,
            "COLUMN=FORMULA",
            "A formula for a column that the table lacks, such as 0.3*earned_premium.",
            in_profile=True,
            in_record=True,
            in_state=True,
        ),
    ] = field(default_factory=dict)
    as_of: Annotated[
        int | None,
        Option(
            Form.YEAR,
            "YEAR",
            "Apply the law of this year to every year.",
            in_record=True,
            in_state=True,
        ),
    ] = None
    opening_scale: Annotated[
        Decimal | None,
        Option(
            Form.NUMBER,
            "FACTOR",
            "What to multiply opening balances by: 1000 if they are kept in thousands.",
            limits=SCALE_LIMITS,
        ),
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.from_year and self.to_year and self.from_year > self.to_year:
            raise refusal(
                Message(f"{self.from_year} is after ", mention("to_year", self.to_year)),
                mention("from_year"),
                "swap the two years",
                code="conflicting_options",
            )


LANGUAGE = Option(
    Form.TEXT,
    "en|de|fr",
    "The language of the paper, the page and the entries. Default: en.",
    words=Words("a language", LANGUAGES),
)
