"""Signs that a table was read with the wrong sign or scale, or that it counts something twice."""

import math
from collections.abc import Collection, Mapping
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from regengine.data.experience import Cell, Company, Line
from regengine.errors import InputError, Notice, RowPlace, refusal
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import TOTAL, folded, kind_named
from regengine.words import listed, quoted, year_spans

_POSITIVE_COLUMNS = ("earned_premium", "claims", "expenses", "commissions", "gross_expenses")

# A line's median loss ratio lies beyond these only if a figure is wrong by a factor of 100 or more.
_HIGHEST_MEDIAN = 15
_LOWEST_MEDIAN = 0.015
_HIGHEST_IN_ONE_YEAR = 100
_LOWEST_COST_RATIO = 0.01
_LARGEST_GAIN = 0.2  # of premium
_JUMP_WITHIN = 0.18  # digits, which is a factor of 1.5
_LARGEST_RATIO = 100_000  # 100%, in a table that is kept in thousands


def check_plausibility(
    companies: Mapping[str, Company], options: ImportOptions, claims_from_ratios: bool
) -> list[Notice]:
    """Returns a notice for each thing that looks odd, and refuses figures that cannot be right.

    `claims_from_ratios` says that the table has loss ratios, from which the claims were computed.
    """
    for company in companies.values():
        _refuse_hidden_total(company)
    notices = []
    for column in _POSITIVE_COLUMNS:
        if notice := _check_signs(companies, column, options):
            notices.append(notice)
    if not notices:
        notices += _notices_of_negative_years(companies)
    notices += _notices_of_jumps(companies)
    notices += _check_loss_ratios(companies, claims_from_ratios)
    notices += _notices_of_tiny_expenses(companies)
    notices += _notices_of_similar_names(companies)
    for company in companies.values():
        notices += _notices_of_similar_names(company.lines)
    return notices


def _check_signs(
    companies: Mapping[str, Company], column: str, options: ImportOptions
) -> Notice | None:
    """Zeros have no sign, and are not counted."""
    count = 0
    negative: list[Cell] = []
    wholly_negative: dict[str, RowPlace] = {}  # by company
    for name, company in companies.items():
        cells = [row[column] for _, _, row in company.rows() if column in row and row[column].value]
        negative_cells = [cell for cell in cells if Decimal(cell.value) < 0]
        count += len(cells)
        negative += negative_cells
        if len(cells) > 2 and len(negative_cells) == len(cells):
            wholly_negative[name] = cells[0].place

    if column in options.negative:
        hint = Message("leave out ", mention("negative", column))
    else:
        hint = Message("if the table shows them with a minus, give ", mention("negative", column))
    if count > 1 and len(negative) == count:
        message = f"all figures of {column} are negative"
        raise refusal(message, negative[0].place, hint, code="wrong_sign")
    if len(negative) > count / 2:
        text = f"Most figures of {column} are negative: "
        return Notice(text, hint, ".", code="doubtful_sign", place=negative[0].place)
    if wholly_negative:
        return Notice(
            f"All figures of {column} are negative for {listed(wholly_negative, 4)}."
            " Are they kept with another sign?",
            code="doubtful_sign",
            place=next(iter(wholly_negative.values())),
        )
    return None


def _notices_of_negative_years(companies: Mapping[str, Company]) -> list[Notice]:
    """A gain on earlier claims can make a year's claims negative, but seldom by much."""
    years_by_line: dict[str, list[int]] = {}
    places = []
    for company in companies.values():
        for line, year, cells in company.rows():
            premium = _amount(cells, "earned_premium")
            claims = _amount(cells, "claims")
            expenses = _amount(cells, "expenses")
            is_large = min(claims, expenses) < -premium * _LARGEST_GAIN
            if premium > 0 and (is_large or max(claims, expenses) < 0):
                years_by_line.setdefault(f"{company.name} {line}".strip(), []).append(year)
                places.append(cells["claims" if claims < 0 else "expenses"].place)
    if not places:
        return []
    names = listed((f"{line} {year_spans(years)}" for line, years in years_by_line.items()), 4)
    text = (
        f"Claims or expenses are negative, and count as income, for {names}; the first is at"
        f" {places[0]}. If they are only kept with another sign there, correct the table."
    )
    return [Notice(text, code="doubtful_sign", place=places[0])]


def _amount(cells: Mapping[str, Cell], column: str) -> float:
    return float(cells[column].value) if column in cells else 0.0


def _notices_of_jumps(companies: Mapping[str, Company]) -> list[Notice]:
    """Finds a premium that is about a thousand or a million times that of the year beside it."""
    for company in companies.values():
        for line in company.lines.values():
            premiums = [
                (year, line.years[year]["earned_premium"])
                for year in sorted(line.years)
                if _amount(line.years[year], "earned_premium") > 0
            ]
            for (earlier, before), (later, after) in pairwise(premiums):
                digits = abs(math.log10(float(after.value) / float(before.value)))
                if min(abs(digits - 3), abs(digits - 6)) < _JUMP_WITHIN:
                    text = (
                        f"The premium of {f'{company.name} {line.name}'.strip()} is"
                        f" {before.value:,f} in {earlier} and {after.value:,f} in {later}, at"
                        f" {after.place}. Are some years in thousands or millions?"
                    )
                    return [Notice(text, code="doubtful_scale", place=after.place)]
    return []


class _LossRatio(NamedTuple):
    size: float  # without its sign
    place: RowPlace  # of the claims


class _OddLine(NamedTuple):
    description: str
    place: RowPlace


def _loss_ratios(line: Line) -> list[_LossRatio]:
    """Those of the years that have claims and a positive premium."""
    ratios = []
    for cells in line.years.values():
        claims = cells.get("claims")
        premium = cells.get("earned_premium")
        if claims and premium and claims.value and Decimal(premium.value) > 0:
            ratios.append(_LossRatio(abs(float(claims.value) / float(premium.value)), claims.place))
    return ratios


def _check_loss_ratios(companies: Mapping[str, Company], claims_from_ratios: bool) -> list[Notice]:
    too_high = []
    too_low = []
    extreme_years = []
    for company in companies.values():
        for line in company.lines.values():
            ratios = _loss_ratios(line)
            if not ratios:
                continue
            usual = median(ratio.size for ratio in ratios)
            name = f"{company.name} {line.name}" if company.name else line.name
            odd_line = _OddLine(f"{name} ({usual:.2%})", ratios[0].place)
            if usual > _HIGHEST_MEDIAN and claims_from_ratios:
                raise _percentages_without_sign(usual, ratios[0].place)
            if usual > _HIGHEST_MEDIAN:
                too_high.append(odd_line)
            elif usual < _LOWEST_MEDIAN:
                too_low.append(odd_line)
            else:
                places = [ratio.place for ratio in ratios if ratio.size > _HIGHEST_IN_ONE_YEAR]
                extreme_years += sorted(places, key=lambda place: place.row)

    notices = []
    if too_high:
        question = "Is premium in thousands or hundreds, and claims not?"
        notices.append(_notice_of_odd_lines(too_high, "high", question))
    if too_low:
        question = "Are claims in thousands, or ratios, and premium not?"
        if claims_from_ratios:
            question = "Was a fraction taken for a percentage?"
        notices.append(_notice_of_odd_lines(too_low, "low", question))
    if extreme_years:
        text = (
            f"Claims exceed {_HIGHEST_IN_ONE_YEAR} times the premium at"
            f" {listed(map(str, extreme_years), 2)}. Is one of the two in thousands?"
        )
        notices.append(Notice(text, code="doubtful_loss_ratios", place=extreme_years[0]))
    return notices


def _notices_of_tiny_expenses(companies: Mapping[str, Company]) -> list[Notice]:
    """A cost ratio such as 0.18 or 18 may stand under the name of the expenses, without a sign."""
    shares = []
    for company in companies.values():
        for _, _, cells in company.rows():
            expenses, premium = cells.get("expenses"), cells.get("earned_premium")
            if expenses and premium and expenses.value and premium.value:
                shares.append((abs(float(expenses.value) / float(premium.value)), expenses))
    if not shares or max(abs(Decimal(cell.value)) for _, cell in shares) > _LARGEST_RATIO:
        return []
    usual = median(share for share, _ in shares)
    if usual >= _LOWEST_COST_RATIO:
        return []
    place = shares[0][1].place
    text = f"Expenses are about {usual:.2%} of premium. If they are a ratio, add % to their label."
    return [Notice(text, code="doubtful_loss_ratios", place=place)]


def _percentages_without_sign(usual: float, place: RowPlace) -> InputError:
    hint = Message(
        "if these are percentages, write % after them, or give ", mention("percent", "loss_ratio")
    )
    return refusal(f"the loss ratios are near {usual:,.0%}", place, hint, code="unclear_scale")


def _notice_of_odd_lines(lines: list[_OddLine], direction: str, question: str) -> Notice:
    names = listed([line.description for line in lines], 3)
    text = f"Loss ratios look 100 or 1,000 times too {direction} for {names}. {question}"
    return Notice(text, code="doubtful_loss_ratios", place=lines[0].place)


def _refuse_hidden_total(company: Company) -> None:
    """Refuses a line of no known kind whose premium and claims are always the others' sum."""
    if len(company.lines) < 3:
        return
    unknown = [line for line in company.lines.values() if not (line.kind or kind_named(line.name))]
    if not unknown:
        return
    figures: dict[tuple[int, str], list[Decimal]] = {}
    for _, year, cells in company.rows():
        for column in cells.keys() & {"earned_premium", "claims"}:
            figures.setdefault((year, column), []).append(Decimal(cells[column].value))
    sums = {}
    for year_and_column, values in figures.items():
        nonzero = [value for value in values if value]
        sums[year_and_column] = _SumOfLines(sum(values, Decimal(0)), len(nonzero))

    for line in unknown:
        if place := _place_if_total(line, sums):
            hint = Message(
                "give ",
                mention("kind", {line.name: TOTAL}),
                " to leave it out, or a kind to count it as a line",
            )
            message = f"the line {quoted(line.name)} is the total of the others"
            raise refusal(message, place, hint, code="hidden_total")


class _SumOfLines(NamedTuple):
    amount: Decimal
    line_count: int  # of those whose figure is not zero


def _place_if_total(line: Line, sums: Mapping[tuple[int, str], _SumOfLines]) -> RowPlace | None:
    """The place of a line's first figure, if each is half of the sum of all lines, itself included.

    Two lines may be equal by chance, so at least two of the sums must be of three lines or more.
    """
    places = []
    sums_of_several = 0
    for year, cells in line.years.items():
        for column, cell in cells.items():
            total = sums.get((year, column))
            if total is None:
                continue
            rounding_allowance = abs(total.amount) / 2000
            if abs(2 * Decimal(cell.value) - total.amount) > rounding_allowance:
                return None
            places.append(cell.place)
            if total.line_count > 2:
                sums_of_several += 1
    return places[0] if sums_of_several > 1 else None


def _notices_of_similar_names(names: Collection[str]) -> list[Notice]:
    notices = []
    first_spellings: dict[str, str] = {}
    for name in names:
        first = first_spellings.setdefault(folded(name), name)
        if first != name:
            text = (
                f"{quoted(first)} and {quoted(name)} are kept apart."
                " If they are one, spell them alike."
            )
            notices.append(Notice(text, code="similar_names"))
    return notices
