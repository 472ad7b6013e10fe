"""The words that tables use for kinds of line, headers, totals and scales.

The words themselves are in the files of rulesets/vocabulary.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import yaml

from regengine.files import shipped_folder
from regengine.line_names import LineNames

OTHER = "other"
TOTAL = "total"
SCALES = ("1000", "1000000", "1000000000")
GROSS_COLUMNS = {"earned_premium": "gross_earned_premium", "expenses": "gross_expenses"}
FAST_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

_KINDS_OF_A_RULE_FILE = re.compile(r"^kinds:.*\n(?:(?:[ #].*)?\n)*", re.MULTILINE)
_FULL_NAME = re.compile(r"([a-z_]+)/[a-z][a-z0-9_]*")
_UMLAUTS_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_FOOTNOTE_MARK = re.compile(r"(?<=[^\W\d_])[0-9¹²³]\)?\s*$")
_GROUPED_ZEROS = re.compile(r"\d[.,' ]000")
_NUMBERING = re.compile(r"^\s*(?:(?:[IVX]+|[0-9]+|[a-z]{1,2})[.)]\s*)+(?=[^\W\d_]{3})")
_MILLION_IN_SIGNS = re.compile(
    r"(?<![\d.,])1[.,' \u00a0\u202f]?000[.,' \u00a0\u202f]?000(?![.,' ]?\d)"
)
_HUNDRED_IN_SIGNS = re.compile(r"\b(?:in|en|x) ?100(?![.,' ]?\d| ?%)", re.IGNORECASE)
_THOUSAND_IN_SIGNS = re.compile(  # such as 1.000, '000 or T€
    r"(?<![\d.,])(?:1[.,' \u00a0\u202f]?|['\u2019])000(?![.,' ]?\d)|\b[Tk] ?[€$£]"
)


def words_of(name: str) -> list[str]:
    """Returns the words of a name, without case and accents."""
    characters = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(each for each in characters if not unicodedata.combining(each))
    return re.findall(r"[^\W_]+", plain)


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """Returns a name without case, accents, spaces and punctuation, for comparing it to others."""
    return "".join(words_of(name))


@cache
def words_in(file: str) -> dict[str, list[str]]:
    """Returns the words of a vocabulary file, such as "kinds", under their meanings."""
    text = (shipped_folder("rulesets") / "vocabulary" / f"{file}.yaml").read_text(encoding="utf-8")
    words: dict[str, list[str]] = yaml.load(text, FAST_LOADER)
    return words


@cache
def words_for(*meanings: str) -> frozenset[str]:
    """Returns the folded words that have any of the meanings, such as "total" or "currency"."""
    return frozenset(folded(word) for meaning in meanings for word in words_in("words")[meaning])


def main_words(header: str) -> str:
    """Returns a header's words in alphabetical order, without its units and footnote marks."""
    ignored = words_for("filler", "percent", "currency", *SCALES)
    plain = _FOOTNOTE_MARK.sub("", _NUMBERING.sub("", header))
    words = words_of(_THOUSAND_IN_SIGNS.sub(" ", plain))
    kept = [word for word in words if word not in ignored and not word.isdigit()]
    return " ".join(sorted(word for word in kept if not scale_named(word)))


def spellings(name: str) -> set[str]:
    """Returns the forms under which a name of the vocabulary is looked up."""
    forms = set()
    for written in (name, name.casefold().translate(_UMLAUTS_SPELT_OUT)):
        forms.add(folded(written))
        forms.add(main_words(written))
    return forms - {""}


@cache
def _meanings_by_spelling(file: str) -> dict[str, str]:
    meanings = {}
    for meaning, aliases in words_in(file).items():
        for alias in (meaning, *aliases):
            for spelling in spellings(alias):
                meanings[spelling] = meaning
    return meanings


def stand_ins() -> dict[str, str]:
    """Returns, by column, the formula that a simulation uses where it has no figures for it."""
    return {name: str(formula) for name, formula in words_in("stand-ins").items()}


class OwnKind(NamedTuple):
    """A kind of line that a rule file declares. Other rule sets take it for its common kind."""

    name: str
    under: str
    aliases: tuple[str, ...] = ()

    @property
    def full_name(self) -> str:
        """Its name after that of its common kind, as a table's line has it: liability/products."""
        return f"{self.under}/{self.name}"


def kinds() -> tuple[str, ...]:
    """Returns the names of the common kinds of line, which every rule set knows."""
    return tuple(words_in("kinds"))


def common_kind(kind: str) -> str:
    """Returns the common kind of a full name, or a common kind itself."""
    return kind.partition("/")[0]


def common_kind_named(name: str) -> str | None:
    """Returns the common kind that has this name or alias, such as hail for 'Grêle', or None."""
    return _meanings_by_spelling("kinds").get(folded(name))


def kind_named(name: str, own_kinds: Sequence[OwnKind] = ()) -> str | None:
    """Returns the common kind, or the full name of a rule file's kind, that a name stands for.

    `own_kinds` come first, then the common kinds, and then those of the shipped rule sets. Last
    come the longer names, such as 'Hagelversicherung', and the lines that are part of a kind.
    """
    return _kind_by_alias(name, own_kinds) or kind_in_longer_name(name, own_kinds)


def whole_kind_named(name: str, own_kinds: Sequence[OwnKind] = ()) -> str | None:
    """Returns the kind if the name stands for all its lines, which 'Glas' does not for property."""
    return _kind_by_alias(name, own_kinds) or _longer_name(name, tuple(own_kinds), False)


def kind_in_longer_name(name: str, own_kinds: Sequence[OwnKind] = ()) -> str | None:
    """Returns the kind of a name that is no kind's own name or alias, such as 'Assurance grêle'."""
    if _kind_by_alias(name, own_kinds):
        return None
    return _longer_name(name, tuple(own_kinds), True)


def kinds_joined_in(name: str) -> tuple[str, ...]:
    """Returns the kinds that a statutory line joins, as 'Kredit- und Kautionsversicherung' does."""
    return tuple(_line_names().joined.get(folded(name), "").split())


@cache
def _line_names() -> LineNames:
    return LineNames(words_in("line-names"), words_of)


@lru_cache(maxsize=4096)
def _longer_name(name: str, own_kinds: tuple[OwnKind, ...], may_be_part: bool) -> str | None:
    names = _line_names()
    for core in names.cores(name):
        kind = _kind_by_alias(core, own_kinds) or names.same.get(core)
        if kind:
            return kind
        if core in names.part:
            return names.part[core] if may_be_part else None
    return None


def _kind_by_alias(name: str, own_kinds: Sequence[OwnKind]) -> str | None:
    kind = _own_kind_named(name, tuple(own_kinds)) or common_kind_named(name)
    if kind:
        return kind
    full_name = _FULL_NAME.fullmatch(name)
    if full_name and full_name[1] in kinds() and not common_kind_named(name.partition("/")[2]):
        return name
    return _own_kind_named(name, _shipped_kinds())


def kind_names(own_kinds: Iterable[OwnKind]) -> list[str]:
    """Returns the names of the common kinds and of these others, to offer in a hint."""
    return list(dict.fromkeys([*kinds(), *(kind.name for kind in own_kinds)]))


def _own_kind_named(name: str, own_kinds: tuple[OwnKind, ...]) -> str | None:
    return _full_names_by_spelling(own_kinds).get(folded(name)) if own_kinds else None


@lru_cache(maxsize=64)
def _full_names_by_spelling(own_kinds: tuple[OwnKind, ...]) -> dict[str, str]:
    full_names: dict[str, str] = {}
    for kind in own_kinds:
        for alias in (kind.name, *kind.aliases):
            for spelling in spellings(alias):
                full_names.setdefault(spelling, kind.full_name)
    return full_names


@cache
def _shipped_kinds() -> tuple[OwnKind, ...]:
    """Only the section 'kinds' of each file is parsed, since loading them all would be slow."""
    found = []
    for path in sorted(shipped_folder("rulesets").glob("*.yaml")):
        if section := _KINDS_OF_A_RULE_FILE.search(path.read_text(encoding="utf-8")):
            for name, entry in yaml.load(section[0], FAST_LOADER)["kinds"].items():
                found.append(OwnKind(name, entry["under"], tuple(entry.get("aliases", ()))))
    return tuple(found)


@lru_cache(maxsize=4096)
def column_named(header: str) -> str | None:
    """Returns the column that a header stands for, such as year for 'Exercice', or None."""
    columns = _meanings_by_spelling("columns")
    if column := columns.get(folded(header)) or columns.get(main_words(header)):
        return column
    rest, basis = split_basis(_FOOTNOTE_MARK.sub("", _NUMBERING.sub("", header)))
    column = columns.get(main_words(rest)) if basis else None
    if basis == "net" and column not in GROSS_COLUMNS.values():
        return column
    return GROSS_COLUMNS.get(column or "") if basis == "gross" else None


def is_total(name: str, wholly: bool = False) -> bool:
    """Returns whether a name says that its row is a total.

    It is enough that the name starts or ends with a word for a total. With `wholly` it is not:
    'Total' is then a total, but 'Total Insurance' may be a company.
    """
    words = words_of(name)
    whole_name = "".join(words)
    if whole_name in words_for("all", TOTAL):
        return True
    if wholly:
        return "".join(words[-2:]) in words_for(TOTAL)
    return any(word in words_for(TOTAL) for word in words[:1] + words[-1:])


@lru_cache(maxsize=4096)
def scale_named(text: str) -> int | None:
    """Returns the factor that a title or a header names, such as 1000 for 'in TEUR', or None."""
    currencies = words_for("currency")
    in_order = words_of(text)
    words = {*in_order, *(first + second for first, second in pairwise(in_order) if first == "t")}
    has_currency = bool(words & currencies or re.search("[€$£]", text))
    if _GROUPED_ZEROS.search(text):  # in '25,000' the zeros belong to a figure
        words.discard("000")
    for factor in reversed(SCALES):
        for word in words_for(factor):
            # Alone, a 'k' or an 'mm' could mean anything.
            is_plain = has_currency or len(word) > 2 or word in ("mn", "bn")
            if (word in words and is_plain) or words & _joined_to_currencies(word):
                return int(factor)
    if _MILLION_IN_SIGNS.search(text):
        return 1_000_000
    if has_currency and _HUNDRED_IN_SIGNS.search(text):
        return 100
    return 1000 if _THOUSAND_IN_SIGNS.search(text) else None


@lru_cache(maxsize=4096)
def currency_named(unit: str) -> str | None:
    """Returns the code of the one currency that a unit names, such as DEM for 'in TDM', or None."""
    scales = ("", "t", *words_for(*SCALES))
    words = {*words_of(unit), *re.findall("[€£]", unit)}
    codes = []
    for code, *others in map(str.split, words_in("words")["currencies"]):
        names = [name.casefold() for name in (code, *others)]
        if any(words & {scale + name, name + scale} for name in names for scale in scales):
            codes.append(code)
    return codes[0] if len(codes) == 1 else None


@cache
def _joined_to_currencies(scale: str) -> frozenset[str]:
    """Such as keur and eurm. Of the short names of currencies, only a few are written so."""
    codes = [code for code in words_for("currency") if len(code) > 2 or code in ("dm", "kr")]
    return frozenset(word for code in codes for word in (scale + code, code + scale))


@lru_cache(maxsize=4096)
def split_basis(text: str) -> tuple[str, str | None]:
    """Returns a label's other words, and whether it says gross, ceded or net, or None of these."""
    words = words_of(text)
    for phrase, basis in _phrases_of_bases():
        for start in range(len(words) - len(phrase) + 1):
            if words[start : start + len(phrase)] == phrase:
                return " ".join(words[:start] + words[start + len(phrase) :]), basis
    for basis in ("gross", "net"):
        prefix = folded(words_in("words")[basis][0])
        for index, word in enumerate(words):
            if word.startswith(prefix):
                words[index] = word.removeprefix(prefix)
                return " ".join(words), basis
    return " ".join(words), None


@cache
def _phrases_of_bases() -> list[tuple[list[str], str]]:
    """The longest come first, so that 'net of reinsurance' is taken whole."""
    lists = words_in("words")
    phrases = [
        (words_of(each), basis) for basis in ("gross", "ceded", "net") for each in lists[basis]
    ]
    return sorted(phrases, key=lambda pair: -len(pair[0]))
