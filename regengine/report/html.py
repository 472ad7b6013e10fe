"""A report as one page that needs no network."""

import base64
import hashlib
import itertools
from importlib.metadata import version
from pathlib import Path

import jinja2
from markupsafe import Markup

from regengine.analysis.explain import calculation
from regengine.report.charts import chart_svg
from regengine.report.document import Chart, Report
from regengine.report.explanation import sides, step_name
from regengine.report.indexed import indexed
from regengine.report.text import cell_text, is_figure

_TEMPLATES = Path(__file__).parent / "templates"


def report_html(report: Report) -> str:
    tables = [section.table for section in report.sections if section.table]
    accounts = [account for table in tables for account in table.explained.values()]
    balances, figures = indexed(accounts)
    numbers = itertools.count()
    script = (_TEMPLATES / "report.js").read_text(encoding="utf-8")

    def svg(chart: Chart, is_wide: bool) -> Markup:
        return Markup(chart_svg(chart, next(numbers), is_wide))  # matplotlib escapes its own text

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(cell=cell_text, calculation=calculation, step_name=step_name)
    environment.tests.update(figure=is_figure)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    roots = {
        id(account): [index for step in balance.steps if step.amount for index in step.limits]
        + [
            index
            for index in (*(step.condition for step in balance.steps[:1]), balance.maximum)
            if index is not None
        ]
        for account, balance in zip(accounts, balances, strict=True)
    }
    return environment.get_template("report.html").render(
        report=report,
        svg=svg,
        roots=lambda account: ",".join(map(str, roots[id(account)])),
        figures=[
            [
                each.name,
                sides(each),
                "; ".join(filter(None, [each.origin, each.cite])),
                each.segment,
                each.year,
                each.parts,
            ]
            for each in figures
        ],
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=version("regengine"),
    )
