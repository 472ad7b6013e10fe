"""Whether a rule set can be run on a table."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from regengine.data.sources import Sheet
from regengine.errors import InputError
from regengine.ledger.case import Case, prepare
from regengine.ledger.missing_columns import MissingColumnsError, needs_columns
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.run import Run, run_case
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.words import counted, year_spans

_GAPS_COUNTED = 500


@dataclass(frozen=True, slots=True)
class Fitness:
    """Whether a rule set gives any balance for the table, and in which years or why not."""

    rule_set: str
    runs: bool
    detail: str


def attempt(
    rules: RuleSet,
    sheets: Sequence[Sheet],
    options: RunOptions,
    opening: OpeningSource | None = None,
) -> tuple[Fitness, Run | None]:
    """Tries a rule set on a table. Returns how it went, and the run if it gave any balance."""
    try:
        case = prepare(rules, sheets, options, opening)
        run = run_case(case, tries_kinds=False)
    except MissingColumnsError as error:
        return Fitness(rules.id, runs=False, detail=needs_columns(error.columns)), None
    except InputError as error:
        return Fitness(rules.id, runs=False, detail=error.problems[0].message), None
    if not run.balances or _reserves_only_for_other_lines(case):
        return Fitness(rules.id, runs=False, detail=_main_reason(run)), None
    detail = year_spans(balance.year for balance in run.balances)
    if run.not_computed:
        detail += f", but with {counted(len(run.not_computed), 'gap')} that 'run' explains"
    return Fitness(rules.id, runs=True, detail=detail), run


def _reserves_only_for_other_lines(case: Case) -> bool:
    """Such a rule set may still give balances, but they are all zero."""
    kinds_in_table = set()
    for company in case.companies:
        for line in case.experience.companies[company].lines.values():
            kinds_in_table.add(line.kind)
    if not kinds_in_table or any(case.rules.reserves_for(kind) for kind in kinds_in_table):
        return False
    return any(case.rules.reserves_for(kind) for kind in case.rules.kinds)


def _main_reason(run: Run) -> str:
    """Returns the most frequent reason why a run gave no reserve."""
    reasons = Counter(gap.reason for gap in run.not_computed[:_GAPS_COUNTED])
    if not reasons:
        return "covers none of these lines"
    reason, _ = reasons.most_common(1)[0]
    return reason
