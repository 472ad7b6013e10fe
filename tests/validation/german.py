"""The working party's simulations of the German rule: appendices B, E and F of its report."""

import math
import statistics
from decimal import Decimal
from functools import cache

import numpy as np

import regengine
from regengine.api.keywords import run_options
from regengine.options.simulation import SimulationOptions
from regengine.simulation.blocks import run_blocks
from regengine.simulation.futures import synthetic_futures
from regengine.simulation.projection import project
from tests.validation.rows import BandRow, Reason, RecalculatedRow, Table

# By sd and growth, and then by mean: the smoothed mean and sd, the peak reserve, the years empty.
LOGNORMAL = {
    (5, 0): "50 50 5 0 100|60 60.0 5.0 3.3 90|65 65.0 4.7 15.2 52|70 70.3 3.6 30.2 25"
    "|80 80.0 4.6 25.4 61",
    (5, 10): "50 50 5 0 100|60 60.1 4.8 10.3 64|65 65.1 4.5 6.5 49|70 70.5 4.0 33.1 43"
    "|80 80.2 4.4 17.7 74",
    (10, 0): "50 50 10 0 100|60 60.3 7.7 29.2 14|65 65.2 6.7 50.5 4|70 70.5 5.7 51.3 4"
    "|80 80.3 5.3 67.5 4",
    (10, 10): "50 50 10 0 100|60 60.8 8.1 23.2 18|65 66.7 6.3 45.5 11|70 72.1 4.6 45.2 10"
    "|80 82.0 4.6 42.3 10",
    (15, 0): "50 50 13.4 49.2 38|60 60 10.7 49.2 13|65 65.3 10.3 59.9 4|70 70.4 9.3 87.7 4"
    "|80 80.4 7.6 82.8 2",
    (15, 10): "50 50.1 14.8 10.1 57|60 62.6 10.1 70.2 4|65 67.8 8.3 80.3 11|70 72.7 7.0 71.4 16"
    "|80 82.6 4.7 67.1 14",
    (20, 0): "50 50.1 16.3 98.1 12|60 60.3 13.1 136.3 7|65 65.3 10.7 90.3 4|70 70.2 10.5 124.6 5"
    "|80 80.5 11.6 117.1 5",
    (20, 10): "50 52.2 14.0 69.8 12|60 62.9 12.6 86.0 8|65 69.7 9.7 90.0 8|70 74.3 11.4 101.1 10"
    "|80 83.8 9.0 106.3 12",
}
NORMAL = {
    (5, 0): "65 65.2 4.5 15.6 52|70 70.0 3.9 25.4 45|80 80.0 4.2 28.0 36",
    (10, 0): "65 65.1 6.7 44.7 8|80 80.3 5.3 56.5 6",
    (20, 0): "50 50.1 16.5 71.2 11|65 65.4 14.6 87.2 5|80 80.1 10.0 129.8 4",
}
CYCLICAL = {
    (5, 10): "65 65.2 5.3 22.0 85|70 70.4 4.6 34.7 71|80 80.1 5.1 22.3 83",
    (10, 10): "65 66.1 10.1 54.2 24|80 81.7 7.8 47.6 25",
    (20, 10): "50 51.3 20.5 123.0 44|65 69.1 18.8 159.5 24|80 83.4 16.9 124.2 15",
}
# By true sd, and then by the number of years observed.
APPENDIX_B = {
    5: {5: "1.67", 10: "1.15", 15: "1.04"},
    10: {5: "3.96", 10: "2.85", 15: "2.16"},
    15: {5: "5.84", 10: "4.29", 15: "3.69"},
    20: {10: "6.09", 15: "5.38"},
}
APPENDIX_B_PATHS = 200_000

PATHS = 10_000
NAMES = ("smoothed mean", "smoothed sd", "peak reserve", "years empty")

HOW_TO_READ_A_BAND = (
    "The report simulates 100 years of the German rule once for each case, so chance has a large"
    " part in its figures. We simulate each case 10,000 times, with `de-1978` and `borderline=1`."
    " Ours is the median, and in brackets the band that holds the middle 99% of our results. A"
    " printed figure agrees if it lies in that band, allowing 0.05 for rounding.\n\n"
    "A case gives the mean and the standard deviation (sd) of the loss ratio and the yearly growth"
    " of premium, all in percent. The smoothed loss ratio includes the change in the reserve. The"
    " peak reserve is in percent of premium, and 'years empty' counts the years with no"
    " reserve.\n\n"
    "**Agreement with a wide band proves little.** The next table gives the width of the bands, in"
    " percent of the printed figure. Only the bands of the smoothed mean are fairly narrow. The"
    " others are often as wide as the figure itself, so they would show only a very large error."
    " Figures that are printed as 0 are left out of this table."
)
NOTES = {
    "appendix E, lognormal": HOW_TO_READ_A_BAND,
    "appendix E, normal": "The same test, with normally distributed loss ratios.",
    "appendix F, cyclical": (
        "The same test, with good and bad years in cycles: each loss ratio is a moving average of"
        " four years."
    ),
}


def ranges(printed, **model):
    """By case, each printed path's figures beside the middle 99% of ours."""
    found = {}
    for (sd, growth), rows in printed.items():
        for mean, *figures in map(str.split, rows.split("|")):
            line = {"mean": mean, "sd": sd, "growth": growth}
            scenario = SimulationOptions(
                **{key: Decimal(each) / 100 for key, each in line.items()}, **model
            )
            paths = run_blocks(plan_for(growth), future_of(scenario).draws, range(1), PATHS)[:4]
            paths[:3] *= 100
            ours = np.quantile(paths, [0.005, 0.5, 0.995], axis=1).T
            case = f"mean {mean}, sd {sd}, growth {growth}"
            found[case] = [
                BandRow(f"{case}: {name}", figure, median, low=low, high=high)
                for name, figure, (low, median, high) in zip(NAMES, figures, ours, strict=True)
            ]
    return found


def future_of(scenario):
    pair = (regengine.rules("de-1978"), run_options({"set": {"borderline": 1}}))
    return synthetic_futures([pair], scenario)[0]


@cache
def plan_for(growth):
    """The draws are its input, so one plan serves for every mean and sd."""
    scenario = SimulationOptions(mean=Decimal(1), sd=Decimal(1), growth=Decimal(growth) / 100)
    return project(future_of(scenario)).statistics


@cache
def simulations():
    return {
        "appendix E, lognormal": ranges(LOGNORMAL),
        "appendix E, normal": ranges(NORMAL, model="normal"),
        "appendix F, cyclical": ranges(CYCLICAL, cycle="moving-average"),
    }


def band_widths(cases):
    """For each kind of figure, how wide its bands are in relation to the printed figure."""
    summary = [["figure", "median width of the band", "largest width"]]
    for name, rows in zip(NAMES, zip(*cases.values(), strict=True), strict=True):
        widths = [(row.high - row.low) / float(row.printed) for row in rows if float(row.printed)]
        summary.append([name, f"{statistics.median(widths):.0%}", f"{max(widths):.0%}"])
    return summary


@cache
def separate_error_of_sd(sd, years):
    """The sd of the estimates of an sd, without regengine, and its standard error from one draw.

    The standard error from n draws is the second figure, divided by the square root of n.
    """
    log_variance = math.log1p((sd / 60) ** 2)
    shape = (APPENDIX_B_PATHS, years)
    ratios = 60 * np.random.default_rng(1).lognormal(-log_variance / 2, log_variance**0.5, shape)
    estimates = ratios.std(axis=1, ddof=1)
    squared_deviations = (estimates - estimates.mean()) ** 2
    return estimates.std(), squared_deviations.std() / (2 * estimates.std())


def appendix_b():
    reason = Reason(
        "The printed figure comes from only 100 simulations, and ours from 200,000. A test checks"
        " that the printed figure is within three standard errors for 100 simulations."
    )
    for sd, by_years in APPENDIX_B.items():
        for years, printed in by_years.items():
            ours = regengine.simulate(
                "none", mean=0.6, sd=sd / 100, years=years, paths=APPENDIX_B_PATHS, workers=1
            )
            separate, error_of_one_draw = separate_error_of_sd(sd, years)
            # Both figures are simulated, so their difference has twice the variance of one.
            standard_error = error_of_one_draw * math.sqrt(2 / APPENDIX_B_PATHS)
            yield RecalculatedRow(
                f"true sd {sd}, {years} years",
                printed,
                100 * ours.smoothed_sd.sd,
                reason=reason,
                separate=separate,
                sampling_error=4 * standard_error,
            )


def tables():
    note = (
        "How uncertain a standard deviation (sd) is, when it is estimated from a few years of loss"
        " ratios. Each figure is the sd of such estimates, in percentage points. Ours is"
        " `smoothed_sd.sd` of `simulate none`."
    )
    yield Table("Report of Working Party, appendix B", note, list(appendix_b()))
    for name, cases in simulations().items():
        rows = [row for case in cases.values() for row in case]
        yield Table(f"Report of Working Party, {name}", NOTES[name], rows, band_widths(cases))
