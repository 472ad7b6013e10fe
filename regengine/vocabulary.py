"""The words that tables use: kinds of line, headers, totals and scales. All of them are data."""

import re
import unicodedata
from functools import cache, lru_cache

import yaml

from regengine.files import shipped_folder

OTHER = "other"
TOTAL = "total"
SCALES = ("1000", "1000000")
FAST_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_THOUSAND = re.compile(
    r"(?<![\d.,])(?:1[.,' \u00a0\u202f]?|['\u2019])000(?![.,' ]?\d)|\b[Tk] ?[€$£]"
)


def tokens(name: str) -> list[str]:
    """The words of a name, without case and accents."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c)
    )
    return re.findall(r"[^\W_]+", plain)


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    return "".join(tokens(name))


@cache
def words_in(file: str) -> dict[str, list[str]]:
    text = (shipped_folder("rulesets") / "vocabulary" / f"{file}.yaml").read_text(encoding="utf-8")
    words: dict[str, list[str]] = yaml.load(text, FAST_LOADER)
    return words


@cache
def words_for(*meanings: str) -> frozenset[str]:
    return frozenset(folded(word) for meaning in meanings for word in words_in("words")[meaning])


def _core(name: str) -> str:
    """A header without its units, footnote marks and order of words."""
    noise = words_for("filler", "currency", *SCALES)
    words = tokens(re.sub(r"(?<=[^\W\d_])[0-9¹²³]\)?\s*$", "", name))
    return " ".join(sorted(word for word in words if word not in noise and not word.isdigit()))


def spellings(name: str) -> set[str]:
    return {
        key(form)
        for form in (name, name.casefold().translate(_SPELT_OUT))
        for key in (folded, _core)
    } - {""}


@cache
def _by_spelling(file: str) -> dict[str, str]:
    return {
        key: word
        for word, aliases in words_in(file).items()
        for alias in (word, *aliases)
        for key in spellings(alias)
    }


def stand_ins() -> dict[str, str]:
    return {name: str(formula) for name, formula in words_in("stand-ins").items()}


def kinds() -> tuple[str, ...]:
    return tuple(words_in("kinds"))


def kind_named(name: str) -> str | None:
    return _by_spelling("kinds").get(folded(name))


@lru_cache(maxsize=4096)
def column_named(header: str) -> str | None:
    known = _by_spelling("columns")
    return known.get(folded(header)) or known.get(_core(header))


def is_total(name: str, wholly: bool = False) -> bool:
    """With `wholly`, 'Total' is one and 'Total Insurance' is not."""
    words = tokens(name)
    ends = (
        {"".join(words), "".join(words[-2:])}
        if wholly
        else {"".join(words), *words[:1], *words[-1:]}
    )
    return "".join(words) in words_for("all") or bool(ends & words_for(TOTAL))


def scale_named(text: str) -> int | None:
    """The factor that a title or a header speaks of. One letter counts only beside a currency."""
    words = tokens(text)
    has_currency = bool(words_for("currency") & set(words) or re.search("[€$£]", text))
    for factor in reversed(SCALES):
        found = words_for(factor) & set(words) - (
            {"000"} if re.search(r"\d[.,' ]000", text) else set()
        )
        if any(len(word) > 1 or has_currency for word in found):
            return int(factor)
    return 1000 if _THOUSAND.search(text) else None
