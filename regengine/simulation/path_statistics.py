"""The statistics of a path, recorded as a part of its program."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from regengine.formula.numbers import NIL
from regengine.simulation.arrays.program import Program, fault_of

# These are reported with their distribution over the paths.
STATISTICS = ("smoothed_mean", "smoothed_sd", "peak_reserve", "empty_years", "raw_mean", "raw_sd")
OUTPUTS = (*STATISTICS, "runs_out", "fault")
ACCOUNT_OUTPUTS = ("peak", "closing", "empty_years", "runs_out")


class PathStatistics:
    """Gathers the statistics year by year, so that the machine need not keep any year's figures.

    A reserve counts as empty if it is less than `empty_below`.
    """

    def __init__(self, program: Program, opening_reserve: Any, empty_below: Decimal) -> None:
        self._program = program
        self._reserve = opening_reserve
        self._smoothed = _Moments(program)
        self._raw = _Moments(program)
        self._peak: Any = NIL
        self._emptiness = _Emptiness(program, opening_reserve, empty_below)
        self._reserve_ratios: list[Any] = []

    def add_year(self, reserve: Any, claims: Any, premium: Decimal) -> None:
        """Takes in a year, with the reserve at its end."""
        apply = self._program.apply
        loss_ratio = apply("divide", claims, premium)
        self._smoothed.add(loss_ratio + apply("divide", reserve - self._reserve, premium))
        self._raw.add(loss_ratio)

        reserve_ratio = apply("divide", reserve, premium)
        self._reserve_ratios.append(reserve_ratio)
        self._peak = apply("maximum", self._peak, reserve_ratio)

        self._emptiness.add(reserve)
        self._reserve = reserve

    def outputs(self) -> list[Any]:
        """Returns the figures that OUTPUTS names, in that order.

        A single year has no standard deviation. Those two outputs then only hold their places.
        """
        figures = {
            "smoothed_mean": self._smoothed.mean(),
            "smoothed_sd": self._smoothed.sd(),
            "raw_mean": self._raw.mean(),
            "raw_sd": self._raw.sd(),
            "peak_reserve": self._peak,
            "empty_years": self._emptiness.empty_years,
            "runs_out": self._emptiness.runs_out,
            "fault": self._fault(),
        }
        return [figures[name] for name in OUTPUTS]

    def yearly_outputs(self) -> list[Any]:
        """Returns each year's reserve over premium, and then the fault."""
        return [*self._reserve_ratios, self._fault()]

    def _fault(self) -> Any:
        """The smoothed mean rests on every year's reserve, so it has the faults of all of them."""
        return fault_of(self._smoothed.mean())


class AccountStatistics:
    """Gathers the statistics of one account. Its peak and its closing balance are amounts."""

    def __init__(self, program: Program, opening: Decimal, empty_below: Decimal) -> None:
        self._program = program
        self._peak: Any = NIL
        self._closing: Any = opening
        self.emptiness = _Emptiness(program, opening, empty_below)

    def add_year(self, balance: Any) -> None:
        """Takes in a year, with the balance at its end."""
        self._peak = self._program.apply("maximum", self._peak, balance)
        self._closing = balance
        self.emptiness.add(balance)

    def outputs(self) -> list[Any]:
        """Returns the figures that ACCOUNT_OUTPUTS names, in that order."""
        return [self._peak, self._closing, self.emptiness.empty_years, self.emptiness.runs_out]


def account_outputs(program: Program, accounts: Sequence[AccountStatistics]) -> list[Any]:
    """Returns whether any of the accounts runs out, and then the outputs of each."""
    outputs = [program.any_of(account.emptiness.runs_out for account in accounts)]
    for account in accounts:
        outputs += account.outputs()
    return outputs


class _Emptiness:
    """Counts the years that close empty, and notes whether a balance that was held ran out."""

    def __init__(self, program: Program, opening: Any, empty_below: Decimal) -> None:
        self._program = program
        self._empty_below = empty_below
        self._was_empty = program.apply("less", opening, empty_below)
        self.empty_years: Any = NIL
        self.runs_out: Any = False

    def add(self, balance: Any) -> None:
        apply = self._program.apply
        is_empty = apply("less", balance, self._empty_below)
        self.empty_years += apply("as_number", is_empty)
        has_run_out = apply("logical_and", is_empty, apply("logical_not", self._was_empty))
        self.runs_out = self._program.any_of([self.runs_out, has_run_out])
        self._was_empty = is_empty


class _Moments:
    """The running totals from which a mean and a standard deviation follow."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._count = Decimal(0)
        self._total: Any = NIL
        self._squares: Any = NIL

    def add(self, ratio: Any) -> None:
        self._count += 1
        self._total += ratio
        self._squares += ratio * ratio

    def mean(self) -> Any:
        return self._program.apply("divide", self._total, self._count)

    def sd(self) -> Any:
        if self._count == 1:
            return NIL
        apply = self._program.apply
        variance = apply("divide", self._squares - self._total * self.mean(), self._count - 1)
        return apply("sqrt", apply("maximum", variance, 0))
