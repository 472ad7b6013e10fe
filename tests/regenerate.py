"""Rewrites schemas/ and the generated parts of the docs: python -m tests.regenerate"""

import re
from dataclasses import asdict

import regengine
from regengine.codes import ERRORS, NOTICES
from regengine.files import write_atomically
from regengine.formula.functions import FUNCTIONS
from regengine.report.rules import in_sentences
from regengine.report.schemas import schema_files
from regengine.rulefile.model import RuleFile
from regengine.yamlfile.validation import models_within
from tests.support import ROOT
from tests.validation.papers import all_tables

BLOCK = re.compile(r"(<!-- generated: (\w+) ?(.*?) -->\n).*?(<!-- end -->)", re.S)


def markdown_table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(
        f"| {' | '.join(' '.join(str(cell).split()) for cell in line)} |\n" for line in lines
    )


def functions(_):
    return markdown_table(
        ["function", "meaning"], [[f"`{f.signature}`", f.help] for f in FUNCTIONS.values()]
    )


def codes(which):
    meanings = {"errors": ERRORS, "notices": NOTICES}[which]
    return markdown_table(
        ["code", "meaning"], [[f"`{code}`", meaning] for code, meaning in meanings.items()]
    )


def readings(names):
    """Those that each rule set has and does not inherit."""
    rows = []
    for rules in map(regengine.rules, names.split()):
        document = asdict(in_sentences(rules))
        base = (
            asdict(in_sentences(regengine.rules(rules.file.extends))) if rules.file.extends else {}
        )
        for label, key in (("", "readings"), ("**Not verified.** ", "not_verified")):
            inherited = {text.partition(": ")[0] for text in base.get(key, ())}
            for where, _, text in (text.partition(": ") for text in document[key]):
                if where not in inherited:
                    rows.append([f"{rules.id}: " * (" " in names) + f"`{where}`", label + text])
    return markdown_table(["where", "reading"], rows)


def keys(_):
    homes = {}
    for home, model in models_within(RuleFile):
        homes.setdefault(model, {})[home.replace("'", "`") or "The file"] = None
    sections = []
    for model, names in homes.items():
        model.model_rebuild()
        rows = [
            [
                f"{'**' * field.is_required()}`{field.alias or name}`{'**' * field.is_required()}",
                field.description,
            ]
            for name, field in model.model_fields.items()
        ]
        table = markdown_table(["key", "meaning"], rows)
        short = f" A lone value stands for `{model.shorthand}`." if model.shorthand else ""
        sections.append(f"## {', '.join(names)}\n\n{model.__doc__}{short}\n\n{table}")
    return "\n".join(sections)


def validation(_):
    tables, sections = all_tables(), []
    for each in tables:
        reasons = list(dict.fromkeys(row.reason for row in each.rows if not row.agrees))
        rows = [
            [
                row.figure,
                row.printed,
                row.shown,
                "" if row.agrees else reasons.index(row.reason) + 1,
            ]
            for row in each.rows
        ]
        table = markdown_table(["figure", "printed", "ours", "reason"], rows)
        if len(rows) > 30:
            table = f"<details><summary>All {len(rows)} figures</summary>\n\n{table}\n</details>\n"
        listed = "".join(f"{number}. {reason}\n" for number, reason in enumerate(reasons, 1))
        sections.append(
            f"## {each.source}\n\n{each.note}\n\n{listed}{chr(10) * bool(listed)}{table}"
        )
    counts = [
        [each.source, len(each.rows), sum(not row.agrees for row in each.rows)] for each in tables
    ]
    counts.append(["**all**", *(sum(row[column] for row in counts) for column in (1, 2))])
    return "\n".join([markdown_table(["source", "figures", "that differ"], counts), *sections])


GENERATORS = {each.__name__: each for each in (codes, functions, readings, keys, validation)}


def generated_files():
    files = {ROOT / "schemas" / name: text for name, text in schema_files().items()}
    for path in (ROOT / "docs").glob("*.md"):
        text = path.read_text(encoding="utf-8")
        files[path] = BLOCK.sub(lambda m: m[1] + GENERATORS[m[2]](m[3]) + m[4], text)
    return files


if __name__ == "__main__":
    for path, text in generated_files().items():
        write_atomically(path, text)
