"""How options are typed at the command line. Both fronts show them so."""

import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence

from regengine.messages import Mention

# Keywords whose flag is not simply the keyword with hyphens.
_FLAGS = {
    "from_year": "--from",
    "to_year": "--to",
    "output": "-o",
    "amounts": "--settlements",
    "days": "--settlements",
}
# Their entries may hold spaces and signs, so an example shows them in quotes.
_FREE_TEXT = ("assume", "column", "kind")


def flag_of(keyword: str) -> str:
    """Returns the flag that goes with a keyword."""
    return _FLAGS.get(keyword) or "--" + keyword.replace("_", "-")


def as_flag(option: Mention) -> str:
    """Returns an option as it is typed at the command line."""
    flag, value = flag_of(option.name), option.value
    if option.entry:
        return f"{flag} {option.entry}"
    if value is None or value is True:
        return flag
    if not isinstance(value, Mapping):
        return f"{flag} {shlex.quote(str(value))}"
    texts = [f"{name}={each}" for name, each in value.items()]
    if option.name == "claims":  # its chances stand in one list
        texts = [",".join(texts)]
    words = []
    for text in texts:
        is_quoted = option.name in _FREE_TEXT and shlex.quote(text) == text
        words += [flag, f"'{text}'" if is_quoted else shlex.quote(text)]
    return " ".join(words)


def command_line(command: str, arguments: Sequence[str], keywords: Mapping[str, object]) -> str:
    """Returns the command that calls a job so, quoted for the terminal of this system."""
    words = ["regengine", command]
    words += [f"./{each}" if each.startswith("-") else each for each in arguments]
    for name, value in keywords.items():
        if value is True:
            words.append(flag_of(name))
        elif value is not None:
            for text in _typed(value):
                words += [flag_of(name), text]
    if os.name == "nt":
        return " ".join(map(_quoted_for_windows, words))
    return shlex.join(words)


def _typed(value: object) -> list[str]:
    """What follows the flag, each time that it is given."""
    if isinstance(value, Mapping):
        return [f"{entry}={text}" for entry, each in value.items() for text in _typed(each)]
    if isinstance(value, list | tuple):
        return [str(each) for each in value]
    return [str(value)]


def _quoted_for_windows(word: str) -> str:
    """Double quotes serve both the Command Prompt and PowerShell."""
    typed = subprocess.list2cmdline([word])
    if typed.startswith('"') or (shlex.quote(word) == word and "," not in word):
        return typed
    return f'"{typed}"'
