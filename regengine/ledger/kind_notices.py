"""Says by how much the kind of a line would change the result, where that kind is not known."""

from collections.abc import Sequence
from decimal import Decimal, localcontext

from regengine.data.experience import Line
from regengine.errors import Notice
from regengine.formula.numbers import EXACT
from regengine.ledger.case import Case
from regengine.ledger.kind_groups import kinds_treated_alike
from regengine.ledger.kind_trials import KindTrials, Outcome
from regengine.messages import mention
from regengine.vocabulary import OTHER
from regengine.words import counted, listed, quoted

MOST_LINES_TRIED = 12
MOST_COMPANIES = 5  # more are a market
MOST_LINES_TRIED_IN_A_MARKET = 2

_MOST_KINDS_NAMED = 6
_MOST_EFFECTS_NAMED = 4


def kind_notices(case: Case, last_year: int | None = None, goes_on: bool = False) -> list[Notice]:
    """Returns a notice for each line of no known kind whose kind would change the result.

    The result ends with `last_year`, if that is given. With `goes_on` it has further years that
    cannot be tried, as a simulation has. Lines that were not tried share one notice.
    """
    unknown = []
    for company in case.companies:
        for line in case.experience.companies[company].lines.values():
            if not line.has_known_kind:
                unknown.append((company, line))
    if not unknown:
        return []
    groups = [group for group in kinds_treated_alike(case.rules) if OTHER not in group]
    if not groups:
        return []
    is_market = len(case.companies) > MOST_COMPANIES
    most = MOST_LINES_TRIED_IN_A_MARKET if is_market else MOST_LINES_TRIED
    trials: dict[str, KindTrials] = {}
    notices = []
    left_open = []
    with localcontext(EXACT):
        for company, line in unknown[:most]:
            if company not in trials:
                trials[company] = KindTrials(case, company, last_year)
            if effects := _effects(case, trials[company], company, line, groups):
                notices.append(_of_line(case, company, line, effects))
            elif goes_on:
                left_open.append(line.name)
    if left_open:
        notices.append(_of_lines(left_open, "Their kinds may change the years to come."))
    if untried := [line.name for _, line in unknown[most:]]:
        reason = (
            "Their kinds may change the result. Other kinds were tried for only"
            f" {most} of the {len(unknown):,} lines without one."
        )
        notices.append(_of_lines(untried, reason))
    return notices


def _effects(
    case: Case, trials: KindTrials, company: str, line: Line, groups: Sequence[Sequence[str]]
) -> dict[str, list[str]]:
    """What other kinds would change, each with the kinds that do. Figures come first."""
    now = trials.outcome(line.name, OTHER)
    if now is None:
        return {}
    has_other_lines = len(case.experience.companies[company].lines) > 1
    subject = "the reserve"
    if has_other_lines:
        subject = "its reserve" if trials.is_by_line else "the company's reserve"
    with_figures: dict[str, list[str]] = {}
    without_figures: dict[str, list[str]] = {}
    for group in groups:
        kind = group[0]
        if kind in case.rules.own_kinds:
            kind = f"{case.rules.common_kind_of(kind)}/{kind}"
        other = trials.outcome(line.name, kind)
        if other is None:
            effect = "it would not fit the opening balances or the transfers between lines"
            without_figures.setdefault(effect, []).extend(group)
            continue
        effect = _difference(now, other, trials.years, subject)
        if not effect:
            continue
        if not case.rules.covers(kind) and (trials.is_by_line or not has_other_lines):
            without_figures.setdefault("it would have no reserve", []).extend(group)
        elif other.failed_years - now.failed_years:
            without_figures.setdefault(effect, []).extend(group)
        else:
            with_figures.setdefault(effect, []).extend(group)
    return with_figures | without_figures


def _difference(now: Outcome, other: Outcome, years: range, subject: str) -> str:
    """Words for the last year in which the reserves differ. They are empty if nothing differs."""
    for year in reversed(years):
        before, after = now.reserve(year), other.reserve(year)
        if before == after:
            continue
        if after is None:
            return f"{subject} of {year} could not be computed"
        if before is None:
            return f"{subject} of {year} could be computed, and would be {_amount(after)}"
        old, new = _amount(before), _amount(after)
        if abs(after - before) < 1:
            old, new = f"{before:,f}", f"{after:,f}"
        return f"{subject} of {year} would be {new} in place of {old}"
    if now.findings != other.findings:
        return f"there would be {counted(other.findings, 'finding')} in place of {now.findings}"
    return ""


def _amount(amount: Decimal) -> str:
    """In whole units, unless it is so small that the decimals matter."""
    if abs(amount) < 1000 and amount != amount.to_integral_value():
        return f"{amount:,f}"
    return f"{amount:,.0f}"


def _of_line(case: Case, company: str, line: Line, effects: dict[str, list[str]]) -> Notice:
    whose = f" of {quoted(company)}" if len(case.companies) > 1 else ""
    sentences = [f"{quoted(line.name)}{whose} is of no known kind, and counts as '{OTHER}'."]
    entries = list(effects.items())
    if len(entries) > _MOST_EFFECTS_NAMED + 1:
        rest = [kind for _, kinds in entries[_MOST_EFFECTS_NAMED:] for kind in kinds]
        entries[_MOST_EFFECTS_NAMED:] = [("the result would differ too", rest)]
    for effect, kinds in entries:
        sentences.append(f"As {_any_of(kinds)}, {effect}.")
    return Notice(
        " ".join(sentences),
        " Give its kind in a 'kind' column, or with ",
        mention("kind", {line.name: "KIND"}),
        ".",
        code="unknown_kind",
    )


def _any_of(kinds: Sequence[str]) -> str:
    if len(kinds) > _MOST_KINDS_NAMED + 1:
        named = ", ".join(kinds[:_MOST_KINDS_NAMED])
        return f"{named} or {len(kinds) - _MOST_KINDS_NAMED} other kinds"
    if len(kinds) == 1:
        return kinds[0]
    return f"{', '.join(kinds[:-1])} or {kinds[-1]}"


def _of_lines(names: Sequence[str], reason: str) -> Notice:
    return Notice(
        f"These lines are of no known kind, and count as '{OTHER}':"
        f" {listed(sorted(set(names)), 20)}. {reason} A 'kind' column or ",
        mention("kind"),
        " says what they are.",
        code="unknown_kind",
    )
