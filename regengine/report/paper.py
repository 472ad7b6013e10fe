"""What a working paper says in words: findings, assumptions, readings and notices."""

from importlib.metadata import version

from regengine.language import Language
from regengine.ledger.run import Run
from regengine.messages import Spelling, worded
from regengine.render.cells import cell_text
from regengine.render.document import Alert
from regengine.report.common import alerts_of, assumption_points, who
from regengine.report.readings import reading_points
from regengine.workbook.summary import Note

_CASES_SHOWN = 10


def paper_notes(run: Run, language: Language, spelling: Spelling | None) -> list[Note]:
    """Returns the notes of a run's paper, with options in a front's spelling."""
    say, workings = language.say, run.workings
    alerts = alerts_of(run.notices, run.findings, run.not_computed, run.late_starts)
    urgent = [text for each in alerts if each.needs_attention for text in _sentences(each)]
    others = [text for each in alerts if not each.needs_attention for text in _sentences(each)]
    readings = reading_points(workings.readings, run.assumptions, workings.companies, language)
    credit = say(
        "Computed by regengine {version}. Its rule files have not been reviewed by a lawyer or an"
        " actuary.",
        version=version("regengine"),
    )
    notes = [
        Note(say("What needs attention"), urgent, needs_attention=True),
        Note(say("Balances that are not certain"), _ranges(run, language), needs_attention=True),
        Note(say("Assumptions"), [*assumption_points(run.assumptions), *readings]),
        Note(say("Notices"), others),
        Note(say("Origin"), [credit]),
    ]
    return [
        Note(title, [cell_text(worded(each, spelling)) for each in sentences], needs_attention)
        for title, sentences, needs_attention in notes
    ]


def _sentences(alert: Alert) -> list[str]:
    cases = [f"    {case}" for case in alert.cases[:_CASES_SHOWN]]
    if len(alert.cases) > _CASES_SHOWN:
        cases.append(f"    and {len(alert.cases) - _CASES_SHOWN:,} more")
    return [alert.in_full, *cases]


def _ranges(run: Run, language: Language) -> list[str]:
    rules = run.workings.rules
    return [
        language.say(
            "{name} is not certain: it closes between {lowest} and {highest}.",
            name=who(
                each.company, rules.label(each.account, language.code), each.segment, each.year
            ),
            lowest=language.amount(each.lowest),
            highest=language.amount(each.highest),
        )
        for each in run.ranges
        if not rules.accounts[each.account].is_memo
    ]
