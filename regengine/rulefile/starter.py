"""A commented rule file to start from."""

import json
import os
import re
import textwrap
from datetime import date
from pathlib import Path
from string import Template

from regengine.files import shipped_folder
from regengine.formula.units import RATIO
from regengine.rulefile.loader import load, shipped_ids
from regengine.words import printable

TEMPLATES = Path(__file__).parent / "templates"


def starter_text(path: Path | None, extends: str | None) -> str:
    path = path or Path("mine.yaml")
    words = {
        "schema": (shipped_folder("schemas") / "ruleset.schema.json").resolve().as_uri(),
        "file": printable(path.name),
        "id": re.sub(r"[^A-Za-z0-9._-]+", "-", path.stem).strip("._-")[:80] or "mine",
    }
    if extends is not None:
        base = load(extends)
        parameters = sorted(
            base.parameters.values(), key=lambda each: (each.unit != RATIO, not each.periods)
        )
        table = parameters[0].table(9999) if parameters else {}
        words |= {
            "base": printable(extends),
            "extends": extends
            if extends in shipped_ids()
            else json.dumps(os.path.relpath(extends, path.parent)),
            "title": json.dumps(f"{base.title}, amended", ensure_ascii=False),
            "parameters": _comment("Its parameters", list(base.parameters)),
            "parameter": parameters[0].name if parameters else "name",
            "value": next((str(each.text) for each in reversed(list(table.values()))), "50%"),
            "year": str(date.today().year + 1),
            "steps": _comment("Its steps, in order", [step.name for step in base.steps]),
            "step": base.steps[-1].name if base.steps else "name",
        }
    template = TEMPLATES / ("blank.yaml" if extends is None else "amendment.yaml")
    return Template(template.read_text(encoding="utf-8")).substitute(words)


def _comment(heading: str, names: list[str]) -> str:
    return textwrap.fill(
        f"{heading}: {', '.join(names) or 'none'}.",
        100,
        initial_indent="# ",
        subsequent_indent="#   ",
    )
