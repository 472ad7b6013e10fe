"""The shape of a rule file. The docstrings here become an editor's hover help."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from regengine.yamlfile.fields import (
    Entry,
    Flag,
    Id,
    Number,
    OneOrTable,
    Prose,
    Scalar,
    Word,
    Year,
)
from regengine.yamlfile.text import Seq

FORMAT = 1

Formula = Scalar
UnitName = Literal["money", "money^2", "money^3", "ratio", "number", "count", "year", "yes/no"]
LevelName = Literal["line", "class", "company"]


class Timetables(Seq):
    """What 'from' becomes once an amendment has added its dates to inherited ones."""


def _timetables(value: object) -> object:
    return value if isinstance(value, Timetables) else [value]


class Sourced(Entry):
    cite: Prose = ""
    """The article that this rests on."""
    description: Prose = ""
    """What it is, in a sentence."""
    reading: Prose = ""
    """Where the text is silent or unclear: the choice made, and its reason."""
    unverified: Prose = ""
    """What could not be checked against a source. Reported with every result that uses it."""


class Source(Entry):
    """A text that the rule set was written from."""

    shorthand = "title"
    title: Prose
    """The title of the statute or paper."""
    dated: Prose = ""
    """The date of the version that was read."""
    note: Prose = ""
    """Its standing: a translation, an excerpt, an unofficial copy."""


class InForce(Entry):
    """The years in which the law applies. Other years are computed, with a notice."""

    first: Year | None = Field(default=None, alias="from")
    """The first year."""
    last: Year | None = Field(default=None, alias="to")
    """The last year."""
    note: Prose = ""
    """What is known, and not known, of these dates."""


class Rounding(Entry):
    """How each posting and each maximum is rounded."""

    to: Scalar | None = None
    """A power of ten. The default is 0.01."""
    mode: Literal["half_up", "half_even", "down"] = "half_up"
    """What happens to the remainder."""
    cite: Prose = ""
    """The article that this rests on."""


class Outside(Sourced):
    """Kinds of line that take no part."""

    kinds: list[Word]
    """Words of the vocabulary of kinds."""


class Class(Sourced):
    """A group of kinds of line."""

    shorthand = "kinds"
    kinds: list[Word]
    """Words of the vocabulary of kinds; [otherwise] takes all that no other class has."""
    first: Year | None = Field(default=None, alias="from")
    """The first year in which the law covers the class."""
    counts_only: Flag = False
    """Its lines count in totals, but the steps keep no reserve for them. Comparisons use this."""


class Range(Entry):
    """The permitted values, ends included."""

    least: Number | None = Field(default=None, alias="min")
    """The least."""
    most: Number | None = Field(default=None, alias="max")
    """The greatest."""


class Input(Sourced):
    """A column of the experience table."""

    unit: UnitName
    """What it measures."""
    per: Literal["line", "company"]
    """Whose figure it is."""
    range: Range = Range()
    """The permitted values."""
    default: Formula | None = None
    """A formula for where the table gives no figure. Its use is reported."""
    needed_if: Formula | None = None
    """The column is required only where this holds."""
    if_absent: Prose = ""
    """Makes the input optional, to be tested with given(). Says what follows from its absence."""


class Dated(Entry):
    """A parameter's value from one year on."""

    shorthand = "value"
    value: OneOrTable
    """One value, or a table. A table without 'otherwise' changes only the entries that it names."""
    until: Scalar | None = None
    """The last year, for a change that lapses. The earlier value then returns."""
    cite: Prose = ""
    """The amending text."""
    unverified: Prose = ""
    """What could not be checked against a source."""

    @classmethod
    def is_short(cls, value: object) -> bool:
        return not (isinstance(value, dict) and value.keys() & cls.model_fields.keys())


class Parameter(Sourced):
    """A figure or choice that the law fixes, or leaves to the company."""

    unit: UnitName = "ratio"
    """What it measures."""
    choices: list[Word] = Field(default_factory=list)
    """The words that it may be, if it is a choice and not a figure."""
    by: Word | None = None
    """What a table's keys are: kind (the default), class, or a parameter with choices."""
    value: OneOrTable | None = None
    """One value, or a table with an optional 'otherwise'. With none, a run must set it."""
    dated: Annotated[
        list[dict[Scalar, Dated]],  # one timetable from each file in a chain of 'extends'
        BeforeValidator(_timetables, json_schema_input_type=dict[Scalar, Dated]),
    ] = Field(default_factory=list, alias="from")
    """Values by the first year in which each applies."""
    range: Range = Range()
    """The permitted values."""
    may_choose: list[Scalar] = Field(default_factory=list)
    """The values among which the company may choose in any year. An audit accepts each."""


class Window(Sourced):
    """A run of years to take a mean or another figure over."""

    years: Formula
    """Its length, from numbers and parameters."""
    at_least: Formula | None = None
    """The fewest years that will do. The default is its full length."""
    includes_this_year: Flag = False
    """Whether it ends with this year, or with the year before."""
    where: Formula | None = None
    """Years in which this does not hold drop out."""
    if_too_few: Formula | None = None
    """Where 'where' leaves fewer years than 'at_least', those in which this holds count too."""


class Need(Entry):
    """What must hold for a value to mean anything."""

    that: Formula
    """The test."""
    otherwise: Prose
    """The reason reported where it fails."""


class Value(Sourced):
    """A named formula."""

    shorthand = "is"
    formula: Formula = Field(alias="is")
    """The formula."""
    unit: UnitName | None = None
    """Its unit. It follows from the formula; if stated, it is checked."""
    per: LevelName | None = None
    """Its level. It follows from the formula; if stated, it is checked."""
    needs: Need | None = None
    """Where this fails, the value cannot be computed."""


class Account(Sourced):
    """A reserve, or a memo that is carried from year to year."""

    per: LevelName
    """One balance for each line, for each class, or for the company."""
    maximum: Formula | None = None
    """The most that it may hold at the end of the year. Checked on every run."""
    maximum_is_shared: Flag = False
    """The maximum limits the total of the company's lines or classes."""
    layered_by_year: Flag = False
    """Keep each year's additions apart, and use the oldest first."""
    memo: Flag = False
    """It is no part of the reserve."""
    unit: UnitName = "money"
    """A memo account may hold something other than money, such as a count of years."""


class Limit(Sourced):
    """One of the amounts that a step takes the least of."""

    name: Word
    """What the journal calls it when it binds."""
    amount: Formula
    """The formula."""
    when: Formula | None = None
    """The limit applies only where this holds."""


class Step(Sourced):
    """One movement. It has exactly one of add, release, move, their _least_of forms, and set_to."""

    id: Word
    """Its name in the journal and in posted()."""
    before: Word | None = None
    """In a file that extends another: the step that this one goes before."""
    after: Word | None = None
    """In a file that extends another: the step that this one goes after."""
    account: Word | None = None
    """The account that it moves. The default is the first one."""
    per: LevelName | None = None
    """Run it once for each class or line of a coarser account, in turn."""
    when: Formula | None = None
    """The step runs only where this holds."""
    elective: Flag = False
    """The company may post less, through the column elected_<id>."""
    add: Formula | None = None
    """Add this, if it is positive."""
    add_least_of: list[Limit] | None = Field(default=None, min_length=1)
    """Add the least of these, if it is positive."""
    release: Formula | None = None
    """Release this, if it is positive, as far as the balance goes."""
    release_least_of: list[Limit] | None = Field(default=None, min_length=1)
    """Release the least of these, if it is positive, as far as the balance goes."""
    move: Formula | None = None
    """Release this, and add it to the account named by 'to'."""
    move_least_of: list[Limit] | None = Field(default=None, min_length=1)
    """Release the least of these, and add it to the account named by 'to'."""
    to: Word | None = None
    """The account that receives a move."""
    set_to: Formula | None = None
    """Add or release what it takes to reach this balance."""


class Test(Sourced):
    """Something that must hold at the end of each year."""

    shorthand = "that"
    that: Formula
    """The test."""
    id: Word | None = None
    """Its name."""
    otherwise: Prose = ""
    """What is reported where it fails."""


class Expectation(Entry):
    """What an example must give in one year."""

    year: Scalar
    """The year."""
    account: Word | None = None
    """The default is the first account."""
    segment: Scalar | None = None
    """The line or class, where there is more than one."""
    closing: Number | None = None
    """The closing balance."""
    change: Number | None = None
    """Additions less releases."""
    maximum: Number | None = None
    """The account's maximum."""
    posted: dict[Word, Number] = Field(default_factory=dict)
    """What each named step posted."""
    limits: dict[Word, Word] = Field(default_factory=dict)
    """The limit that bound each named step."""
    values: dict[Word, Scalar] = Field(default_factory=dict)
    """Named values, at the end of the year."""
    findings: list[Word] | None = None
    """The ids of the requirements that are broken."""
    not_computed: Prose = ""
    """Words of the reason why the year cannot be computed."""
    within: Number | None = None
    """The tolerance. Without it, figures must be equal."""


class Example(Entry):
    """A worked example."""

    title: Prose
    """What it shows."""
    source: Prose = ""
    """Where the expected figures come from."""
    settings: dict[Scalar, Scalar] = Field(default_factory=dict, alias="set")
    """Parameters that differ from the file's."""
    first: Year | None = Field(default=None, alias="from")
    """The first year to compute."""
    each_row: dict[Word, Scalar] = Field(default_factory=dict)
    """Cells that all rows have, unless they say otherwise."""
    rows: list[dict[Word, Scalar]] = Field(min_length=1)
    """The experience table. A year may be a run, such as 1964..1978."""
    opening: list[dict[Word, Scalar]] = Field(default_factory=list)
    """Balances held at the start: account, segment, layer and opening."""
    expect: list[Expectation] = Field(min_length=1)
    """What must come out."""


class Removal(Entry):
    """What a file drops from the one that it extends, by name or id."""

    classes: list[Word] = Field(default_factory=list)
    """Inherited classes."""
    inputs: list[Word] = Field(default_factory=list)
    """Inherited inputs."""
    parameters: list[Word] = Field(default_factory=list)
    """Inherited parameters."""
    windows: list[Word] = Field(default_factory=list)
    """Inherited windows."""
    values: list[Word] = Field(default_factory=list)
    """Inherited values."""
    accounts: list[Word] = Field(default_factory=list)
    """Inherited accounts."""
    steps: list[Word] = Field(default_factory=list)
    """Inherited steps."""
    invariants: list[Word] = Field(default_factory=list)
    """Inherited invariants."""
    requirements: list[Word] = Field(default_factory=list)
    """Inherited requirements."""
    cautions: list[Word] = Field(default_factory=list)
    """Inherited cautions."""


class RuleFile(Entry):
    """A regengine rule file: one regime's law, as data."""

    format: Annotated[Scalar, WithJsonSchema({"const": FORMAT})]
    """The version of the rule language."""
    id: Id
    """The rule set's short name."""
    title: Prose
    """Its name in words."""
    extends: Scalar | None = None
    """A shipped id, or a path from this file's folder. This file then states only what differs."""
    remove: Removal = Removal()
    """What it drops from the file that it extends."""
    renumber: dict[Scalar, Scalar] = Field(default_factory=dict)
    """New numbers for the articles that inherited entries cite, as in 'art. 3: art. 8'."""
    description: Prose = ""
    """The regime in a few sentences, and what the file leaves out."""
    currency: Prose = ""
    """The currency of the parameters that are money."""
    in_force: InForce = InForce()
    """The years in which the law applies."""
    sources: list[Source] = Field(default_factory=list)
    """The texts that the file was written from."""
    rounding: Rounding = Rounding()
    """How each posting and each maximum is rounded."""
    outside: Outside | None = None
    """Kinds of line that take no part."""
    classes: dict[Word, Class] = Field(default_factory=dict)
    """The law's own groups of lines. Lines in none of them take no part."""
    inputs: dict[Word, Input] = Field(default_factory=dict)
    """The columns that the rule set reads."""
    parameters: dict[Word, Parameter] = Field(default_factory=dict)
    """The figures and choices of the law."""
    windows: dict[Word, Window] = Field(default_factory=dict)
    """Runs of years, for mean(x over window) and its like."""
    values: dict[Word, Value] = Field(default_factory=dict)
    """Named formulas, in any order."""
    accounts: dict[Word, Account]
    """The reserves and memos. The first is the main reserve."""
    start_needs: list[Formula] = Field(default_factory=list)
    """An empty account waits for the first year in which these have enough history."""
    steps: list[Step]
    """The movements of a year, in their order."""
    invariants: list[Test] = Field(default_factory=list)
    """What the steps must ensure. A breach is a fault in the rule file."""
    requirements: list[Test] = Field(default_factory=list)
    """What the law demands of the company. A breach is a finding."""
    cautions: list[Test] = Field(default_factory=list)
    """What the file takes for granted. A breach is a notice."""
    examples: list[Example] = Field(default_factory=list)
    """Worked examples, with figures from a source or a separate calculation."""
