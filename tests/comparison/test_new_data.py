"""`diff` with a second table."""

import json
from dataclasses import astuple

import openpyxl
import pytest

import regengine
from tests.support import amendment, rows, write_csv

TEXT = """
    line,year,earned_premium,claims,expenses
    hail,2021,1000,700,200
    hail,2022,1000,700,200
    hail,2023,1000,700,200
"""
OLD = rows(TEXT)
# A profit of 100 becomes a loss of 50. Until 2023, France lets 75% of a profit be set aside.
NEW = rows(TEXT.replace("2022,1000,700", "2022,1000,850"))


def diff(new_data, old_data=OLD, **options):
    return regengine.diff("fr-cgi", "fr-cgi", old_data, new_data=new_data, **options)


def test_the_cells_and_their_effect_by_year_and_step():
    result = diff(NEW)
    assert (result.old, result.new) == ("fr-cgi on the old data", "fr-cgi on the new data")
    assert list(map(astuple, result.restatements)) == [("", "hail", 2022, "claims", 700, 850)]
    assert [each.difference for each in result.totals] == [0, -125, -125]
    steps = [(each.year, each.step, each.old, each.new) for each in result.step_effects]
    assert steps == [(2022, "cover_loss", 0, -50), (2022, "allocate", 75, 0)]


def test_both_sides_compute_the_years_that_they_share():
    moved_on = [*OLD[1:], OLD[0] | {"year": "2024"}]
    result = diff(moved_on)
    assert [(each.year, each.old, each.new) for each in result.totals] == [
        (2022, 75, 75),
        (2023, 150, 150),
    ]
    assert [astuple(each)[3:] for each in result.restatements] == [
        ("years", "2021-2023", "2022-2024")
    ]


def test_an_opening_and_a_scale_apply_to_both_sides():
    opening = regengine.run("fr-cgi", OLD, to_year=2021, scale=10).closing
    result = diff(NEW, opening=opening, scale=10)
    assert [(each.old, each.new) for each in result.totals] == [(1500, 250), (2250, 1000)]
    assert not result.notices


def test_a_company_on_one_side_has_no_difference():
    old = [row | {"company": name} for name in "AB" for row in OLD]
    new = [row | {"company": name} for name in "AC" for row in NEW]
    result = diff(new, old)
    assert [(each.old, each.new) for each in result.restatements[1:]] == [("B", None), (None, "C")]
    assert {each.company for each in result.totals if each.difference is not None} == {"A"}
    assert {each.company for each in result.step_effects} == {"A"}


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"old_data": None}, "no old table"),
        ({"old_data": None, "search": True}, "a search makes up"),
        ({"old_data": [OLD[0] | {"year": "2010"}]}, "no year to compute in common"),
    ],
)
def test_refusals(options, said):
    with pytest.raises(regengine.InputError, match=said):
        diff(NEW, **options)


def test_the_command_in_each_format(cli, tmp_path):
    write_csv(tmp_path / "old.csv", OLD)
    write_csv(tmp_path / "a.csv", NEW[:1])
    write_csv(tmp_path / "b.csv", NEW[1:])
    command = ["diff", "fr-cgi", "fr-cgi", "old.csv", "--new-data", "a.csv", "--new-data", "b.csv"]
    assert "the reserve is 125.00 lower" in cli(*command).out
    assert json.loads(cli(*command, "--format", "json").out)["restatements"][0]["new"] == "850"
    assert "-125.00" in cli(*command, "--format", "csv").out
    assert "What changed in the data" in cli(*command, "--format", "html").out
    assert "already uses that file" in cli(*command, "-o", "b.csv").err
    assert cli(*command, "-o", "effect.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "effect.xlsx")
    for title, claims in (("Inputs", 700), ("New inputs", 850)):
        assert any(2022 in row and claims in row for row in book[title].values)


def test_a_step_that_now_posts_nothing_cites_the_new_article():
    amended = amendment("fr-cgi", "steps: [{id: allocate, cite: art. 9, when: year < 2000}]")
    result = regengine.diff("fr-cgi", amended, OLD)
    assert {each.cite for each in (*result.partings, *result.step_effects)} == {"art. 9"}
