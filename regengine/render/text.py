"""A document as plain text for a terminal. A user's words are never read as markup."""

import shutil
import textwrap
from dataclasses import replace

from regengine.language import Language
from regengine.messages import Message, Spelling, mention, worded
from regengine.render.cells import IN_ENGLISH, cell_text
from regengine.render.document import Block, Document, Line, Outline, Points, Table
from regengine.render.text_table import table_lines
from regengine.words import counted, listed, printable

_CASES_SHOWN = 5
_INDENT = "  "


class TextRenderer:
    """Gives the lines of a document. The result and its alerts are apart, for separate streams."""

    def __init__(self, spelling: Spelling | None = None) -> None:
        self.spelling = spelling
        self.width = max(60, min(shutil.get_terminal_size((100, 24)).columns, 120))

    def result(self, document: Document) -> list[str]:
        """Returns all but the charts, the details, the problems and the alerts."""
        heading = [printable(document.heading)] if document.subject else []
        parts = [heading + self.conclusion(document)]
        if document.summary:
            parts.append(self._block(document.summary, document.language))
        for section in document.sections:
            if section.is_detail:
                continue
            blocks = _with_gaps([self._block(block, document.language) for block in section.blocks])
            if blocks and section.title:
                blocks.insert(0, printable(section.title))
            parts.append(blocks)
        parts += [self.assumptions(document), self._wrapped(document.tip)]
        return _with_gaps(parts)

    def conclusion(self, document: Document) -> list[str]:
        """Returns the conclusion as one paragraph."""
        return self._wrapped(" ".join(worded(each, self.spelling) for each in document.conclusion))

    def assumptions(self, document: Document) -> list[str]:
        """Returns the assumptions under their heading. Of the readings, it gives only the names."""
        points = list(document.assumptions)
        if names := dict.fromkeys(name for name, _ in document.readings):
            points.append(f"Readings (see 'regengine rules'): {listed(names, 30)}.")
        heading = document.language.say("Assumptions")
        return [heading, *self._block(Points(points))] if points else []

    def alerts(self, document: Document, every_case: bool = False) -> list[str]:
        """Returns the problems and the alerts. Without `every_case`, an alert shows only a few."""
        lines = [str(problem.worded(self.spelling)) for problem in document.problems]
        for alert in document.alerts:
            text = alert.text
            if alert.cases:
                text = Message(text, f" [{counted(len(alert.cases), 'case')}]")
            lines += self._wrapped(text, f"{alert.label}: ", _INDENT)
            shown = alert.cases if every_case else alert.cases[:_CASES_SHOWN]
            for case in shown:
                lines += self._wrapped(case, _INDENT * 2, _INDENT * 3)
            if rest := len(alert.cases) - len(shown):
                more = Message(f"and {rest:,} more: ", mention("all_notices"), " lists them")
                lines += self._wrapped(more, _INDENT * 2)
        return lines

    def _block(self, block: Block, language: Language = IN_ENGLISH) -> list[str]:
        lines = []
        match block:
            case Points():
                for item in block.items:
                    lines += self._wrapped(item, f"{_INDENT}- ")
            case Outline():
                for line in block.lines:
                    lines += self._outline_line(line)
            case Table():
                lines = self._table(block, language)
            case _:
                lines = self._wrapped(block)
        return lines

    def _outline_line(self, line: Line) -> list[str]:
        indent = _INDENT * line.depth
        if line.label:
            return self._wrapped(line.text, indent + printable(line.label))
        deeper = indent + _INDENT * 2
        if not line.rest:
            return self._wrapped(line.text, indent, deeper)
        whole = self._wrapped(Message(line.text, " ", line.rest), indent)
        if len(whole) == 1:
            return whole
        first = self._wrapped(line.text, indent, deeper + _INDENT)
        return first + self._wrapped(line.rest, deeper, deeper + _INDENT)

    def _table(self, table: Table, language: Language) -> list[str]:
        rows = table.rows[: table.most_rows]
        if not rows:
            return []
        if table.prose_columns:
            return self._rows_as_paragraphs(table, language)
        lines = table_lines(replace(table, rows=rows), self.width, language)
        if rest := len(table.rows) - len(rows):
            lines.append(f"and {rest:,} more, which a page or a workbook shows")
        return lines

    def _rows_as_paragraphs(self, table: Table, language: Language) -> list[str]:
        """Each row as its keys, then its figures, then its sentences. The first needs no name."""
        first_prose = len(table.header) - table.prose_columns
        paragraphs = []
        for row in table.rows:
            texts = [cell_text(cell, language) for cell in row]
            figures = [
                f"{table.header[column]} {texts[column]}"
                for column in range(table.key_columns, first_prose)
                if texts[column]
            ]
            lines = [", ".join(filter(None, texts[: table.key_columns]))]
            if figures:
                lines.append(_INDENT + "   ".join(figures))
            lines += self._wrapped(texts[first_prose], _INDENT)
            for column in range(first_prose + 1, len(texts)):
                lines += self._wrapped(texts[column], f"{_INDENT}{table.header[column]}: ")
            paragraphs.append(lines)
        return _with_gaps(paragraphs)

    def _wrapped(self, text: str, start: str = "", hanging: str | None = None) -> list[str]:
        """The first line begins with `start`, and the others with `hanging` or as many spaces."""
        return textwrap.wrap(
            printable(worded(text, self.spelling)),
            self.width,
            initial_indent=start,
            subsequent_indent=" " * len(start) if hanging is None else hanging,
            break_long_words=False,
            break_on_hyphens=False,
        )


def _with_gaps(parts: list[list[str]]) -> list[str]:
    """The lines of the parts that have any, with an empty line between each two."""
    lines: list[str] = []
    for part in parts:
        if part and lines:
            lines.append("")
        lines += part
    return lines
