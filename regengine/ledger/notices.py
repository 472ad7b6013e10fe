"""What a user should know of a calculation, although it did not stop it."""

from collections.abc import Iterable, Iterator

from regengine.errors import Notice
from regengine.formula.numbers import LAST_YEAR
from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.ledger.history_notices import history_notices
from regengine.ledger.state import ClosingState, mention_of, stored_options
from regengine.ledger.usage import Occurrences, Usage
from regengine.messages import mention
from regengine.words import counted, listed, year_spans

HOW_TO_COUNT_ALL_LINES = (
    "To count them, give the rule file a class with 'kinds: [otherwise]' and 'counts_only: yes'."
    " If they are meant to be left out, name their kinds under 'outside'."
)


def notices_of(case: Case, usage: Usage, of_kinds: Iterable[Notice] = ()) -> list[Notice]:
    """Returns every notice of a case that was computed, in the order in which they are shown.

    `of_kinds` are those of `kind_notices`, which take further calculations.
    """
    return [
        *table_notices(case),
        *of_kinds,
        *uncovered_line_notices(case),
        *_of_opening(case),
        *_of_filled_cells(case, usage),
        *_of_unused_assumptions(case, usage),
        *_of_unused_settings(case, usage),
        *_of_absent_inputs(case, usage),
        *caution_notices(usage),
        *_of_years_not_in_force(case, usage),
        *_of_early_ends(case),
    ]


def table_notices(case: Case) -> list[Notice]:
    """Returns the notices from reading the table, without that of unknown kinds."""
    return [notice for notice in case.experience.notices if notice.code != "unknown_kind"]


def caution_notices(usage: Usage) -> list[Notice]:
    """Returns a notice for each caution that did not hold, placed at its formula."""
    notices = []
    for test, occurrences in usage.failed_cautions.items():
        sentence = test.otherwise or f"{test.formula} does not hold."
        text = f"{sentence} ({_where_and_when(occurrences)})"
        notices.append(Notice(text, code="caution", place=test.formula.text.place))
    return notices


def uncovered_line_notices(case: Case) -> list[Notice]:
    """Returns the notices of the lines that the rule set covers never or only later."""
    rules = case.rules
    has_own_rows = rules.main_account.level != Level.COMPANY
    never_covered = set()
    covered_later = set()
    only_counted = set()
    in_no_class = set()
    for company in case.companies:
        years = case.years(company)
        for line in case.experience.companies[company].lines.values():
            line_class = rules.class_of(line.kind)
            if rules.leaves_out_by_default(line.kind):
                in_no_class.add(line.name)
            if not rules.covers(line.kind) or (has_own_rows and not rules.reserves_for(line.kind)):
                never_covered.add(line.name)
                if rules.covers(line.kind):
                    only_counted.add(line.name)
            elif line_class and line_class.first_year and years:
                first_law_year = case.options.as_of or max(years[0], min(line.years))
                if first_law_year < line_class.first_year:
                    covered_later.add(f"{line.name} before {line_class.first_year}")
    lines = [*sorted(never_covered), *sorted(covered_later)]
    if not lines:
        return []
    text = f"{rules.id} does not cover these lines: {listed(lines, 20)}."
    if only_counted and rules.totals_over_lines():
        text += f" Its totals still count {listed(sorted(only_counted), 20)}."
    notices = [Notice(text, code="lines_not_covered", place=case.table_name)]
    if not in_no_class:
        return notices
    for formula in rules.totals_over_lines():
        text = (
            f"The total over lines in {formula.owner} leaves out the lines that are in no class:"
            f" {listed(sorted(in_no_class), 20)}. {HOW_TO_COUNT_ALL_LINES}"
        )
        notices.append(Notice(text, code="lines_not_in_total", place=formula.text.place))
    return notices


def _of_opening(case: Case) -> Iterator[Notice]:
    opening = case.opening
    if opening is None:
        return
    yield from opening.notices
    without_balances = [name for name in case.companies if name not in opening.positions]
    if without_balances:
        count = counted(len(without_balances), "company", "companies")
        text = f"No opening balances for {count}, which start empty: {listed(without_balances, 4)}."
        yield Notice(text, code="no_opening_balance", place=opening.source, option="opening")
    if opening.state:
        yield from _of_changes_since(opening.state, opening.source, case)
        yield from history_notices(opening.state, opening.source, [case])


def _of_changes_since(state: ClosingState, source: str, case: Case) -> Iterator[Notice]:
    if state.rule_set != case.rules.id:
        text = f"The opening state was computed under {state.rule_set}."
        yield Notice(text, code="opening_of_other_rules", place=source, option="opening")
    options = stored_options(case.options)
    for key in sorted(options.keys() | state.options.keys()):
        before = state.options.get(key, "not given")
        now = options.get(key, "not given")
        if before != now:
            text = f" was {before} for the opening state, and is {now} now."
            yield Notice(mention_of(key), text, code="option_changed", place=source)


def _of_filled_cells(case: Case, usage: Usage) -> Iterator[Notice]:
    for name, occurrences in usage.filled_inputs.items():
        if name in case.experience.columns:
            cells = _where_and_when(occurrences)
            text = f"Empty cells of {name} were filled as the assumptions say: {cells}."
            yield Notice(text, code="empty_cells_filled", place=case.table_name)


def _of_unused_assumptions(case: Case, usage: Usage) -> Iterator[Notice]:
    for name in case.options.assume:
        if name in usage.filled_inputs:
            continue
        if name in case.experience.columns and name in case.rules.inputs:
            reason = "the table gives it"
        else:
            reason = "no figure needs it"
        text = f"The assumption for {name} is not used: {reason}."
        place = mention("assume", entry=name)
        yield Notice(text, code="option_not_used", place=place, option="assume")


def _of_unused_settings(case: Case, usage: Usage) -> Iterator[Notice]:
    if not usage.years:  # nothing was computed, which is no fault of the settings
        return
    used_parameters = {name for name, _ in usage.settings}
    for name in case.options.set:
        parameter, _, _ = name.partition(".")
        if parameter not in used_parameters:
            text = f"The setting of {name} is not used: no figure needs it."
            place = mention("set", entry=name)
            yield Notice(text, code="option_not_used", place=place, option="set")


def _of_absent_inputs(case: Case, usage: Usage) -> Iterator[Notice]:
    for name, entry in case.rules.inputs.items():
        if name in usage.absent_inputs and entry.if_absent:
            text = f"Where {name} is not given, {entry.if_absent}"
            yield Notice(text, code="optional_input_absent", place=case.table_name)


def _of_years_not_in_force(case: Case, usage: Usage) -> Iterator[Notice]:
    in_force = case.rules.file.in_force
    first = in_force.first or 0
    last = in_force.last or LAST_YEAR
    law_years = {case.options.as_of} if case.options.as_of else usage.years
    outside = [year for year in law_years if not first <= year <= last]
    if not outside:
        return
    period = ""
    if in_force.first:
        period += f" from {in_force.first}"
    if in_force.last:
        period += f" to {in_force.last}"
    text = (
        f"{case.rules.id} is in force{period}, but the calculation includes {year_spans(outside)}."
    )
    yield Notice(text, code="law_not_in_force", option="as_of")


def _of_early_ends(case: Case) -> Iterator[Notice]:
    to_year = case.options.to_year
    if to_year is None:
        return
    names = [name for name in case.companies if case.last_year(name) < to_year]
    if names:
        text = f"The rows of {listed(names, 4) or 'the table'} end before {to_year}."
        yield Notice(text, code="table_ends_early", place=case.table_name, option="to_year")


def _where_and_when(occurrences: Occurrences) -> str:
    """Returns the first few occurrences, as in 'Alder hail 1990-1993, Alder storm 1991'."""
    entries = []
    for (company, segment), years in sorted(occurrences.items()):
        entries.append(" ".join(filter(None, [company, segment, year_spans(years)])))
    return listed(entries, 3)
