"""Assumptions, findings and failures in words, with like cases grouped."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.ledger.run import Run
from regengine.report.text import section, wrapped
from regengine.words import counted, listed

_CASES_SHOWN = 5


def assumption_points(assumptions: Sequence[Assumption], in_full: bool = False) -> list[str]:
    points = [each.text for each in assumptions if each.kind not in ("reading", "unverified")]
    points += [
        f"Not verified ({each.name}): {each.text}"
        for each in assumptions
        if each.kind == "unverified"
    ]
    if in_full:
        points += [
            f"Reading of the law ({each.name}): {each.text}"
            for each in assumptions
            if each.kind == "reading"
        ]
    elif readings := {each.name: None for each in assumptions if each.kind == "reading"}:
        points.append(f"Readings (see 'regengine rules'): {listed(readings, 30)}.")
    return points


def assumption_lines(assumptions: Sequence[Assumption]) -> list[str]:
    return section("Assumptions", assumption_points(assumptions))


def notice_lines(
    notices: Sequence[str] = (),
    findings: Sequence[Breach] = (),
    not_computed: Sequence[NotComputed] = (),
    late_starts: Sequence[NotComputed] = (),
    every_case: bool = False,
    failure_label: str = "not computed: ",
) -> list[str]:
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for late in late_starts:
        groups[
            "notice: ", f"These start later than the rest, from an empty account: {late.reason}"
        ].append(str(late))
    for failure in not_computed:
        groups[failure_label, failure.reason].append(str(failure))
    for each in findings:
        who = ", ".join(filter(None, [each.company, each.segment, str(each.year)]))
        groups["finding: ", f"{each.message} ({each.cite})" if each.cite else each.message].append(
            f"{who}: {each.detail}"
        )
    lines = [line for notice in notices for line in wrapped(notice, "notice: ", "  ")]
    for (label, heading), cases in groups.items():
        lines += wrapped(f"{heading} [{counted(len(cases), 'case')}]", label, "  ")
        shown = cases if every_case else cases[:_CASES_SHOWN]
        lines += [line for case in shown for line in wrapped(case, "    ", "      ")]
        if len(shown) < len(cases):
            lines.append(f"    and {len(cases) - len(shown):,} more: --all-notices lists them")
    return lines


def run_notice_lines(runs: Sequence[Run], every_case: bool) -> list[str]:
    def of_all(part: str) -> list[Any]:
        return list({each: None for run in runs for each in getattr(run, part)})

    return notice_lines(
        of_all("notices"),
        of_all("findings"),
        of_all("not_computed"),
        of_all("late_starts"),
        every_case,
    )
