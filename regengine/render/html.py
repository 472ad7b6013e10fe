"""A document as one page that needs no network."""

import base64
import hashlib
from importlib.metadata import version
from pathlib import Path

import jinja2
from markupsafe import Markup

from regengine.ledger.explanation import BalanceExplanation
from regengine.messages import Spelling, worded
from regengine.render.cells import cell_text
from regengine.render.document import Block, Chart, Document
from regengine.render.indexed import FigureIndex, step_name

_TEMPLATES = Path(__file__).parent / "templates"


def document_html(document: Document, spelling: Spelling | None = None) -> str:
    """Returns the page, with the options that it mentions in a front's spelling."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        cell=cell_text,
        step_name=step_name,
        words=lambda text: cell_text(worded(text, spelling)),
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    script = (_TEMPLATES / "report.js").read_text(encoding="utf-8")
    return environment.get_template("report.html").render(
        document=document,
        problems=[str(problem.worded(spelling)) for problem in document.problems],
        page=_Page(),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=version("regengine"),
    )


class _Page:
    """What the template calls on while it fills one page."""

    def __init__(self) -> None:
        self._index = FigureIndex()
        self._charts = 0

    def kind_of(self, block: Block) -> str:
        return "Paragraph" if isinstance(block, str) else type(block).__name__

    def svg(self, chart: Chart, is_wide: bool) -> Markup:
        from regengine.render.charts import chart_svg

        self._charts += 1
        return Markup(chart_svg(chart, self._charts, is_wide))  # matplotlib escapes its own text

    def roots(self, explanation: BalanceExplanation) -> str:
        """Notes an explanation's figures for the script, and returns the indexes to start from."""
        balance = self._index.add(explanation)
        roots: list[int | None] = []
        for step in balance.steps:
            if step.amount:
                roots += step.limits
                roots += [each for each in (step.settled_by, step.looks_ahead) if each is not None]
        if balance.steps:
            roots.append(balance.steps[0].condition)
        roots.append(balance.maximum)
        return ",".join(str(index) for index in roots if index is not None)

    def figures(self) -> dict[str, list[list[object]]]:
        """Returns all the figures noted so far, in the form that the script reads."""
        return self._index.for_script()
