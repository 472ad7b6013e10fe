"""R. J. Finger, A Model for Calculating Minimum Surplus Requirements."""

import math
from functools import cache
from itertools import product

from scipy import integrate, stats

from regengine import risk
from regengine.risk.minimum_surplus import product_cv
from tests.validation.rows import Row, Table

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
CHARTS = "His charts rest on samples of about 1,000 claims. Ours are closed forms."
ROUNDED = "He rounds each line before he uses it."
INTERPOLATED = "He interpolates in exhibit III, and rounds."


def case(number, **more):
    chart = ((0.70, 1.46, 2.16, 0.70), (0.88, 1.72, 3.80, 0.90))[number]
    names = ("retained_share", "unit_cv", "unit_skewness", "net_premium_share")
    company = {"claims": 100, "cv": 2, "mean_cv": 0.2, "severity": 75_000, "loss_ratio": 0.8}
    company |= {"retention": (150_000, 375_000)[number], "pattern": PATTERN, "trend": 0.15}
    return risk.surplus(**company | dict(zip(names, chart, strict=True)) | more)


def charts():
    printed = ((".70", "1.46", "2.16", ".236"), (".88", "1.72", "3.80", ".287"))
    separate = ((".703", "1.431", "1.711", ".229"), (".880", "1.679", "2.470", ".273"))
    names = ("retained_share", "unit_cv", "unit_skewness", "fluctuation")
    for retention, *figures in zip((2, 5), printed, separate, strict=True):
        ours = risk.surplus(claims=228, cv=2, retention=retention, mean_cv=0.2)
        for name, his, other in zip(names, *figures, strict=True):
            yield Row(f"retention {retention}: `{name}`", his, getattr(ours, name), CHARTS, other)


def exhibit_1():
    for n, name in enumerate(("case I", "case II")):
        r = case(n, method="exhibit")
        for figure, printed, ours, reason, within in (
            ("2f, net premium", "6.57 8.44", r.net_premium / 1e6, ROUNDED, 0.01),
            ("3b, reserves", "11.97 15.05", r.reserves / 1e6, "", None),
            ("3c, claims", "228 228", r.reserve_claims, "", None),
            ("3f, CV", ".097 .114", r.reserve_cv, "", None),
            ("3g, 1% level", "2.44 2.52", r.fluctuation / r.reserve_cv, "", None),
            ("3h, deviation", ".236 .287", r.fluctuation, ROUNDED, 0.001),
            ("4b, increase", "34 24", 100 * (r.total / r.fluctuation - 1), INTERPOLATED, 1.5),
            ("4c, total", ".316 .356", r.total, INTERPOLATED, 0.004),
            ("5a, surplus", "3.78 5.36", r.surplus / 1e6, INTERPOLATED, 0.05),
            ("5b, premium over surplus", "1.74 1.58", r.premium_to_surplus, INTERPOLATED, 0.02),
            ("5c, surplus over premium", ".58 .63", 1 / r.premium_to_surplus, INTERPOLATED, 0.01),
        ):
            yield Row(f"{name}: {figure}", printed.split()[n], ours, reason, within=within)


def contradictions():
    by_text = (
        "His text combines the reserves' CV with the CV of the mean. His example combines the 99%"
        " deviation with it, and so gets less than the uncertain mean needs alone. We follow the"
        " text, and offer the other as `--method exhibit`."
    )
    ceded = (
        "Exhibit I has 1.74 and 1.58. Its reinsurance costs 30% and 10% of premium, and the text's"
        " 35% and 15%. Those are used here, and come within 2% of the text's figures."
    )
    for n, (cv, skewness) in enumerate(((1.46, 2.16), (1.72, 3.80))):
        combined = math.sqrt((1 + cv**2 / 228) * 1.04 - 1)
        separate = combined * (2.33 + 0.738 * skewness / math.sqrt(228))
        yield Row(
            f"case {'I' * (n + 1)}: total",
            (".316", ".356")[n],
            case(n).total,
            by_text,
            separate,
            1e-4,
        )
    for n, share in enumerate((0.65, 0.85)):
        ours = case(n, method="exhibit", net_premium_share=share).premium_to_surplus
        figure = f"case {'I' * (n + 1)}: premium over surplus"
        yield Row(figure, ("1.61", "1.47")[n], ours, ceded, within=0.03)


def exhibit_2():
    for trend, printed in (
        (15, "83.8 67.6 46.2 22.0 8.4 228.0"),
        (25, "83.8 62.2 39.1 17.1 6.0 208.2"),
    ):
        r = case(0, trend=trend / 100)
        names = [*(f"year {age}" for age in range(1, 6)), "total"]
        for name, his, ours in zip(
            names, printed.split(), [*r.reserves_by_age, r.reserve_factor], strict=True
        ):
            yield Row(f"trend {trend}%: {name}", his, 100 * ours, ROUNDED, within=0.1)


def exhibit_3():
    lines = [line.split() for line in EXHIBIT_3.strip().splitlines()]
    for index, (first, *rises) in enumerate(lines):
        for (second, *_), printed in zip(lines[index:], rises, strict=True):
            ours = 100 * (product_cv(float(first), float(second)) / float(second) - 1)
            yield Row(
                f"{first} with {second}",
                printed,
                ours,
                "His table is off by up to a point. A dash in it is shown as 0.",
                within=1,
            )


@cache
def integrated(cv, retention):
    """The limited moments by numerical integration, or the unlimited ones by his formulas."""
    if retention is None:
        return 1, 1 + cv**2, (1 + cv**2) ** 3
    size = stats.lognorm(math.sqrt(math.log1p(cv**2)), scale=(1 + cv**2) ** -0.5)
    return [
        integrate.quad(lambda x, k=k: k * x ** (k - 1) * size.sf(x), 0, retention)[0]
        for k in (1, 2, 3)
    ]


def exhibit_4(is_limited):
    cases = product((50, 100, 250, 500, 1000), (1, 2, 5, 10, None))
    for (claims, retention), line in zip(cases, EXHIBIT_4.strip().splitlines(), strict=True):
        for column, cv in enumerate((1.5, 2, 2.5, 3) if bool(retention) == is_limited else ()):
            r = risk.surplus(claims=claims, cv=cv, retention=retention, mean_cv=0, across=[])
            first, second, third = integrated(cv, retention)
            spread = math.sqrt((second / first**2 + 0.2) / claims)
            skewness = third / second**1.5 / math.sqrt(claims)
            for name, printed, ours, separate in zip(
                ("CV", "skewness", "deviation"),
                line.split()[column::4],
                (r.reserve_cv, r.reserve_skewness, r.fluctuation),
                (spread, skewness, spread * (2.33 + skewness * (2.33**2 - 1) / 6)),
                strict=True,
            ):
                slip = "A misprint." if abs(float(printed) - separate) > 0.005 else ROUNDED
                limit = f", retention {retention}" * is_limited
                figure = f"{claims} claims{limit}, CV {cv}: {name}"
                yield Row(figure, printed, ours, CHARTS if is_limited else slip, separate)


def tables():
    yield Table(
        "Finger, figures 1 to 3", "`risk surplus`, with 228 claims and a CV of 2.", [*charts()]
    )
    note = "With his chart values and `--method exhibit`. Amounts are in millions."
    yield Table("Finger, exhibit I", note, [*exhibit_1()])
    yield Table("Finger, text against example", "With his chart values.", [*contradictions()])
    yield Table("Finger, exhibit II", "Reserves, in per cent of a year's losses.", [*exhibit_2()])
    yield Table("Finger, exhibit III", "The rise of the larger CV, in per cent.", [*exhibit_3()])
    yield Table("Finger, exhibit IV, unlimited", "By his formulas.", [*exhibit_4(False)])
    yield Table("Finger, exhibit IV, limited", "Beside the exact figures.", [*exhibit_4(True)])
