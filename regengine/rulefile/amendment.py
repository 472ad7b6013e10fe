"""Merges a file into the one that it extends. Every scalar keeps the place it was written at."""

import re
from collections.abc import Iterable, Iterator

from regengine.errors import Problem, suggest
from regengine.rulefile import model
from regengine.rulefile.builder import ACTIONS
from regengine.rulefile.ruleset import RuleSet
from regengine.yamlfile.fields import Entry
from regengine.yamlfile.text import Map, Seq, Text, Tree

NAMED_SECTIONS: dict[str, type[Entry]] = {
    "classes": model.Class,
    "inputs": model.Input,
    "parameters": model.Parameter,
    "windows": model.Window,
    "values": model.Value,
    "accounts": model.Account,
}
LISTED_SECTIONS = ("steps", "invariants", "requirements", "cautions")

_NOT_INHERITED = ("id", "examples", "remove", "renumber")
_PROSE = ("cite", "description", "reading", "unverified", "if_absent", "otherwise")
_NUMBER = r"\d+(?:\(\w+\))*"


def amended(base: Map, own: Map, problems: list[Problem]) -> Map:
    """A part of the wrong shape is left as it is, for validation to report."""
    for key in _NOT_INHERITED:
        base.pop(key, None)
    if isinstance(numbers := own.get("renumber"), Map):
        _renumber(base, numbers, problems)
    if isinstance(removal := own.get("remove"), Map):
        _remove(base, removal, problems)
    name = str(own.get("id", "an amendment"))
    for key, value in own.items():
        inherited = base.get(key)
        if key in NAMED_SECTIONS and isinstance(inherited, Map) and isinstance(value, Map):
            for entry, tree in value.items():
                inherited[entry] = _merged(inherited.get(entry), tree, NAMED_SECTIONS[key], name)
        elif key in LISTED_SECTIONS and isinstance(inherited, Seq) and isinstance(value, Seq):
            for item in value:
                _merge_item(inherited, item, key == "steps", name, problems)
        elif key == "sources" and isinstance(inherited, Seq) and isinstance(value, Seq):
            inherited[:0] = value
        else:
            _put(base, key, value)
    base.place = own.place
    return base


def idle_additions(rules: RuleSet) -> list[Problem]:
    """A misspelt name in an amendment would otherwise change nothing, and say nothing."""
    file = rules.file
    inherited = [
        n
        for n in (*file.inputs, *file.parameters, *file.windows, *file.values)
        if n.document is not file.id.document
    ]
    return [
        Problem(
            f"'{name}' is not in {file.extends}, and nothing reads it",
            name.place,
            suggest(name, inherited, "use it in a formula, or remove it"),
        )
        for name in rules.unused()
        if file.extends and name not in inherited
    ]


def _put(entry: Map, key: str, value: Tree) -> None:
    """Replaces the key too, so that a fault of the key points into the amending file."""
    entry.pop(key, None)
    entry[key] = value


def _like(value: str, original: Text) -> Text:
    return Text.at(value, original.document, original.start, original.end)


def _spelt_out(tree: Tree, shape: type[Entry], near: Text | None = None) -> Tree:
    anchor = tree if isinstance(tree, Text) else near or next(_scalars(tree), None)
    if not (shape.shorthand and shape.is_short(tree) and anchor is not None):
        return tree
    entry = Map({_like(shape.shorthand, anchor): tree})
    entry.place = tree.place
    return entry


def _scalars(tree: Tree) -> Iterator[Text]:
    if isinstance(tree, Text):
        yield tree
    else:
        for inner in tree.values() if isinstance(tree, Map) else tree:
            yield from _scalars(inner)


def _merged(inherited: Tree | None, own: Tree, shape: type[Entry], amender: str) -> Tree:
    if inherited is None:
        return own
    inherited, own = _spelt_out(inherited, shape), _spelt_out(own, shape)
    if not (isinstance(inherited, Map) and isinstance(own, Map)):
        return own
    substance = [own.key(key) for key in own if key not in (*_PROSE, "id", "range", "choices")]
    if substance and "cite" not in own:  # the old article no longer says all of it
        was = (
            f"{inherited['cite']}, as amended by "
            if isinstance(inherited.get("cite"), Text)
            else ""
        )
        own[_like("cite", substance[0])] = _like(was + amender, substance[0])
    superseded: Iterable[str] = ()
    if "value" in own:
        superseded = ("from", "unverified")
    elif own.keys() & set(ACTIONS):
        superseded = (*ACTIONS, "to")
    elif isinstance(timetable := own.get("from"), Map) and shape is model.Parameter:
        own["from"] = _timetables(inherited.get("from"), timetable, own)
    for key in superseded:
        inherited.pop(key, None)
    for key, value in own.items():
        _put(inherited, key, value)
    inherited.place = own.place
    return inherited


def _timetables(inherited: Tree | None, timetable: Map, own: Map) -> model.Timetables:
    """The amendment's citation goes with its own dates. Earlier years keep theirs."""
    notes = {own.key(key): own.pop(key) for key in ("cite", "unverified") if key in own}
    for year, tree in timetable.items():
        timetable[year] = dated = _spelt_out(tree, model.Dated, timetable.key(year))
        if isinstance(dated, Map):
            dated.update({key: note for key, note in notes.items() if key not in dated})
    earlier = (
        inherited if isinstance(inherited, model.Timetables) else [inherited] if inherited else []
    )
    timetables = model.Timetables([*earlier, timetable])
    timetables.place = timetable.place
    return timetables


def _ids(items: Seq) -> list[str]:
    return [str(item.get("id", "")) if isinstance(item, Map) else "" for item in items]


def _merge_item(
    items: Seq, item: Tree, is_step: bool, amender: str, problems: list[Problem]
) -> None:
    name = item.get("id") if isinstance(item, Map) else None
    if not (isinstance(item, Map) and isinstance(name, Text)):
        items.append(item)
        return
    index, is_new = len(items), name not in _ids(items)
    sides = [side for side in ("before", "after") if side in item]
    if not is_new:
        index = _ids(items).index(name)
        merged = _merged(items.pop(index), item, model.Step, amender)
        item = merged if isinstance(merged, Map) else item
    if is_step and len(sides) == 2:
        problems.append(
            Problem("a step goes before one or after one", name.place, "keep one of the two")
        )
    elif is_step and is_new and items and not sides:
        hint = suggest(
            name, _ids(items), "say where it goes, with 'before:' or 'after:' and a step's id"
        )
        problems.append(Problem(f"there is no step '{name}' to replace", name.place, hint))
        if not item.keys() & set(ACTIONS):
            return
    for side in sides if is_step else ():
        anchor = item.pop(side)
        if anchor in _ids(items):
            index = _ids(items).index(str(anchor)) + (side == "after")
        else:
            problems.append(
                Problem(f"unknown step '{anchor}'", anchor.place, suggest(str(anchor), _ids(items)))
            )
    items.insert(index, item)


def _remove(base: Map, removal: Map, problems: list[Problem]) -> None:
    for section, names in removal.items():
        part = base.get(section)
        if section not in (*NAMED_SECTIONS, *LISTED_SECTIONS) or not isinstance(names, Seq):
            continue
        for name in (each for each in names if isinstance(each, Text)):
            known = _ids(part) if isinstance(part, Seq) else list(part or ())
            if name not in known:
                message = f"there is no '{name}' among the {section} to remove"
                problems.append(Problem(message, name.place, suggest(name, filter(None, known))))
            elif isinstance(part, Seq):
                del part[known.index(name)]
            elif isinstance(part, Map):
                del part[name]


def _renumber(base: Map, numbers: Map, problems: list[Problem]) -> None:
    """'art. 4: art. 9' also turns 4(1)(b) into 9(1)(b), and reaches into 'art. 3, 4 and 7'."""
    by_word: dict[str, dict[str, str]] = {}
    for old, new in numbers.items():
        word, _, number = old.rpartition(" ")
        if (
            word
            and re.fullmatch(_NUMBER, number)
            and re.fullmatch(f"{re.escape(word)} {_NUMBER}", str(new))
        ):
            by_word.setdefault(word, {})[number] = str(new).removeprefix(f"{word} ")
        else:
            hint = "write the same word and a number on both sides, as in 'art. 3(2): art. 8(2)'"
            problems.append(Problem("this is not a renumbering", new.place, hint))

    def renumbered(text: str, word: str) -> str:
        def one(match: re.Match[str]) -> str:
            fitting = [old for old in by_word[word] if f"{match[0]}(".startswith(f"{old}(")]
            old = max(fitting, key=len, default="")
            return by_word[word].get(old, "") + match[0][len(old) :]

        citation = rf"{re.escape(word)} {_NUMBER}(?:(?:, | and | to ){_NUMBER})*"
        return re.sub(citation, lambda match: re.sub(_NUMBER, one, match[0]), text, flags=re.I)

    def visit(tree: Tree) -> None:
        for key, inner in tree.items() if isinstance(tree, Map) else ():
            if key in _PROSE and isinstance(inner, Text) and isinstance(tree, Map):
                for word in by_word:
                    tree[key] = inner = _like(renumbered(inner, word), inner)
            elif key != "sources":
                visit(inner)
        for inner in tree if isinstance(tree, Seq) else ():
            visit(inner)

    visit(base)
