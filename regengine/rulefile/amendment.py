"""Merges a file into the one that it extends. Every scalar keeps the place it was written at."""

from collections.abc import Iterator

from regengine.errors import Problem, suggest
from regengine.rulefile import model
from regengine.rulefile.renumbering import renumber
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed
from regengine.yamlfile.fields import Entry
from regengine.yamlfile.text import Map, Seq, Text, Tree

NAMED_SECTIONS: dict[str, type[Entry]] = {
    "kinds": model.Kind,
    "classes": model.Class,
    "inputs": model.Input,
    "parameters": model.Parameter,
    "windows": model.Window,
    "values": model.Value,
    "accounts": model.Account,
}
LISTED_SECTIONS = ("steps", "invariants", "requirements", "cautions")

_NOT_INHERITED = ("id", "examples", "remove", "renumber", "unset", "inherit_sources")
_KEYS_THAT_CHANGE_NO_FIGURE = (*model.PROSE_KEYS, "id", "range", "choices")
_SOURCES_OF_A_FILE = ("sources", "in_force", "description", "status")
_SOURCES_OF_AN_ENTRY = ("cite", "reading", "unverified")
_NEEDED_BY_EVERY_FILE = ("format", "title")


def amended(base: Map, amendment: Map, problems: list[Problem]) -> Map:
    """Changes the file `base` as the amendment says, and returns it.

    What does not fit is added to `problems`. A part of the wrong shape is left as it is, for
    validation to report.
    """
    for key in _NOT_INHERITED:
        base.pop(key, None)
    new_numbers = amendment.get("renumber")
    if isinstance(new_numbers, Map):
        renumber(base, new_numbers, problems)
    removals = amendment.get("remove")
    if isinstance(removals, Map):
        _remove(base, removals, problems)

    _unset(base, amendment, problems)

    if "title" in amendment:
        _drop_translated_titles(base)

    amendment_id = str(amendment.get("id", "an amendment"))
    if str(amendment.get("inherit_sources")).lower() in ("no", "false"):
        _drop_sources(base)
        amendment_id = ""  # it changes no law, and so a change is not cited as an amendment
    for key, own in amendment.items():
        inherited = base.get(key)
        if key in NAMED_SECTIONS and isinstance(inherited, Map) and isinstance(own, Map):
            shape = NAMED_SECTIONS[key]
            for name, entry in own.items():
                inherited[name] = _merged(inherited.get(name), entry, shape, amendment_id, problems)
        elif key in LISTED_SECTIONS and isinstance(inherited, Seq) and isinstance(own, Seq):
            for item in own:
                _merge_item(key, inherited, item, amendment_id, problems)
        elif key == "labels" and isinstance(inherited, Map) and isinstance(own, Map):
            _merge_labels(inherited, own)
        elif key == "sources" and isinstance(inherited, Seq) and isinstance(own, Seq):
            inherited[:0] = own
        else:
            _put(base, key, own)
    base.place = amendment.place
    return base


def unread_additions(rules: RuleSet) -> list[Problem]:
    """Returns a problem for each name that an amendment adds and that nothing reads.

    A misspelt name in an amendment would otherwise change nothing, and say nothing.
    """
    file = rules.file
    if not file.extends:
        return []
    names = (*file.inputs, *file.parameters, *file.windows, *file.values)
    inherited = [name for name in names if name.document is not file.id.document]
    problems = []
    for name in rules.unused():
        if name not in inherited:
            message = f"'{name}' is not in {file.extends}, and nothing reads it"
            hint = suggest(name, inherited, "use it in a formula, or remove it")
            problems.append(Problem(message, name.place, hint, code="bad_amendment"))
    return problems


def _unset(inherited: Map, own: Map, problems: list[Problem]) -> None:
    """Drops from the inherited entry or file the keys that `own` lists under 'unset'."""
    keys = own.get("unset")
    if not (isinstance(keys, Seq) and all(isinstance(key, Text) for key in keys)):
        return
    del own["unset"]
    for key in _scalars(keys):
        if key in inherited and key not in ("id", *_NEEDED_BY_EVERY_FILE):
            del inherited[key]
        else:
            known = [name for name in inherited if name not in ("id", *_NEEDED_BY_EVERY_FILE)]
            hint = suggest(key, known, f"the inherited keys are {listed(known, 20)}")
            message = f"there is no key '{key}' to unset"
            problems.append(Problem(message, key.place, hint, code="bad_amendment"))


def _merge_labels(inherited: Map, own: Map) -> None:
    for language, labels in own.items():
        earlier = inherited.get(language)
        if isinstance(earlier, Map) and isinstance(labels, Map):
            for name, label in labels.items():
                _put(earlier, name, label)
        else:
            _put(inherited, language, labels)


def _drop_translated_titles(base: Map) -> None:
    """A new title must not pass under the old one in another language."""
    languages = base.get("labels")
    if isinstance(languages, Map):
        for labels in languages.values():
            if isinstance(labels, Map):
                labels.pop("title", None)


def _drop_sources(base: Map) -> None:
    """Takes from a file all that says where its rules come from."""
    for key in _SOURCES_OF_A_FILE:
        base.pop(key, None)
    for key, section in base.items():
        if key in NAMED_SECTIONS and isinstance(section, Map):
            # An entry may itself be named 'cite' or 'reading', so the section is passed over.
            for entry in section.values():
                _drop_notes(entry)
        else:
            _drop_notes(section)


def _drop_notes(tree: Tree) -> None:
    if isinstance(tree, Text):
        return
    if isinstance(tree, Map):
        for key in _SOURCES_OF_AN_ENTRY:
            tree.pop(key, None)
    for member in tree.values() if isinstance(tree, Map) else tree:
        _drop_notes(member)


def _put(entry: Map, key: str, value: Tree) -> None:
    """Replaces the key too, so that a fault of the key points into the amending file."""
    entry.pop(key, None)
    entry[key] = value


def _long_form(tree: Tree, shape: type[Entry], key: Text | None = None) -> Tree:
    """Writes a lone value as the entry that it stands for. `key` is what it stands under."""
    if not (shape.shorthand and shape.is_short(tree)):
        return tree
    # The key that is added needs a place in the file, and takes that of the nearest text.
    nearest = next(_scalars(tree), None)
    if key and not isinstance(tree, Text):
        nearest = key
    if nearest is None:
        return tree
    entry = Map({nearest.reworded(shape.shorthand): tree})
    entry.place = tree.place
    return entry


def _scalars(tree: Tree) -> Iterator[Text]:
    if isinstance(tree, Text):
        yield tree
        return
    members = tree.values() if isinstance(tree, Map) else tree
    for member in members:
        yield from _scalars(member)


def _merged(
    inherited: Tree | None,
    own: Tree,
    shape: type[Entry],
    amendment_id: str,
    problems: list[Problem],
) -> Tree:
    """One entry, such as a parameter or a step, with the amendment's keys over the inherited."""
    if inherited is None:
        return own
    inherited = _long_form(inherited, shape)
    own = _long_form(own, shape)
    if not (isinstance(inherited, Map) and isinstance(own, Map)):
        return own
    _cite_the_amendment(inherited, own, amendment_id)
    _unset(inherited, own, problems)
    timetable = own.get("from")
    superseded: tuple[str, ...] = ()
    if "value" in own:
        superseded = ("from", "unverified")
    elif _has_action(own):
        superseded = (*model.ACTIONS, "to", "keep_years", "next_year_if")
    elif "maximum" in own:
        superseded = ("next_year_if",)
    elif shape is model.Parameter and isinstance(timetable, Map):
        _move_notes_to_dates(own, timetable)
        own["from"] = _timetables(inherited.get("from"), timetable)
    for key in superseded:
        inherited.pop(key, None)
    for key, value in own.items():
        _put(inherited, key, value)
    inherited.place = own.place
    return inherited


def _has_action(step: Map) -> bool:
    return any(action in step for action in model.ACTIONS)


def _cite_the_amendment(inherited: Map, own: Map, amendment_id: str) -> None:
    """Adds a citation to a change that has none, so that it cannot pass for the old article."""
    changed = [own.key(key) for key in own if key not in _KEYS_THAT_CHANGE_NO_FIGURE]
    if not changed or "cite" in own or not amendment_id:
        return
    cite = amendment_id
    if isinstance(inherited.get("cite"), Text):
        cite = f"{inherited['cite']}, as amended by {amendment_id}"
    own[changed[0].reworded("cite")] = changed[0].reworded(cite)


def _move_notes_to_dates(parameter: Map, timetable: Map) -> None:
    """The amendment's citation goes with its own dates, so that earlier years keep theirs."""
    notes: dict[str, Tree] = {}
    for name in ("cite", "unverified"):
        if name in parameter:
            key = parameter.key(name)
            notes[key] = parameter.pop(name)
    for year, value in timetable.items():
        dated = _long_form(value, model.Dated, timetable.key(year))
        timetable[year] = dated
        if isinstance(dated, Map):
            for name, note in notes.items():
                dated.setdefault(name, note)


def _timetables(inherited: Tree | None, timetable: Map) -> model.Timetables:
    timetables = model.Timetables()
    if isinstance(inherited, model.Timetables):
        timetables.extend(inherited)
    elif inherited:
        timetables.append(inherited)
    timetables.append(timetable)
    timetables.place = timetable.place
    return timetables


def _ids(items: Seq) -> list[str]:
    return [str(item.get("id", "")) if isinstance(item, Map) else "" for item in items]


def _merge_item(
    section: str, items: Seq, item: Tree, amendment_id: str, problems: list[Problem]
) -> None:
    """Merges a step or a test into the inherited one of its id, or adds it if there is none."""
    name = item.get("id") if isinstance(item, Map) else None
    if not (isinstance(item, Map) and isinstance(name, Text)):
        items.append(item)
        return
    sides = [side for side in ("before", "after") if side in item]
    is_new = name not in _ids(items)
    index = len(items)
    if not is_new:
        index = _ids(items).index(name)
        item = _merged(items.pop(index), item, model.Step, amendment_id, problems)
        assert isinstance(item, Map)
    if section != "steps":
        items.insert(index, item)
        return

    if len(sides) == 2:
        message = "a step goes before one or after one"
        problems.append(Problem(message, name.place, "keep one of the two", code="bad_amendment"))
    elif is_new and items and not sides:
        message = f"there is no step '{name}' to replace"
        advice = "say where it goes, with 'before:' or 'after:' and a step's id"
        hint = suggest(name, _ids(items), advice)
        problems.append(Problem(message, name.place, hint, code="bad_amendment"))
        if not _has_action(item):
            return  # a part of a step would only cause further messages
    for side in sides:
        neighbour = item.pop(side)
        if neighbour in _ids(items):
            index = _ids(items).index(str(neighbour))
            if side == "after":
                index += 1
        else:
            message = f"unknown step '{neighbour}'"
            hint = suggest(str(neighbour), _ids(items))
            problems.append(Problem(message, neighbour.place, hint, code="unknown_name"))
    items.insert(index, item)


def _remove(base: Map, removals: Map, problems: list[Problem]) -> None:
    for section, names in removals.items():
        if section not in (*NAMED_SECTIONS, *LISTED_SECTIONS) or not isinstance(names, Seq):
            continue
        entries = base.get(section)
        for name in names:
            if not isinstance(name, Text):
                continue
            known = _ids(entries) if isinstance(entries, Seq) else list(entries or ())
            if name not in known:
                message = f"there is no '{name}' among the {section} to remove"
                hint = suggest(name, filter(None, known))
                problems.append(Problem(message, name.place, hint, code="bad_amendment"))
            elif isinstance(entries, Seq):
                del entries[known.index(name)]
            elif isinstance(entries, Map):
                del entries[name]
