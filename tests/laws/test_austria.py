"""at-swrv against a separate calculation."""

from random import Random

from tests.laws import austria
from tests.laws.companies import assert_agrees, random_line, run, steps, table

YEARS = range(2016, 2028)


def company(draw):
    lines = {name: random_line(draw, 1984, 2027) for name in ("fire", "hail", "credit")}
    lines["marine"] = random_line(draw, 2004, 2027, sizes=[10**6])
    market = {y: {"market_loss_ratio": draw.randint(40, 110) / 100} for y in range(2003, 2013)}
    lines["storm"] = market | random_line(draw, 2013, 2027, sizes=[10**6])
    for line in lines.values():
        start = min(year for year in line if "claims" in line[year])
        line[start]["earned_premium"] = max(line[start]["earned_premium"], 150_001)
    return lines


def test_random_companies_agree_and_reach_every_step():
    reached, carried = set(), 0
    for seed in range(12):
        draw = Random(seed)
        lines = company(draw)
        spread, own_cost, relief = draw.choice([1, 5, 5]), draw.random() < 0.5, seed % 4 == 0
        opening = {name: draw.randrange(10**6) for name in lines} if seed % 2 else {}
        settings = {
            "liquidation_years": spread,
            "cost_basis": "own" if own_cost else "common",
            "first_years_relief": "yes" if relief else "no",
        }
        rows = table(lines) + [{"year": y, "first_reserve_year": 2016} for y in YEARS if relief]
        books = [
            {"account": account, "segment": name, "opening": amount}
            for name, held in opening.items()
            for account, amount in [("equalisation", held), ("above_target_schedule", 0)]
        ]
        result = run("at-swrv", rows, YEARS, books, set=settings)
        expected = austria.balances(lines, YEARS, opening, spread, own_cost, relief)
        assert_agrees(result, expected, seed)
        reached |= steps(result)
        carried += sum(
            held > 0
            and not austria.measure(lines, name, year, own_cost)[0]
            and held == expected.get((name, year - 1))
            for (name, year), held in expected.items()
        )
    assert reached == {"above_target", "interest", "low_claims", "relief", "high_claims"}
    assert carried


def test_a_reserve_is_split_by_the_targets():
    for seed in range(4):
        draw = Random(seed)
        lines = {name: random_line(draw, 2000, 2016, [10**6]) for name in ("fire", "storm")}
        for line in lines.values():
            line[2010]["claims"] = 2 * 10**6
            line[2016]["split_from"] = "property"
        targets = {name: austria.measure(lines, name, 2016, False)[1] for name in lines}
        expected = austria.balances(lines, [2016], austria.split(500_000, targets))
        nothing = {"earned_premium": 0, "claims": 0, "expenses": 0}
        rows = table(lines | {"property": dict.fromkeys(range(2014, 2017), nothing)})
        result = run("at-swrv", rows, [2016], {"property": 500_000})
        assert_agrees(result, expected | {("property", 2016): 0}, seed)
        assert "split" in steps(result)


def test_relief_without_the_first_year_of_the_reserve_is_pointed_out():
    draw = Random(1)
    lines = {name: random_line(draw, 2005, 2020, [10**6]) for name in ("fire", "storm")}
    for line in lines.values():
        line[2010]["claims"] = 2 * 10**6
    lines["storm"][2020]["claims"] = 3 * 10**6
    settings = {"first_years_relief": "yes"}
    result = run("at-swrv", table(lines), [2020], {"fire": 1000}, set=settings)
    assert "relief" in steps(result)
    assert any("give first_reserve_year" in str(each) for each in result.notices)
