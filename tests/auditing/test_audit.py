import json
import random
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import regengine
from tests.histories import companies, settings_for
from tests.support import (
    ROOT,
    SHIPPED,
    amendment,
    oakes_history,
    problem_of,
    refusal_of,
    rows,
    write_csv,
)


def books_of(run):
    keys = ("company", "year", "account", "segment", "closing")
    return [{key: getattr(each, key) for key in keys} for each in run.balances]


def without_elections(table):
    return [
        {key: cell for key, cell in row.items() if not key.startswith("elected_")} for row in table
    ]


def breaches(audit):
    """A run may itself fall short of a requirement, such as the Finnish minimum."""
    return [each for each in audit.findings if each.kind != "requirement"]


@pytest.mark.parametrize("name", SHIPPED)
@given(data=st.data(), elections=st.booleans())
@settings(max_examples=settings().max_examples // 4)
def test_lawful_books_are_clean_and_a_last_balance_out_of_range_is_found(name, data, elections):
    table, options = data.draw(companies(name, elections)), {"set": settings_for(name)}
    run = regengine.run(name, table, **options)
    books, first = books_of(run), run.balances[0].year
    start = data.draw(st.sampled_from([None, None if run.late_starts else first]))
    options |= {"from_year": start, "tolerance": "0.01"}
    audit = regengine.audit(name, without_elections(table), booked=books, **options)
    assert (breaches(audit), audit.not_checked) == ([], ())
    unmet = {
        each.year
        for each in run.findings
        if "elected" not in each.requirement and (start or each.year > first)
    }
    assert {each.year for each in audit.findings} == unmet

    last = data.draw(
        st.sampled_from([each for each in audit.checked if each.year == books[-1]["year"]])
    )
    wrong = data.draw(
        st.sampled_from([last.highest + Decimal("0.02"), last.lowest - Decimal("0.02")])
    )
    next(
        row
        for row in books
        if (row["year"], row["account"], row["segment"]) == (last.year, last.account, last.segment)
    )["closing"] = wrong
    found = breaches(regengine.audit(name, without_elections(table), booked=books, **options))
    assert [(each.year, each.account, each.segment, each.booked) for each in found] == [
        (last.year, last.account, last.segment, wrong)
    ]


def german(*closings, claims=(600_000, 700_000, 700_000), **options):
    table = oakes_history()
    table += [{**table[-1], "year": year, "claims": each} for year, each in enumerate(claims, 1979)]
    books = [
        {"year": year, "closing": each}
        for year, each in enumerate(closings, 1978)
        if each is not None
    ]
    return regengine.audit("de-1978", table, booked=books, **options)


def test_a_missing_step_is_named_with_its_article_and_the_calculation():
    (finding,) = german(500_000, 600_000).findings
    assert (finding.year, finding.segment, finding.booked, finding.lowest, finding.highest) == (
        1979,
        "fire",
        600_000,
        634_125,
        634_125,
    )
    assert "The interest of 34,125.00 seems to be missing." in finding.message
    assert finding.cite.startswith("Oakes §4.4")
    assert "3.5% * 975,000.00" in finding.calculation
    assert "booked twice" in german(500_000, 734_125).findings[0].message
    assert "wrong sign" in german(500_000, 434_125).findings[0].message


def test_an_error_carried_forward_is_one_finding_and_shows_as_drift():
    clean = [each.clean for each in german(0, 0, 0, 0).checked]
    audit = german(0, *(each - 5000 for each in clean))
    assert [each.year for each in audit.findings] == [1979]
    assert [each.drift for each in audit.checked] == [-5000] * 3


def test_the_tolerance_and_books_in_thousands():
    assert german(500_000, 634_126).ok
    assert not german(500_000, "634126.01").ok
    assert german(500, 634, booked_scale=1000).ok
    assert not german(500, 634, booked_scale=1000, tolerance=100).ok


def test_with_a_first_year_an_account_without_an_earlier_row_opens_at_zero():
    assert german(None, 134_125, from_year=1979).ok
    assert "no booked year to check" in refusal_of(german, None, 134_125)


def test_a_required_reserve_without_a_row_is_one_finding():
    clean = [each.clean for each in german(0, 0, 0, 0).checked]
    assert [(each.year, each.kind) for each in german(0, clean[0], None, clean[2]).findings] == [
        (1980, "not_booked")
    ]


@pytest.mark.parametrize(
    ("closings", "options", "kinds"),
    [
        ((1000, 800, 600), {}, []),
        ((1000, 0, 0), {}, []),
        ((1000, 800, 0), {}, []),
        ((1000, 800, None, 400), {}, ["not_booked"]),
        ((1000, 800, 500), {}, ["not_a_lawful_choice"]),
        ((1000, 900), {}, ["too_high"]),
        ((1000, 500, 0), {"set": {"liquidation_years": 2}}, []),
    ],
)
def test_a_liquidation_is_even_over_five_years_or_at_once(closings, options, kinds):
    table = [
        {"line": "fire", "year": year, "earned_premium": 10**6, "claims": 9 * 10**5, "expenses": 0}
        for year in range(1964, 1982)
    ]
    books = [
        {"year": year, "closing": each}
        for year, each in enumerate(closings, 1978)
        if each is not None
    ]
    assert [
        each.kind for each in regengine.audit("de-1978", table, booked=books, **options).findings
    ] == kinds


def french(closings, **options):
    """Profits of 400 in 1990 and 1991, and then none."""
    table = [
        {
            "line": line,
            "year": year,
            "earned_premium": 1000,
            "claims": 400 if year < 1992 else 800,
            "expenses": 200,
        }
        for line in ("hail", "motor")
        for year in range(1990, 2003)
    ]
    books = [
        {"year": year, "segment": "hail", "closing": each}
        for year, each in enumerate(closings, 1990)
    ]
    return regengine.audit("fr-cgi", table, booked=books + options.pop("more", []), from_year=1990)


def test_french_layers_follow_the_additions_that_the_books_show():
    assert french([100, *[350] * 10, 250, 0]).ok
    (larger,) = french([302]).findings
    assert (larger.lowest, larger.highest) == (0, 300)
    (missed,) = french([100, *[350] * 11]).findings
    assert (missed.year, missed.highest) == (2001, 250)
    assert "clawback of 100.00 seems to be missing" in missed.message


def test_a_reserve_where_none_is_allowed():
    (finding,) = french([300], more=[{"year": 1990, "segment": "motor", "closing": 5}]).findings
    assert (finding.segment, finding.kind, finding.highest) == ("motor", "not_allowed", 0)


def test_dutch_additions_that_are_lawful_apart_but_not_together():
    table = rows("""
        line,year,earned_premium,claims,commissions,sum_insured,taxable_income,profit_before_tax
        motor,1980,10000,0,0,,,
        nuclear,1980,1000,0,0,9000,,
        ,1980,,,,,400,9000
    """)

    def audit(equalisation, catastrophe):
        books = [
            {"year": 1980, "account": name, "closing": each}
            for name, each in (("equalisation", equalisation), ("catastrophe", catastrophe))
        ]
        return [
            (each.account, each.highest)
            for each in regengine.audit("nl-1972", table, booked=books, from_year=1980).findings
        ]

    assert audit(300, 100) == audit(0, 400) == []
    assert audit(300, 400) == [("equalisation", 0)]


def test_an_election_is_found_through_a_later_step_that_takes_a_part_of_it():
    rules = amendment(
        "fr-cgi", "steps: [{id: fee, after: allocate, release: 10% * posted(allocate)}]"
    )
    table = [{"line": "hail", "year": 2000, "earned_premium": 1000, "claims": 400, "expenses": 200}]
    audit = regengine.audit(
        rules, table, booked=[{"year": 2000, "closing": 90}], from_year=2000, tolerance=0
    )
    assert (audit.ok, audit.checked[0].highest) == (True, 270)


def test_the_finnish_minimum_is_tested_on_the_booked_total():
    """Karsten's company, whose minimum is 308,192."""
    row = {
        "earned_premium": 10**6,
        "expenses": 0,
        "claims": 10**6,
        "fluctuation_constant": 0.2,
        "claim_count": 1000,
    }
    row |= {
        "claim_moment_2": 2 * 10**6,
        "claim_moment_3": 5 * 10**9,
        "retention": 10**4,
        "free_capital": 0,
    }
    books = [{"year": 1969, "closing": 100_000}, {"year": 1970, "closing": 105_000}]
    (finding,) = regengine.audit(
        "fi-1953", [{**row, "year": year} for year in range(1965, 1971)], booked=books
    ).findings
    assert (finding.kind, finding.booked, round(finding.lowest)) == (
        "requirement",
        105_000,
        308_192,
    )


def test_a_year_that_cannot_be_checked_is_not_clean():
    audit = german(500_000, 634_125, 5, claims=(600_000,))
    assert (audit.findings, audit.ok, [each.years for each in audit.not_checked]) == (
        (),
        False,
        [(1980,)],
    )
    assert [each.year for each in audit.checked] == [1979]


def test_twenty_errors_planted_in_independent_balances_are_found_and_nothing_else(cli, monkeypatch):
    cases = ROOT / "tests" / "cases"
    expected = rows((cases / "expected-de-1978.csv").read_text(encoding="utf-8"))
    books = [row for row in expected if row["year"] <= "2005"]
    generator = random.Random(20)
    candidates = [row for row in books if row["year"] > "1990" and float(row["closing"]) > 10**5]
    planted = generator.sample(candidates, 20)
    for row in planted:
        error = generator.choice([-1, 1]) * generator.randint(10, 50_000)
        row["closing"] = str(Decimal(row["closing"]) + error)
    write_csv(Path("books.csv"), books)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    table = cases / "companies.csv"
    done = cli("audit", "de-1978", table, "--booked", "books.csv", "--format", "json")
    audit = json.loads(done.out)
    found = {(each["segment"], each["year"]) for each in audit["findings"]}
    errors = {(row["segment"], int(row["year"])) for row in planted}
    # The next year is booked as if there had been no error, which is a finding of its own.
    assert errors <= found <= errors | {(line, year + 1) for line, year in errors}
    assert len(audit["checked"]) == len([row for row in books if row["year"] > "1990"])
    assert (done.status, "Auditing companies" in done.err) == (1, True)


@pytest.mark.parametrize(
    ("closings", "options", "code", "option"),
    [
        ((0, 0), {"tolerance": -1}, "out_of_range", "tolerance"),
        ((None, 134_125), {}, "no_years", "from_year"),
    ],
)
def test_a_refusal_has_its_code_and_option(closings, options, code, option):
    problem = problem_of(german, *closings, **options)
    assert (problem.code, problem.option) == (code, option)


def test_notices_on_the_books_name_them_and_the_option():
    notices = german(500, 634, booked_scale=1000).notices
    assert [(each.code, each.place, each.option) for each in (notices[0], notices[-1])] == [
        ("books_scaled", "rows", "booked_scale"),
        ("books_end_early", "rows", "to_year"),
    ]


@pytest.mark.parametrize(
    ("segment", "ending"), [("hial", "'hial'; did you mean 'hail'?"), ("motor", "; it has hail.")]
)
def test_a_reserve_for_an_unknown_segment_names_those_that_there_are(segment, ending):
    (finding,) = french([300], more=[{"year": 1990, "segment": segment, "closing": 5}]).findings
    assert finding.message.endswith(ending)


@pytest.fixture
def recorded(cli, insurer):
    Path("mine.yaml").write_text(
        "format: 1\nid: mine\nextends: nl-2001\nparameters: {tax_rate: {value: 25%}}\n"
    )
    Path("data.csv").write_bytes(insurer.read_bytes())
    options = ("mine.yaml", "data.csv", "--from", 2020, "--scale", 1000, "--set", "yearly_share=5%")
    cli("run", *options, "-o", "books.csv")
    Path("books.csv").write_text(
        Path("books.csv").read_text().replace(",2025,catastrophe,", ",2025,other,")
    )
    assert cli("audit", *options, "--booked", "books.csv", "--record", "record.json").status == 1
    return options


def test_a_record_is_self_contained_and_equal_inputs_give_equal_bytes(cli, recorded, tmp_path):
    whole = [
        tmp_path / each if str(each).endswith((".yaml", ".csv")) else each for each in recorded
    ]
    cli("audit", *whole, "--booked", tmp_path / "books.csv", "--record", "again.json")
    assert Path("again.json").read_bytes() == Path("record.json").read_bytes()
    assert (
        "data.csv beside the record is the file that was audited"
        in cli("verify", "record.json").out
    )
    for name in ("mine.yaml", "data.csv", "books.csv"):
        Path(name).unlink()
    done = cli("verify", "record.json")
    assert (done.status, "The record holds" in done.out) == (0, True)


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("value: 25%", "value: 99%", 1, "only in the record"),
        ('"engine": "', '"engine": "9', 1, "was edited"),
        ("extends: nl-2001", "extends: [", 1, "cannot be computed again"),
        ('"format": 2', '"format": 3', 2, "format 3 is newer"),
        ('"booked": [', '"books": [', 2, "not an audit record"),
    ],
)
def test_a_changed_record_does_not_hold(cli, recorded, old, new, status, message):
    Path("record.json").write_text(Path("record.json").read_text().replace(old, new, 1))
    done = cli("verify", "record.json")
    assert (done.status, message in done.out + done.err) == (status, True)
