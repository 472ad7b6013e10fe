"""The jobs on rule files, tables and books."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Unpack, overload

from regengine.api.choices import Choices, Number, number_of, options_of
from regengine.data.balances import read_balances
from regengine.data.sources import Source, read_sheets
from regengine.data.synthetic import synthetic_insurer
from regengine.errors import refusal
from regengine.formula.numbers import BadValueError, parse_year
from regengine.ledger.case import Case, prepare
from regengine.ledger.opening import OpeningSource
from regengine.ledger.run import Run, run_case
from regengine.rulefile.loader import Rules, load, shipped_ids
from regengine.rulefile.ruleset import RuleSet

if TYPE_CHECKING:  # each job imports its own part, so that a command starts quickly
    from regengine.analysis.audit.record import Verification
    from regengine.analysis.audit.results import Audit
    from regengine.analysis.changes import Law
    from regengine.analysis.check import Check
    from regengine.analysis.compare import Comparison
    from regengine.analysis.diff import Diff
    from regengine.analysis.explain import Explanation
    from regengine.analysis.inspection import Inspection

COMPANIES = 150

Data = Source | Sequence[Source]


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

    options = options_of(choices)
    sheets = [] if data is None else read_sheets(data, options.reading.encoding)
    return diff_laws(_law(old), _law(new), sheets, options, opening)


def inspect(
    data: Data, *, rules: Sequence[Rules] | None = None, **choices: Unpack[Choices]
) -> "Inspection":
    """How a table is read, its gaps, and which of these or the shipped rule sets it can run."""
    from regengine.analysis.inspection import inspect_sheets

    options = options_of(choices)
    return inspect_sheets(read_sheets(data, options.reading.encoding), several(rules), options)


def audit(
    rules: Rules,
    data: Data,
    *,
    booked: Data,
    tolerance: Number | None = None,
    booked_scale: Number | None = None,
    progress: Callable[[int, int], None] | None = None,
    **choices: Unpack[Choices],
) -> "Audit":
    """The booked balances against the law.

    `progress` is told the companies done, and their number.
    """
    from regengine.analysis.audit.auditor import audit_case

    case = _case(rules, data, None, choices)
    reading = case.options.reading.for_balances(
        number_of(booked_scale, "--booked-scale"), "--booked-scale"
    )
    sheets = read_sheets(booked, reading.encoding)
    rows, notices = read_balances(sheets, reading, case.rules.counters)
    allowed = number_of(tolerance, "--tolerance")
    if allowed is None:  # rounded books err in their opening as well as in their closing
        allowed = 2 * reading.factor if reading.factor > 1 else Decimal("1.00")
    if reading.factor != 1:
        notices.append(f"The booked balances are multiplied by {reading.factor:,f}.")
    return replace(audit_case(case, rows, allowed, notices, progress), _booked_sheets=sheets)


def verify(record: str | os.PathLike[str]) -> "Verification":
    """Computes an audit record again, and says whether it still holds."""
    from regengine.analysis.audit.record import verify_record

    return verify_record(Path(record))


def compare(
    data: Data,
    *,
    rules: Sequence[Rules] | None = None,
    tax_rate: Number | None = None,
    **choices: Unpack[Choices],
) -> "Comparison":
    """Each company under these rule sets, or under all shipped ones that the data can run."""
    from regengine.analysis.compare import compare_rules

    options = options_of(choices)
    sheets = read_sheets(data, options.reading.encoding)
    return compare_rules(
        several(rules), bool(rules), sheets, options, number_of(tax_rate, "--tax-rate")
    )


def example() -> list[dict[str, str]]:
    """The rows of a synthetic insurer that runs under every shipped rule set."""
    return synthetic_insurer()


def several(names: Sequence[Rules] | None) -> list[RuleSet]:
    return [
        load(each)
        for each in (names.split(",") if isinstance(names, str) else names or shipped_ids())
    ]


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
    options = options_of(choices)
    return prepare(load(rules), read_sheets(data, options.reading.encoding), options, opening)
