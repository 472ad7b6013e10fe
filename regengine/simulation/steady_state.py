"""The exact long run of a rule set whose only state is one balance, by Halmstad's method."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import accumulate
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

from regengine.errors import Notice, refusal
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.records import Assumption
from regengine.messages import mention
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.chain import Chain, Move

_MOST_FROM_SPLITTING = 0.03  # as a share of the profit's variance
_ROUNDING_ERROR = 1e-18


@dataclass(frozen=True, slots=True)
class StateChance:
    """A balance of the reserve, with its probability in the long run."""

    reserve: float
    probability: float


@dataclass(frozen=True, slots=True)
class ProfitChance:
    """A year's profit after the transfer to or from the reserve, with its probability."""

    profit: float
    probability: float


@dataclass(frozen=True, slots=True)
class Transition:
    """The probability that a year with this opening balance ends with this closing balance."""

    opening: float
    closing: float
    probability: float


@computes_later
@dataclass(frozen=True, slots=True)
class SteadyState:
    """The result of `steady-state`.

    `states` are the balances that an empty account can reach. `raw_mean` and `raw_sd` are those of
    the profit with no reserve.
    """

    rule_set: str
    profit_mean: float
    profit_sd: float
    raw_mean: float
    raw_sd: float
    reserve_mean: float
    states: Sequence[StateChance]
    profits: Sequence[ProfitChance]
    transitions: Sequence[Transition]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]

    def cumulative(self, profits: bool = False) -> list[float]:
        """Returns the probability of being at or below each of `states`, or each of `profits`."""
        chances: Sequence[StateChance | ProfitChance] = self.profits if profits else self.states
        return list(accumulate(each.probability for each in chances))

    def to_frame(self, profits: bool = False) -> Any:
        """Returns the distribution of the reserve, or of the profit, as a pandas frame."""
        if profits:
            return frame_of(self.profits, ProfitChance)
        return frame_of(self.states, StateChance)


def steady_state_of(
    rules: RuleSet, options: RunOptions, scenario: SimulationOptions, step: Decimal | None
) -> SteadyState:
    """Returns the long run of a reserve that starts empty, under the scenario's amounts of claims.

    `step` is the distance between two possible balances. Raises NoChainError if the rule set
    remembers more than one balance.
    """
    if step is None:
        step = _last_decimal_place(scenario)
    _check_step_and_claims(step, scenario)
    with localcontext(EXACT):
        chain = Chain(rules, options, scenario, step)
        moves = chain.find_moves()
    states = sorted({move.opening for move in moves})
    balances = [float(state * step) for state in states]
    matrix = _transition_matrix(states, moves)
    chances = _long_run(matrix, start=states.index(0))
    chance_of_state = dict(zip(states, chances.tolist(), strict=True))

    profits = _profits(moves, chance_of_state, step)
    profit_mean, profit_sd = _mean_and_sd(profits)
    raw_mean, raw_sd = _mean_and_sd(_profits_without_reserve(chain, scenario))
    notices = chain.basis.caution_notices()
    if coarse_step := _coarse_step_notice(chain, chance_of_state, profit_sd):
        notices.append(coarse_step)
    return SteadyState(
        rule_set=rules.id,
        profit_mean=profit_mean,
        profit_sd=profit_sd,
        raw_mean=raw_mean,
        raw_sd=raw_sd,
        reserve_mean=float(chances @ np.array(states) * float(step)),
        states=[StateChance(*pair) for pair in zip(balances, chances.tolist(), strict=True)],
        profits=[
            ProfitChance(float(profit), chance)
            for profit, chance in sorted(profits.items())
            if chance
        ],
        transitions=_transitions(balances, matrix),
        assumptions=chain.assumptions(),
        notices=notices,
    )


def _last_decimal_place(scenario: SimulationOptions) -> Decimal:
    """The finest decimal place of the premium and the claims, or 1 if all are whole."""
    amounts = (scenario.premium or NIL, *scenario.claims)
    exponents = [int(amount.normalize().as_tuple().exponent) for amount in amounts]
    return Decimal(1).scaleb(min(0, *exponents))


def _check_step_and_claims(step: Decimal, scenario: SimulationOptions) -> None:
    if step <= 0:
        hint = "write the distance between two balances, such as 1"
        raise refusal(f"{step} is not positive", mention("step"), hint, code="out_of_range")
    if not scenario.claims:
        raise refusal(
            "the chain needs the distribution of claims",
            mention("claims"),
            "write amounts and probabilities: 3=0.2,5=0.8",
            code="missing_option",
        )


def _transition_matrix(states: list[int], moves: list[Move]) -> Any:
    """A row for each opening state, and a column for each closing state."""
    position = {state: index for index, state in enumerate(states)}
    rows = [position[move.opening] for move in moves]
    columns = [position[move.closing] for move in moves]
    probabilities = [float(move.probability) for move in moves]
    return sparse.csr_array((probabilities, (rows, columns)), shape=(len(states), len(states)))


def _transitions(balances: list[float], matrix: Any) -> list[Transition]:
    entries = matrix.tocoo()
    return [
        Transition(balances[row], balances[column], float(probability))
        for row, column, probability in zip(entries.row, entries.col, entries.data, strict=True)
    ]


def _long_run(matrix: Any, start: int) -> Floats:
    """The long-run probability of each state, for a chain that begins in `start`.

    A closed class is a set of states that is never left. Each has its own stationary distribution,
    which is weighted by the chance of ending up in it. All other states are transient.
    """
    _, class_of = connected_components(matrix, connection="strong")
    rows, columns = matrix.nonzero()
    leaves_its_class = class_of[rows] != class_of[columns]
    is_transient = np.isin(class_of, class_of[rows[leaves_its_class]])
    arrivals = _arrivals(matrix, start, is_transient)
    chances = np.zeros(matrix.shape[0])
    for closed_class in np.unique(class_of[~is_transient]):
        members = np.flatnonzero(class_of == closed_class)
        stationary = _stationary(matrix[members][:, members].toarray())
        chances[members] = stationary * arrivals[members].sum()
    return np.maximum(chances, 0)


def _arrivals(matrix: Any, start: int, is_transient: Any) -> Any:
    """For each state of a closed class, the chance that the chain enters the class there."""
    at_start = np.zeros(matrix.shape[0])
    at_start[start] = 1
    if not is_transient[start]:
        return at_start
    transient = np.flatnonzero(is_transient)
    equations = sparse.identity(len(transient)) - matrix[transient][:, transient]
    expected_visits = np.atleast_1d(spsolve(equations.T.tocsc(), at_start[transient]))
    return matrix[transient].T @ expected_visits


def _stationary(matrix: Floats) -> Any:
    """The distribution that one more year leaves as it is."""
    equations = matrix.T - np.eye(len(matrix))
    totals = np.zeros(len(matrix))
    # One equation follows from the others. In its place, the probabilities must add up to 1.
    equations[0] = 1
    totals[0] = 1
    return np.linalg.solve(equations, totals)


def _profits(
    moves: list[Move], chance_of_state: Mapping[int, float], step: Decimal
) -> dict[Decimal, float]:
    profits: dict[Decimal, float] = defaultdict(float)
    for move in moves:
        profit = move.result_before - (move.closing - move.opening) * step
        profits[profit] += chance_of_state[move.opening] * float(move.probability)
    return profits


def _profits_without_reserve(chain: Chain, scenario: SimulationOptions) -> dict[Decimal, float]:
    return {
        chain.premium_after_expenses - claims: float(chance)
        for claims, chance in scenario.claims.items()
    }


def _mean_and_sd(chances: Mapping[Decimal, float]) -> tuple[float, float]:
    values = np.array([float(value) for value in chances])
    weights = np.array(list(chances.values()))
    mean = float(weights @ values)
    return mean, float(np.sqrt(weights @ (values - mean) ** 2))


def _coarse_step_notice(
    chain: Chain, chance_of_state: Mapping[int, float], profit_sd: float
) -> Notice | None:
    added_variance = sum(
        chance_of_state[state] * variance
        for state, variance in chain.variance_from_splitting.items()
    )
    if chain.passes_maximum:
        effect = "takes some past the maximum"
    elif added_variance > _MOST_FROM_SPLITTING * profit_sd**2 + _ROUNDING_ERROR:
        effect = "adds much to the deviation"
    else:
        return None
    text = f"The step of {chain.step:f} is coarse here: splitting balances {effect}."
    return Notice(text, " Give a smaller ", mention("step"), ".", code="coarse_grid")
