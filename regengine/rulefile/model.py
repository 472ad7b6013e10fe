"""The shape of a rule file. The docstrings here become an editor's hover help."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from regengine.rulefile.example_model import Example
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

# The keys of which a step has exactly one.
TRANSFERS = ("split_by", "hand_over")
ACTIONS = (
    *("add", "add_least_of", "release", "release_least_of", "move", "move_least_of", "set_to"),
    *TRANSFERS,
)
# The keys that hold text for people to read, in which articles may be cited.
PROSE_KEYS = ("cite", "description", "reading", "unverified", "if_absent", "otherwise")

Formula = Scalar
UnitName = Literal["money", "money^2", "money^3", "ratio", "number", "count", "year", "yes/no"]
LevelName = Literal["line", "class", "company"]


class Timetables(Seq):
    """What 'from' becomes once an amendment has added its dates to inherited ones."""


def _timetables(value: object) -> object:
    return value if isinstance(value, Timetables) else [value]


class Sourced(Entry):
    """The keys with which any part of a rule file says how it stands to the law."""

    cite: Prose = ""
    """The article or paragraph of the law that this rests on."""
    description: Prose = ""
    """What it is, in one sentence."""
    reading: Prose = ""
    """How the law was read where its text is silent or unclear, and why."""
    unverified: Prose = ""
    """What could not be checked against a source. Every result that uses it says so."""
    unset: list[Word] = Field(default_factory=list)
    """In a file that extends another: the keys of the inherited entry to drop, such as [when]."""


class Source(Entry):
    """A text that the rule set was written from."""

    shorthand = "title"
    title: Prose
    """The title of the statute or the paper."""
    dated: Prose = ""
    """The date of the version that was read."""
    note: Prose = ""
    """What kind of copy it is, such as a translation, an excerpt or an unofficial text."""


class InForce(Entry):
    """The years in which the law applies. Other years are still computed, with a notice."""

    first: Year | None = Field(default=None, alias="from")
    """The first year in which the law applies."""
    last: Year | None = Field(default=None, alias="to")
    """The last year in which the law applies."""
    note: Prose = ""
    """What is known about these dates, and what is not."""


class Rounding(Entry):
    """How each posting and each maximum is rounded."""

    to: Scalar | None = None
    """The step to round to, such as 0.01, 0.05 or 1000, or 'none'. The default is 0.01."""
    mode: Literal["half_up", "half_even", "down", "up"] = "half_up"
    """half_up rounds a half away from 0, half_even to an even digit. down and up round any rest."""
    cite: Prose = ""
    """The article or paragraph of the law that this rests on."""


class Kind(Sourced):
    """A kind of line that this law singles out, and that the common kinds lack."""

    under: Word
    """The common kind that it belongs to. Other rule sets treat such a line as that kind."""
    aliases: list[Scalar] = Field(default_factory=list)
    """Other names that a table may use for it, as a line's name or as its kind."""


class Outside(Sourced):
    """The kinds of line that the law does not cover."""

    kinds: list[Word]
    """The kinds of line that are left out, such as [life, health]."""


class Class(Sourced):
    """A group of kinds of line that the law treats together."""

    shorthand = "kinds"
    kinds: list[Word]
    """The kinds of line in the class. [otherwise] means all kinds that are in no other class."""
    first: Year | None = Field(default=None, alias="from")
    """The first year in which the law covers the class."""
    counts_only: Flag = False
    """With yes, its lines count in totals but have no reserve, and no step posts for them."""
    joins: Word | None = None
    """Another class, to which this one's kinds belong where the parameter 'joins_if' is yes."""
    joins_if: Word | None = None
    """A yes/no parameter that has no dates and no table."""


class Range(Entry):
    """The values that are allowed. Both ends are included."""

    least: Number | None = Field(default=None, alias="min")
    """The lowest value that is allowed."""
    most: Number | None = Field(default=None, alias="max")
    """The highest value that is allowed."""


class Input(Sourced):
    """A column that the rule set reads from the company's table."""

    unit: Literal[UnitName, "line"]
    """What the column measures. 'line' is the name of another line, for a step's 'partner'."""
    per: Literal["line", "company"]
    """Whether the table gives a figure for each line, or one for the whole company."""
    range: Range = Range()
    """The values that the column may hold."""
    default: Formula | None = None
    """A formula that is used where the table gives no figure. The result says when it was."""
    needed_if: Formula | None = None
    """A condition. The table must have the column only if this condition holds."""
    if_absent: Prose = ""
    """Makes the column optional, and says what follows without it. Test for it with given()."""


class Dated(Entry):
    """The value of a parameter from one year on."""

    shorthand = "value"
    value: OneOrTable
    """One value, or a table. A table without 'otherwise' changes only the entries it names."""
    until: Scalar | None = None
    """The last year of a temporary change. After that year, the earlier value applies again."""
    cite: Prose = ""
    """The law or the article that made this change."""
    unverified: Prose = ""
    """What could not be checked against a source. Every result that uses it says so."""

    @classmethod
    def is_short(cls, value: object) -> bool:
        """Returns whether it is only the value. A table is, unless it has one of the keys above."""
        return not isinstance(value, dict) or value.keys().isdisjoint(cls.model_fields)


class Parameter(Sourced):
    """A figure or a choice that the law fixes, or leaves to the company."""

    unit: UnitName = "ratio"
    """What the parameter measures. The default is a ratio."""
    choices: list[Word] = Field(default_factory=list)
    """The words to choose from, if the parameter is a choice and not a figure."""
    by: Word | None = None
    """What the table of values is by: kind (the default), class, a choice, an input or a value."""
    interpolate: Flag = False
    """With yes, a table by an input or a value runs in straight lines between its entries."""
    value: OneOrTable | None = None
    """One value, or a table, where 'otherwise' covers the rest. Without it, a run must set it."""
    dated: Annotated[
        list[dict[Scalar, Dated]],  # one timetable from each file in a chain of 'extends'
        BeforeValidator(_timetables, json_schema_input_type=dict[Scalar, Dated]),
    ] = Field(default_factory=list, alias="from")
    """Values that change over time, each under the first year in which it applies."""
    range: Range = Range()
    """The values that the parameter may take."""
    may_choose: list[Scalar] = Field(default_factory=list)
    """The values that the company may choose from in any year. An audit accepts each of them."""


class Window(Sourced):
    """A period of past years, over which a mean or another figure is taken."""

    years: Formula
    """The number of years. The formula may use only numbers and parameters."""
    at_least: Formula | None = None
    """The smallest number of years that is enough. By default, all years are needed."""
    includes_this_year: Flag = False
    """With yes, the period ends with this year. By default, it ends with the year before."""
    where: Formula | None = None
    """A condition. Years in which it does not hold are left out."""
    if_too_few: Formula | None = None
    """A second condition. If 'where' leaves too few years, those that meet it count too."""
    filled_up_from: Formula | None = None
    """As 'if_too_few', but only the latest such years are added, until there are just enough."""


class Need(Entry):
    """A condition without which a value cannot be computed."""

    that: Formula
    """The condition, such as earned_premium > 0."""
    otherwise: Prose
    """The reason that is reported if the condition does not hold."""


class Value(Sourced):
    """A formula with a name, which other formulas can use."""

    shorthand = "is"
    formula: Formula = Field(alias="is")
    """The formula that gives the value."""
    unit: UnitName | None = None
    """What the value measures. This follows from the formula, and is checked if you state it."""
    per: LevelName | None = None
    """Whether it is per line, class or company. The formula is checked against this."""
    needs: Need | None = None
    """A condition without which the value cannot be computed."""
    fixed_for: Formula | None = None
    """A number of years. The value is computed when first needed, and then stays for so long."""


class Account(Sourced):
    """A reserve, or a memo account that carries a figure from year to year."""

    per: LevelName
    """Whether there is one balance for each line, for each class, or for the whole company."""
    maximum: Formula | None = None
    """The most that the account may hold at the end of a year. Every run checks this."""
    next_year_if: Formula | None = None
    """A condition. Where it holds, the maximum is computed as it would be next year."""
    part_of: Word | None = None
    """Another reserve, within which this one is held. It has its own row, but is not added on."""
    maximum_is_shared: Flag = False
    """With yes, the maximum applies to the total of the company's lines or classes."""
    layered_by_year: Flag = False
    """With yes, each year's additions are kept apart, and the oldest are released first."""
    memo: Flag = False
    """With yes, the account only carries a figure forward, and is not part of the reserve."""
    unit: UnitName = "money"
    """What the account holds. Only a memo account may hold anything but money, such as a count."""


class Limit(Sourced):
    """One of several amounts, of which a step posts the smallest."""

    name: Word
    """The name that the journal shows when this amount is the smallest."""
    amount: Formula
    """The formula that gives the amount."""
    when: Formula | None = None
    """A condition. The limit applies only if it holds."""


class Step(Sourced):
    """One posting: add, release, move, one of their _least_of forms, set_to, or a transfer."""

    id: Word
    """The name of the step, as the journal shows it and as posted() refers to it."""
    before: Word | None = None
    """In a file that extends another: the step that this one goes before."""
    after: Word | None = None
    """In a file that extends another: the step that this one goes after."""
    account: Word | None = None
    """The account that the step posts to. The default is the first account."""
    per: LevelName | None = None
    """Runs the step for each class or each line in turn, where they share one account."""
    when: Formula | None = None
    """A condition. The step runs only if it holds."""
    elective: Flag = False
    """With yes, the company may post less. It gives its amount in the column elected_<id>."""
    at_least: Formula | None = None
    """The floor of an elective step. It is posted unless the company elects more."""
    spread_over: Formula | None = None
    """A number of years. Each year's amount is released in equal instalments, from that year on."""
    next_year_if: Formula | None = None
    """A condition. Where it holds, the amounts are computed as they would be next year."""
    add: Formula | None = None
    """The amount to add. Nothing is added if it is negative."""
    add_least_of: list[Limit] | None = Field(default=None, min_length=1)
    """Several amounts, of which the smallest is added. Nothing is added if it is negative."""
    release: Formula | None = None
    """The amount to release, up to the balance. Nothing is released if it is negative."""
    release_least_of: list[Limit] | None = Field(default=None, min_length=1)
    """Several amounts, of which the smallest is released, as with 'release'."""
    move: Formula | None = None
    """The amount to release from this account, and to add to the account that 'to' names."""
    move_least_of: list[Limit] | None = Field(default=None, min_length=1)
    """Several amounts, of which the smallest is moved to the account that 'to' names."""
    to: Word | None = None
    """The account that receives the amount of a move."""
    keep_years: Flag = False
    """With yes, what is moved between two layered accounts keeps the years of its layers."""
    set_to: Formula | None = None
    """The balance to reach. The step adds or releases the difference."""
    split_by: Formula | None = None
    """A weight. A line's opening is shared by it with the new lines that name it as partner."""
    hand_over: Formula | None = None
    """A share. So much of a line's opening goes to the line that it names as partner."""
    partner: Word | None = None
    """For 'split_by' and 'hand_over': the input, of the unit 'line', that names the other line."""


class Test(Sourced):
    """A condition that must hold at the end of each year."""

    shorthand = "that"
    that: Formula
    """The condition, such as closing <= maximum."""
    id: Word | None = None
    """The name under which it is reported."""
    otherwise: Prose = ""
    """The text that is reported if the condition does not hold."""


class Removal(Entry):
    """What this file removes from the file that it extends."""

    kinds: list[Word] = Field(default_factory=list)
    """The names of the kinds to remove."""
    classes: list[Word] = Field(default_factory=list)
    """The names of the classes to remove."""
    inputs: list[Word] = Field(default_factory=list)
    """The names of the inputs to remove."""
    parameters: list[Word] = Field(default_factory=list)
    """The names of the parameters to remove."""
    windows: list[Word] = Field(default_factory=list)
    """The names of the windows to remove."""
    values: list[Word] = Field(default_factory=list)
    """The names of the values to remove."""
    accounts: list[Word] = Field(default_factory=list)
    """The names of the accounts to remove."""
    steps: list[Word] = Field(default_factory=list)
    """The ids of the steps to remove."""
    invariants: list[Word] = Field(default_factory=list)
    """The ids of the invariants to remove."""
    requirements: list[Word] = Field(default_factory=list)
    """The ids of the requirements to remove."""
    cautions: list[Word] = Field(default_factory=list)
    """The ids of the cautions to remove."""


class RuleFile(Entry):
    """A regengine rule file, which holds the law of one regime."""

    format: Annotated[Scalar, WithJsonSchema({"const": FORMAT})]
    """The version of the rule language."""
    id: Id
    """The short name of the rule set, such as de-1978."""
    title: Prose
    """The full name of the rule set, as reports show it."""
    extends: Scalar | None = None
    """The rule set to amend: a shipped id, or a path from here. State only what differs."""
    inherit_sources: Flag = True
    """With no, the file reuses the rules alone, without their citations, readings and dates."""
    unset: list[Word] = Field(default_factory=list)
    """The top-level keys of the extended file to drop, such as [outside, start_needs]."""
    remove: Removal = Removal()
    """What this file removes from the file that it extends."""
    renumber: dict[Scalar, Scalar] = Field(default_factory=dict)
    """New numbers for the articles that the extended file cites, as in 'art. 3: art. 8'."""
    description: Prose = ""
    """The regime in a few sentences, and what the file leaves out."""
    currency: Prose = ""
    """The currency of those parameters that are amounts of money."""
    status: Literal["in_force", "past", "model"] | None = None
    """Whether it is law today, a law that has ended or is not known to go on, or no law at all."""
    in_force: InForce = InForce()
    """The years in which the law applies."""
    sources: list[Source] = Field(default_factory=list)
    """The texts that the file was written from."""
    rounding: Rounding = Rounding()
    """How each posting and each maximum is rounded."""
    kinds: dict[Word, Kind] = Field(default_factory=dict)
    """The kinds of line that this law adds to the common ones."""
    outside: Outside | None = None
    """The kinds of line that the law does not cover."""
    classes: dict[Word, Class] = Field(default_factory=dict)
    """The law's own groups of lines. If there are classes, a line in none is not covered."""
    inputs: dict[Word, Input] = Field(default_factory=dict)
    """The columns that the rule set reads from the company's table."""
    parameters: dict[Word, Parameter] = Field(default_factory=dict)
    """The figures and the choices of the law, such as rates and ceilings."""
    windows: dict[Word, Window] = Field(default_factory=dict)
    """Periods of past years, for formulas such as mean(x over window)."""
    values: dict[Word, Value] = Field(default_factory=dict)
    """Formulas with names, which other formulas can use. Their order does not matter."""
    accounts: dict[Word, Account]
    """The reserves and the memo accounts. The first account is the main reserve."""
    start_needs: list[Formula] = Field(default_factory=list)
    """Formulas that need past years. A new account starts once all of them can be computed."""
    steps: list[Step]
    """The postings of a year, in the order in which they are made."""
    invariants: list[Test] = Field(default_factory=list)
    """Conditions that the steps must ensure. If one fails, the rule file has a fault."""
    requirements: list[Test] = Field(default_factory=list)
    """Conditions that the law sets for the company. If one fails, that is a finding."""
    cautions: list[Test] = Field(default_factory=list)
    """Conditions that the file takes for granted. If one fails, the result has a notice."""
    labels: dict[Literal["en", "de", "fr"], dict[Word, Prose]] = Field(default_factory=dict)
    """By language: what the year-end papers call the file's names and choices, and its 'title'."""
    examples: list[Example] = Field(default_factory=list)
    """Worked examples, with figures from a source or a separate calculation."""
