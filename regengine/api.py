"""The Python interface: each job under the name of its command."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, TypedDict, Unpack, overload

from regengine.data.synthetic import synthetic_insurer
from regengine.data.table import Source, read_tables
from regengine.errors import refusal
from regengine.formula.numbers import BadValueError, parse_number, parse_year
from regengine.ledger.case import Case, Options, prepare
from regengine.ledger.opening import OpeningSource
from regengine.ledger.run import Run, run_case
from regengine.rulefile.loader import Rules, load, shipped_ids
from regengine.rulefile.ruleset import RuleSet

if TYPE_CHECKING:  # each job imports its own part, so that a command starts quickly
    from regengine.analysis.changes import Law
    from regengine.analysis.check import Check
    from regengine.analysis.diff import Diff
    from regengine.analysis.explain import Explanation

COMPANIES = 150

Data = Source | Sequence[Source]
Scalar = str | int | float | Decimal | bool


class Choices(TypedDict, total=False):
    """The keyword arguments that the jobs share, each like the option of the same name.

    `from_year` and `to_year` are --from and --to. `set` and `assume` map names to values.
    """

    from_year: int | None
    to_year: int | None
    company: str | Sequence[str] | None
    set: Mapping[str, Scalar] | None
    assume: Mapping[str, Scalar] | None
    scale: str | int | float | Decimal | None
    as_of: int | None


@overload
def rules() -> list[RuleSet]: ...
@overload
def rules(name: Rules, /) -> RuleSet: ...
def rules(name: Rules | None = None, /) -> RuleSet | list[RuleSet]:
    """The shipped rule sets; or one rule set, by its id or its file's path."""
    return [load(each) for each in shipped_ids()] if name is None else load(name)


def run(
    rules: Rules, data: Data, *, opening: OpeningSource | None = None, **choices: Unpack[Choices]
) -> Run:
    """The balances and the journal of each company, year by year."""
    return run_case(_case(rules, data, opening, choices))


def explain(
    rules: Rules,
    data: Data,
    *,
    year: int,
    account: str | None = None,
    segment: str | None = None,
    opening: OpeningSource | None = None,
    **choices: Unpack[Choices],
) -> "Explanation":
    """Each step behind the balances of one year, with its figures down to the input cells."""
    from regengine.analysis.explain import explain_case

    return explain_case(_case(rules, data, opening, choices), year, account, segment)


def check(rules: Rules, *, companies: int = COMPANIES, seed: int = 0) -> "Check":
    """A rule file's faults, warnings and examples, and a search among that many companies."""
    from regengine.analysis.check import check_rules

    return check_rules(rules, companies, seed)


def diff(
    old: Rules,
    new: Rules,
    data: Data | None = None,
    *,
    opening: OpeningSource | None = None,
    **choices: Unpack[Choices],
) -> "Diff":
    """What changed in the rules, and with data its effect. 'ID@YEAR' is the law of that year."""
    from regengine.analysis.diff import diff_laws

    tables = [] if data is None else read_tables(data)
    return diff_laws(_law(old), _law(new), tables, _options(choices), opening)


def example() -> list[dict[str, str]]:
    """The rows of a synthetic insurer that runs under every shipped rule set."""
    return synthetic_insurer()


def _law(rules: Rules) -> "Law":
    from regengine.analysis.changes import Law

    name, _, year = rules.rpartition("@") if isinstance(rules, str) else ("", "", "")
    if not (name and year.isdigit()):
        return Law(load(rules))
    try:
        return Law(load(name), parse_year(year))
    except BadValueError as error:
        raise refusal(str(error), str(rules), error.hint) from None


def _case(rules: Rules, data: Data, opening: OpeningSource | None, choices: Choices) -> Case:
    return prepare(load(rules), read_tables(data), _options(choices), opening)


def _options(choices: Choices) -> Options:
    for name in choices.keys() - Choices.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument '{name}'")
    company, scale = choices.get("company"), choices.get("scale")
    try:
        factor = Decimal(1) if scale is None else parse_number(str(scale))
    except BadValueError as error:
        raise refusal(str(error), "--scale", "write 1000 for amounts in thousands") from None
    return Options(
        start=choices.get("from_year"),
        end=choices.get("to_year"),
        companies=(company,) if isinstance(company, str) else tuple(company or ()),
        settings=_as_text(choices.get("set")),
        assumptions=_as_text(choices.get("assume")),
        scale=factor,
        as_of=choices.get("as_of"),
    )


def _as_text(values: Mapping[str, Scalar] | None) -> dict[str, str]:
    return {
        name: ("yes" if value else "no") if isinstance(value, bool) else str(value).strip()
        for name, value in (values or {}).items()
    }
