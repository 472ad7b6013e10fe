"""The longer names of lines, such as 'Hagelversicherung' and 'Seguro de crédito'.

Only words for "insurance" and "line" are ever left out of a name. Any other word may change what
it means, as 'reinsurance' and 'excluding' do, and so leaves the name unknown.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

_MOST_WORDS = 12
_LETTERS_SPELT_OUT = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "æ": "ae", "ø": "oe", "å": "aa"}
)


class LineNames:
    """The lists of line-names.yaml. `words_of` splits a name into words without case or accents.

    `same`, `part` and `joined` give the meaning of each such name, by its words run together.
    """

    def __init__(self, lists: Mapping[str, Any], words_of: Callable[[str], list[str]]) -> None:
        self.words_of = words_of
        self._around = self._spellings(lists["around"])
        self._links = self._spellings(lists["links"])
        self._endings = sorted(self._spellings(lists["endings"]))
        self.same = self._meanings(lists["same"])
        self.part = self._meanings(lists["part"])
        self.joined = self._meanings(lists["joined"])

    def cores(self, name: str) -> list[str]:
        """Returns the name and what is left of it without the words for insurance, longest first.

        For 'Lebensversicherung' these are lebensversicherung, lebens and leben.
        """
        words = self.words_of(name)
        if len(words) > _MOST_WORDS:
            return []
        cores = set()
        for start in self._starts(words):
            for end in self._ends(words):
                if start < end:
                    cores.update(self._without_ending("".join(words[start:end])))
        return sorted(cores, key=lambda core: (-len(core), core))

    def _starts(self, words: list[str]) -> list[int]:
        starts = [0]
        for position, word in enumerate(words):
            if word not in self._around and not (position and word in self._links):
                break
            starts.append(position + 1)
        return starts

    def _ends(self, words: list[str]) -> list[int]:
        ends = [len(words)]
        for word in reversed(words):
            if word not in self._around:
                break
            ends.append(ends[-1] - 1)
        return ends

    def _without_ending(self, core: str) -> list[str]:
        cores = [core]
        for ending in self._endings:
            if core.endswith(ending):
                stem = core.removesuffix(ending)
                cores += [stem, stem.removesuffix("s")]
        return cores

    def _spellings(self, names: Iterable[str]) -> set[str]:
        spellings = set()
        for name in names:
            for written in (name, name.casefold().translate(_LETTERS_SPELT_OUT)):
                spellings.add("".join(self.words_of(written)))
        return spellings

    def _meanings(self, names_by_meaning: Mapping[str, list[str]]) -> dict[str, str]:
        meanings = {}
        for meaning, names in names_by_meaning.items():
            for spelling in self._spellings(names):
                meanings[spelling] = meaning
        return meanings
