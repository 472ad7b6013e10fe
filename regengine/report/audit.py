"""The results of `audit` and `verify`, as text and as a report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from regengine.analysis.audit.record import Verification
from regengine.analysis.audit.results import Audit, Checked, Finding
from regengine.analysis.compare import Results, total_maximum
from regengine.formula.numbers import NIL
from regengine.report.document import Chart, Report, Section, Series, Tabular
from regengine.report.notices import assumption_lines, assumption_points
from regengine.report.papers import gaps_table, ledger_sheets, records_table
from regengine.report.text import Cell, cell_text, section, table, wrapped
from regengine.report.views import MOST_CHARTED, result_chart, results_of, subject_of, whose
from regengine.words import counted, printable, year_spans

_DRIFTS_SHOWN = 10


def conclusion(audit: Audit) -> list[str]:
    lawful = sum(each.is_lawful for each in audit.checked)
    unchecked = sum(len(each.years) for each in audit.not_checked)
    if audit.findings:
        verdict = f"The audit has {counted(len(audit.findings), 'finding')}."
    else:
        verdict = (
            "The books are clean."
            if audit.ok
            else "There is no finding, but the audit is not complete."
        )
    span = year_spans(each.year for each in audit.checked)
    checked = (
        f"Of {counted(len(audit.checked), 'balance')} checked for {span}, {lawful:,}"
        f" {'is' if lawful == 1 else 'are'} lawful within a tolerance of {audit.tolerance:,f}."
    )
    rest = (
        f"{counted(unchecked, 'year')} of a line or a company could not be checked, and"
        f" {'does' if unchecked == 1 else 'do'} not count as clean."
    )
    return [
        verdict,
        checked if audit.checked else "No balance could be checked.",
        *[rest] * bool(unchecked),
    ]


def _drifts(audit: Audit) -> Tabular:
    """Each account's last checked year, where it is off a clean run by more than the tolerance."""
    last = {(each.company, each.account, each.segment): each for each in audit.checked}
    drifted = sorted(
        (e for e in last.values() if e.drift and abs(e.drift) > audit.tolerance),
        key=lambda e: -abs(e.drift or NIL),
    )
    rows: list[list[Cell]] = [
        [e.company, e.year, e.account, e.segment, e.booked, e.clean, e.drift] for e in drifted
    ]
    return Tabular(["company", "year", "account", "segment", "booked", "clean run", "drift"], rows)


_DRIFT = (
    "A clean run starts from the same opening, and posts all that the law allows unless the table"
    " elects less."
)


def audit_lines(audit: Audit) -> list[str]:
    lines = [printable(f"Audit under {audit.rule_set}"), *wrapped(" ".join(conclusion(audit)))]
    for each in audit.findings:
        bounds = {
            "booked": "no row"
            if each.booked is None and each.kind != "requirement"
            else each.booked,
            "lowest": each.lowest,
            "highest": each.highest,
        }
        lines += [
            "",
            printable(
                ", ".join(filter(None, [each.company, str(each.year), each.account, each.segment]))
            ),
        ]
        lines.append(
            "  "
            + "   ".join(
                f"{name} {cell_text(value)}" for name, value in bounds.items() if value is not None
            )
        )
        lines += wrapped(f"{each.message}  [{each.cite}]", "  ")
        lines += wrapped(each.calculation, "  law: ")
    drifts = _drifts(audit)
    if drifts.rows:
        lines += [
            "",
            "Drift from a clean run, in the last year checked",
            *table(drifts.header, drifts.rows[:_DRIFTS_SHOWN]),
        ]
        lines += [
            f"and {len(drifts.rows) - _DRIFTS_SHOWN:,} more, which JSON and the reports give"
        ] * (len(drifts.rows) > _DRIFTS_SHOWN)
        lines += wrapped(_DRIFT)
    elif any(each.drift is not None for each in audit.checked):
        lines += ["", "In their last year checked, the books have not drifted from a clean run."]
    return lines + assumption_lines(audit.assumptions)


def verification_lines(result: Verification) -> list[str]:
    if result.ok:
        verdict = (
            f"The record holds: computed again under {result.rule_set}, it gives the same figures"
            f" and {counted(result.findings, 'finding')}."
        )
    else:
        verdict = "The record does NOT hold."
    versions = f"Written by regengine {result.written_by}, and verified by {result.verified_by}."
    return [
        *wrapped(verdict),
        *wrapped(versions),
        *section("Differences", result.differences),
        *section("Source files", result.sources),
    ]


def _findings(findings: Sequence[Finding], audit: Audit) -> Tabular:
    several = len(audit._case.companies) > 1
    accounts = len({each.account for each in audit.checked}) > 1
    rows: list[list[Cell]] = [
        [
            e.company * several,
            e.year,
            e.account * accounts,
            e.segment,
            e.booked,
            e.lowest,
            e.highest,
            f"{e.message} ({e.cite})" + f" The law: {e.calculation}" * bool(e.calculation),
        ]
        for e in findings
    ]
    found = (
        audit._working.explained.get((e.company, e.year, e.account, e.segment)) for e in findings
    )
    explained = {index: account for index, account in enumerate(found) if account}
    return Tabular(
        ["company", "year", "account", "segment", "booked", "lowest", "highest", "finding"],
        rows,
        explained,
    )


def audit_report(audit: Audit, is_page: bool) -> Report:
    case, working, companies = audit._case, audit._working, list(audit._case.companies)
    gaps = [*audit.not_checked, *audit.late_starts]
    sheets = {}
    if not is_page:
        sheets = {"Checked": records_table(audit.checked, Checked)}
        sheets |= ledger_sheets(
            case, working.balances, working.journal, records_table(audit.findings, Finding)
        )
        sheets |= {"Not checked": gaps_table(gaps)} if gaps else {}
    nearest = (
        "The roll-forward and the journal are those of the lawful year that comes nearest to the"
        " books."
    )
    return Report(
        f"Audit of the equalisation reserve under {audit.rule_set}",
        subject_of(companies, case.rules.title),
        conclusion(audit),
        None if is_page else _drifts(audit),
        list(_sections(audit)) if is_page else [],
        [
            f"The rule set is {case.rules.title}.",
            *assumption_points(audit.assumptions, in_full=True),
            _DRIFT,
            *[nearest] * (not is_page),
        ],
        audit.notices,
        sheets,
        "good" if audit.ok else "bad",
    )


def _sections(audit: Audit) -> Iterator[Section]:
    companies = list(audit._case.companies)
    if audit.findings:
        yield Section(
            "Findings",
            "Select a row for the lawful year that comes nearest to the books.",
            table=_findings(audit.findings, audit),
        )
    checked = {
        company: list(group) for company, group in groupby(audit.checked, lambda each: each.company)
    }
    flagged = {each.company for each in audit.findings}
    results = results_of(audit._case)
    for company in sorted(checked, key=lambda name: name not in flagged)[:MOST_CHARTED]:
        yield Section(
            whose("The books against the law", company, companies),
            charts=_charts(audit, checked[company], results),
        )
    if (drifts := _drifts(audit)).rows:
        yield Section(
            "Drift from a clean run", _DRIFT, table=drifts, is_folded=len(drifts.rows) > 12
        )
    if gaps := [*audit.not_checked, *audit.late_starts]:
        yield Section("Not checked", table=gaps_table(gaps), is_folded=len(gaps) > 12)
    for company, own in checked.items():
        accounts = len({each.account for each in own}) > 1
        rows: list[list[Cell]] = [
            [
                e.year,
                e.account * accounts,
                e.segment,
                e.opening,
                e.booked,
                e.lowest,
                e.highest,
                e.drift,
            ]
            for e in own
        ]
        found = (audit._working.explained.get((company, e.year, e.account, e.segment)) for e in own)
        table = Tabular(
            ["year", "account", "segment", "opening", "booked", "lowest", "highest", "drift"],
            rows,
            {index: account for index, account in enumerate(found) if account},
            flagged=frozenset(index for index, each in enumerate(own) if not each.is_lawful),
        )
        yield Section(
            whose("Roll-forward of the books", company, companies),
            table=table,
            is_folded=len(companies) > 2,
        )


def _charts(audit: Audit, checked: list[Checked], results: Results) -> list[Chart]:
    company = checked[0].company
    totals: dict[int, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for each in checked:
        for part in ("opening", "booked", "lowest", "highest"):
            totals[each.year][part] += getattr(each, part) or NIL
    years, faulty = list(totals), {each.year for each in audit.findings if each.company == company}
    booked, lowest, highest = (
        [totals[year][part] for year in years] for part in ("booked", "lowest", "highest")
    )
    own = [each for each in audit._working.balances if each.company == company]
    maximums = [
        total_maximum(audit._case.rules, [each for each in own if each.year == year])
        for year in years
    ]
    series = [
        Series("booked", booked),
        Series("lawful", highest, "band" if lowest != highest else "faint", lowest),
    ]
    series += [Series("maximum", maximums, "limit")] if any(maximums) else []
    series += (
        [
            Series(
                "finding",
                [
                    amount if year in faulty else None
                    for year, amount in zip(years, booked, strict=True)
                ],
                "marks",
            )
        ]
        if faulty
        else []
    )
    before = [results[company, year][1] if (company, year) in results else None for year in years]
    after = [
        None if each is None else each - totals[year]["booked"] + totals[year]["opening"]
        for year, each in zip(years, before, strict=True)
    ]
    return [
        Chart("The booked reserve against its limits", years, series),
        *result_chart(years, before, {"after": after}),
    ]
