"""The document of `close`, and its entries as CSV."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Literal

from regengine.closing.close import Close, CompanyClose
from regengine.formula.units import Level
from regengine.language import ENGLISH, Language
from regengine.ledger.decisions import OUTSIDE
from regengine.ledger.explanation import BalanceExplanation
from regengine.ledger.records import Balance, Posting
from regengine.render.cells import Cell, Signed
from regengine.render.document import GAP, Block, Document, Points, Row, Section, Table
from regengine.render.machine import csv_text, local_csv
from regengine.report.common import MOST_CHARTED, alerts_of, assumption_points, readings_of, who
from regengine.report.movement import movement_charts
from regengine.report.readings import reading_points
from regengine.words import listed


def close_document(close: Close) -> Document:
    """Returns the document of a close: each company's movements, entries and schedule."""
    return _Page(close).document()


def entries_csv(close: Close) -> str:
    """Returns the entries as CSV, in the form that a spreadsheet of the close's language opens."""
    say = Language(close.language).say
    columns = {
        "debit": say("debit account"),
        "credit": say("credit account"),
        "amount": say("amount"),
        "text": say("booking text"),
        "debit_number": say("debit account number"),
        "credit_number": say("credit account number"),
        "company": say("company"),
        "year": say("year"),
        "segment": say("line or class"),
        "cite": say("article"),
    }
    rows = [[getattr(entry, name) for name in columns] for entry in close.entries]
    if close.language == ENGLISH:
        return csv_text(list(columns), rows)
    return local_csv(list(columns.values()), rows)


def _change(amount: Decimal) -> Cell:
    return Signed(amount) if amount else amount


class _Page:
    """Draws the parts of one close in its language."""

    def __init__(self, close: Close) -> None:
        self.close = close
        self.language = Language(close.language)
        self.say = self.language.say
        self.rules = close.run.workings.rules
        self.label = partial(self.rules.label, language=close.language)
        self.steps = {step.name: step for step in self.rules.steps}
        self.accounts = {balance.account for balance in close.balances}
        for company in close.companies:
            self.accounts.update(each.account for each in company.left_open)
        self.alerts = alerts_of(close.notices, close.findings, close.not_computed)

    def document(self) -> Document:
        close = self.close
        names = [each.company for each in close.companies if each.company]
        subject = listed(names) or self.label("title")
        if len(names) > 2:
            subject = self.say("{count} companies", count=len(names))
        rule_set = f"The rule set is {self.rules.title}."
        return Document(
            title=self.say("Close of {year} under {rules}", year=close.year, rules=self.rules.id),
            subject=subject,
            conclusion=[*self._outcome(), *self._warnings()],
            tone=self._tone(),
            summary=self._summary(),
            sections=[each for company in close.companies for each in self._sections(company)],
            assumptions=[*([rule_set] if names else []), *assumption_points(close.assumptions)],
            readings=readings_of(close.assumptions),
            alerts=self.alerts,
            readings_in_full=self._readings,
            language=self.language,
            label=self.label,
        )

    def _readings(self) -> list[str]:
        workings = self.close.run.workings
        assumptions = self.close.assumptions
        return reading_points(workings.readings, assumptions, workings.companies, self.language)

    def _tone(self) -> Literal["", "open", "bad"]:
        if not self.close.ok:
            return "bad"
        return "open" if self.close.ranges or self._has_doubts() else ""

    def _has_doubts(self) -> bool:
        return any(alert.doubts_figures for alert in self.alerts)

    def _outcome(self) -> list[str]:
        close, amount = self.close, self.language.amount
        if not close.balances:
            return [self.say("No reserve is computed.")]
        if len(close.companies) > 1:
            return []
        (company,) = close.companies
        figures = {
            "year": close.year,
            "closing": amount(company.closing),
            "opening": amount(company.opening),
        }
        if not company.is_complete:
            part = "The part of the reserve that could be computed closes {year} at {closing}."
            return [self.say(part, **figures)]
        first = self.say(
            "The reserve closes {year} at {closing}, against {opening} a year before.", **figures
        )
        effect = amount(company.effect_on_result.copy_abs())
        if company.effect_on_result < 0:
            return [first, self.say("This lowers the result by {amount}.", amount=effect)]
        if company.effect_on_result > 0:
            return [first, self.say("This raises the result by {amount}.", amount=effect)]
        return [first, self.say("The result does not change.")]

    def _warnings(self) -> list[str]:
        close, sentences = self.close, []
        if close.not_computed:
            names = listed(
                filter(None, (who(gap.company, gap.segment) for gap in close.not_computed))
            )
            sentences.append(self.say("The close is not complete."))
            if names:
                sentences.append(self.say("Not computed: {names}.", names=names))
        if close.findings:
            count = len(close.findings)
            sentences.append(self.say("Findings to settle before booking: {count}.", count=count))
        if close.ranges:
            sentences.append(
                self.say("Some balances are not certain: the opening does not show all they need.")
            )
        if self._has_doubts():
            sentences.append(self.say("A notice puts these figures in doubt. Read it first."))
        return sentences

    def _summary(self) -> Table | None:
        if len(self.close.companies) < 2:
            return None
        rows: list[Row] = []
        for each in self.close.companies:
            if each.is_complete:
                rows.append([each.company, *self._sums(each), ""])
            elif each.accounts:
                rows.append([each.company, *self._sums(each), self.say("partial")])
            else:
                rows.append([each.company, None, None, None, None, self.say("not computed")])
        return Table([self.say("company"), *self._header_of_figures(), ""], rows, key_columns=1)

    def _sums(self, company: CompanyClose) -> list[Cell]:
        return [company.opening, _change(company.change), company.closing, company.maximum]

    def _header_of_figures(self) -> list[str]:
        return [
            self.say("end of {year}", year=self.close.year - 1),
            self.say("movement"),
            self.say("end of {year}", year=self.close.year),
            self.say("maximum"),
        ]

    def _total(self, is_complete: bool) -> str:
        return self.say("total") if is_complete else self.say("total (partial)")

    def _sections(self, company: CompanyClose) -> list[Section]:
        parts = [(self.say("Movements"), self._movements(company))]
        if company.accounts:
            parts.append((self.say("Booking entries"), self._entries(company)))
            parts.append((self.say("Schedule for the notes"), self._schedule(company)))
        count = len(self.close.companies)
        prefix = f"{company.company}: " if count > 1 else ""
        sections = [Section(prefix + title, blocks, is_folded=count > 2) for title, blocks in parts]
        if count <= MOST_CHARTED:
            charts = partial(movement_charts, self.close.run, company.company, self.language)
            sections[0] = replace(sections[0], charts=charts)
        return sections

    def _segment(self, segment: str, level: Level) -> str:
        """A class has a label in the rule file. A line keeps the name that the table gives it."""
        is_class = level == Level.CLASS and segment in self.rules.classes
        return self.label(segment) if is_class else segment

    def _name(self, account: str, segment: str) -> str:
        """The account's label is left out where the close has no other."""
        segment = self._segment(segment, self.rules.accounts[account].level)
        if segment and len(self.accounts) == 1:
            return segment
        name = who(self.label(account), segment)
        if self.rules.accounts[account].part_of:
            return self.say("of which {name}", name=name)
        return name

    def _step(self, posting: Posting) -> str:
        step = self.steps[posting.step]
        part = self._segment(posting.part, step.level)
        if step.partner and part == OUTSIDE:
            part = self.say("another insurer")
        return f"{self.label(step.name)} ({part})" if part else self.label(step.name)

    def _movements(self, company: CompanyClose) -> list[Block]:
        if not company.accounts and not company.left_open:
            return [self.say("No line of the table has an account under this rule set.")]
        rows: list[Row] = []
        balance_in_row: dict[int, Balance] = {}
        counted = [each.balance for each in company.accounts if not each.balance.part_of]
        for each in company.accounts:
            balance = balance_in_row[len(rows)] = each.balance
            name = self._name(balance.account, balance.segment)
            maximum = balance.maximum
            # A maximum that limits all lines together stands once, beside their total.
            is_shared = self.rules.accounts[balance.account].maximum_is_shared
            if is_shared and len(self.accounts) == 1 and len(counted) > 1:
                maximum = None
            rows.append([name, balance.opening, _change(each.change), balance.closing, maximum, ""])
            for posting in each.postings:
                step = self._step(posting)
                rows.append([step, None, Signed(posting.amount), None, None, posting.cite])
        steps = set(range(len(rows))) - balance_in_row.keys()
        flagged = range(len(rows), len(rows) + len(company.left_open))
        for left in company.left_open:
            name = self._name(left.account, left.segment)
            rows.append([name, left.opening, None, self.say("not computed"), None, ""])
        strong = []
        if len(counted) > 1 or (counted and company.left_open):
            strong.append(len(rows))
            rows.append([self._total(company.is_complete), *self._sums(company), ""])

        def explain(row: int) -> BalanceExplanation | None:
            if row not in balance_in_row:
                return None
            balance = balance_in_row[row]
            key = (balance.company, balance.year, balance.account, balance.segment)
            return self.close.run.workings.explanations.get(key)

        table = Table(
            [self.say("reserve"), *self._header_of_figures(), self.say("article")],
            rows,
            strong=strong,
            flagged=flagged,
            indented=steps,
            explained_column=3,
            has_footnotes=True,
        )
        if balance_in_row:
            table = replace(table, explain=explain)
        return [table, Points([*self._reasons(company), *self._ranges(company)])]

    def _reasons(self, company: CompanyClose) -> list[str]:
        """Says which test failed, for each reserve to which nothing was added."""
        sentences = []
        for balance in (each.balance for each in company.accounts if not each.balance.additions):
            key = (balance.company, balance.year, balance.account, balance.segment)
            explanation = self.close.run.workings.explanations.get(key)
            if explanation and explanation.reason:
                name = self._name(balance.account, balance.segment)
                sentences.append(f"{name}: {explanation.reason_in(self.language)}")
        return sentences

    def _ranges(self, company: CompanyClose) -> Sequence[str]:
        return [
            self.say(
                "{name} is not certain: it closes between {lowest} and {highest}.",
                name=self._name(each.account, each.segment),
                lowest=self.language.amount(each.lowest),
                highest=self.language.amount(each.highest),
            )
            for each in self.close.ranges
            if each.company == company.company and not self.rules.accounts[each.account].is_memo
        ]

    def _entries(self, company: CompanyClose) -> list[Block]:
        voucher = company.voucher
        if not voucher.groups:
            if company.is_complete:
                return [self.say("There is nothing to book.")]
            return [self.say("There is nothing to book for the part that could be computed.")]
        rows: list[Row] = []
        for group in voucher.groups:
            if rows:
                rows.append(GAP)
            for line in group:
                name = f"{line.number} {line.name}".strip()
                rows.append([name, line.debit, line.credit, line.text])
        rows.append([self._total(company.is_complete), voucher.debit, voucher.credit, ""])
        header = [
            self.say("ledger account"),
            self.say("debit"),
            self.say("credit"),
            self.say("booking text"),
        ]
        return [Table(header, rows, strong=[len(rows) - 1], has_footnotes=True)]

    def _schedule(self, company: CompanyClose) -> list[Block]:
        has_accounts = len([each for each in company.schedule if each.account]) > 1
        has_transfers = any(each.transfers for each in company.schedule)
        rows: list[Row] = []
        strong = []
        for each in company.schedule:
            if each.account and not has_accounts:
                continue
            name = f"{self._total(each.is_complete)} {each.year}"
            if each.account:
                name = self._name(each.account, "")
            elif each.year == self.close.year:
                strong.append(len(rows))
            transfers = None
            if has_transfers and each.transfers is not None:
                transfers = _change(each.transfers)
            rows.append(
                [name, each.opening, each.additions, each.releases, transfers, each.closing]
            )
        header = [
            "",
            self.say("opening"),
            self.say("additions"),
            self.say("releases"),
            self.say("transfers"),
            self.say("closing"),
        ]
        return [Table(header, rows, strong=strong, key_columns=1), self._source_of_prior(company)]

    def _source_of_prior(self, company: CompanyClose) -> str:
        year = self.close.year - 1
        for each in company.schedule:
            if each.year != year:
                continue
            if each.releases is None:
                return self.say("The opening does not show the movements of {year}.", year=year)
            return self.say(
                "The releases of {year} follow from the booked balances and additions.", year=year
            )
        return ""
