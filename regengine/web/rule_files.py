"""The toolbar of the view Rules: start, open, save and discard a rule file."""

from nicegui import ui

from regengine.errors import InputError, refusal
from regengine.files import confined_to
from regengine.rulefile.loader import shipped_ids
from regengine.rulefile.starter import starter_text
from regengine.web.dialogs import ask_for_values, ask_to_choose
from regengine.web.drafts import Draft
from regengine.web.folder import YAML_SUFFIXES, Content
from regengine.web.session import Session
from regengine.web.widgets import Choice, box, button, error_text, refusals_shown, remark

_OF_ITS_OWN = "None: a small regime of its own"


class RuleFiles:
    """Each file that was opened keeps its draft, so a change of file loses no edit."""

    def __init__(self, session: Session) -> None:
        self._session, self._bench = session, session.bench
        with box("toolbar"):
            choice = Choice("Rule file", self._files, self._chosen, self._choose)
            button("New…", self.ask_for_new)
            self._buttons = [
                button("Save", self.save, is_main=True),
                button("Save as…", self._ask_for_name),
                button("Discard…", self._ask_to_discard),
            ]
        self._changed = remark("Another program has changed or removed this file.").classes(
            "warning"
        )
        session.followers += [choice.follow, self._follow]

    @property
    def draft(self) -> Draft | None:
        """The file that is being edited."""
        return self._bench.drafts.get(self._chosen() or "")

    def _chosen(self) -> str | None:
        name: str | None = self._bench.fields.get("rule file")
        return name

    def _files(self) -> dict[str, str]:
        labels = {name: name for name in self._bench.folder.names(Content.RULES)}
        for name, draft in self._bench.drafts.items():
            labels[name] = f"Not saved: {name}" if draft.is_edited else name
        return labels

    def _follow(self) -> None:
        draft = self.draft
        save, save_as, discard = self._buttons
        self._changed.set_visibility(draft is not None and draft.is_outdated)
        save_as.set_enabled(draft is not None)
        for each in (save, discard):
            each.set_enabled(draft is not None and draft.is_edited)

    def open(self, name: str) -> None:
        """Makes a file the one that is edited."""
        with refusals_shown():
            if name not in self._bench.drafts:
                self._bench.drafts[name] = Draft.opened(self._bench.folder, name)
            self._bench.fields["rule file"] = name

    def _choose(self, name: str) -> None:
        self.open(name)
        self._session.refresh()

    def follow_the_disk(self) -> None:
        """Opens a file again if another program has changed it, or warns if it has edits here."""
        draft = self.draft
        if draft:
            with refusals_shown():
                self._compare_with_the_disk(draft)
        self._follow()

    def _compare_with_the_disk(self, draft: Draft) -> None:
        folder = self._bench.folder
        if draft.name not in folder.names(Content.RULES, Content.PROFILE):
            draft.saved_text = None  # this is its only copy
            draft.is_outdated = draft.on_disk is not None
            draft.stamp = None
            return
        stamp = folder.stamps([draft.name])[0]
        if stamp == draft.stamp:
            return
        draft.is_outdated = folder.read(draft.name) != draft.on_disk
        draft.stamp = stamp
        if draft.is_outdated and not draft.is_edited:
            self._bench.drafts[draft.name] = Draft.opened(folder, draft.name)

    def ask_for_new(self) -> None:
        """Asks which law to amend, and starts a draft."""
        bench = self._bench
        bases = {label: name for name, label in bench.regimes().items()}

        def start(label: str, name: str) -> None:
            self._require_free(name)
            base = None if label == _OF_ITS_OWN else bases.get(label, label)
            if base and base not in shipped_ids() and base.endswith(YAML_SUFFIXES):
                base = str(bench.folder.path / base)
            with confined_to(bench.folder.path):
                text = starter_text(bench.folder.path / name, base, for_a_terminal=False)
            bench.drafts[name] = Draft(name, text)
            self._choose(name)

        fields = [
            ("Law to amend", [*bases, _OF_ITS_OWN], ""),
            ("File name", [], bench.folder.free_name("amendment.yaml")),
        ]
        text = "An amendment states only what differs. The law itself is never changed."
        ask_for_values("A new rule file", text, fields, "Start", start)

    def _require_free(self, name: str) -> None:
        self._bench.folder.check_name(name, YAML_SUFFIXES)
        if name in self._bench.drafts or self._bench.folder.read(name) is not None:
            raise refusal("the file exists", name, "choose another name", code="would_overwrite")

    def save(self) -> None:
        """Saves the draft, unless its file has changed on disk or must not be written."""
        if draft := self.draft:
            try:
                self._save_as(draft.name)
            except InputError as error:
                actions = {"Save as…": self._ask_for_name, "Discard my edits": self._discard}
                ask_to_choose("The file is not saved", error_text(error), actions)

    def _save_as(self, name: str) -> None:
        draft = self.draft
        assert draft
        earlier_name = draft.name
        if name != earlier_name:
            self._require_free(name)
        draft.save(self._bench.folder, name)
        self._bench.drafts[name] = self._bench.drafts.pop(earlier_name)
        ui.notify(f"Saved as {name}")
        self._choose(name)

    def _ask_for_name(self) -> None:
        assert self.draft
        fields = [("File name", (), self._bench.folder.free_name(self.draft.name))]
        ask_for_values("Save as", "The file is saved in the folder.", fields, "Save", self._save_as)

    def _ask_to_discard(self) -> None:
        text = f"What you typed in {self._chosen()} since it was last saved will be lost."
        ask_to_choose("Discard your edits?", text, {"Discard": self._discard})

    def _discard(self) -> None:
        name = self._bench.fields.pop("rule file")
        del self._bench.drafts[name]
        if name in self._bench.folder.names(Content.RULES):
            self.open(name)
        self._session.refresh()
