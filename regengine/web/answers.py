"""The options that a user has given on the page, as the keyword arguments of a job."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any, NamedTuple

from regengine.messages import Mention
from regengine.options.declaration import Form, Option, declared
from regengine.options.flags import as_flag
from regengine.options.model import RunOptions

Keywords = dict[str, Any]

PROFILE_OPTIONS = {name: each for name, each in declared(RunOptions).items() if each.in_profile}
WITH_ENTRIES = (Form.PAIRS, Form.SETTINGS, Form.HEADERS)

_ONLY_IN_A_TERMINAL = ("all_notices", "depth", "figure", "format", "output", "save")


class Answer(NamedTuple):
    """One value of an option, such as the kind of one line. A switch has the value True."""

    option: str
    entry: str = ""
    value: object = None

    def __str__(self) -> str:
        value = "" if self.value is None or self.value is True else str(self.value)
        given = " = ".join(filter(None, [self.entry, value]))
        return ": ".join(filter(None, [label_of(self.option), given]))


def label_of(option: str) -> str:
    """Returns what the page calls an option."""
    return option.replace("_", " ")


def on_the_page(option: Mention) -> str:
    """Returns an option as the button that sets it is labelled."""
    if option.name in _ONLY_IN_A_TERMINAL:
        return as_flag(option)
    if option.name == "new_data":
        return f"{as_flag(option)}, as the tab Restated does under Close"
    return " ".join(f"[{answer}]" for answer in answers_meant(option))


def answers_meant(option: Mention) -> list[Answer]:
    """Returns the answers that a sentence suggests. They may lack their value."""
    if option.value is None or option.entry:
        return [Answer(option.name, option.entry)]
    return list(answers_in({option.name: option.value}))


def answers_in(keywords: Mapping[str, Any]) -> Iterator[Answer]:
    """Yields each value of each keyword."""
    for name, given in keywords.items():
        for entry, values in given.items() if isinstance(given, Mapping) else [("", given)]:
            for value in values if isinstance(values, list | tuple) else [values]:
                yield Answer(name, str(entry), value if value is True else str(value))


def with_answer(keywords: Keywords, answer: Answer, option: Option) -> Keywords:
    """Returns the keywords with the answer added to a list, or else in the place of its like."""
    keywords, name = deepcopy(keywords), answer.option
    if option.form == Form.HEADERS:
        headers = keywords.setdefault(name, {}).setdefault(answer.entry, [])
        if answer.value not in headers:
            headers.append(answer.value)
    elif option.form in WITH_ENTRIES:
        keywords.setdefault(name, {})[answer.entry] = answer.value
    elif option.form == Form.NAMES:
        keywords[name] = list(dict.fromkeys([*keywords.get(name, []), answer.value]))
    elif option.form in (Form.YEAR, Form.WHOLE_NUMBER):
        keywords[name] = whole_number(str(answer.value))
    else:
        keywords[name] = answer.value
    return keywords


def without_answer(keywords: Keywords, answer: Answer, options: Mapping[str, Option]) -> Keywords:
    """Returns the keywords with all their other answers."""
    kept: Keywords = {}
    for each in answers_in(keywords):
        if each != answer:
            kept = with_answer(kept, each, options[each.option])
    return kept


def over_profile(given: Keywords, of_profile: Keywords) -> Keywords:
    """Returns the keywords that add the given answers to those of a profile.

    A list given to a job replaces the profile's, so it must repeat that.
    """
    keywords = deepcopy(given)
    for name, value in given.items():
        if PROFILE_OPTIONS[name].form == Form.NAMES:
            keywords[name] = list(dict.fromkeys([*of_profile.get(name, []), *value]))
    return keywords


def whole_number(text: str) -> int | str:
    """Returns a typed number as one. Any other text is left for the job to refuse."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 20 else text
