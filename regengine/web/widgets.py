"""The few kinds of field and button that all views use. Users' text goes in only as text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments

from regengine.errors import InputError
from regengine.web.work import doubt_of

_FIELD = "dense outlined stack-label"


def box(classes: str, tag: str = "div") -> ui.element:
    """Returns a container with these classes of the style sheet."""
    return ui.element(tag).classes(classes)


def heading(text: str) -> None:
    """Adds the title of a group of fields."""
    ui.label(text).classes("heading").props('role="heading" aria-level="2"')


def remark(text: str = "") -> ui.label:
    """Returns a sentence in small print."""
    return ui.label(text).classes("remark")


def button(text: str, on_click: Callable[..., Any], is_main: bool = False) -> ui.button:
    """Returns a button. The main one of a group is filled."""
    look = "unelevated" if is_main else "outline"
    return ui.button(text, on_click=on_click).props(f"no-caps dense {look}")


def icon_button(icon: str, name: str, on_click: Callable[..., Any]) -> ui.button:
    """Returns a button without text. Its name is for the pointer and for screen readers."""
    made = ui.button(icon=icon, on_click=on_click).props("flat dense round size=sm")
    made.props.update({"aria-label": name, "title": name})
    return made


def text_field(label: str, value: str = "", hint: str = "") -> ui.input:
    """Returns a field for one line of text."""
    return ui.input(label, value=value, placeholder=hint).props(_FIELD)


def list_field(label: str, choices: Sequence[str], value: str) -> ui.select | ui.input:
    """Returns a list to choose from, which also takes any text that is typed into it."""
    if not choices:
        return text_field(label, value)
    options = list(dict.fromkeys([*filter(None, [value]), *choices]))
    field = ui.select(options, label=label, value=value or None, new_value_mode="add-unique")

    def keep_typed(event: GenericEventArguments) -> None:
        if (typed := str(event.args).strip()) and typed != field.value:
            field.set_options(list(dict.fromkeys([typed, *options])), value=typed)

    field.on("focusout", keep_typed, js_handler="(event) => emit(event.target.value ?? '')")
    return field.props(f"{_FIELD} options-dense")


class Choice:
    """A list whose entries come from the folder, and whose value the server keeps."""

    def __init__(
        self,
        label: str,
        choices: Callable[[], Mapping[str, str]],
        get: Callable[[], Any],
        choose: Callable[[Any], None],
    ) -> None:
        self._choices, self._get, self._choose = choices, get, choose
        self._is_following = False
        self.field = ui.select({}, label=label, on_change=self._changed)
        self.field.props(f"{_FIELD} options-dense popup-content-class=choices")
        self.follow()

    def _changed(self) -> None:
        if not self._is_following:
            self._choose(self.field.value)

    def follow(self) -> None:
        """Shows the present entries and value. A chosen file stays even if it has gone."""
        value, options = self._get(), dict(self._choices())
        if value is not None:
            options.setdefault(value, value)
        if (options, value) != (self.field.options, self.field.value):
            self._is_following = True
            self.field.set_options(options, value=value)
            self._is_following = False
        label = options.get(value, "")
        if label != self.field.props.get("title"):
            self.field.props["title"] = label
            self.field.props["display-value"] = _shortened(label) if label == value else label


def _shortened(name: str) -> str:
    """A file's year or version is at the end of its name, so the middle gives way."""
    return name if len(name) <= 25 else f"{name[:8]}…{name[-15:]}"


def named(names: Sequence[str]) -> dict[str, str]:
    """Returns names as the entries of a list."""
    return {name: name for name in names}


def error_text(error: InputError) -> str:
    """Returns a refusal as the page shows it."""
    return "\n".join(doubt_of(each).text for each in error.problems)


@contextmanager
def refusals_shown() -> Iterator[None]:
    """Shows a refusal over the page for a while."""
    try:
        yield
    except InputError as error:
        complain(error_text(error))


def complain(text: str) -> None:
    """Shows why something was not done."""
    close = [{"label": "Close", "color": "white"}]
    ui.notify(
        text,
        color="negative",
        position="bottom-left",
        multi_line=True,
        actions=close,
        timeout=20_000,
    )
