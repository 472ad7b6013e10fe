"""The questions that the page asks: for the value of an option, for a name, or for a choice."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from nicegui import context, ui

from regengine.data.headers import KEY_COLUMNS
from regengine.data.labels import ROLES
from regengine.errors import InputError
from regengine.inspection.marks import Marking
from regengine.options.declaration import Form, Option
from regengine.options.model import COORDINATES, PLACES
from regengine.vocabulary import SCALES, TOTAL, kinds
from regengine.web.answers import WITH_ENTRIES, Answer, label_of
from regengine.web.widgets import box, button, error_text, heading, list_field, remark

_PLACEHOLDERS = ("COLUMN", "FORMULA", "HEADER", "KIND", "LABEL", "YEAR", "...")
_ENCODINGS = ("utf-8", "cp1252", "cp850", "mac-roman", "iso-8859-15")


@contextmanager
def _dialog(title: str) -> Iterator[ui.dialog]:
    """It stands outside the views, so that none of them can take it away while it is open."""
    with context.client.content, ui.dialog() as dialog, ui.card().classes("dialog"):
        heading(title)
        yield dialog
    dialog.on("hide", dialog.delete)
    dialog.open()


def ask_to_choose(title: str, text: str, actions: Mapping[str, Callable[[], object]]) -> None:
    """Offers some actions, besides doing nothing."""
    with _dialog(title) as dialog:
        ui.label(text).classes("sentence")

        def do(action: Callable[[], object]) -> None:
            action()
            dialog.close()

        with box("buttons"):
            for label, action in actions.items():
                button(label, lambda _, action=action: do(action))
            button("Cancel", dialog.close).props("autofocus")


def ask_for_values(
    title: str,
    text: str,
    fields: Sequence[tuple[str, Sequence[str], str]],
    verb: str,
    use: Callable[..., None],
) -> None:
    """Asks for fields, each with its label, choices and first value, and passes them to `use`.

    If that refuses them, the dialog says why and stays open.
    """
    with _dialog(title) as dialog:
        remark(text)
        made = [list_field(*each) for each in fields]
        fault = ui.label().classes("fault sentence").props('role="alert"')

        def submit() -> None:
            values = [str(each.value or "").strip() for each in made]
            if not all(values):
                fault.text = "Fill in each field."
                return
            try:
                use(*values)
            except InputError as error:
                fault.text = error_text(error)
            else:
                dialog.close()

        with box("buttons"):
            main = button(verb, submit, is_main=True)
            button("Cancel", dialog.close)
        empty = [each for each in made if not each.value]
        [*empty, *made, main][0].props("autofocus")
        for each in made:
            if isinstance(each, ui.input):
                each.on("keydown.enter", submit)


def ask_for_answer(
    suggested: Answer, option: Option, marking: Marking, give: Callable[[Answer], None]
) -> None:
    """Asks for one value of an option, from lists of what the table holds."""
    entries, values = _choices(suggested.option, option, marking)
    entry_label, _, value_label = option.value_name.rpartition("=")
    if option.words or not value_label:
        value_label = label_of(suggested.option)
    fields = []
    if option.form in WITH_ENTRIES:
        fields.append((entry_label.capitalize(), entries, _unless_placeholder(suggested.entry)))
    if option.form != Form.SWITCH:
        fields.append((value_label.capitalize(), values, _unless_placeholder(suggested.value)))

    def use(*typed: str) -> None:
        entry = typed[0] if len(typed) > 1 else ""
        give(Answer(suggested.option, entry, typed[-1] if typed else True))

    ask_for_values(label_of(suggested.option).capitalize(), option.help, fields, "Apply", use)


def _unless_placeholder(value: object) -> str:
    return "" if value is None or value in _PLACEHOLDERS else str(value)


def _choices(name: str, option: Option, marking: Marking) -> tuple[Sequence[str], Sequence[str]]:
    """The entries of an option, and its values."""
    columns = [*marking.columns, "loss_ratio", "cost_ratio"]
    by_name: dict[str, tuple[Sequence[str], Sequence[str]]] = {
        "assume": (marking.columns, ()),
        "column": ([*columns, *KEY_COLUMNS, *ROLES, "closing"], marking.labels),
        "company": ((), marking.companies),
        "encoding": ((), _ENCODINGS),
        "kind": (list(marking.kinds) or marking.labels, [*kinds(), *marking.own_kinds, TOTAL]),
        "layout": (COORDINATES, PLACES),
        "negative": ((), columns),
        "percent": ((), columns),
        "period": (marking.labels, ()),
        "set": (marking.parameters, ()),
        "sheet": ((), marking.sheet_names),
        "skip": ((), marking.labels),
    }
    if option.words:
        return (), option.words.allowed
    if name.endswith("scale"):
        return (), ("1", *SCALES)
    return by_name.get(name, ((), ()))
