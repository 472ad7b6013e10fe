"""A commented rule file to start from."""

import json
import os
import re
import textwrap
from datetime import date
from pathlib import Path
from string import Template

from regengine.files import shipped_folder
from regengine.formula.numbers import LAST_YEAR
from regengine.formula.units import RATIO
from regengine.rulefile.loader import load, shipped_ids
from regengine.rulefile.ruleset import RuleSet
from regengine.words import printable

TEMPLATES = Path(__file__).parent / "templates"

_FOR_A_TERMINAL = re.compile(r"# +(?:yaml-language-server:|regengine) .*\n| After each edit: .*")


def starter_text(path: Path | None, extends: str | None, for_a_terminal: bool = True) -> str:
    """Returns the text of a new rule file that is to be saved at `path`.

    With `extends`, a shipped id or a path, it is an amendment of that rule set. Otherwise it is a
    small regime of its own. Unless it is `for_a_terminal`, it names no command and no schema.
    """
    path = path or Path("mine.yaml")
    fields = {
        "schema": (shipped_folder("schemas") / "ruleset.schema.json").resolve().as_uri(),
        "file": printable(path.name),
        "id": re.sub(r"[^A-Za-z0-9._-]+", "-", path.stem).strip("._-")[:80] or "mine",
    }
    template = TEMPLATES / "blank.yaml"
    if extends is not None:
        template = TEMPLATES / "amendment.yaml"
        fields |= _amendment_fields(extends, path.parent)
    text = template.read_text(encoding="utf-8")
    if not for_a_terminal:
        text = _FOR_A_TERMINAL.sub("", text)
    return Template(text).substitute(fields)


def _amendment_fields(extends: str, folder: Path) -> dict[str, str]:
    base = load(extends)
    reference = extends
    if extends not in shipped_ids():
        reference = json.dumps(os.path.relpath(extends, folder))  # JSON's quoting is valid YAML
    parameter, value = _sample_parameter(base)
    steps = [step.name for step in base.steps]
    return {
        "base": printable(extends if reference == extends else os.path.relpath(extends, folder)),
        "extends": reference,
        "title": json.dumps(f"{base.title}, amended", ensure_ascii=False),
        "parameters": _comment("Its parameters", list(base.parameters)),
        "parameter": parameter,
        "value": value,
        "year": str(date.today().year + 1),
        "steps": _comment("Its steps, in order", steps),
        "step": steps[-1] if steps else "name",
    }


def _sample_parameter(base: RuleSet) -> tuple[str, str]:
    """The name and the latest value of a parameter to show, if possible a ratio with a value."""
    if not base.parameters:
        return "name", "50%"
    parameter = min(
        base.parameters.values(), key=lambda each: (each.unit != RATIO, not each.periods)
    )
    settings = list(parameter.table(LAST_YEAR + 1).values())  # after any change has lapsed
    return parameter.name, str(settings[-1].text) if settings else "50%"


def _comment(heading: str, names: list[str]) -> str:
    return textwrap.fill(
        f"{heading}: {', '.join(names) or 'none'}.",
        100,
        initial_indent="# ",
        subsequent_indent="#   ",
    )
