"""The parts of a rule set and of a table that a calculation made use of."""

from dataclasses import dataclass, field

from regengine.rulefile.ruleset import Clause, Setting, Test

Occurrences = dict[tuple[str, str], set[int]]  # years, by company and segment


@dataclass(slots=True)
class Usage:
    """What was used, over all companies. Only that is named in assumptions and notices."""

    years: set[int] = field(default_factory=set)
    clauses: set[Clause] = field(default_factory=set)
    settings: set[tuple[str, Setting]] = field(default_factory=set)  # with the parameter's name
    absent_inputs: set[str] = field(default_factory=set)
    filled_inputs: dict[str, Occurrences] = field(default_factory=dict)
    failed_cautions: dict[Test, Occurrences] = field(default_factory=dict)
