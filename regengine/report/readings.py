"""The readings of the law that bear on a result, as sentences."""

from collections.abc import Sequence

from regengine.language import Language
from regengine.ledger.readings import MOST_RERUN, Alternative, Reading
from regengine.ledger.records import Assumption
from regengine.words import listed

_IN_ENGLISH = Language()


def alternative_sentences(
    reading: Reading, with_company: bool = False, language: Language = _IN_ENGLISH
) -> list[str]:
    """Returns a sentence for each other value of a switch, with the reserve that it gives."""
    sentences = []
    for each in reading.alternatives:
        sentence = _sentence(f"{reading.name} = {each.value}", each, language)
        sentences.append(f"{each.company}: {sentence}" if with_company else sentence)
    return sentences


def _sentence(setting: str, other: Alternative, language: Language) -> str:
    if other.reserve is None or other.difference is None:
        return language.say(
            "With {setting}, the reserve of {year} cannot be computed for the same accounts.",
            setting=setting,
            year=other.year,
        )
    if not other.difference:
        return language.say(
            "With {setting}, the total of {year} is the same, but other figures differ.",
            setting=setting,
            year=other.year,
        )
    return language.say(
        "With {setting}, the reserve closes {year} at {reserve} ({difference}).",
        setting=setting,
        year=other.year,
        reserve=language.amount(other.reserve),
        difference=language.digits(f"{other.difference:+,f}"),
    )


def reading_points(
    readings: Sequence[Reading],
    assumptions: Sequence[Assumption],
    companies: Sequence[str],
    language: Language = _IN_ENGLISH,
) -> list[str]:
    """Returns each reading with its alternatives, and then the names of the others."""
    points = []
    for each in readings:
        sentences = [each.text, *alternative_sentences(each, len(companies) > 1, language)]
        points.append(f"Reading of the law ({each.name}): {' '.join(sentences)}")
    bearing = {each.name for each in readings}
    idle = [
        each.name for each in assumptions if each.kind == "reading" and each.name not in bearing
    ]
    if idle:
        points.append(f"Readings that decided nothing here: {listed(dict.fromkeys(idle), 30)}.")
    if len(companies) > MOST_RERUN and any(each.value for each in readings):
        points.append(f"Other readings are computed only for the first {MOST_RERUN} companies.")
    return points
