"""A document as one page that needs no network."""

import base64
import hashlib
from importlib.metadata import version
from pathlib import Path

import jinja2
from markupsafe import Markup

from regengine.ledger.explanation import BalanceExplanation
from regengine.messages import Spelling, worded
from regengine.render.cells import cell_text, formula_text
from regengine.render.document import Block, Chart, Document
from regengine.render.indexed import FigureIndex, IndexedFigure, sides, step_name

_TEMPLATES = Path(__file__).parent / "templates"


def document_html(
    document: Document, spelling: Spelling | None = None, is_framed: bool = False
) -> str:
    """Returns the page, with the options that it mentions in a front's spelling.

    One that `is_framed` stands within another page, and is set tighter.
    """
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        cell=lambda cell: cell_text(cell, document.language),
        digits=document.language.digits,
        formula=lambda text: formula_text(text, document.language),
        label=document.label,
        step_name=lambda step: document.label(step.step) + step_name(step).removeprefix(step.step),
        words=lambda text: cell_text(worded(text, spelling)),
    )
    environment.filters["reason"] = lambda balance: balance.reason_in(document.language)
    environment.globals["say"] = document.language.say
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    script = (_TEMPLATES / "report.js").read_text(encoding="utf-8")
    return environment.get_template("report.html").render(
        document=document,
        is_framed=is_framed,
        problems=[str(problem.worded(spelling)) for problem in document.problems],
        page=_Page(document),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=version("regengine"),
    )


class _Page:
    """What the template calls on while it fills one page."""

    def __init__(self, document: Document) -> None:
        self._document = document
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
        return self._index.for_script(self._name_and_sides)

    def _name_and_sides(self, figure: IndexedFigure) -> tuple[str, list[str]]:
        """A label stands before the name, since the formulas use the name."""
        name, texts = figure.name, sides(figure)
        label = self._document.label(name)
        if name.isidentifier() and label not in (name, name.replace("_", " ")):
            texts = [text for text in texts if text != name]
            name = f"{label} [{name}]"
        return name, [formula_text(text, self._document.language) for text in texts]
