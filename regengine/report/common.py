"""What most documents have: a subject, assumptions, and alerts with like cases grouped."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from regengine.errors import Notice
from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.render.document import Alert
from regengine.words import counted, listed

# Notices which say that a figure at the head of the result may be far off.
_DOUBTS_OF_FIGURES = (
    "books_look_too_small",
    "doubtful_currency",
    "doubtful_loss_ratios",
    "doubtful_period",
    "doubtful_scale",
    "doubtful_sign",
    "doubtful_sum",
    "earlier_years_left_out",
    "figures_not_read",
    "gross_and_net_expenses",
    "gross_read_as_net",
    "history_restated",
    "history_shortened",
    "no_opening_balance",
    "opening_not_held",
    "opening_not_reachable",
    "opening_not_settled",
    "opening_of_other_rules",
    "option_changed",
    "total_differs",
    "unknown_kind",
)
MOST_CHARTED = 8


def subject_of(companies: Sequence[str], otherwise: str = "The company") -> str:
    """Returns the names of one or two companies, or else their number."""
    if len(companies) > 2:
        return counted(len(companies), "company", "companies")
    return listed(companies) or otherwise


def title_for(company: str, title: str, companies: Sequence[str]) -> str:
    """Returns a section's title, with the company in front if there are several."""
    if len(companies) > 1:
        return f"{company}: {title[0].lower()}{title[1:]}"
    return title


def who(*parts: object) -> str:
    """Returns those of a company, a year, an account and a segment that are not empty."""
    return ", ".join(str(part) for part in parts if part)


def charts_left_out(companies: Sequence[str]) -> list[str]:
    """Returns a remark for the last chart, if there are more companies than charts."""
    if len(companies) > MOST_CHARTED:
        return [f"Only the first {MOST_CHARTED} companies are charted."]
    return []


def assumption_points(assumptions: Sequence[Assumption]) -> list[str]:
    """Returns each assumption but the readings as a sentence. What is not verified comes last."""
    points = [each.text for each in assumptions if each.kind not in ("reading", "unverified")]
    for each in assumptions:
        if each.kind == "unverified":
            points.append(f"Not verified ({each.name}): {each.text}")
    return points


def readings_of(assumptions: Sequence[Assumption]) -> list[tuple[str, str]]:
    """Returns the name and the text of each reading of the law."""
    return [(each.name, each.text) for each in assumptions if each.kind == "reading"]


def alerts_of(
    notices: Iterable[str] = (),
    findings: Iterable[Breach] = (),
    gaps: Iterable[NotComputed] = (),
    late_starts: Iterable[NotComputed] = (),
    gap_label: str = "not computed",
) -> list[Alert]:
    """Returns an alert for each notice, and one for each group of gaps or findings of one kind."""
    cases: dict[tuple[str, str], list[str]] = defaultdict(list)
    for late in late_starts:
        text = f"These start later than the rest, from an empty account: {late.reason}"
        cases["notice", text].append(str(late))
    for gap in gaps:
        cases[gap_label, gap.reason].append(str(gap))
    for finding in findings:
        text = f"{finding.message} ({finding.cite})" if finding.cite else finding.message
        where = who(finding.company, finding.segment, finding.year)
        cases["finding", text].append(f"{where}: {finding.detail}")
    alerts = []
    for notice in dict.fromkeys(notices):
        doubts_figures = isinstance(notice, Notice) and notice.code in _DOUBTS_OF_FIGURES
        alerts.append(Alert("notice", notice, doubts_figures=doubts_figures))
    for (label, text), own in cases.items():
        alerts.append(Alert(label, text, list(dict.fromkeys(own))))
    return alerts
