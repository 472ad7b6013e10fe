"""A run that computes all its years, and shows only the later ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

from regengine.errors import refusal
from regengine.formula.context import computes_later
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption, NotComputed
from regengine.ledger.run import Run, run_case
from regengine.ledger.workings import RunWorkings
from regengine.messages import mention
from regengine.words import counted, year_spans


@computes_later
@dataclass(frozen=True)
class ShownRun(Run):
    """A run without the records of its earlier years. Its closing state is the whole run's."""

    _show_from: int = field(repr=False, kw_only=True)

    @cached_property
    def workings(self) -> RunWorkings:
        gaps = (*self.not_computed, *self.late_starts)
        return RunWorkings(
            self._case, self.balances, self.journal, gaps, self._show_from, self.assumptions
        )


def run_shown_from(case: Case, first: int) -> Run:
    """Computes every year of the case, and returns the result from the year `first` on.

    Raises InputError if that year is not within the run.
    """
    years: set[int] = set()
    for company in case.companies:
        years.update(case.years(company))
    if not min(years) <= first <= max(years):
        message = f"{first} is outside the run, which covers {year_spans(years)}"
        raise refusal(message, mention("show_from"), "choose one of these years", code="no_years")
    whole = run_case(case)
    shown = replace(
        whole,
        balances=tuple(each for each in whole.balances if each.year >= first),
        journal=tuple(each for each in whole.journal if each.year >= first),
        findings=tuple(each for each in whole.findings if each.year >= first),
        ranges=tuple(each for each in whole.ranges if each.year >= first),
        not_computed=_gaps_from(first, whole.not_computed),
        late_starts=_gaps_from(first, whole.late_starts),
        assumptions=(*whole.assumptions, _assumption(whole, first)),
    )
    parts = {each.name: getattr(shown, each.name) for each in fields(shown)}
    return ShownRun(**parts, _show_from=first)


def _gaps_from(first: int, gaps: Sequence[NotComputed]) -> tuple[NotComputed, ...]:
    later_gaps = []
    for gap in gaps:
        years = tuple(year for year in gap.years if year >= first)
        if years:
            later_gaps.append(replace(gap, years=years))
    return tuple(later_gaps)


def _assumption(whole: Run, first: int) -> Assumption:
    """Says that years are hidden, and whether anything was wrong in them."""
    text = f"The whole run is computed, but only the years from {first} on are shown."
    findings = [each for each in whole.findings if each.year < first]
    if findings:
        text += f" The earlier years have {counted(len(findings), 'finding')}."
    gaps = [gap for gap in whole.not_computed if gap.years and gap.years[0] < first]
    if gaps:
        text += f" In {counted(len(gaps), 'case')}, earlier years could not be computed."
    return Assumption("show_from", "show_from", text)
