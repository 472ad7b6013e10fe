"""Writes the same figures in any layout, among numbers that are not to be read."""

from dataclasses import dataclass, field
from itertools import count, product

LINES = ["hail", "Sturm", "incendie"]
YEARS = [2020, 2021, 2022]
ITEMS = ["earned_premium", "claims", "expenses"]
LABELS = {
    "earned_premium": ["earned_premium", "Verdiente Beiträge f.e.R.", "Primes acquises"],
    "claims": ["claims", "Schadenaufwand", "Claims incurred, net of reinsurance"],
    "expenses": ["expenses", "Betriebskosten", "Frais d'exploitation"],
}
HEADERS = {
    "line": ["line", "Sparte"],
    "year": ["year", "Exercice"],
    "item": ["item", "Position", ""],
}
YEAR_FORMS = ["{y}", "FY{y}", "31.12.{y}", "1.1.-31.12.{y}", "{p}/{s}", "{y}*"]
ROLES = ("line", "year", "item")


def all_layouts():
    """Where the line, the year and the item stand. One at most is in a heading, or in a sheet."""
    for places in product(("column", "header", "heading", "sheet"), repeat=3):
        counts = [places.count(each) for each in ("heading", "sheet", "header")]
        if max(counts[:2]) <= 1 and counts[2] <= 2 and "column" in places:
            item = places[2]
            if item in ("column", "header") or places[:2] == ("column", "header"):
                yield dict(zip(ROLES, places, strict=True))


@dataclass
class Workbook:
    """`figures` are by line, year and item. `doubtful` are other numbers that look like data."""

    sheets: dict = field(default_factory=dict)
    figures: dict = field(default_factory=dict)
    doubtful: set = field(default_factory=set)


def workbook_of(layout, chance):
    """Every number is another one, so each can be traced."""
    book, numbers = Workbook(), count(30_011, 13)
    form = chance.choice(YEAR_FORMS)
    names = {
        "line": {line: line for line in LINES},
        "year": {y: form.format(y=y, p=y - 1, s=y % 100) for y in YEARS},
        "item": {item: chance.choice(LABELS[item]) for item in ITEMS},
    }
    if layout["year"] == "sheet":
        names["year"] = {year: str(year) for year in YEARS}
    extras = {"line": ["Total", "davon Weinbau"], "year": ["2023 Plan"], "item": ["Rückkäufe"]}
    for role in ROLES:
        if layout[role] in ("column", "header"):
            names[role] |= {each: each for each in extras[role] if chance.random() < 0.4}
    by_place = {
        place: [role for role in ROLES if layout[role] == place]
        for place in ("column", "header", "heading", "sheet")
    }
    chance.shuffle(by_place["column"])
    chance.shuffle(by_place["header"])

    is_among_items = layout["item"] == "column" or layout["year"] == "header"

    def number_for(whose):
        number = next(numbers)
        line, year, item = (whose[role] for role in ROLES)
        if line in LINES and year in YEARS and item in ITEMS:
            book.figures[line, year, item] = number
        elif (line in LINES and item in ITEMS) or (item not in ITEMS and is_among_items):
            book.doubtful.add(number)
        return number

    def each_of(place):
        roles = by_place[place]
        return [dict(zip(roles, each, strict=True)) for each in product(*map(names.get, roles))]

    side = [chance.choice(HEADERS[role]) for role in by_place["column"]]
    has_a_remark = (
        chance.random() < 0.3 and len(by_place["header"]) == 1 and layout["line"] != "header"
    )
    for of_sheet in each_of("sheet"):
        rows = [["Synthetic Mutual"], ["Printed on page", next(numbers)], []][
            : chance.choice([0, 3])
        ]
        for of_heading in each_of("heading"):
            rows += [[names[role][key]] for role, key in of_heading.items()]
            columns = each_of("header")
            if len(by_place["header"]) == 1 and layout["year"] != "header":
                chance.shuffle(columns)
            for depth, role in enumerate(by_place["header"], 1):
                is_last = depth == len(by_place["header"])
                texts = [names[role][each[role]] for each in columns]
                if not is_last:  # a text over several columns stands above the first
                    texts = [t if n == 0 or t != texts[n - 1] else "" for n, t in enumerate(texts)]
                rows.append([*(side if is_last else [""] * len(side)), *texts])
            if not by_place["header"]:
                rows.append([*side, "value"])
            if has_a_remark:
                rows[-1].append("Note")
            for of_row in each_of("column"):
                row = [names[role][key] for role, key in of_row.items()]
                row += [number_for(of_sheet | of_heading | of_row | each) for each in columns]
                rows.append(row + [next(numbers)] * has_a_remark)
            rows += [[]] * chance.randint(0, 1)
        name = next((names[role][key] for role, key in of_sheet.items()), "Data")
        book.sheets[name] = rows
    return book
