"""What a text says of the figures under it or after it: their year, item, line, basis or unit."""

from collections.abc import Sequence

from regengine.data.headers import HeaderMatcher
from regengine.data.labels import basis_named, is_a_unit
from regengine.data.periods import period_in, qualifies_a_year, year_within
from regengine.vocabulary import folded, is_total, kind_named

Names = dict[str, str]  # by role: company, line, year, item, basis, mark or unit


class HeaderWords:
    """Knows the words of the vocabulary, and those that the options give."""

    def __init__(self, matcher: HeaderMatcher) -> None:
        self.matcher = matcher
        self.line_role = "segment" if matcher.is_balances else "line"
        self._given_lines = {folded(name) for name in matcher.options.kind}
        self._given_periods = {folded(label) for label in matcher.options.period}
        self._names: dict[str, Names] = {}

    def is_a_line(self, text: str) -> bool:
        """Returns whether a text is known to name a line, or the total of the lines."""
        if kind_named(text, self.matcher.options.own_kinds) or folded(text) in self._given_lines:
            return True
        return is_total(text, wholly=True)

    def is_a_period(self, text: str) -> bool:
        """Returns whether a text names a period, or the options say that it does."""
        return period_in(text) is not None or (bool(text) and folded(text) in self._given_periods)

    def count_items(self, texts: Sequence[str]) -> int:
        """Returns how many of the texts name a column of figures."""
        return sum(self.matcher.is_an_item(text) for text in texts if text)

    def names_figures(self, text: str) -> bool:
        """Returns whether a text says whose or what some figures are, and not only their unit."""
        return any(role != "unit" for role in self.names_in(text))

    def names_in(self, text: str) -> Names:
        """Returns what one text of a header says. A year within an item's name is its 'of year'."""
        if text not in self._names:
            self._names[text] = self._find_names(text)
        return dict(self._names[text])

    def _find_names(self, text: str) -> Names:
        if not text or self.matcher.role(text):
            return {}
        if self.is_a_period(text):
            return {"year": text}
        if self.matcher.is_an_item(text):
            year = year_within(text)
            return {"item": text, "of year": year} if year else {"item": text}
        if basis := basis_named(text):
            return {"basis": basis, "unit": text}
        if qualifies_a_year(text):
            return {"mark": text}
        if is_a_unit(text):
            return {"unit": text}
        if self.is_a_line(text):
            return {self.line_role: text}
        return self._item_and_line(text.replace("_", " ").split()[:8])

    def _item_and_line(self, words: list[str]) -> Names:
        """As in 'Premium hail'."""
        for count in range(1, len(words)):
            start, end = (" ".join(each).strip(" -:/()") for each in (words[:count], words[count:]))
            for item, line in ((start, end), (end, start)):
                if self.matcher.is_an_item(item) and kind_named(line):
                    return {"item": item, self.line_role: line}
        return {}
