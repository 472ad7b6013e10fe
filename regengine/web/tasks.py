"""What a worker does for the page: it calls a job, and draws the job's Document."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from regengine.api import jobs, simulation, year_end
from regengine.api.forecast import forecast as forecast_job
from regengine.auditing.results import Finding
from regengine.errors import InputError
from regengine.ledger.records import Balance
from regengine.messages import Spelling, worded
from regengine.options.flags import as_flag
from regengine.render.document import Document, Section
from regengine.render.html import document_html
from regengine.render.machine import company_csv, records_csv
from regengine.report.audit import audit_document
from regengine.report.close import close_document, entries_csv
from regengine.report.compare import comparison_document
from regengine.report.diff import diff_document
from regengine.report.editing import edit_document, names_shown, searches_document
from regengine.report.forecast import forecast_document
from regengine.report.inspect import inspection_document
from regengine.report.rules import listing, rule_set_document
from regengine.report.run import run_document
from regengine.rulefile.loader import load_text, shipped_ids
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.workers import tell_progress
from regengine.web.answers import Answer, on_the_page
from regengine.web.work import (
    Command,
    Doubt,
    Download,
    Outcome,
    Task,
    answers_suggested_by,
    doubt_of,
)
from regengine.words import printable_lines

FOUND_COMPANY = "found.csv"

_MOST_BUTTONS = 8


def _shown(document: Document, *downloads: Download, spelling: Spelling = on_the_page) -> Outcome:
    page = printable_lines(document_html(document, spelling, is_framed=True))
    suggested = answers_suggested_by(alert.text for alert in document.alerts)
    return Outcome(page, suggested=suggested, downloads=downloads)


def _csv(label: str, name: str, flag: str, text: str) -> Download:
    """The file is for Excel, which needs the byte order mark."""
    content = text.removeprefix("\ufeff").encode("utf-8-sig", "replace")
    return Download(label, name, content, {flag: name, "bom": True})


def _json(label: str, name: str, flag: str, text: str) -> Download:
    return Download(label, name, text.encode(errors="replace"), {flag: name})


def _paper(command: Command, name: str, language: str | None = None) -> Download:
    keywords: dict[str, object] = {"output": name}
    if command.name == "run":
        keywords |= {"formulas": True, "language": language}
    return Download("Working paper", name, Task(paper, (command, language)), keywords)


def shipped() -> Outcome:
    """Lists the shipped rule sets."""
    return Outcome(rule_sets=listing(jobs.rules()))


def marks(command: Command, regime: str | None) -> Outcome:
    """Marks the cells of the tables, and lists the doubts about them."""
    chosen = []
    with suppress(InputError):  # the views that compute with a faulty regime report it
        chosen = [jobs.rules(regime)] if regime else []
    marking = jobs.marked_cells(
        command.arguments, rules=[*chosen, *jobs.rules()], **command.keywords
    )
    marking.parameters = [f"{each.id}:{name}" for each in chosen for name in each.parameters]
    doubts = [doubt_of(each) for each in marking.problems]
    for notice in marking.notices:
        answers = answers_suggested_by([notice])
        if notice.code == "unknown_kind":
            answers = [Answer("kind", line) for line in marking.unknown_lines[:_MOST_BUTTONS]]
        elif notice.option and not answers:
            answers = [Answer(notice.option)]
        doubts.append(Doubt(printable_lines(worded(notice, on_the_page)), answers, is_fault=False))
    return Outcome(doubts=doubts, marking=marking)


def inspect(command: Command) -> Outcome:
    """Says how the tables are read, and which rule sets run on them."""
    result = jobs.inspect(command.arguments, **command.keywords)
    return _shown(inspection_document(result, all_notices=True))


def close(command: Command) -> Outcome:
    """Closes one year."""
    rules, *tables = command.arguments
    result = year_end.close(rules, tables, **command.keywords)
    name = f"{result.rule_set}-{result.year}"
    document, sections = close_document(result), []
    for each in document.sections:  # on a small screen, the figures come before their chart
        sections += [replace(each, charts=tuple), Section("", charts=each.charts)]
    return _shown(
        replace(document, sections=sections),
        _paper(command, f"paper-{name}.xlsx"),
        _csv("Booking entries", f"entries-{name}.csv", "entries", entries_csv(result)),
        _json("Closing state", f"state-{name}.json", "closing", result.closing.to_json()),
    )


def run(command: Command, language: str | None) -> Outcome:
    """Computes the years of the table, from empty accounts. Only its paper is translated."""
    rules, *tables = command.arguments
    result = jobs.run(rules, tables, **command.keywords)
    year = max((each.year for each in result.balances), default="")
    name = f"{result.rule_set}-{year}".rstrip("-")
    return _shown(
        run_document(result),
        _paper(command, f"paper-{name}.xlsx", language),
        _csv("Balances", f"balances-{name}.csv", "output", records_csv(result.balances, Balance)),
        _json("Closing state", f"state-{name}.json", "closing", result.closing.to_json()),
    )


def paper(command: Command, language: str | None) -> Outcome:
    """Makes the working paper of a close or a run. It is the same as the command's."""
    rules, *tables = command.arguments
    job = year_end.close if command.name == "close" else jobs.run
    return Outcome(
        content=year_end.paper_of(job(rules, tables, **command.keywords), language, as_flag)
    )


def forecast(command: Command) -> Outcome:
    """Computes next year under a loss ratio."""
    rules, *tables = command.arguments
    return _shown(forecast_document(forecast_job(rules, tables, **command.keywords)))


def diff(command: Command) -> Outcome:
    """Shows what restated figures change."""
    old, new, *tables = command.arguments
    return _shown(diff_document(jobs.diff(old, new, tables, **command.keywords)))


def compare(command: Command) -> Outcome:
    """Puts the tables under several rule sets."""
    return _shown(comparison_document(jobs.compare(command.arguments, **command.keywords)))


def simulate(command: Command, rules: Sequence[str]) -> Outcome:
    """Runs several rule sets on the same random futures, for their fan charts."""
    from regengine.report.simulate import simulation_document  # it imports NumPy

    tables = command.arguments[1:]
    result = simulation.simulate(rules, tables, progress=tell_progress, **command.keywords)
    document = simulation_document(result)
    fans = [each for each in document.sections if each.charts is not tuple]
    summary = Section("", [document.summary] if document.summary else [])
    others = [each for each in document.sections if each not in fans]
    return _shown(replace(document, summary=None, sections=[*fans, summary, *others]))


def audit(command: Command) -> Outcome:
    """Tests the books."""
    rules, *tables = command.arguments
    result = jobs.audit(rules, tables, progress=tell_progress, **command.keywords)
    name, findings = result.rule_set, records_csv(result.findings, Finding)
    return _shown(
        audit_document(result),
        _json("Audit record", f"record-{name}.json", "record", result.record_json()),
        _csv("Findings", f"findings-{name}.csv", "output", findings),
    )


def _loaded(name: str, text: str) -> RuleSet:
    return load_text(text, name, Path(name).parent)


def base_of(rules: RuleSet) -> str:
    """Returns the id or the name of what a rule set extends, or nothing."""
    if not rules.file.extends:
        return ""
    if rules.file.extends in shipped_ids():
        return str(rules.file.extends)
    return Path(rules.documents[1].name).as_posix()


def faults(name: str, text: str) -> Outcome:
    """Loads the text of a rule file, for its faults or else its names."""
    try:
        rules = _loaded(name, text)
    except InputError as error:
        base = next((each for each in shipped_ids() if f"\nextends: {each}\n" in text), None)
        names = names_shown(jobs.rules(base) if base else None)
        return Outcome(doubts=[doubt_of(each) for each in error.problems], names=names)
    return Outcome(names=names_shown(rules), base=base_of(rules))


def effect(command: Command, has_old_law: bool, text: str) -> Outcome:
    """Runs the examples of an edited file, and compares it with the old law on the tables."""
    old, name, *tables = command.arguments
    rules = _loaded(name, text)
    old_law = old if has_old_law else rules
    check = jobs.check(rules, companies=0)
    doubts = [doubt_of(each) for each in check.faults]
    doubts += [doubt_of(each, is_fault=False) for each in check.warnings]
    try:
        diff = jobs.diff(old_law, rules, tables or None, **command.keywords)
    except InputError as error:
        doubts += [doubt_of(each) for each in error.problems]
        if not tables:
            return Outcome(doubts=doubts)
        diff = jobs.diff(old_law, rules)
    outcome = _shown(edit_document(rules, check, diff))
    outcome.doubts = doubts
    return outcome


def law(name: str, text: str) -> Outcome:
    """Shows the whole law that an edited file gives."""
    return _shown(rule_set_document(_loaded(name, text)))


def search(name: str, text: str, old: str) -> Outcome:
    """Looks for a company that breaks an edited file, and for one on which the edit shows."""
    rules = _loaded(name, text)
    tell_progress(0, 2)
    check = replace(jobs.check(rules), name=name)
    tell_progress(1, 2)
    diff = jobs.diff(old or rules, rules, search=True)
    breach = check.search and check.search.counterexample
    downloads = []
    if found := breach or (diff.search and diff.search.company):
        table = _csv("The company found", FOUND_COMPANY, "save", company_csv(found.rows))
        downloads.append(table._replace(command=0 if breach else 1))
    document = searches_document(check, diff, (old or name, name), FOUND_COMPANY)
    return _shown(document, *downloads, spelling=as_flag)
