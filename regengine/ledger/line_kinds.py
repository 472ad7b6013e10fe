"""The kinds of line that a name alone does not settle, but a rule set or an opening state does."""

from collections.abc import Mapping
from dataclasses import replace

from regengine.data.experience import Experience, Line
from regengine.errors import Notice
from regengine.ledger.kind_groups import kinds_treated_alike
from regengine.messages import mention
from regengine.rulefile.ruleset import RuleSet
from regengine.vocabulary import OTHER, folded, kind_in_longer_name, kinds_joined_in
from regengine.words import listed, quoted


def with_joined_kinds(rules: RuleSet, experience: Experience) -> Experience:
    """Gives a statutory line of two kinds the first, if the rule set treats both alike."""
    kinds = {}
    for name, line in _lines(experience).items():
        joined = () if line.has_known_kind else kinds_joined_in(line.name)
        if joined and any(set(joined) <= set(group) for group in kinds_treated_alike(rules)):
            kinds[name] = joined[0]
    return with_kinds(experience, kinds)


def lines_moved_by_name(
    rules: RuleSet, experience: Experience, given_kinds: Mapping[str, str]
) -> dict[tuple[str, str], str]:
    """Returns the kinds that only a longer name shows, where 'other' would have other accounts.

    A closing state that was computed with such a line as 'other' may hold those accounts.
    """
    given = {folded(name) for name in given_kinds}
    own_kinds = rules.kinds_for_tables
    moved = {}
    for name, line in _lines(experience).items():
        shown = [kind_in_longer_name(line.name, own_kinds), *kinds_joined_in(line.name)]
        if folded(line.name) in given or line.kind not in shown:
            continue
        is_same_class = rules.class_of(line.kind) is rules.class_of(OTHER)
        if rules.covers(OTHER) and not (rules.covers(line.kind) and is_same_class):
            moved[name] = line.kind
    return moved


def notice_of_lines_kept_as_other(moved: Mapping[tuple[str, str], str], source: str) -> Notice:
    """Returns the notice that lines do not get the kinds which their names show."""
    entries = dict.fromkeys(f"{quoted(line)} ({kind})" for (_, line), kind in moved.items())
    return Notice(
        f"The opening state fits only if these lines count as '{OTHER}', and so they do, although"
        f" their names show another kind: {listed(entries)}. To change that, give their kinds"
        " with ",
        mention("kind"),
        ", and open from a table of the balances that fit these kinds.",
        code="unknown_kind",
        place=source,
    )


def with_kinds(experience: Experience, kinds: Mapping[tuple[str, str], str]) -> Experience:
    """Returns the experience with these kinds, which are given by company and line."""
    if not kinds:
        return experience
    companies = dict(experience.companies)
    for (company, name), kind in kinds.items():
        lines = dict(companies[company].lines)
        lines[name] = replace(lines[name], kind=kind, has_known_kind=True)
        companies[company] = replace(companies[company], lines=lines)
    return replace(experience, companies=companies)


def _lines(experience: Experience) -> dict[tuple[str, str], Line]:
    lines = {}
    for name, company in experience.companies.items():
        for line in company.lines.values():
            lines[name, line.name] = line
    return lines
