"""Builds the kinds of line that a rule file declares, and the classes that it sorts kinds into."""

from collections.abc import Mapping
from dataclasses import replace

from regengine.errors import suggest
from regengine.formula.units import YES_NO
from regengine.rulefile import model
from regengine.rulefile.names import Names
from regengine.rulefile.ruleset import OTHERWISE, Kind, LineClass, Parameter, clause_fields
from regengine.vocabulary import TOTAL, common_kind_named, folded, kinds
from regengine.yamlfile.text import Text

_OUTSIDE = "the kinds outside"  # has spaces, so no class can have this name


def build_kinds(names: Names) -> dict[str, Kind]:
    """Returns the file's own kinds by name. The faults go to `names.problems`."""
    own_kinds = {}
    owners: dict[str, str] = {}
    for name, entry in names.file.kinds.items():
        if name in (*kinds(), OTHERWISE, TOTAL):
            message = f"'{name}' is already a kind of line, or a word of the language"
            names.fault(message, name, "choose another name", code="bad_name")
            continue
        if entry.under not in kinds():
            hint = suggest(entry.under, kinds(), f"choose from {', '.join(kinds())}")
            message = f"'{entry.under}' is not one of the common kinds"
            names.fault(message, entry.under, hint, code="unknown_kind")
        for alias in (name, *entry.aliases):
            meant = common_kind_named(alias) or entry.under
            owner = owners.setdefault(folded(alias), name)
            if meant != entry.under:
                hint = f"put '{name}' under {meant}, so that the table means the same to every law"
                names.fault(f"'{alias}' already stands for {meant}", alias, hint, code="bad_name")
            elif owner != name:
                message = f"'{alias}' already stands for {owner}"
                names.fault(message, alias, "keep it in one place", code="given_twice")
        aliases = tuple(map(str, entry.aliases))
        own_kinds[str(name)] = Kind(
            **clause_fields(name, entry), under=str(entry.under), aliases=aliases
        )
    return own_kinds


def build_classes(
    names: Names, parameters: Mapping[str, Parameter]
) -> tuple[dict[str, LineClass], LineClass | None]:
    """Returns the classes by name, and the kinds that take no part as a class of their own."""
    file = names.file
    entries: dict[str, model.Class | model.Outside] = {
        str(name): entry for name, entry in file.classes.items()
    }
    if file.outside:
        entries[_OUTSIDE] = file.outside
    all_kinds = (*kinds(), *map(str, file.kinds))
    class_of = _class_of_each_kind(names, entries, all_kinds)
    classes = {}
    for name, entry in entries.items():
        members = tuple(kind for kind in all_kinds if class_of.get(kind) == name)
        line_class = LineClass(
            **clause_fields(name, entry), kinds=members, kinds_as_written=members
        )
        if isinstance(entry, model.Class):
            line_class = replace(line_class, first_year=entry.first, counts_only=entry.counts_only)
            if entry.joins or entry.joins_if:
                _check_joining(names, entry, parameters)
                line_class = replace(
                    line_class, joins=str(entry.joins), joins_if=str(entry.joins_if)
                )
        classes[name] = line_class
    outside = classes.pop(_OUTSIDE, None)
    return classes, outside


def joined_classes(
    classes: Mapping[str, LineClass], parameters: Mapping[str, Parameter]
) -> dict[str, LineClass]:
    """Returns the classes, with the kinds of each that joins another moved to that one."""
    members = {name: each.kinds_as_written for name, each in classes.items()}
    for name, line_class in classes.items():
        if line_class.joins and True in parameters[line_class.joins_if].all_values():
            members[line_class.joins] += members[name]
            members[name] = ()
    return {name: replace(each, kinds=members[name]) for name, each in classes.items()}


def _class_of_each_kind(
    names: Names, entries: Mapping[str, model.Class | model.Outside], all_kinds: tuple[str, ...]
) -> dict[str, str]:
    """A kind of the file's own that no class names goes with its common kind."""
    class_of: dict[str, str] = {}
    for name, entry in entries.items():
        for kind in entry.kinds:
            if kind not in (*all_kinds, OTHERWISE):
                if kind not in names.dropped:
                    hint = suggest(kind, all_kinds, f"choose from {', '.join(all_kinds)}")
                    names.fault(f"'{kind}' is not a kind of line", kind, hint, code="unknown_kind")
            elif kind not in class_of:
                class_of[kind] = name
            elif class_of[kind] != name:
                message = f"'{kind}' is already in {class_of[kind]}"
                names.fault(message, kind, "keep it in one place", code="given_twice")
    if OTHERWISE in class_of:
        for common in kinds():
            class_of.setdefault(common, class_of[OTHERWISE])
    for own, declared in names.file.kinds.items():
        if declared.under in class_of:
            class_of.setdefault(own, class_of[declared.under])
    return class_of


def _check_joining(names: Names, entry: model.Class, parameters: Mapping[str, Parameter]) -> None:
    def fault(message: str, at: Text, hint: str) -> None:
        if at not in names.dropped:
            names.fault(message, at, hint, code="bad_rule")

    given = entry.joins or entry.joins_if
    assert given
    if not (entry.joins and entry.joins_if):
        fault("'joins' and 'joins_if' go together", given, "name a class and a yes/no parameter")
        return
    other = names.file.classes.get(entry.joins)
    if other is None or other.joins:
        hint = "name another class, which does not itself join one"
        fault(f"cannot join '{entry.joins}'", entry.joins, hint)
    switch = parameters.get(entry.joins_if)
    if switch is None or switch.unit != YES_NO or switch.by or len(switch.periods) > 1:
        hint = "name a yes/no parameter that has no dates and no table"
        fault(f"'{entry.joins_if}' cannot switch a class", entry.joins_if, hint)
