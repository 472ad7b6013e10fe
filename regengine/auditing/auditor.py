"""Audits every company of a case against its booked balances."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext

from regengine.auditing.book import BookAudit
from regengine.auditing.lawful import variants
from regengine.auditing.results import Audit, Finding
from regengine.auditing.walk import Books, BookWalk, Tally
from regengine.auditing.workings import Checked
from regengine.data.balances import BookedBalance, read_balances
from regengine.data.sources import Sheet
from regengine.errors import Notice, refusal, suggest
from regengine.formula.numbers import EXACT
from regengine.formula.units import MONEY
from regengine.ledger.balances import CarriedBalance
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.opening import BalanceMatcher
from regengine.ledger.records import Assumption
from regengine.ledger.walk import keys_of
from regengine.words import listed, quoted

Progress = Callable[[int, int], None]


_ASSUMED = {
    "new": (
        "The opening balance could have been added in its year alone, and is taken to have been,"
        " with no earlier memo: {}. Book its layers or memos if that is not so."
    ),
    "layers": (
        "The books do not show the age of the opening balance, so any age that they leave possible"
        " is accepted: {}. A 'layer' column settles it."
    ),
    "memos": (
        "The books show no opening memo, so any that a run through the earlier years leaves is"
        " accepted: {}."
    ),
    "error": (
        "The additions of a year with a finding, and of the next, are taken as not known, which"
        " widens later bounds: {}."
    ),
    "row": (
        "After a year without a row, an opening of zero and the lawful one are both accepted: {}."
    ),
}


def audit_books(
    case: Case,
    sheets: Sequence[Sheet],
    scale: Decimal | None,
    tolerance: Decimal | None,
    progress: Progress | None,
) -> Audit:
    """Returns the audit of the balances in these sheets, whose amounts are times `scale`."""
    options = case.options.for_balances(scale, "booked_scale")
    rows, notices = read_balances(sheets, options, case.rules.counters)
    if tolerance is None:  # rounded books err in their opening as well as in their closing
        tolerance = 2 * options.factor if options.factor > 1 else Decimal("1.00")
    if options.factor != 1:
        text = f"The booked balances are multiplied by {options.factor:,f}."
        notices.append(Notice(text, code="books_scaled", option="booked_scale"))
    return replace(audit_case(case, rows, tolerance, notices, progress), _booked_sheets=sheets)


def audit_case(
    case: Case,
    rows: Sequence[BookedBalance],
    tolerance: Decimal,
    notices: Sequence[str],
    progress: Progress | None,
) -> Audit:
    if tolerance < 0:
        raise refusal(f"{tolerance} is negative", "--tolerance", "write 0 or more")
    auditor = _Auditor(case, tolerance)
    with localcontext(EXACT):
        books = auditor.arranged(rows)
        years = {year for own in books.values() for year in own}
        if not years:
            raise refusal(
                "none of these balances belongs to a company of this audit",
                rows[0].place.source,
                "check the company names",
            )
        for done, company in enumerate(case.companies, 1):
            auditor.audit_company(company, books.get(company, {}), min(years), max(years))
            if progress:
                progress(done, len(case.companies))
    if not (auditor.checked or auditor.findings or auditor.not_checked):
        hint = (
            f"without --from, {min(years)} is the opening; --from {min(years)} checks it from empty"
            " accounts"
        )
        raise refusal("there is no booked year to check", rows[0].place.source, hint)
    return auditor.result(rows, notices, max(years))


class _Auditor(Tally):
    def arranged(self, rows: Sequence[BookedBalance]) -> dict[str, Books]:
        """A balance that fits no account of the law is a finding."""
        rules, matcher = (
            self.case.rules,
            BalanceMatcher(self.case.rules, self.case.companies, bool(self.case.options.company)),
        )
        books: dict[str, Books] = defaultdict(lambda: defaultdict(dict))
        for row in matcher.named(rows):
            if row.year is None:
                raise refusal("the balances have no year", row.place.source, "add a 'year' column")
            own, key = books[row.company][row.year], (row.account, row.segment)
            if row.account in rules.accounts and row.segment in matcher.segments(
                row.company, row.account
            ):
                if key in own and not (row.layer and own[key].layers):
                    matcher.problems.add("this balance is given twice", row.place, "keep one form")
                amount = (
                    rules.rounding.apply(row.amount)
                    if rules.accounts[row.account].unit == MONEY
                    else row.amount
                )
                earlier = own.get(key, CarriedBalance())
                own[key] = CarriedBalance(
                    earlier.balance + amount,
                    {**earlier.layers, row.layer: amount} if row.layer else {},
                )
            elif row.account in rules.accounts and not (
                row.segment and matcher.segments(row.company, row.account) != [""]
            ):
                matcher.has_account(row.company, key, False, row.place)
            elif abs(row.amount) > self.tolerance and self.is_asked(row.year):
                known = (
                    matcher.segments(row.company, row.account)
                    if row.account in rules.accounts
                    else list(rules.accounts)
                )
                name = row.segment if row.account in rules.accounts else row.account
                self.not_allowed(
                    row.company,
                    row.year,
                    key,
                    row.amount,
                    f"for {quoted(name)};"
                    f" {suggest(name, known, 'it has ' + (listed(known) or 'none'))}",
                )
        matcher.problems.raise_any()
        return books

    def audit_company(
        self, company: str, books: Books, first_booked: int, last_booked: int
    ) -> None:
        options, root = self.case.options, self.case.companies[company]
        opening: int | None = min(books, default=first_booked)
        if options.from_year is not None and (not books or min(books) >= options.from_year):
            opening = None
        first = options.from_year or 0 if opening is None else opening + 1
        last_row = self.case.experience.companies[company].span()[1]
        last = min(options.to_year or last_booked, max([last_row, *books]))
        evaluators = [
            LedgerEvaluator(rules, options.as_of)
            for rules in variants(self.case.rules, options.set)
        ]
        self.openings |= {opening} if opening and books and options.from_year is None else set()
        for scope in root.within(self.case.rules.grouping_level):
            keys = keys_of(self.case.rules, scope)
            own = {
                year: found
                for year, held in books.items()
                if (found := {k: held[k] for k in keys if k in held})
            }
            book = BookAudit(scope, evaluators, self.tolerance)
            if opening in own:
                book.open_from(opening, own[opening])
            BookWalk(self, company, book, own).walk(range(first, last + 1))
            for what in book.assumed:
                self.assumed[what].append(
                    " ".join(filter(None, [company, scope.segment])) or "the company"
                )
        self.basis.note_company(company, evaluators[0])

    def result(
        self, rows: Sequence[BookedBalance], notices: Sequence[str], last_booked: int
    ) -> Audit:
        rules, options = self.case.rules, self.case.options
        elective = [step.account for step in rules.steps if step.election]
        texts = [f"A balance within {self.tolerance:,f} of a lawful one is accepted."]
        texts += (
            ["The first booked year is the opening, and is not itself checked."]
            if self.openings
            else ["Accounts without an earlier row open at zero."]
        )
        if len(set(elective)) < len(elective):
            texts.append(
                "Where two elective steps could explain a change, the earlier is taken to have been"
                " used first."
            )
        texts += [
            f"{name} may be {' or '.join(each.may_choose)}, unless it is set."
            for name, each in rules.parameters.items()
            if each.may_choose and name not in options.set
        ]
        texts += [
            text.format(listed(self.assumed[what], 4))
            for what, text in _ASSUMED.items()
            if self.assumed[what]
        ]
        assumptions = [Assumption("audit", "audit", text) for text in texts]
        assumptions += [
            each for each in self.basis.assumptions() if each.name not in ("opening", "elections")
        ]
        last_row = max(
            self.case.experience.companies[name].span()[1] for name in self.case.companies
        )
        unbooked = [
            f"The books end in {last_booked}. Later years of the table are not audited."
        ] * (last_booked < last_row and not options.to_year)

        def order(each: Finding | Checked) -> tuple[str, int, bool, str, str]:
            return (
                each.company,
                each.year,
                each.account != rules.main_account.name,
                each.account,
                each.segment,
            )

        return Audit(
            rules.id,
            self.tolerance,
            tuple(sorted(self.findings, key=order)),
            tuple(sorted(self.checked, key=order)),
            tuple(self.not_checked),
            tuple(self.late),
            tuple(assumptions),
            (*notices, *self.basis.notices(), *unbooked),
            self.case,
            rows,
            self.nearest,
        )
