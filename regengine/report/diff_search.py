"""The part of the document of `diff` that tells what its search found."""

import shlex
from collections.abc import Sequence
from decimal import Decimal

from regengine.comparison.outcomes import CLOSING, FINDING, NOT_COMPUTED, POSTING, Difference
from regengine.comparison.parting import Parting, Working
from regengine.comparison.search import DiffSearch, FoundCompany, LawOptions
from regengine.messages import Message, joined, mention
from regengine.render.document import Block, Line, Outline, Points, Section, Table
from regengine.render.machine import number_or_text
from regengine.report.check import company_table, stopped_lines
from regengine.report.common import who
from regengine.words import counted


def search_conclusion(search: DiffSearch) -> list[str]:
    """Returns in a sentence or two whether the search found a difference, and which."""
    if search.mean_the_same:
        return [
            "The two rule sets mean the same, so no figure can differ and no search was needed."
        ]
    if search.company is None and not search.years:
        return ["The search could compute no year of any company, so it has compared nothing."]
    if search.company is None:
        return [
            f"No figure differs for {_tried(search)}. That does not prove that the two rule sets"
            " always agree."
        ]
    difference = search.company.difference
    sentences = [f"The two differ for a synthetic company. {_difference_sentence(difference)}"]
    parting = search.company.parting
    if parting and parting.step:
        sentences.append(_parting_sentence(parting))
    if difference.what not in (CLOSING, NOT_COMPUTED):
        sentences.append(f"No closing balance differs for {_tried(search)}, which is no proof.")
    return sentences


def _tried(search: DiffSearch) -> str:
    companies = counted(search.companies, "synthetic company", "synthetic companies")
    return f"{companies} ({counted(search.years, 'year')}; seed {search.seed})"


def _difference_sentence(found: Difference) -> str:
    whose = who(found.account, found.segment) or "the company"
    side = "old" if found.old_note else "new"
    note = found.old_note or found.new_note
    if found.what == NOT_COMPUTED:
        return f"In {found.year}, only the {side} rules cannot compute {whose}: {note}."
    if found.what == FINDING:
        return f"In {found.year}, only the {side} rules give a finding for {whose}: {note}"
    figure = f"the {found.what}"
    if found.what == POSTING:
        figure = "a posting"
    elif found.what in ("additions", "releases"):
        figure = f"the total of the {found.what}"
    return (
        f"In {found.year}, {figure} ({whose}) was {_amount(found.old)}, and is now"
        f" {_amount(found.new)}."
    )


def _amount(amount: Decimal | None) -> str:
    return "none" if amount is None else f"{amount:,f}"


def _parting_sentence(parting: Parting) -> str:
    sentence = (
        f"The first difference is in {parting.year}, at the step '{parting.step}'"
        f" ({who(parting.account, parting.segment)}): it posted {_posting(parting.old)}, and now"
        f" posts {_posting(parting.new)}."
    )
    cite = parting.new.cite or parting.old.cite
    return f"{sentence} [{cite}]" if cite else sentence


def _posting(working: Working) -> str:
    text = f"{working.amount:+,f}" if working.amount else "nothing"
    return f"{text} ({working.limit})" if working.limit else text


def search_sections(
    search: DiffSearch, given_as: Sequence[str], saved_as: str | None
) -> list[Section]:
    """Returns the working and the company that was found, or else what the search left untested."""
    company = search.company
    if company is None:
        return _untested(search)
    sections = []
    if company.parting:
        sections.append(Section("Where the two part", _workings(company.parting)))
    blocks = [company_table(company.rows), *_how_to_see(company, given_as, saved_as)]
    return [*sections, Section("The company (synthetic; its accounts start empty)", blocks)]


def _untested(search: DiffSearch) -> list[Section]:
    if search.mean_the_same:
        return []
    lines = [Line(f"It tried {_tried(search)}.")]
    lines += stopped_lines(search.stopped, search.not_computed, depth=0)
    more = Message(
        mention("companies", 10 * max(search.companies, 100)),
        " searches for longer, and ",
        mention("seed", search.seed + 1),
        " tries other companies.",
    )
    return [
        Section("Changes that no company reached", [Points(search.not_reached)]),
        Section("The search", [Outline(lines), more]),
    ]


def _workings(parting: Parting) -> list[Block]:
    blocks: list[Block] = []
    for side, working in (("old", parting.old), ("new", parting.new)):
        if not parting.step:
            title = f"the maximum of {who(parting.account, parting.segment)} in {parting.year}"
        elif working.step:
            title = f"the step '{working.step}' posts {_posting(working)}"
        else:
            title = f"there is no step '{parting.step}' for this line"
        cite = f"  [{working.cite}]" if working.cite else ""
        lines = [Line(text, depth=1) for text in working.lines]
        blocks.append(Outline([Line(f"{side}: {title}{cite}"), *lines]))
    return blocks


def _how_to_see(
    company: FoundCompany, given_as: Sequence[str], saved_as: str | None
) -> list[Block]:
    lead = "To see it again:"
    if not saved_as:
        lead = Message(mention("save", "FILE"), " writes this table. ", lead)
    lines = [Line(lead)]
    for name, options in zip(given_as, (company.old_options, company.new_options), strict=True):
        name = name.removesuffix(f"@{options.as_of}")
        words = [f"regengine run {shlex.quote(name)} {shlex.quote(saved_as or 'FILE')}"]
        words += _options_as_words(options, company.from_year)
        lines.append(Line(joined(" ", words), depth=1))
    return [Outline(lines)]


def _options_as_words(options: LawOptions, from_year: int | None) -> list[str]:
    words: list[str] = [mention("set", {name: text}) for name, text in options.settings.items()]
    words += [mention("assume", {name: text}) for name, text in options.assumed.items()]
    if options.as_of:
        words.append(mention("as_of", options.as_of))
    if from_year:
        words.append(mention("from_year", from_year))
    return words


def search_sheets(search: DiffSearch) -> dict[str, Table]:
    """Returns the sheet with each row of the company that was found, if one was."""
    if search.company is None:
        return {}
    rows = search.company.rows
    columns = list(company_table(rows).header)
    cells = [[number_or_text(row.get(column, "")) for column in columns] for row in rows]
    return {"Company": Table(columns, cells)}
