from decimal import Decimal

import pytest

import regengine
from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS
from regengine.data.joining import read_experience, tables_for
from regengine.data.sources import read_sheets
from regengine.formula.units import MONEY, RATIO, Level, money
from regengine.options.model import ImportOptions
from regengine.vocabulary import spellings, words_in
from tests.support import oakes_history, refusal_of, rows

COLUMNS = [
    *STANDARD_COLUMNS.values(),
    Column("moment", money(2), Level.LINE),
    Column("share", RATIO, Level.LINE),
    Column("capital", MONEY, Level.COMPANY),
]


def read(*tables, scale=1):
    options = ImportOptions(scale=Decimal(scale))
    sheets = read_sheets([rows(each) for each in tables])
    return read_experience(tables_for(sheets, COLUMNS, options), COLUMNS, options)


def test_the_scale_follows_each_unit():
    cells = (
        read("year,claims,moment,share\n2000,1.5,2,0.3", scale=1000)
        .companies[""]
        .lines["all"]
        .years[2000]
    )
    assert {name: cell.value for name, cell in cells.items()} == {
        "claims": 1500,
        "moment": 2 * 10**6,
        "share": Decimal("0.3"),
    }


def test_a_kind_comes_from_its_column_or_the_name_and_is_otherwise_reported():
    experience = read("line,kind,year\nGRÊLE,,2000\nbook 7,Sturm,2000\nbook 8,,2000")
    assert [line.kind for line in experience.companies[""].lines.values()] == [
        "hail",
        "storm",
        "other",
    ]
    assert "book 8" in experience.notices[0]


@pytest.mark.parametrize("file", ["kinds", "columns"])
def test_no_alias_has_two_meanings(file):
    meanings = {}
    for word, aliases in words_in(file).items():
        keys = [key for alias in (word, *aliases) for key in spellings(alias)]
        assert [key for key in keys if meanings.setdefault(key, word) != word] == []


def test_tables_join_and_unused_columns_are_ignored():
    company = read("line,year,claims,remark\nfire,2000,5,text", "year,capital\n2000,9").companies[
        ""
    ]
    assert company.years[2000]["capital"].value == 9
    assert list(company.lines) == ["fire"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("line,claims\nfire,1", "no column 'year'"),
        ("year,claims\n20,1", "'20' is not a year"),
        ("year,claims\n2000,NaN", "'NaN' is not a number"),
        ("year,claims\n2000,75%\n2001,9", "is a percentage, not money"),
        ("company,year,claims\nA,2000,1\n,2001,1", "the company is missing"),
        ("line,kind,year\na,hial,2000", "did you mean 'hail'?"),
        ("line,kind,year\na,hail,2000\na,fire,2001", "one kind in all its years"),
        ("line,year,capital\na,2000,1\nb,2000,2", "give the company's figure once a year"),
    ],
)
def test_a_bad_table_is_refused(table, message):
    assert message in refusal_of(read, table)


def test_all_bad_cells_come_in_one_pass():
    message = refusal_of(read, "year,claims,expenses\n2000,a,b\n2001,c,1")
    assert message.count("is not a number") == 3


def test_a_misspelt_optional_column_gets_a_notice():
    table = rows("line,year,earned_premium,claims,expenses,writen_premium\nhail,2000,9,1,1,5")
    assert "Is it 'written_premium'?" in regengine.run("fr-cgi", table).notices[0]


def test_a_header_that_holds_the_name_of_an_absent_column_is_pointed_out():
    table = [{**row, "split from line": ""} for row in oakes_history()]
    assert "Is it 'split_from'?" in "".join(regengine.run("de-rechversv", table).notices)
