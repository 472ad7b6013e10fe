"""The result of `diff`, as text."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from regengine.analysis.changes import Change
from regengine.analysis.diff import Diff, Effect, Parting
from regengine.report.notices import assumption_lines
from regengine.report.text import Cell, page_width, table, wrapped
from regengine.words import counted, listed, printable

EFFECT_HEADER = ("year", "account", "old closing", "new closing", "difference")


def diff_lines(diff: Diff) -> list[str]:
    substance = [each for each in diff.changes if not each.is_wording]
    lines = [
        printable(
            f"From {diff.old} to {diff.new}: {counted(len(substance), 'change')} to the rules"
        )
    ]
    for (part, name), group in groupby(substance, lambda each: (each.part, each.name)):
        lines += ["", printable(f"{part} {name}".strip())]
        lines += [line for change in group for line in _change(change)]
    if reworded := {each.name: None for each in diff.changes if each.is_wording}:
        lines += [
            "",
            *wrapped(
                f"Citations or notes differ for {listed(reworded)}. --format json gives them."
            ),
        ]
    if diff.runs:
        lines += [*_effect_lines(diff), *assumption_lines(diff.assumptions)]
    return lines


def _change(change: Change) -> list[str]:
    cite = f"  [{change.cite}]" if change.cite else ""
    if change.aspect in ("added", "removed"):
        return wrapped(f"{change.aspect}: {change.old or change.new}{cite}", "  ", "      ")
    old, new = change.old or "none", change.new or "none"
    if len(short := f"{change.aspect}: {old} -> {new}") <= page_width() - 2:
        return wrapped(short + cite, "  ", "      ")
    return [
        *wrapped(f"{change.aspect}:{cite}", "  "),
        *wrapped(old, "    was: "),
        *wrapped(new, "    now: "),
    ]


def parting_text(parting: Parting) -> str:
    where = ", ".join(filter(None, [parting.account, parting.segment]))
    old, new = (
        (f"{amount:+,f}" if amount else "nothing") + (f" ({limit})" if limit else "")
        for amount, limit in ((parting.old, parting.old_limit), (parting.new, parting.new_limit))
    )
    cite = f" [{parting.cite}]" if parting.cite else ""
    return (
        f"They first part in {parting.year}, at the step '{parting.step}' ({where}): it posted"
        f" {old}, and now posts {new}.{cite}"
    )


def _effect_lines(diff: Diff) -> Iterator[str]:
    partings = {each.company: each for each in diff.partings}
    for company, group in groupby(diff.totals, lambda each: each.company):
        totals = list(group)
        yield from ["", printable(f"Effect on {company}" if company else "Effect")]
        parting = partings.get(company)
        yield from wrapped(parting_text(parting) if parting else "No posting differs.")
        if rows := effect_rows(totals):
            yield from [
                "",
                *table(EFFECT_HEADER, rows),
            ]
    if not diff.totals:
        yield from ["", "Neither rule set gives a balance for this table."]


def effect_rows(totals: Sequence[Effect]) -> list[list[Cell]]:
    """From the year before the first difference."""
    first = min((each.year for each in totals if each.difference != 0), default=9999)
    return [
        [
            each.year,
            each.account,
            "no figure" if each.old is None else each.old,
            "no figure" if each.new is None else each.new,
            each.difference,
        ]
        for each in totals
        if each.year >= first - 1
    ]
