"""What `simulate` and `tune` draw their futures from: a company's table, or a synthetic line."""

from collections.abc import Sequence
from dataclasses import dataclass

from regengine.data.sources import Sheet
from regengine.errors import refusal
from regengine.ledger.opening_source import OpeningSource
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.simulation.futures import Future, RulesWithOptions, synthetic_futures
from regengine.simulation.own_future import own_future


@dataclass(frozen=True, slots=True)
class SimulationInputs:
    """The options of a run, with the company's table and opening balances if there are any."""

    options: RunOptions
    sheets: Sequence[Sheet]
    opening: OpeningSource | None

    @property
    def is_synthetic(self) -> bool:
        """Whether there is no table, so that a synthetic line is simulated."""
        return not self.sheets

    def futures(
        self, runs: Sequence[RulesWithOptions], scenario: SimulationOptions
    ) -> list[Future]:
        """Returns a future for each rule set with its options. All have the same draws."""
        if self.is_synthetic:
            self._refuse_options_of_a_table()
            return synthetic_futures(runs, scenario)
        return [
            own_future(rules, options, self.sheets, scenario, self.opening)
            for rules, options in runs
        ]

    def _refuse_options_of_a_table(self) -> None:
        options = self.options
        if self.opening is not None or options.from_year or options.to_year or options.company:
            first_three = joined(", ", map(mention, ("opening", "from_year", "to_year")))
            raise refusal(
                Message(first_three, " and ", mention("company"), " need a company's table"),
                hint="give one, or leave them out",
                code="conflicting_options",
            )
