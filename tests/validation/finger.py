"""R. J. Finger, A Model for Calculating Minimum Surplus Requirements."""

import math
import statistics
from functools import cache
from itertools import product

from scipy import integrate, stats

from regengine import risk
from regengine.risk.minimum_surplus import product_cv
from tests.validation.rows import Reason, RecalculatedRow, Table, unexplained

PATTERN = [5, 10, 20, 30, 20, 15]
# Each line is a CV, and then the rise in per cent beside each CV from that one on.
EXHIBIT_3 = """
    .05 42 12 5 3 2 2 1 1 1 1 1 0 0 0 0
    .10 42 21 13 8 6 5 4 3 2 2 2 1 1 0
    .15 43 26 18 13 10 8 6 5 4 3 3 2 2
    .20 43 30 22 17 14 11 10 7 6 5 4 4
    .25 44 33 25 21 17 15 11 9 8 7 6
    .30 45 35 29 24 20 16 13 11 10 9
    .35 46 38 32 27 21 17 15 13 12
    .40 47 40 34 27 22 19 17 15
    .45 48 42 33 27 23 21 19
    .50 50 40 33 28 25 23
    .60 54 45 39 34 31
    .70 58 50 45 41
    .80 63 56 51
    .90 68 62
    1.00 73
"""
# By claim count and then retention: the CV, the skewness and the deviation, each for four CVs.
EXHIBIT_4 = """
    .184 .190 .199 .208 .205 .223 .247 .269 .456 .473 .501 .526
    .202 .206 .215 .223 .288 .305 .361 .415 .514 .528 .558 .589
    .236 .243 .249 .256 .517 .537 .642 .782 .640 .663 .698 .744
    .263 .276 .286 .291 .764 .792 .995 1.238 .761 .804 .875 .945
    .263 .322 .386 .451 .829 1.581 2.761 4.472 .774 1.128 1.686 2.540
    .130 .134 .141 .147 .145 .158 .175 .190 .317 .328 .347 .363
    .143 .146 .152 .158 .204 .216 .255 .293 .355 .363 .383 .402
    .167 .172 .176 .181 .366 .380 .454 .553 .434 .449 .469 .496
    .186 .195 .202 .206 .541 .560 .704 .876 .508 .531 .576 .613
    .186 .228 .273 .319 .586 1.118 1.952 3.162 .514 .719 1.029 1.488
    .082 .085 .089 .093 .092 .100 .110 .120 .197 .204 .215 .225
    .090 .092 .096 .100 .129 .136 .162 .186 .219 .224 .235 .247
    .106 .109 .111 .114 .231 .240 .287 .350 .264 .273 .283 .296
    .118 .123 .128 .130 .342 .354 .445 .554 .304 .320 .340 .357
    .118 .144 .173 .202 .371 .707 1.235 2.000 .306 .411 .560 .768
    .058 .060 .063 .066 .065 .071 .078 .085 .138 .143 .151 .157
    .064 .065 .068 .071 .091 .096 .114 .131 .153 .157 .164 .171
    .075 .077 .079 .081 .163 .170 .203 .247 .183 .189 .195 .203
    .083 .087 .090 .092 .242 .250 .315 .392 .209 .219 .231 .241
    .083 .102 .122 .143 .262 .500 .873 1.414 .210 .275 .363 .481
    .041 .042 .045 .046 .046 .050 .055 .060 .097 .100 .106 .110
    .045 .046 .048 .050 .065 .068 .081 .093 .108 .110 .115 .120
    .053 .054 .056 .057 .116 .120 .144 .175 .128 .132 .136 .141
    .059 .062 .064 .065 .171 .177 .222 .277 .144 .152 .159 .165
    .059 .072 .086 .101 .185 .354 .344 1.000 .145 .186 .223 .309
"""
EXHIBIT_4_FIGURES = ("CV", "skewness", "deviation")
# By the number of claims, the CV of one claim, and the figure.
MISPRINTS = {(1000, 2.5, "skewness"), (1000, 2.5, "deviation")}

# The two cases of exhibit I, with the values that he reads from his charts.
COMPANY = {"claims": 100, "cv": 2, "mean_cv": 0.2, "severity": 75_000, "loss_ratio": 0.8}
CASES = {
    "case I": {
        "retention": 150_000,
        "retained_share": 0.70,
        "unit_cv": 1.46,
        "unit_skewness": 2.16,
        "net_premium_share": 0.70,
    },
    "case II": {
        "retention": 375_000,
        "retained_share": 0.88,
        "unit_cv": 1.72,
        "unit_skewness": 3.80,
        "net_premium_share": 0.90,
    },
}

ROUNDED = Reason("He rounds the result of each step before he uses it in the next. We do not.")
FROM_EXHIBIT_3 = Reason(
    "He reads the increase from exhibit III, where it lies between two rounded entries. We compute"
    " it from the formula behind that exhibit. The later steps carry this difference on."
)


def deviation(cv, skewness):
    """His formula (1)."""
    return cv * (2.33 + skewness * (2.33**2 - 1) / 6)


def cv_of_product(first, second):
    """The formula of his appendix A.2."""
    return math.sqrt(math.exp(math.log(first**2 + 1) + math.log(second**2 + 1)) - 1)


@cache
def claim_moments(cv, retention):
    """The first three moments of a claim, by numerical integration or by his appendix A.1."""
    if retention is None:
        return 1, 1 + cv**2, (1 + cv**2) ** 3
    size = stats.lognorm(math.sqrt(math.log1p(cv**2)), scale=(1 + cv**2) ** -0.5)

    def integrand(amount, order):
        return order * amount ** (order - 1) * size.sf(amount)

    return [integrate.quad(integrand, 0, retention, args=(order,))[0] for order in (1, 2, 3)]


def separate_exhibit_4(claims, cv, retention):
    """The CV, the skewness and the deviation of the reserves, without regengine."""
    first, second, third = claim_moments(cv, retention)
    reserve_cv = math.sqrt((second / first**2 + 0.2) / claims)
    skewness = third / second**1.5 / math.sqrt(claims)
    return reserve_cv, skewness, deviation(reserve_cv, skewness)


def separate_exhibit_2(trend):
    """The reserve of each accident year in percent of a year's losses, without regengine."""
    reserves = []
    unpaid = 0
    for age in range(5, 0, -1):
        unpaid = unpaid / 1.05 + PATTERN[age] / math.sqrt(1.05)
        reserves.insert(0, unpaid / (1 + trend) ** (age - 1))
    return reserves


def separate_exhibit_1(case):
    """His steps without any rounding, and without regengine. Amounts are in millions."""
    claims = sum(separate_exhibit_2(0.15))
    premium = 7.5 / 0.8 * case["net_premium_share"]
    reserves = 0.075 * claims * case["retained_share"]
    cv = case["unit_cv"] / math.sqrt(claims)
    skewness = case["unit_skewness"] / math.sqrt(claims)
    mean_known = deviation(cv, skewness)
    total = cv_of_product(mean_known, 0.2)
    return {
        "2f": premium,
        "3b": reserves,
        "3c": claims,
        "3f": cv,
        "3g": mean_known / cv,
        "3h": mean_known,
        "4b": 100 * (total / mean_known - 1),
        "4c": total,
        "5a": reserves * total,
        "5b": premium / (reserves * total),
        "5c": reserves * total / premium,
        "by the text": deviation(cv_of_product(cv, 0.2), skewness),
    }


def surplus_of(case, **changes):
    return risk.surplus(**COMPANY | case | {"pattern": PATTERN, "trend": 0.15} | changes)


def charts():
    reason = unexplained(
        "His charts give higher values than the exact formulas do. See exhibit IV with a retention."
    )
    names = (
        "share of claims retained",
        "CV, times the square root of the number of claims",
        "skewness, times the square root of the number of claims",
        "deviation",
    )
    for retention, printed in ((2, ".70 1.46 2.16 .236"), (5, ".88 1.72 3.80 .287")):
        result = risk.surplus(claims=228, cv=2, retention=retention, mean_cv=0.2)
        ours = (result.retained_share, result.unit_cv, result.unit_skewness, result.fluctuation)
        share = claim_moments(2, retention)[0]
        unit_cv, unit_skewness, _ = separate_exhibit_4(1, 2, retention)
        separate = (share, unit_cv, unit_skewness, separate_exhibit_4(228, 2, retention)[2])
        for name, his, value, other in zip(names, printed.split(), ours, separate, strict=True):
            figure = f"retention {retention}: {name}"
            yield RecalculatedRow(figure, his, value, reason=reason, separate=other)


def exhibit_1():
    for column, (name, case) in enumerate(CASES.items()):
        ours = surplus_of(case, method="exhibit")
        separate = separate_exhibit_1(case)
        increase = 100 * (ours.total / ours.fluctuation - 1)
        for step, label, printed, value, reason in (
            ("2f", "net premium", "6.57 8.44", ours.net_premium / 1e6, ROUNDED),
            ("3b", "reserves", "11.97 15.05", ours.reserves / 1e6, ROUNDED),
            ("3c", "number of claims", "228 228", ours.reserve_claims, ROUNDED),
            ("3f", "CV", ".097 .114", ours.reserve_cv, ROUNDED),
            ("3g", "deviate at 1%", "2.44 2.52", ours.fluctuation / ours.reserve_cv, ROUNDED),
            ("3h", "deviation", ".236 .287", ours.fluctuation, ROUNDED),
            ("4b", "increase in percent", "34 24", increase, FROM_EXHIBIT_3),
            ("4c", "total deviation", ".316 .356", ours.total, FROM_EXHIBIT_3),
            ("5a", "surplus", "3.78 5.36", ours.surplus / 1e6, FROM_EXHIBIT_3),
            ("5b", "premium / surplus", "1.74 1.58", ours.premium_to_surplus, FROM_EXHIBIT_3),
            ("5c", "surplus / premium", ".58 .63", 1 / ours.premium_to_surplus, FROM_EXHIBIT_3),
        ):
            figure = f"{name}: {step}, {label}"
            his = printed.split()[column]
            yield RecalculatedRow(figure, his, value, reason=reason, separate=separate[step])


def contradictions():
    two_methods = Reason(
        "His text and his example use different methods. The text combines the CV of the reserves"
        " with the CV of their uncertain mean. The example combines the deviation with it instead."
        " That gives less surplus than the uncertain mean would need by itself. We follow the text,"
        " and `--method exhibit` follows the example."
    )
    for (name, case), printed in zip(CASES.items(), (".316", ".356"), strict=True):
        yield RecalculatedRow(
            f"{name}: total deviation",
            printed,
            surplus_of(case).total,
            reason=two_methods,
            separate=separate_exhibit_1(case)["by the text"],
        )
    dearer_reinsurance = Reason(
        "In his text reinsurance costs 35% of premium, and in exhibit I only 30%. We use 35% here."
        " With his surplus of 3.78 that gives his 1.61. Our surplus is a little lower, as exhibit I"
        " shows."
    )
    not_reproduced = unexplained(
        "In his text reinsurance costs 15% of premium, and in exhibit I only 10%. We use 15% here."
        " Even with his surplus of 5.36, that gives 1.49 and not his 1.47."
    )
    for name, net_premium_share, printed, reason in (
        ("case I", 0.65, "1.61", dearer_reinsurance),
        ("case II", 0.85, "1.47", not_reproduced),
    ):
        case = CASES[name] | {"net_premium_share": net_premium_share}
        yield RecalculatedRow(
            f"{name}: premium / surplus",
            printed,
            surplus_of(case, method="exhibit").premium_to_surplus,
            reason=reason,
            separate=separate_exhibit_1(case)["5b"],
        )


def exhibit_2():
    reason = Reason("He adds up the rounded figures of the five years.")
    names = [*(f"year {age}" for age in range(1, 6)), "total"]
    for trend, printed in (
        (15, "83.8 67.6 46.2 22.0 8.4 228.0"),
        (25, "83.8 62.2 39.1 17.1 6.0 208.2"),
    ):
        result = surplus_of(CASES["case I"], trend=trend / 100)
        ours = [*result.reserves_by_age, result.reserve_factor]
        by_age = separate_exhibit_2(trend / 100)
        separate = [*by_age, sum(by_age)]
        for name, his, value, other in zip(names, printed.split(), ours, separate, strict=True):
            figure = f"trend {trend}%: {name}"
            yield RecalculatedRow(figure, his, 100 * value, reason=reason, separate=other)


def exhibit_3():
    reason = unexplained(
        "His entry differs from his own formula (appendix A.2) by up to one percentage point."
    )
    lines = [line.split() for line in EXHIBIT_3.strip().splitlines()]
    cvs = [line[0] for line in lines]
    for index, (smaller, *increases) in enumerate(lines):
        for larger, printed in zip(cvs[index:], increases, strict=True):
            pair = (float(smaller), float(larger))
            yield RecalculatedRow(
                f"{smaller} with {larger}",
                printed,
                100 * (product_cv(*pair) / float(larger) - 1),
                reason=reason,
                separate=100 * (cv_of_product(*pair) / float(larger) - 1),
            )


def exhibit_4(retentions):
    """Yields the name of each figure for these retentions, and its row."""
    cases = product((50, 100, 250, 500, 1000), (1, 2, 5, 10, None))
    for (claims, retention), line in zip(cases, EXHIBIT_4.strip().splitlines(), strict=True):
        if retention not in retentions:
            continue
        case = f"{claims} claims"
        if retention:
            case += f", retention {retention}"
        for column, cv in enumerate((1.5, 2, 2.5, 3)):
            result = risk.surplus(claims=claims, cv=cv, retention=retention, mean_cv=0, across=[])
            for name, printed, ours, separate in zip(
                EXHIBIT_4_FIGURES,
                line.split()[column::4],
                (result.reserve_cv, result.reserve_skewness, result.fluctuation),
                separate_exhibit_4(claims, cv, retention),
                strict=True,
            ):
                reason = exhibit_4_reason(claims, cv, retention, name)
                figure = f"{case}, CV {cv}: {name}"
                yield name, RecalculatedRow(figure, printed, ours, reason=reason, separate=separate)


def exhibit_4_reason(claims, cv, retention, name):
    if retention:
        return unexplained("His figure is not what the exact formulas give, as described above.")
    if (claims, cv, name) in MISPRINTS:
        return Reason(
            "His skewness of .344 is a mistake: his own .873 for 500 claims, divided by the square"
            " root of 2, gives .617. His deviation is computed from the wrong .344."
        )
    return Reason("The difference is under 0.5%. He seems to round the figures between his steps.")


def exhibit_4_with_a_retention():
    named_rows = list(exhibit_4(retentions=(1, 2, 5, 10)))
    summary = [["figure", "rows", "ours is lower in", "median difference", "range of differences"]]
    for name in EXHIBIT_4_FIGURES:
        differences = [row.ours / float(row.printed) - 1 for of, row in named_rows if of == name]
        lower = [each for each in differences if each < 0]
        span = f"{min(differences):+.1%} to {max(differences):+.1%}"
        median = f"{statistics.median(differences):+.1%}"
        summary.append([name, len(differences), len(lower), median, span])
    rows = [row for _, row in named_rows]
    lower = [row for row in rows if row.ours < float(row.printed)]
    note = (
        f"**The difference is systematic, and it is unexplained.** Ours is lower in {len(lower)} of"
        f" the {len(rows)} rows, so regengine asks for less surplus than his table does. A test"
        " holds each of our figures to a numerical integration of his model.\n\n"
        "He estimated the effect of a retention from samples of about 1,000 claims. Chance alone"
        " would put his figures on both sides of the exact ones, and would be far too small to"
        " account for the skewness. One possible cause is that he measured the effect as a ratio to"
        " the CV and skewness of the unlimited claims, which such a sample usually understates. He"
        " does not print his samples, so this cannot be confirmed.\n\n"
        "The differences below are in percent of his figure."
    )
    return Table("Finger, exhibit IV, with a retention", note, rows, summary)


def tables():
    note = (
        "`risk surplus`, with 228 claims and a CV of 2. A retention is a multiple of the mean"
        " claim. His deviation is the surplus as a share of the reserves, if their mean is known."
    )
    yield Table("Finger, figures 1 to 3", note, list(charts()))
    note = (
        "`risk surplus --method exhibit`, with the values that he reads from his charts. Amounts"
        " are in millions."
    )
    yield Table("Finger, exhibit I", note, list(exhibit_1()))
    note = "Two places where the paper contradicts itself. We use the values from his charts."
    yield Table("Finger, text against example", note, list(contradictions()))
    note = "The reserve for each accident year, in percent of one year's losses."
    yield Table("Finger, exhibit II", note, list(exhibit_2()))
    note = (
        "By how many percent the CV of a product is above the larger of its two CVs. Where he"
        " prints a dash, we show 0."
    )
    yield Table("Finger, exhibit III", note, list(exhibit_3()))
    note = "`risk surplus`. Without reinsurance he uses exact formulas, as we do."
    rows = [row for _, row in exhibit_4(retentions=[None])]
    yield Table("Finger, exhibit IV, without a retention", note, rows)
    yield exhibit_4_with_a_retention()
