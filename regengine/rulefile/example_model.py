"""The shape of a rule file's worked examples. The docstrings become an editor's hover help."""

from pydantic import Field

from regengine.yamlfile.fields import Entry, Number, Prose, Scalar, Word, Year


class Expectation(Entry):
    """What an example must give in one year."""

    year: Scalar
    """The year, or a range of years such as 1979..1981."""
    account: Word | None = None
    """The account that the figures are for. The default is the first account."""
    segment: Scalar | None = None
    """The line or the class that the figures are for, if there is more than one."""
    closing: Number | None = None
    """The balance at the end of the year."""
    change: Number | None = None
    """The additions of the year, less its releases."""
    maximum: Number | None = None
    """The account's maximum for the year."""
    posted: dict[Word, Number] = Field(default_factory=dict)
    """The amount that a step posts, under the step's id."""
    limits: dict[Word, Word] = Field(default_factory=dict)
    """The name of the limit that decides a step's amount, under the step's id."""
    values: dict[Word, Scalar] = Field(default_factory=dict)
    """The figure that a named value has at the end of the year, under its name."""
    findings: list[Word] | None = None
    """The ids of all requirements that are not met."""
    not_computed: Prose = ""
    """If the year cannot be computed: some words of the reason that must be given."""
    within: Number | None = None
    """The difference that is accepted. Without it, the figures must be equal."""


class Example(Entry):
    """A worked example: a small table, and the figures that the rule set must give for it."""

    title: Prose
    """What the example shows."""
    source: Prose = ""
    """Where the expected figures come from."""
    settings: dict[Scalar, Scalar] = Field(default_factory=dict, alias="set")
    """Values of parameters that differ from the file's in this example."""
    first: Year | None = Field(default=None, alias="from")
    """The first year to compute."""
    each_row: dict[Word, Scalar] = Field(default_factory=dict)
    """Cells that are the same in all rows. A row's own cell goes before them."""
    rows: list[dict[Word, Scalar]] = Field(min_length=1)
    """The rows of the company's table. A year may be a range, such as 1964..1978."""
    opening: list[dict[Word, Scalar]] = Field(default_factory=list)
    """The balances at the start, with the keys account, segment, layer and opening."""
    expect: list[Expectation] = Field(min_length=1)
    """The figures that the rule set must give."""
