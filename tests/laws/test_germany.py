"""The mutuals' calls and the split of de-rechversv against a separate calculation."""

from random import Random

from tests.laws import germany
from tests.laws.companies import assert_agrees, random_line, run, steps, table

YEARS = range(2015, 2023)


def test_random_mutuals_and_splits_agree_and_reach_every_step():
    reached = set()
    for seed in range(12):
        draw, mutual = Random(seed), seed % 3 > 0
        lines = {name: random_line(draw, 1998, 2022, [10**6, 10**7]) for name in ("fire", "storm")}
        premiums = {}
        for name, line in lines.items():
            line[2012]["claims"] = 2 * line[2012]["earned_premium"]  # A reserve is required.
            calls = {y: draw.choice([0, draw.randrange(100_000)]) * mutual for y in line}
            advance = {y: line[y]["earned_premium"] - calls[y] for y in line}
            premiums[name] = {y: germany.premium_with_calls(advance, calls, y) for y in YEARS}
            for year in line if mutual else ():
                line[year]["supplementary_calls"] = calls[year]
        lines["storm"][2015]["split_from"] = "fire"
        reserve = draw.choice([10**5, 10**7])
        targets = {n: germany.measure(lines[n], 2015, premiums[n][2015])[0] for n in lines}
        expected = {}
        for name, held in germany.split(reserve, targets).items():
            for year in YEARS:
                held = germany.closing(lines[name], year, held, premiums[name][year])
                expected[name, year] = held
        settings = {"may_levy_calls": "yes" if mutual else "no"}
        result = run("de-rechversv", table(lines), YEARS, {"fire": reserve}, set=settings)
        assert_agrees(result, expected, seed)
        reached |= steps(result)
    assert reached >= {"split", "interest", "low_claims", "high_claims", "above_maximum"}


def test_a_split_without_ten_years_of_own_records_is_pointed_out():
    draw = Random(0)
    market = {year: {"market_loss_ratio": 0.4 + 0.7 * (year % 2)} for year in range(2005, 2016)}
    lines = {"fire": random_line(draw, 2000, 2020, [10**6])}
    lines["storm"] = market | random_line(draw, 2016, 2020, [10**6])
    lines["storm"][2020]["split_from"] = "fire"
    result = run("de-rechversv", table(lines), [2020], {"fire": 1000})
    assert any("own records" in str(each) for each in result.notices)
