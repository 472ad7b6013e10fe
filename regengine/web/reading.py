"""How the chosen tables are read: by a profile, and by answers that are not yet saved in it."""

from dataclasses import dataclass, field, replace

from regengine.api.keywords import run_options
from regengine.data.profile import profile_text, read_profile
from regengine.errors import InputError
from regengine.files import confined_to
from regengine.options.declaration import build
from regengine.options.model import RunOptions
from regengine.web.answers import (
    PROFILE_OPTIONS,
    Answer,
    Keywords,
    answers_in,
    over_profile,
    with_answer,
    without_answer,
)
from regengine.web.folder import YAML_SUFFIXES, Folder


@dataclass(slots=True)
class Reading:
    """The answers override the profile, as options do at the command line."""

    folder: Folder
    profile: str | None = None
    answers: Keywords = field(default_factory=dict)

    def keywords(self) -> Keywords:
        """Returns what to give a job."""
        keywords = over_profile(self.answers, self._of_profile())
        return {"profile": self.profile, **keywords} if self.profile else keywords

    def all_answers(self) -> list[Answer]:
        """Returns the answers that are in force, saved or not."""
        return [*self.saved_answers(), *answers_in(self.answers)]

    def saved_answers(self) -> list[Answer]:
        """Returns those of the profile's answers that still count."""
        given = {(each.option, each.entry) for each in answers_in(self.answers)}
        return [
            each
            for each in answers_in(self._of_profile())
            if (each.option, each.entry) not in given or isinstance(self.answers[each.option], list)
        ]

    def _of_profile(self) -> Keywords:
        """A faulty profile gives nothing here. Every job that is given it reports the fault."""
        if not self.profile:
            return {}
        try:
            with confined_to(self.folder.path):
                found = read_profile(self.folder.path / self.profile)
        except InputError:
            return {}
        keywords: Keywords = {}
        for each in answers_in({name: value for name, value in found.items() if value}):
            keywords = with_answer(keywords, each, PROFILE_OPTIONS[each.option])
        return keywords

    def save(self, name: str) -> None:
        """Writes the profile with all the answers, under its own name or a new one."""
        self.folder.check_name(name, YAML_SUFFIXES)
        keywords = self.keywords()
        if self.profile:
            keywords["profile"] = self.folder.path / self.profile
        replaces = self.folder.read(name) if name == self.profile else None
        with confined_to(self.folder.path):
            text = profile_text(run_options(keywords))
        self.folder.save(name, text.encode(), replaces)
        self.profile, self.answers = name, {}

    def remove_from_profile(self, answer: Answer) -> None:
        """Writes the profile without one of its answers."""
        assert self.profile
        replaces = self.folder.read(self.profile)
        kept = build(RunOptions, without_answer(self._of_profile(), answer, PROFILE_OPTIONS))
        with confined_to(self.folder.path):
            text = profile_text(replace(kept, profile=self.folder.path / self.profile))
        self.folder.save(self.profile, text.encode(), replaces)
