"""Signs that a table was read with the wrong sign or scale, or that it counts something twice."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from statistics import median

from regengine.data.experience import Cell, Company, Line
from regengine.errors import refusal
from regengine.options.model import ImportOptions
from regengine.vocabulary import folded, kind_named
from regengine.words import listed, quoted

_HIGH, _LOW = 15, 0.015  # a usual loss ratio lies beyond these only by a slip of 100 or 1,000
_FREAK = 100


def doubts(
    companies: Mapping[str, Company], reading: ImportOptions, from_ratios: bool
) -> list[str]:
    """Raises where the table cannot be right, and otherwise returns what looks odd."""
    for company in companies.values():
        _refuse_hidden_total(company)
    return [
        *(
            doubt
            for name in ("earned_premium", "claims", "expenses", "commissions")
            for doubt in _signs(companies, name, reading)
        ),
        *_loss_ratios(companies, from_ratios),
        *_near_twins(companies),
    ]


def _signs(companies: Mapping[str, Company], column: str, reading: ImportOptions) -> Iterator[str]:
    cells = {
        name: [row[column] for _, _, row in company.rows() if column in row and row[column].value]
        for name, company in companies.items()
    }
    every = [cell for own in cells.values() for cell in own]
    negative = [cell for cell in every if Decimal(cell.value) < 0]
    fix = (
        f"leave out --negative {column}"
        if column in reading.negative
        else f"if the table shows them with a minus, give --negative {column}"
    )
    if len(negative) == len(every) > 1:
        raise refusal(f"all figures of {column} are negative", negative[0].place, fix)
    if len(negative) > len(every) / 2:
        yield f"Most figures of {column} are negative: {fix}."
    elif names := [
        n for n, own in cells.items() if len(own) > 2 and all(Decimal(c.value) < 0 for c in own)
    ]:
        yield (
            f"All figures of {column} are negative for {listed(names, 4)}. Are they kept with"
            " another sign?"
        )


def _ratios(line: Line) -> Iterator[tuple[float, Cell]]:
    for row in line.years.values():
        if (
            "claims" in row
            and "earned_premium" in row
            and row["claims"].value
            and Decimal(row["earned_premium"].value) > 0
        ):
            yield (
                abs(float(row["claims"].value) / float(row["earned_premium"].value)),
                row["claims"],
            )


def _loss_ratios(companies: Mapping[str, Company], from_ratios: bool) -> Iterator[str]:
    high, low, freaks = [], [], []
    for company in companies.values():
        for line in company.lines.values():
            ratios = list(_ratios(line))
            usual = median(ratio for ratio, _ in ratios) if ratios else 1.0
            who = f"{' '.join(filter(None, [company.name, line.name]))} ({usual:.2%})"
            if usual > _HIGH and from_ratios:
                hint = "if these are percentages, write % after them, or give --percent loss_ratio"
                raise refusal(f"the loss ratios are near {usual:,.0%}", ratios[0][1].place, hint)
            if usual > _HIGH:
                high.append(who)
            elif usual < _LOW:
                low.append(who)
            else:
                freaks += sorted(
                    (cell.place for ratio, cell in ratios if ratio > _FREAK),
                    key=lambda place: place.row,
                )
    if high:
        yield (
            f"Loss ratios look 100 or 1,000 times too high for {listed(high, 3)}. Is premium in"
            " thousands or hundreds, and claims not?"
        )
    if low:
        cause = (
            "Was a fraction taken for a percentage?"
            if from_ratios
            else "Are claims in thousands, or ratios, and premium not?"
        )
        yield f"Loss ratios look 100 or 1,000 times too low for {listed(low, 3)}. {cause}"
    if freaks:
        yield (
            f"Claims exceed {_FREAK} times the premium at {listed(map(str, freaks), 2)}. Is one of"
            " the two in thousands?"
        )


def _refuse_hidden_total(company: Company) -> None:
    """A line of no known kind whose premium and claims are always the sum of the others'."""
    if len(company.lines) < 3:
        return
    sums: dict[tuple[int, str], list[Decimal]] = {}
    for _, year, row in company.rows():
        for name in row.keys() & {"earned_premium", "claims"}:
            sums.setdefault((year, name), []).append(Decimal(row[name].value))
    totals = {
        key: (sum(values, Decimal(0)), sum(map(bool, values))) for key, values in sums.items()
    }
    for line in (
        each for each in company.lines.values() if not (each.kind or kind_named(each.name))
    ):
        cells = [
            (cell, *totals[year, name])
            for year, row in line.years.items()
            for name, cell in row.items()
            if (year, name) in totals
        ]
        is_half = all(
            abs(2 * Decimal(cell.value) - total) <= abs(total) / 2000 for cell, total, _ in cells
        )
        if is_half and sum(parts > 2 for _, _, parts in cells) > 1:
            hint = (
                f"give --kind '{line.name}=total' to leave it out, or a kind to count it as a line"
            )
            raise refusal(
                f"the line {quoted(line.name)} is the total of the others", cells[0][0].place, hint
            )


def _near_twins(companies: Mapping[str, Company]) -> Iterator[str]:
    for names in (companies, *(company.lines for company in companies.values())):
        first: dict[str, str] = {}
        for name in names:
            if first.setdefault(folded(name), name) != name:
                yield (
                    f"{quoted(first[folded(name)])} and {quoted(name)} are kept apart. If they are"
                    " one, spell them alike."
                )
