"""What a run is asked to do, besides its rule set and its table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from regengine.data.reading import Reading
from regengine.errors import closest, refusal, suggest
from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR
from regengine.rulefile.assumptions import with_assumptions
from regengine.rulefile.loader import shipped_ids
from regengine.rulefile.parameters import with_settings
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed, quoted


@dataclass(frozen=True, slots=True)
class Options:
    start: int | None = None
    end: int | None = None
    companies: Sequence[str] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    assumptions: Mapping[str, str] = field(default_factory=dict)
    as_of: int | None = None
    reading: Reading = field(default_factory=Reading)
    opening_scale: Decimal | None = None

    def __post_init__(self) -> None:
        for flag, year in (("--from", self.start), ("--to", self.end), ("--as-of", self.as_of)):
            if year is not None and not FIRST_YEAR <= year <= LAST_YEAR:
                raise refusal(
                    f"{year} is not a year", flag, f"write one from {FIRST_YEAR} to {LAST_YEAR}"
                )
        if self.start and self.end and self.start > self.end:
            raise refusal(f"{self.start} is after --to {self.end}", "--from", "swap them")

    def lasting(self) -> dict[str, str]:
        """Those that should stay the same from one year's run to the next."""
        scale = self.reading.factor
        return {
            **({"--scale": f"{scale.normalize():f}"} if scale != 1 else {}),
            **({"--as-of": str(self.as_of)} if self.as_of else {}),
            **{f"--set {name}": text for name, text in sorted(self.settings.items())},
            **{f"--assume {name}": text for name, text in sorted(self.assumptions.items())},
        }


def options_for_each(rule_sets: Sequence[RuleSet], options: Options) -> list[Options]:
    """A setting goes to the rule sets that have its parameter. 'ID:NAME' goes to that one alone.

    It may be for a rule set that is not in this run, so that one profile serves all.
    """
    ids = [each.id for each in rule_sets]
    own: list[dict[str, str]] = [{} for _ in rule_sets]
    for target, text in sorted(options.settings.items(), key=lambda pair: ":" in pair[0]):
        owner, _, name = target.rpartition(":")
        named = [index for index, each in enumerate(ids) if owner in ("", each)]
        if not named and owner not in shipped_ids():
            known = [*ids, *(name for each in rule_sets for name in each.parameters)]
            if meant := closest(owner, known, 0.8):
                hint = (
                    f"for one entry of a table, write {meant}.{name}"
                    if meant not in ids
                    else f"did you mean '{meant}'?"
                )
                raise refusal(
                    f"{quoted(owner)} is not one of these rule sets", f"--set {target}", hint
                )
        takers = [index for index in named if name.partition(".")[0] in rule_sets[index].parameters]
        if len(named) > 1 and not takers:
            parameters = {
                parameter: None for index in named for parameter in rule_sets[index].parameters
            }
            raise refusal(
                f"no rule set here has a parameter {quoted(name)}",
                f"--set {target}={text}",
                suggest(name, parameters),
            )
        for index in takers or named:
            own[index][name] = text
    return [replace(options, settings=settings) for settings in own]


def adapted(rules: RuleSet, options: Options) -> RuleSet:
    rules = with_settings(with_assumptions(rules, options.assumptions), options.settings)
    if unset := [name for name, parameter in rules.parameters.items() if not parameter.periods]:
        hint = "give " + " ".join(f"--set {name}=..." for name in unset)
        raise refusal(f"{rules.id} leaves {listed(unset)} to the company", hint=hint)
    return rules
