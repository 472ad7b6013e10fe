"""The jobs on rule files, tables and booked balances.

Each job imports its own part of the engine when it is called, so that a command starts quickly.
"""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, overload

from regengine.api.keywords import own_argument, run_options, takes
from regengine.data.sources import Source, read_sheets
from regengine.data.synthetic import synthetic_insurer
from regengine.errors import refusal
from regengine.formula.context import in_own_context
from regengine.formula.numbers import BadValueError, parse_year
from regengine.ledger.case import Case, prepare
from regengine.ledger.earlier_years import earlier_years_notices
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.run import Run, run_case
from regengine.ledger.shown_years import run_shown_from
from regengine.messages import Message, mention
from regengine.options.declaration import Form, Limits, Number, Option, declared
from regengine.options.model import SCALE_LIMITS, RunOptions
from regengine.rulefile.loader import Rules, load, shipped_ids
from regengine.rulefile.ruleset import STATUSES, RuleSet

if TYPE_CHECKING:
    from regengine.auditing.results import Audit
    from regengine.auditing.verification import Verification
    from regengine.checking.check import Check
    from regengine.comparison.changes import Law
    from regengine.comparison.compare import Comparison
    from regengine.comparison.diff import Diff
    from regengine.inspection.marks import Marking
    from regengine.inspection.tables import Inspection
    from regengine.ledger.explanation import Explanation

COMPANIES = 150
RUN_OPTIONS = declared(RunOptions)

Data = Source | Sequence[Source]
Progress = Callable[[int, int], None]
Opening = Annotated[
    OpeningSource | None,
    Option(Form.FILE, "FILE", "Start from a closing state, or from a table of balances."),
]
RuleSets = Annotated[
    Sequence[Rules] | None,
    Option(Form.RULE_SETS, "A,B,C", "Ids or rule files. Default: all shipped rule sets."),
]


@overload
def rules() -> list[RuleSet]: ...
@overload
def rules(name: Rules, /) -> RuleSet: ...
@in_own_context
def rules(name: Rules | None = None, /) -> RuleSet | list[RuleSet]:
    """Returns the rule set with this id or this file's path, or without one all shipped ones.

    Of those, the laws in force come first, then past laws, and then models.
    """
    if name is None:
        return sorted(map(load, shipped_ids()), key=lambda each: STATUSES.index(each.status))
    return load(name)


@in_own_context
def example() -> list[dict[str, str]]:
    """Returns the rows of a synthetic insurer that runs under every shipped rule set."""
    return synthetic_insurer()


@takes(RUN_OPTIONS)
def run(
    rules: Rules,
    data: Data,
    *,
    opening: Opening = None,
    show_from: Annotated[
        int | None,
        Option(Form.YEAR, "YEAR", "The first year to show. Earlier years are still computed."),
    ] = None,
    **keywords: Any,
) -> Run:
    """Computes the reserves of each company in a table, year by year.

    `rules` is a shipped id, a rule file's path or a RuleSet. `data` is a path, a pandas or polars
    frame, a list of dictionaries, or a list of these. `opening` is a closing state or a table of
    balances; without it, accounts start empty. `show_from` leaves the earlier years out of the
    result, but still computes them. The other keywords are the shared options.

    Returns a Run with the balances and the journal. Raises InputError for input that cannot be
    used. A line that cannot be computed raises nothing, and is listed in `not_computed`.
    """
    return computed_run(rules, data, opening, show_from, keywords)


def computed_run(
    rules: Rules,
    data: Data,
    opening: Opening,
    show_from: int | None,
    keywords: dict[str, Any],
    for_a_paper: bool = False,
) -> Run:
    """Does the work of `run`. One that is too large `for_a_paper` is refused before it begins."""
    first_shown: int | None = own_argument(run, "show_from", show_from)
    case = _case(rules, data, opening, keywords)
    if for_a_paper:
        from regengine.workbook.size import require_room

        require_room(case, first_shown)
    result = run_case(case) if first_shown is None else run_shown_from(case, first_shown)
    notices = earlier_years_notices(case, result.balances, offer_show_from=first_shown is None)
    return replace(result, notices=(*result.notices, *notices))


@takes(RUN_OPTIONS)
def explain(
    rules: Rules,
    data: Data,
    *,
    year: Annotated[int, Option(Form.WHOLE_NUMBER, "YEAR", "The year to explain.")],
    account: Annotated[str | None, Option(Form.TEXT, "NAME", "Only this account.")] = None,
    segment: Annotated[
        str | None, Option(Form.TEXT, "NAME", "Only this line or class.", other_names=("line",))
    ] = None,
    opening: Opening = None,
    **keywords: Any,
) -> "Explanation":
    """Shows why the balances of one year are what they are.

    Takes the arguments of `run` except `show_from`, the `year`, and optionally one `account` or
    `segment`. Returns an Explanation with each step of each balance, and its figures down to the
    input cells.
    """
    from regengine.ledger.explanation import explain_case

    case = _case(rules, data, opening, keywords)
    return explain_case(case, own_argument(explain, "year", year), account, segment)


@in_own_context
def check(
    rules: Rules,
    *,
    companies: Annotated[
        int,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            f"How many companies the search tries. Default: {COMPANIES}. 0 skips the search.",
            limits=Limits("0", "1000000", COMPANIES),
        ),
    ] = COMPANIES,
    seed: Annotated[
        int, Option(Form.WHOLE_NUMBER, "N", "Another seed tries other companies. Default: 0.")
    ] = 0,
) -> "Check":
    """Tests a rule file: its form, its examples, and its invariants on synthetic companies.

    Returns a Check with the faults and warnings. A file that does not load raises nothing.
    """
    from regengine.checking.check import check_rules

    return check_rules(rules, own_argument(check, "companies", companies), seed)


@takes(RUN_OPTIONS)
def diff(
    old: Rules,
    new: Rules,
    data: Data | None = None,
    *,
    new_data: Annotated[
        Data | None,
        Option(Form.FILES, "FILE", "The whole table after a restatement, for the new side."),
    ] = None,
    opening: Opening = None,
    search: Annotated[
        bool, Option(Form.SWITCH, "", "Look for a small synthetic company on which the two differ.")
    ] = False,
    companies: Annotated[
        int | None,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            "How many companies the search tries. Default: as many as take a few seconds.",
            limits=Limits("1", "1000000", 1000),
        ),
    ] = None,
    seed: Annotated[
        int | None,
        Option(Form.WHOLE_NUMBER, "N", "Another seed makes the search try other companies."),
    ] = None,
    **keywords: Any,
) -> "Diff":
    """Shows how two rule sets differ. 'ID@YEAR' stands for the law of that year.

    Returns a Diff with the changes to the rules. With `data` and the other arguments of `run`, it
    also has their effect on each balance. With `search` in place of `data`, `differs` says whether
    a synthetic company was found on which the figures differ, and `search` holds that company.
    With `new_data`, the old rule set runs on `data` and the new one on `new_data`, and
    `restatements` lists the cells that differ. The two rule sets may then be the same.
    """
    from regengine.comparison.diff import diff_laws, diff_with_search

    options = run_options(keywords)
    if search:
        _refuse_with_search(data, {"new_data": new_data, "opening": opening, **keywords})
        most: int | None = own_argument(diff, "companies", companies)
        first_seed: int = own_argument(diff, "seed", seed) or 0
        return diff_with_search(_law(old), _law(new), options, most, first_seed)
    for name, value in (("companies", companies), ("seed", seed)):
        if value is not None:
            hint = Message("add ", mention("search", True))
            raise refusal("only a search uses it", mention(name), hint, code="conflicting_options")
    if new_data is not None and data is None:
        message = "there is no old table to compare the new data with"
        advice = "give the old table after the two rule sets"
        raise refusal(message, mention("new_data"), advice, code="missing_option")
    sheets = [] if data is None else read_sheets(data, options.encoding)
    new_sheets = [] if new_data is None else read_sheets(new_data, options.encoding)
    return diff_laws(_law(old), _law(new), sheets, options, opening, new_sheets)


def _refuse_with_search(data: Data | None, keywords: dict[str, Any]) -> None:
    """A search makes its own table, so nothing that is said of a table can apply."""
    message = "a search makes up its own companies"
    if data is not None:
        hint = "give a table, or search without one"
        raise refusal(message, mention("search"), hint, code="conflicting_options")
    for name, value in keywords.items():
        if value is not None and name not in ("set", "assume", "as_of", "profile"):
            raise refusal(message, mention(name), "leave it out", code="conflicting_options")


@takes(RUN_OPTIONS)
def inspect(data: Data, *, rules: RuleSets = None, **keywords: Any) -> "Inspection":
    """Shows how a table is read with the given options.

    Returns an Inspection with its sheets, its lines and their gaps, and which of `rules` it can
    run. By default all shipped rule sets are tried.
    """
    from regengine.inspection.tables import inspect_sheets

    options = run_options(keywords)
    return inspect_sheets(read_sheets(data, options.encoding), load_several(rules), options)


@takes(RUN_OPTIONS)
def marked_cells(data: Data, *, rules: RuleSets = None, **keywords: Any) -> "Marking":
    """Reads a table as `inspect` does, and marks each cell. Its faults are in the result."""
    from regengine.inspection.marks import mark_sheets
    from regengine.inspection.tables import all_columns

    options, rule_sets = run_options(keywords), load_several(rules)
    own_kinds = tuple(kind for each in rule_sets for kind in each.kinds_for_tables)
    sheets = read_sheets(data, options.encoding)
    return mark_sheets(sheets, all_columns(rule_sets), replace(options, own_kinds=own_kinds))


@takes(RUN_OPTIONS)
def audit(
    rules: Rules,
    data: Data,
    *,
    booked: Annotated[
        Data, Option(Form.FILE, "FILE", "The booked balances: year, account, segment and closing.")
    ],
    tolerance: Annotated[
        Number | None,
        Option(
            Form.NUMBER,
            "AMOUNT",
            "The largest difference to accept. Default: 1.00, or twice the scale of the books.",
        ),
    ] = None,
    booked_scale: Annotated[
        Number | None,
        Option(
            Form.NUMBER,
            "FACTOR",
            "What to multiply the booked balances by: 1000 if they are kept in thousands.",
            limits=SCALE_LIMITS,
        ),
    ] = None,
    progress: Progress | None = None,
    **keywords: Any,
) -> "Audit":
    """Tests booked balances against the law, each year from its booked opening.

    `booked` is a table of balances, in any form that `data` can have. `progress` is called with the
    number of companies that are done, and the number of all. Returns an Audit with the findings.
    """
    from regengine.auditing.auditor import audit_books

    case = _case(rules, data, None, keywords)
    scale: Decimal | None = own_argument(audit, "booked_scale", booked_scale)
    allowed: Decimal | None = own_argument(audit, "tolerance", tolerance)
    return audit_books(case, read_sheets(booked, case.options.encoding), scale, allowed, progress)


@in_own_context
def verify(record: str | os.PathLike[str]) -> "Verification":
    """Computes the audit record at this path again. Returns whether it holds, or what differs."""
    from regengine.auditing.verification import verify_record

    return verify_record(Path(record))


@takes(RUN_OPTIONS)
def compare(
    data: Data,
    *,
    rules: RuleSets = None,
    tax_rate: Annotated[
        Number | None,
        Option(
            Form.NUMBER,
            "RATE",
            "Also show the tax that is deferred at this rate, such as 30%.",
            limits=Limits("0", "1", "30%"),
        ),
    ] = None,
    opening: Opening = None,
    **keywords: Any,
) -> "Comparison":
    """Puts each company of a table under several rule sets, beside having no reserve.

    Without `rules` it takes all shipped rule sets that the table can run. Returns a Comparison with
    a summary for each company and rule set, and the figures by year.
    """
    from regengine.comparison.compare import compare_rules

    options = run_options(keywords)
    sheets = read_sheets(data, options.encoding)
    rate: Decimal | None = own_argument(compare, "tax_rate", tax_rate)
    return compare_rules(load_several(rules), bool(rules), sheets, options, rate, opening)


def load_several(names: Sequence[Rules] | None) -> list[RuleSet]:
    """Returns the rule sets of a list, or of a text with commas. None stands for all shipped."""
    if isinstance(names, str):
        names = names.split(",")
    return [load(name) for name in names or shipped_ids()]


def _law(rules: Rules) -> "Law":
    from regengine.comparison.changes import Law

    if isinstance(rules, str):
        name, _, year = rules.rpartition("@")
        if name and year.isdigit():
            try:
                return Law(load(name), parse_year(year))
            except BadValueError as error:
                raise refusal(str(error), rules, error.hint, code=error.code) from None
    return Law(load(rules))


def _case(
    rules: Rules, data: Data, opening: OpeningSource | None, keywords: dict[str, Any]
) -> Case:
    options = run_options(keywords)
    return prepare(load(rules), read_sheets(data, options.encoding), options, opening)
