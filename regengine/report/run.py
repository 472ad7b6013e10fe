"""A run's balances or journal, as a terminal table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from itertools import groupby

from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.records import Balance, NotComputed, Posting
from regengine.ledger.run import Run
from regengine.report.notices import assumption_lines
from regengine.report.text import RULE, Cell, table, wrapped
from regengine.rulefile.ruleset import RuleSet
from regengine.words import printable, year_spans

AMOUNTS = ("opening", "additions", "releases", "closing")
BALANCE_HEADER = ("year", "account", "segment", *AMOUNTS, "maximum")


def run_lines(run: Run, journal: bool) -> list[str]:
    rules = run._case.rules
    balances: dict[str, list[Balance]] = defaultdict(list)
    postings: dict[str, list[Posting]] = defaultdict(list)
    gaps: dict[str, list[NotComputed]] = defaultdict(list)
    for balance in run.balances:
        balances[balance.company].append(balance)
    for posting in run.journal:
        postings[posting.company].append(posting)
    for gap in (*run.not_computed, *run.late_starts):
        gaps[gap.company].append(gap)
    lines = [printable(f"{rules.id}  {rules.title}")]
    for company in sorted(balances.keys() | gaps.keys()):
        lines += ["", *([printable(company)] if company else [])]
        if journal and balances[company]:
            lines += (
                _journal(postings[company], len(rules.accounts) > 1)
                if postings[company]
                else ["No postings."]
            )
        elif balances[company]:
            lines += table(
                BALANCE_HEADER,
                (row for row, _ in balance_rows(rules, balances[company], gaps[company])),
            )
        for gap in gaps[company]:
            who = " ".join(filter(None, [gap.segment, year_spans(gap.years)]))
            lines += wrapped(f"{who}: {gap.reason}", "not computed: ", "  ")
    if not balances and not gaps:
        lines += ["", "No line of the table has an account under this rule set."]
    return lines + assumption_lines(run.assumptions)


def balance_rows(
    rules: RuleSet, balances: Sequence[Balance], gaps: Sequence[NotComputed]
) -> Iterator[tuple[Sequence[Cell], Balance | None]]:
    """One company's rows, each with its balance. A year with several also has a total."""
    has_accounts = len({each.account for each in balances}) > 1
    years = [(year, list(group)) for year, group in groupby(balances, lambda each: each.year)]
    has_totals = any(len(group) > 1 for _, group in years)
    for year, group in years:
        if has_totals and year != years[0][0]:
            yield RULE, None
        shared: Decimal | None = None
        for each in group:
            maximum = each.maximum
            if (
                rules.accounts[each.account].maximum_is_shared
                and len(group) > 1
                and not has_accounts
            ):
                shared, maximum = maximum, None
            amounts = [getattr(each, name) for name in AMOUNTS]
            yield (
                [year, each.account if has_accounts else "", each.segment, *amounts, maximum],
                each,
            )
        if len(group) > 1:
            label = "total (partial)" if any(year in gap.years for gap in gaps) else "total"
            with localcontext(EXACT):
                totals = [sum((getattr(each, name) for each in group), NIL) for name in AMOUNTS]
            yield [year, *((label, "") if has_accounts else ("", label)), *totals, shared], None


def _journal(postings: Sequence[Posting], has_accounts: bool) -> list[str]:
    has_accounts = has_accounts and len({each.account for each in postings}) > 1
    header = ["year", "account", "segment", "step", "amount", "balance", "limit", "article"]
    rows: list[Sequence[Cell]] = [
        [
            each.year,
            each.account + (" (memo)" if each.memo else "") if has_accounts else "",
            each.segment,
            f"{each.step} ({each.part})" if each.part else each.step,
            each.amount,
            each.balance,
            each.limit,
            each.cite,
        ]
        for each in postings
    ]
    return table(header, rows)
