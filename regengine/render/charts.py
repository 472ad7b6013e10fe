"""Charts as SVG, to stand inside a page."""

import io
import math
import re
import textwrap
import warnings
from decimal import Decimal

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from regengine.formula.numbers import EXACT
from regengine.language import Language
from regengine.render.document import Chart, Series, Values
from regengine.words import printable

_COLOURS = ("#1f5fa0", "#d9771f", "#2a8a62", "#9c4f96", "#8a6d1d", "#3aa0b8", "#b8433a", "#5b6470")
_GREY, _RED, _LABEL = "#8b949e", "#b8433a", "#5b6470"
_GREEN, _INK = "#2a8a62", "#1c2733"


def chart_svg(chart: Chart, number: int, is_wide: bool) -> str:
    """Returns a chart as SVG. Equal charts give equal text.

    `number` keeps the ids of one page's charts apart.
    """
    out = io.StringIO()
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with its own fonts
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {
                "svg.fonttype": "none",
                "svg.hashsalt": str(number),
                "font.size": 9,
                "text.parse_math": False,
            }
        )
        width, height = (9.6, 3.2) if is_wide else (4.8, 2.9)
        if len(chart.x) == 1 and not chart.x_label:
            bars = [each for each in chart.series if each.values[0] is not None]
            figure = Figure(figsize=(width, 0.25 + 0.36 * max(len(bars), 1)), layout="constrained")
            _draw_one_year(figure.add_subplot(), chart, bars, is_wide)
        else:
            figure = Figure(figsize=(width, height), layout="constrained")
            axes = figure.add_subplot()
            for series in chart.series:
                _draw(axes, chart, series)
            _label_axes(axes, chart, is_wide)
        figure.savefig(
            out,
            format="svg",
            transparent=True,
            metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")),
        )
    svg = out.getvalue()
    svg = re.sub(r"<g id=\"[^\"]*\"", "<g", svg[svg.index("<svg") :])
    return re.sub(r"<style.*?</style>|font-family: [^;\"]*;?", "", svg, flags=re.S)


def _floats(values: Values) -> list[float]:
    return [math.nan if each is None else float(each) for each in values]


def _draw(axes: Axes, chart: Chart, series: Series) -> None:
    x, y, label = list(chart.x), _floats(series.values), printable(series.label).lstrip("_")
    colour = _COLOURS[series.colour % len(_COLOURS)]
    dot = "o" if len(x) < 3 else ""
    match series.style:
        case "band" | "core":
            axes.fill_between(
                x,
                _floats(series.lower),
                y,
                color=colour,
                alpha=0.18 if series.style == "band" else 0.36,
                linewidth=0,
                label=label,
            )
        case "marks":
            axes.plot(x, y, "o", color=_RED, markersize=6, label=label, zorder=5)
        case "limit" | "floor":
            is_limit = series.style == "limit"
            axes.plot(
                x,
                y,
                "--" if is_limit else ":",
                marker=dot,
                color="#3d4650" if is_limit else _RED,
                linewidth=1.1,
                label=label,
            )
        case "faint":
            axes.plot(x, y, marker=dot, color=_GREY, linewidth=1.2, label=label)
        case _:
            dashes = "-" if series.colour < len(_COLOURS) else "-."
            axes.plot(x, y, dashes, marker=dot, color=colour, linewidth=1.9, label=label)
            if series.style == "area":
                axes.fill_between(x, y, color=colour, alpha=0.14, linewidth=0)


def _draw_one_year(axes: Axes, chart: Chart, bars: list[Series], is_wide: bool) -> None:
    """A bar for each series, one under the other, with its figure in a column at the right."""
    for row, series in enumerate(bars):
        (end,) = _floats(series.values)
        start = _floats(series.lower)[0] if series.style in ("change", "band", "core") else 0.0
        colour = _bar_colour(series, end >= start)
        is_limit = series.style in ("limit", "floor")
        axes.barh(
            row,
            end - start,
            height=0.62,
            left=start,
            color="none" if is_limit else colour,
            edgecolor=colour,
            linestyle="--" if is_limit else "-",
            linewidth=0.9,
        )
        if series.style == "change":
            axes.plot([start, start], [row - 1, row], color=_GREY, linewidth=0.7, zorder=0)
            axes.plot([end, end], [row, row + 1], color=_GREY, linewidth=0.7, zorder=0)
        figure = _bar_figure(chart, series)
        place = axes.get_yaxis_transform()
        axes.text(1, row, figure, transform=place, ha="right", va="center", color=_INK)
    labels = [textwrap.fill(printable(each.label), 44 if is_wide else 24) for each in bars]
    axes.set_yticks(range(len(bars)), labels)
    axes.set_ylim(max(len(bars), 1) - 0.5, -0.5)
    axes.axvline(0, color=_LABEL, linewidth=0.7)
    longest = max((len(_bar_figure(chart, each)) for each in bars), default=0)
    room = min(
        0.7, (longest + 2) * (0.011 if is_wide else 0.025)
    )  # the figures' share of the width
    left, right = axes.get_xlim()
    span = right - left
    axes.set_xlim(left - 0.005 * span, left + span / (1 - room))
    axes.set_xticks([])
    axes.tick_params(length=0, colors=_INK, pad=6)
    axes.spines[:].set_visible(False)


def _bar_colour(series: Series, rises: bool) -> str:
    if series.style == "change":
        return _GREEN if rises else _RED
    fixed = {"faint": _GREY, "limit": _LABEL, "floor": _RED, "marks": _RED}
    return fixed.get(series.style, _COLOURS[series.colour % len(_COLOURS)])


def _bar_figure(chart: Chart, series: Series) -> str:
    def written(value: Decimal | float | None, sign: str = "") -> str:
        if chart.is_ratio:
            return f"{value:{sign}z.1%}"
        return f"{value:{sign},f}" if isinstance(value, Decimal) else f"{value:{sign}z,.0f}"

    end = series.values[0]
    start = series.lower[0] if series.lower else None
    text = written(end)
    if series.style == "change":
        assert isinstance(start, Decimal)
        assert isinstance(end, Decimal)
        text = written(EXACT.subtract(end, start), "+")
    elif start is not None and start != end:
        text = f"{written(start)} … {text}"
    return chart.language.digits(text)


def _unit_for(largest: float, language: Language) -> tuple[float, str]:
    say = language.say
    for factor, name in ((1e9, say("billions")), (1e6, say("millions")), (1e3, say("thousands"))):
        if largest >= 2 * factor:
            return factor, name
    return 1, ""


def _label_axes(axes: Axes, chart: Chart, is_wide: bool) -> None:
    digits = chart.language.digits
    if chart.is_ratio:
        factor, unit, suffix = 0.01, "", "%"
    else:
        factor, unit = _unit_for(max(map(abs, axes.get_ylim())), chart.language)
        suffix = ""
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda value, _: digits(f"{round(value / factor, 9):z,g}{suffix}"))
    )
    axes.yaxis.set_major_locator(MaxNLocator(5))
    axes.set_ylabel(unit, color=_LABEL)
    axes.set_xlabel(printable(chart.x_label), color=_LABEL)
    axes.xaxis.set_major_locator(
        MaxNLocator(
            10 if is_wide else 6, integer=not chart.x_label, steps=[1, 2, 5, 10], min_n_ticks=1
        )
    )
    axes.xaxis.set_major_formatter(
        FuncFormatter(lambda value, _: digits(f"{round(value, 9):.10g}"))
    )
    if not chart.x_label:
        axes.axhline(0, color=_LABEL, linewidth=0.7)
    axes.margins(x=0.01)
    if not chart.x_label and chart.x:  # a single known year would else stand among centuries
        margin = 0.01 * (chart.x[-1] - chart.x[0])
        axes.set_xlim(chart.x[0] - margin, chart.x[-1] + margin)
    axes.grid(axis="y", color="#e3e7eb", linewidth=0.8)
    axes.set_axisbelow(True)
    axes.tick_params(length=0, colors=_LABEL, pad=5)
    axes.spines[:].set_visible(False)
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=6 if is_wide else 3,
        frameon=False,
        borderaxespad=0.2,
        handlelength=1.6,
    )
