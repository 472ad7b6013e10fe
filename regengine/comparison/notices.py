"""The notices of several runs as one list."""

from collections.abc import Sequence
from dataclasses import replace

from regengine.comparison.opening_rows import OpeningRows
from regengine.errors import Notice
from regengine.ledger.case import Case
from regengine.ledger.history_notices import HISTORY_CODES, history_notices
from regengine.ledger.kind_notices import kind_notices
from regengine.ledger.run import Run
from regengine.ledger.state import ClosingState
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.words import listed


def merged_notices(
    runs: Sequence[Run], options: RunOptions, opening: OpeningRows | None
) -> list[Notice]:
    """Returns each notice once. An assumption counts as unused only if no run uses it.

    The history that an opening state remembers is compared once, for all the runs.
    """
    used: set[str] = set()
    for run in runs:
        used.update(each.name for each in run.assumptions if each.kind == "assumed")
    places_of_used = [mention("assume", entry=name) for name in used]
    # Books that were kept under one law seldom follow from another, so that alone is no news.
    fits_a_law = any(_opens_lawfully(run) for run in runs)
    notices = []
    if opening and isinstance(opening.original, ClosingState):
        notices += history_notices(opening.original, opening.source, [run._case for run in runs])
    for run in runs:
        for notice in run.notices:
            if notice.code in HISTORY_CODES:
                continue
            if notice.code == "opening_not_reachable" and fits_a_law:
                continue
            if notice.code == "unknown_kind":
                notices.append(_with_its_laws(notice, runs))
            elif notice.code == "caution":
                text = Message(f"{run.rule_set}: ", notice)
                notices.append(Notice(text, code=notice.code, place=notice.place))
            elif notice.code != "option_not_used" or notice.place not in places_of_used:
                notices.append(notice)
    for name in options.assume:
        if ":" not in name:
            notices += _of_assumption_not_passed_on(name, runs)
    return list(dict.fromkeys(notices))


def kind_notices_by_law(runs: Sequence[tuple[str, Run]], options: RunOptions) -> list[Notice]:
    """Takes runs of one company each, with the names of their laws, that have not tried kinds.

    Returns the notices of unknown kinds, each after the names of the laws that give it.
    """
    cases: dict[str, list[Case]] = {}
    for name, run in runs:
        cases.setdefault(name, []).append(run._case)
    laws: dict[Notice, list[str]] = {}
    for name, own in cases.items():
        companies = {company: scope for case in own for company, scope in case.companies.items()}
        spans = {company: case.years(company) for case in own for company in case.companies}
        own_options = replace(own[0].options, from_year=options.from_year)
        whole = replace(own[0], options=own_options, companies=companies, spans=spans)
        for notice in kind_notices(whole):
            laws.setdefault(notice, []).append(name)
    return [_after_names(names, notice) for notice, names in laws.items()]


def _after_names(names: Sequence[str], notice: Notice) -> Notice:
    return Notice(f"{listed(dict.fromkeys(names))}: ", notice, code=notice.code, place=notice.place)


def _with_its_laws(notice: Notice, runs: Sequence[Run]) -> Notice:
    """A notice that not all runs share starts with the laws that give it."""
    laws = [run._case.law for run in runs if notice in run.notices]
    return notice if len(laws) == len(runs) else _after_names(laws, notice)


def _opens_lawfully(run: Run) -> bool:
    has_opening = any(balance.opening for balance in run.balances)
    return has_opening and all(each.code != "opening_not_reachable" for each in run.notices)


def _of_assumption_not_passed_on(name: str, runs: Sequence[Run]) -> list[Notice]:
    """Says so if no run got an assumption, or if one filled the column in another way."""
    place = mention("assume", entry=name)
    without = [run for run in runs if name not in run._case.options.assume]
    if len(without) == len(runs):
        text = f"The assumption for {name} is not used: no figure needs it."
        return [Notice(text, code="option_not_used", place=place, option="assume")]
    notices = []
    for run in without:
        if any(
            each.name == name and each.kind in ("default", "absent") for each in run.assumptions
        ):
            text = (
                f"{run.rule_set} lacks a name in the formula for {name}, so it does without that"
                " formula. Give it one of its own with "
            )
            remedy = mention("assume", {f"{run.rule_set}:{name}": "FORMULA"})
            notices.append(Notice(text, remedy, ".", code="option_not_used", place=place))
    return notices
