from pathlib import Path

import pytest

import regengine
from tests.support import amendment, closings, refusal_of

HAIL = [
    {"line": "hail", "year": year, "earned_premium": 1000, "claims": 700, "expenses": 200}
    for year in range(2021, 2026)
]


def added(rules, **options):
    return [each.additions for each in regengine.run(rules, HAIL, **options).balances]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("{from: {2025: 50%}}", [75, 75, 75, 90, 50]),
        ("{from: {2023: 50%}}", [75, 75, 50, 50, 50]),
        ("{from: {2023: {hail: 50%}}}", [75, 75, 50, 50, 50]),
        ("{from: {2023: {storm: 50%}}}", [75, 75, 75, 90, 90]),
        ("{from: {2022: {value: 50%, until: 2022}}}", [75, 50, 75, 90, 90]),
        ("{from: {2023: {value: 50%, until: 2024}}}", [75, 75, 50, 50, 90]),
        ("{value: 50%}", [50] * 5),
    ],
)
def test_a_parameter_is_overridden_from_its_year_on(change, expected):
    assert added(amendment("fr-cgi", f"parameters: {{profit_share: {change}}}")) == expected


def test_as_of_applies_one_years_law_to_all():
    assert added("fr-cgi", as_of=2023) == [75] * 5
    assert added("fr-cgi", as_of=2024) == [90] * 5


def test_each_year_keeps_the_citation_of_its_own_law():
    share = amendment(
        "fr-cgi", "parameters: {profit_share: {cite: new art. 1, from: {2025: 50%}}}"
    ).parameters["profit_share"]
    assert [share.table(year)["otherwise"].cite for year in (2020, 2025)] == [
        "CGI annexe II, art. 16 A",
        "new art. 1",
    ]


def test_a_change_without_a_citation_does_not_pass_for_the_old_article():
    rules = amendment("fr-cgi", "steps: [{id: allocate, add: 10% * technical_result}]")
    assert (
        regengine.run(rules, HAIL).journal[0].cite == "CGI annexe II, art. 16 A, as amended by mine"
    )


def test_steps_are_inserted_moved_replaced_and_removed():
    rules = amendment(
        "fr-cgi",
        """
        remove: {steps: [cover_loss]}
        steps:
          - {id: fee, after: allocate, release: 1% * class_premium}
          - {id: clawback, after: above_ceiling}
          - {id: allocate, add: technical_result}
        """,
    )
    assert [step.name for step in rules.steps] == ["allocate", "fee", "above_ceiling", "clawback"]
    assert rules.steps[0].election
    assert closings(regengine.run(rules, HAIL))["hail", 2022] == 180


def test_a_chain_of_files_and_the_trace_point_into_the_right_one(cli, insurer):
    Path("law").mkdir()
    Path("law/first.yaml").write_text(
        "format: 1\nid: first\nextends: fr-cgi\nparameters:\n  profit_share:\n    from: {2000:"
        " 60%}\n"
    )
    Path("second.yaml").write_text(
        "format: 1\nid: second\nextends: law/first.yaml\nsteps:\n  - id: fee\n    after: allocate\n"
        "    release: 1% * balance\n"
    )
    text = " ".join(
        cli("explain", "second.yaml", insurer, "--year", 2005, "--segment", "hail").out.split()
    )
    assert "[second.yaml:7]" in text
    assert (
        "profit_share = 60% [parameter from 2000; CGI annexe II, art. 16 A, as amended by first;"
        " law/first.yaml:6]" in text
    )
    Path("law/first.yaml").write_text(Path("law/first.yaml").read_text().replace("60%", "160%"))
    assert refusal_of(regengine.rules, "second.yaml").startswith(
        "law/first.yaml:6:18: 160% is outside"
    )


def test_the_decree_of_2001_cites_its_own_articles():
    cites = {step.name: step.cite for step in regengine.rules("nl-2001").steps}
    assert [cites[name] for name in ("class_loss", "war_loss", "addition", "remaining_loss")] == [
        "art. 11(1)(a)(2)",
        "art. 18(3)(b)",
        "art. 9",
        "art. 15(1)(b)",
    ]
    assert regengine.rules("nl-2001").values["profit_limit"].cite == "art. 9(1)(b) and 9(2)"


def test_a_blank_starter_passes_its_check_and_names_the_schema(cli):
    assert cli("new", "mine.yaml").status == 0
    assert cli("check", "mine.yaml", "--companies", 10).err == ""
    assert Path(
        Path("mine.yaml").read_text().splitlines()[0].partition("$schema=file://")[2]
    ).is_file()
    assert cli("new", "mine.yaml").status == 2


@pytest.mark.parametrize("base", ["fr-cgi", "de-rechversv", "nl-2001"])
def test_the_suggestions_of_a_starter_load_once_uncommented(cli, base):
    cli("new", "mine.yaml", "--extends", base)
    assert not any(each.part != "rule set" for each in regengine.diff(base, "mine.yaml").changes)
    text = Path("mine.yaml").read_text()
    for section in ("parameters", "steps"):
        start = text.index(f"# {section}:")
        block = text[start : text.index("\n\n", start)]
        text = text.replace(block, "\n".join(line[2:] for line in block.splitlines()))
    Path("mine.yaml").write_text(text)
    assert regengine.rules("mine.yaml").steps[-1].name == "one_time_release"


def test_an_inherited_key_is_unset():
    rules = amendment(
        "de-rechversv", "unset: [outside]\nsteps: [{id: high_claims, unset: [when, next_year_if]}]"
    )
    step = next(each for each in rules.steps if each.name == "high_claims")
    assert (rules.outside, step.when, step.next_year_if) == (None, None, None)
    assert step.cite == "Abschnitt I Nr. 5, as amended by mine"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("steps: [{id: interest, unset: [wen]}]", "did you mean 'when'?"),
        ("unset: [title]", "no key 'title' to unset"),
        ("values: {targett: {is: target, unset: [needs]}}", "for an entry that is inherited"),
    ],
)
def test_a_key_that_is_not_inherited_cannot_be_unset(body, message):
    assert message in refusal_of(amendment, "de-rechversv", body)


def test_a_law_is_reused_without_its_sources():
    rules = amendment("fr-cgi", "inherit_sources: no\nparameters: {life: {value: 3}}")
    notes = [(each.cite, each.reading, each.unverified) for each in rules.clauses()]
    for parameter in rules.parameters.values():
        for _, table in parameter.periods:
            notes += [(each.cite, "", each.unverified) for each in table.values()]
    assert set(notes) == {("", "", "")}
    assert (rules.file.sources, rules.file.in_force.first, rules.status) == ([], None, "model")
    (warning,) = regengine.check(rules, companies=0).warnings
    assert warning.code == "missing_citation"
    assert all(name in warning.message for name in ("life", "ceiling", "allocate"))


@pytest.mark.parametrize(
    ("body", "closing"),
    [
        ("values: {target: 50% * earned_premium}", 53_500),
        ("values: {is_kept: required}", 40_000),
        ("""steps: [{id: interest, add: "4% * next_year(target, carried_on)"}]""", 57_800),
        ("""accounts: {equalisation: {maximum: "next_year(target, carried_on)"}}""", 56_825),
    ],
)
def test_amendments_of_the_released_german_file_work_in_a_year_that_is_carried_on(body, closing):
    """Next year's target is 97.5% of 200,000, and claims are at their mean."""
    premiums = [200_000] * 10 + [80_000] * 2 + [200_000]
    claims = [90_000] * 5 + [190_000] * 5 + [0, 0, 140_000]
    table = [
        {"line": "fire", "year": year, "earned_premium": p, "expenses": p // 5, "claims": c}
        for year, (p, c) in enumerate(zip(premiums, claims, strict=True), 2008)
    ]
    opening = [
        {"year": 2019, "account": "equalisation", "closing": 50_000},
        {"year": 2019, "account": "years_in_liquidation", "closing": 0},
    ]
    run = regengine.run(amendment("de-rechversv", body), table, opening=opening)
    assert run.balances[0].closing == closing
