"""The currencies that a table's units and titles name. Those within its cells are not seen here."""

from collections.abc import Sequence

from regengine.data.headers import AMOUNTS
from regengine.data.labels import is_a_unit
from regengine.data.table import Table, unit_key
from regengine.errors import Notice, RowPlace, refusal
from regengine.vocabulary import currency_named
from regengine.words import listed, year_spans


def check_currencies(tables: Sequence[Table]) -> None:
    """Refuses a company with amounts in two currencies, and doubts one whose years differ in it."""
    named: dict[str, dict[str, RowPlace]] = {}  # by company, and then by currency
    years: dict[str, dict[str, bool]] = {}  # by company: whether each year names one
    for table in tables:
        titles = [text for text, _ in table.titles if is_a_unit(text)]
        headers = table.headers_by_key(AMOUNTS)
        if not any(map(currency_named, (*table.units, *titles, *headers.values()))):
            continue
        for row in table.rows:
            company = row.cells.get("company", "")
            for key, header in headers.items():
                if not row.cells.get(key):
                    continue
                texts = (row.cells.get(unit_key(key), ""), row.cells.get("unit", ""), header)
                currency = next(filter(None, map(currency_named, (*texts, *titles))), None)
                if currency and currency not in named.setdefault(company, {}):
                    named[company][currency] = row.place(key)
                own_years, year = years.setdefault(company, {}), row.cells.get("year", "")
                own_years[year] = bool(currency) or own_years.get(year, False)
    for company, places in named.items():
        first, *others = places.values()
        if others:
            message = f"the amounts are in several currencies: {listed(places)}"
            raise refusal(message, others[0], "convert them to one", code="several_currencies")
        silent = [int(year) for year, has in years[company].items() if year.isdecimal() and not has]
        if silent:
            text = (
                f"The amounts at {first} are in {listed(places)}, but those of {year_spans(silent)}"
                " name no currency. All are read as one, and none is converted."
            )
            tables[0].notices.append(Notice(text, code="doubtful_currency", place=first))
