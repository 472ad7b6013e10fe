"""The languages of the year-end papers: the engine's own phrases, and how numbers are written.

The terms of a law are not here, but under `labels` in its rule file.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

import yaml

from regengine.vocabulary import FAST_LOADER

ENGLISH = "en"
LANGUAGES = (ENGLISH, "de", "fr")

_TRANSLATIONS = Path(__file__).parent / "translations"
_SEPARATORS = {
    "en": str.maketrans({}),
    "de": str.maketrans({",": ".", ".": ","}),
    "fr": str.maketrans({",": "\u202f", ".": ","}),
}


@cache
def translations() -> dict[str, dict[str, str]]:
    """Returns, under each English phrase, its wording in the other languages."""
    phrases: dict[str, dict[str, str]] = {}
    for path in sorted(_TRANSLATIONS.glob("*.yaml")):
        phrases |= yaml.load(path.read_text(encoding="utf-8"), FAST_LOADER)
    return phrases


@dataclass(frozen=True, slots=True)
class Language:
    """One of LANGUAGES, by its code."""

    code: str = ENGLISH

    def say(self, phrase: str, /, **fields: object) -> str:
        """Returns an English phrase in this language, with the fields in place of their {names}."""
        if self.code != ENGLISH:
            phrase = translations().get(phrase, {}).get(self.code, phrase)
        return phrase.format(**fields) if fields else phrase

    def digits(self, number: str) -> str:
        """Returns a number such as '1,234.50' or '3.5%' with this language's separators."""
        local = number.translate(_SEPARATORS[self.code])
        return local if self.code == ENGLISH else local.replace("%", "\u00a0%")

    def amount(self, amount: Decimal) -> str:
        """Returns an amount with all its decimals, and with its thousands set apart."""
        return self.digits(f"{amount:,f}")
