"""The kinds of line, and the other names that they go by."""

import re
import unicodedata
from functools import cache

import yaml

from regengine.files import shipped_folder

OTHER = "other"
FAST_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def folded(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", name.casefold()))


@cache
def _words(file: str) -> dict[str, list[str]]:
    text = (shipped_folder("rulesets") / "vocabulary" / file).read_text(encoding="utf-8")
    words: dict[str, list[str]] = yaml.load(text, FAST_LOADER)
    return words


@cache
def _by_alias(file: str) -> dict[str, str]:
    return {
        folded(alias): word for word, aliases in _words(file).items() for alias in (word, *aliases)
    }


def kinds() -> tuple[str, ...]:
    return tuple(_words("kinds.yaml"))


def kind_named(name: str) -> str | None:
    return _by_alias("kinds.yaml").get(folded(name))
