"""Terms in words, so that a printed paper can be followed without its formulas."""

from decimal import Decimal
from typing import Any

from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR, shown
from regengine.formula.units import NUMBER
from regengine.workbook.shapes import AGGREGATES, connective_of, flattened, runs_across, summands
from regengine.workbook.terms import Figure, NoValue, Source, Term, is_written_out
from regengine.workbook.vocabulary import Vocabulary

# How tightly a phrase binds.
_CHOICE, _OR, _AND, _TEST, _SUM, _PRODUCT, _WHOLE = range(7)

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}
_PRODUCT_SIGNS = {"*": "×", "/": "/", "^": "^"}
_UNSAID = ("same", "posted", "tidy", "of_some", "is_yes", "unless_short")


class TermWords:
    """Says how a figure is computed. Other figures are named as they are seen from it."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        say = self._say = vocabulary.say
        self._phrases = {
            "min": say("the least of ({all})"),
            "max": say("the greatest of ({all})"),
            "sum": say("sum of ({all})"),
            "mean": say("mean of ({all})"),
            "sd": say("standard deviation with divisor n − 1 of ({all})"),
            "population_sd": say("standard deviation with divisor n of ({all})"),
            "any": say("at least once yes in ({all})"),
            "all": say("always yes in ({all})"),
            "count": say("number of yes in ({all})"),
            "abs": say("absolute value of ({all})"),
            "sqrt": say("square root of ({all})"),
            "not": say("not ({all})"),
            "round": say("({0} rounded to a multiple of {1})"),
            "round_up": say("({0} rounded up to a multiple of {1})"),
            "round_down": say("({0} rounded down to a multiple of {1})"),
            "is_given": say("{0} is entered"),
            "has_history": say("there are enough years for {0}"),
            "poisson_start": say("two below the normal estimate of the quantile at {1}"),
            "poisson_search": say("the first count from {0} on that reaches {2}"),
            "poisson_test": say("{0}, if it is the least count that reaches {2}"),
        }
        self._seen_from: Figure | None = None

    def of_cell(self, term: Term) -> str:
        """Returns the words for a term's own cell."""
        figure = self._seen_from = term.figure
        assert figure
        text, _ = self._written_out(term)
        return f"{text} ({figure.note})" if figure.note else text

    def of_counted(self, term: Term) -> str:
        """Returns the words for what a cell holds where its year counts."""
        self._seen_from = term.figure
        is_filtered = term.operator == "if" and term.parts[2] is NoValue.LEFT_OUT
        return self._part(term.parts[1]) if is_filtered else self._written_out(term)[0]

    def _part(self, part: Any, binding: int = _CHOICE) -> str:
        if not isinstance(part, Term):
            return self._constant(part)
        if part.has_cell:
            return self._name(part)
        text, own_binding = self._written_out(part)
        return text if own_binding >= binding else f"({text})"

    def _constant(self, value: Any) -> str:
        if isinstance(value, bool):
            return self._say("yes") if value else self._say("no")
        if value is NoValue.LEFT_OUT:
            return self._say("left out")
        if not isinstance(value, Decimal):
            return self._vocabulary.label(value)
        if FIRST_YEAR <= value <= LAST_YEAR and value == int(value):
            return str(int(value))
        return self._vocabulary.language.digits(shown(value, NUMBER))

    def _name(self, term: Term) -> str:
        if isinstance(term, Source):
            return term.label
        figure, seen_from = term.figure, self._seen_from
        assert figure
        assert seen_from
        name = self._label(figure)
        if figure.table and figure.row != seen_from.row:
            return f"{name} {figure.row}"
        if figure.table or figure.year == seen_from.year:
            return name
        if seen_from.is_in_a_table and figure.year == seen_from.year - 1:
            return self._say("last year's {figure}", figure=name)
        return f"{name} {figure.year}"

    def _label(self, figure: Figure) -> str:
        assert self._seen_from
        if figure.scope in self._seen_from.scope.up and figure.label != self._seen_from.label:
            return figure.label
        if figure.scope is self._seen_from.scope:
            return figure.label
        return f"{figure.label} ({self._vocabulary.scope(figure.scope)})"

    def _written_out(self, term: Term) -> tuple[str, int]:
        operator, parts = term.operator, term.parts
        if operator in _UNSAID:
            part = parts[0]
            if isinstance(part, Source) and part.origin:
                return part.origin, _WHOLE
            if isinstance(part, Term) and not part.has_cell:
                return self._written_out(part)
            return self._part(part), _WHOLE
        if operator in ("+", "-", "negate"):
            return self._sum(term), _SUM
        if operator in _PRODUCT_SIGNS:
            first = self._part(parts[0], _WHOLE if operator == "^" else _PRODUCT)
            return f"{first} {_PRODUCT_SIGNS[operator]} {self._part(parts[1], _WHOLE)}", _PRODUCT
        if operator in _SIGNS:
            first, second = (self._part(each, _SUM) for each in parts)
            return f"{first} {_SIGNS[operator]} {second}", _TEST
        if operator == "if":
            return self._choice(term)
        if operator == "or_else":
            other = self._part(parts[2], _OR)
            return self._say("as entered, or else {other}", other=other), _CHOICE
        if operator == "failure":
            return self._say("no figure"), _WHOLE
        phrase = self._phrases[operator]
        if operator in AGGREGATES:
            return phrase.format(all=self._list(flattened(term))), _WHOLE
        if operator == "not" and parts[0].has_cell:
            return self._say("not {test}", test=f"“{self._name(parts[0])}”"), _TEST
        texts = [self._part(each, _OR) for each in parts]
        return phrase.format(*texts, all=texts[0]), _WHOLE

    def _sum(self, term: Term) -> str:
        text = ""
        for sign, run in summands(term):
            summand = self._part(run[0], _PRODUCT)
            if len(run) > 1:
                summand = self._phrases["sum"].format(all=self._list(run))
            text += f" {'+' if sign > 0 else '−'} {summand}"
        return text.removeprefix(" +").strip()

    def _choice(self, term: Term) -> tuple[str, int]:
        if connective := connective_of(term):
            word, tests = connective
            joint = self._say("AND") if word == "and" else self._say("OR")
            text = f" {joint} ".join(self._part(each, _TEST) for each in tests)
            return text, _AND if word == "and" else _OR
        test, then, otherwise = term.parts
        needs_years = is_written_out(otherwise, "failure") and otherwise.value is NoValue.TOO_SHORT
        if (
            needs_years
            and is_written_out(test, ">=")
            and is_written_out(then, *AGGREGATES, "of_some")
        ):
            return self._written_out(then)  # the window's own row says how many it needs
        fields = {"test": self._part(test, _OR), "then": self._part(then, _OR)}
        if is_written_out(otherwise, "failure"):
            return self._say("{then}, provided that {test}", **fields), _CHOICE
        other = self._part(otherwise)
        return self._say("IF {test}: {then}; ELSE {other}", other=other, **fields), _CHOICE

    def _list(self, parts: list[Any]) -> str:
        """The cells of one column are named once, with their years."""
        figures = [each.figure for each in parts if isinstance(each, Term) and each.figure]
        if len(figures) == len(parts) > 1:
            first = figures[0]
            if first.is_in_a_table and all(
                each.column == first.column and each.scope is first.scope for each in figures
            ):
                runs = runs_across([each.row if each.table else each.year for each in figures])
                spans = [f"{start}–{end}" if end > start else str(start) for start, end in runs]
                return f"{self._label(first)}, {', '.join(spans)}"
            if all(each.label == first.label and each.year == first.year for each in figures):
                names = ", ".join(self._vocabulary.scope(each.scope) for each in figures)
                return f"{first.label}: {names}"
        return "; ".join(self._part(each, _OR) for each in parts)
