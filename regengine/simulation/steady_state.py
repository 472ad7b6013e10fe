"""Halmstad's Markov chain: the exact long run of a rule set whose only state is one balance."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from itertools import accumulate
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

from regengine.errors import InputError, Problem, refusal
from regengine.export import frame_of
from regengine.formula.numbers import EXACT, NIL, Rounding
from regengine.formula.tree import Read
from regengine.ledger.balances import CarriedBalance
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator, NotComputableError
from regengine.ledger.records import Assumption
from regengine.ledger.walk import keys_of
from regengine.ledger.year import close_year
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.ruleset import RuleSet, Window
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.futures import cells_of, kind_for, latest_law, synthetic_case
from regengine.words import listed

MOST_STATES = 3_000
_MOST_SPLITTING = 0.03  # of the variance of profit
_UNROUNDED = Rounding(Decimal("1e-20"))


class NoChainError(InputError):
    """The rule set remembers more than one balance."""


@dataclass(frozen=True, slots=True)
class StateChance:
    reserve: float
    probability: float


@dataclass(frozen=True, slots=True)
class ProfitChance:
    profit: float
    probability: float


@dataclass(frozen=True, slots=True)
class Transition:
    opening: float
    closing: float
    probability: float


@dataclass(frozen=True, slots=True)
class SteadyState:
    """The result of `steady-state`.

    `states` are the balances that an empty account can reach. `raw_` is with no reserve.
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
    notices: Sequence[str]

    def cumulative(self, profits: bool = False) -> list[float]:
        """Returns the probability of being at or below each of `states`, or each of `profits`."""
        chances: Sequence[StateChance | ProfitChance] = self.profits if profits else self.states
        return list(accumulate(each.probability for each in chances))

    def to_frame(self, profits: bool = False) -> Any:
        """The distribution of the reserve, or of the profit, as a pandas frame."""
        return (
            frame_of(self.profits, ProfitChance) if profits else frame_of(self.states, StateChance)
        )


def _no_chain(rules: RuleSet, why: str) -> NoChainError:
    return NoChainError(
        Problem(
            f"{rules.id} has more state than one balance: {why}",
            hint="use 'regengine simulate' for it",
        )
    )


def steady_state_of(
    rules: RuleSet, options: RunOptions, scenario: SimulationOptions, step: Decimal | None
) -> SteadyState:
    step = _last_digit(scenario) if step is None else step
    if not step > 0:
        raise refusal(
            f"{step} is not positive",
            "--step",
            "write the distance between two balances, such as 1",
        )
    if not scenario.claims:
        raise refusal(
            "the chain needs the distribution of claims",
            "--claims",
            "write amounts and probabilities: 3=0.2,5=0.8",
        )
    if len(rules.accounts) > 1:
        raise _no_chain(rules, f"it keeps the accounts {listed(rules.accounts)}")
    if rules.main_account.is_layered:
        raise _no_chain(rules, "its account is layered by year")
    with localcontext(EXACT):
        chain = _Chain(rules, options, scenario, step)
        moves = chain.moves()
    states = sorted({opening for opening, _, _, _ in moves})
    index = {state: number for number, state in enumerate(states)}
    rows, columns = [index[move[0]] for move in moves], [index[move[1]] for move in moves]
    matrix = sparse.csr_array(
        ([float(move[3]) for move in moves], (rows, columns)), shape=(len(states),) * 2
    )
    chances = _long_run(matrix, index[0])
    profits: dict[Decimal, float] = defaultdict(float)
    for opening, closing, result, chance in moves:
        profits[result - (closing - opening) * step] += chances[index[opening]] * float(chance)
    entries, (mean, sd), notices = matrix.tocoo(), _moments(profits), chain.basis.caution_notices()
    splitting = sum(chances[index[state]] * added for state, added in chain.splitting.items())
    if chain.overshoots or splitting > _MOST_SPLITTING * sd**2 + 1e-18:
        notices.append(
            f"The step of {step:f} is coarse here: splitting balances "
            + ("takes some past the maximum" if chain.overshoots else "adds much to the deviation")
            + ". Give a smaller --step."
        )
    return SteadyState(
        rules.id,
        mean,
        sd,
        *_moments(
            {chain.margin - claims: float(chance) for claims, chance in scenario.claims.items()}
        ),
        float(chances @ np.array(states) * float(step)),
        [
            StateChance(float(state * step), float(chance))
            for state, chance in zip(states, chances, strict=True)
        ],
        [
            ProfitChance(float(profit), float(chance))
            for profit, chance in sorted(profits.items())
            if chance
        ],
        [
            Transition(float(states[i] * step), float(states[j] * step), float(p))
            for i, j, p in zip(entries.row, entries.col, entries.data, strict=True)
        ],
        chain.assumptions(),
        notices,
    )


def _last_digit(scenario: SimulationOptions) -> Decimal:
    """1, or the finest decimal place of the amounts."""
    amounts = (scenario.premium or NIL, *scenario.claims)
    return Decimal(1).scaleb(min(0, *(int(e.normalize().as_tuple().exponent) for e in amounts)))


class _Chain:
    """Asks the engine for the closing balance of each opening and each amount of claims."""

    def __init__(
        self, rules: RuleSet, options: RunOptions, scenario: SimulationOptions, step: Decimal
    ) -> None:
        assert scenario.premium
        self.step, self.year, self.kind = (
            step,
            latest_law([rules]),
            kind_for([rules], scenario.kind),
        )
        costs = (scenario.cost_ratio or NIL) * scenario.premium
        self.margin = scenario.premium - costs
        self.splitting: dict[int, float] = defaultdict(float)  # the variance that it adds, by state
        self.overshoots = False
        self.years: list[tuple[Decimal, Decimal, Case, LedgerEvaluator]] = []
        for claims, chance in (
            (amount, chance) for amount, chance in scenario.claims.items() if chance
        ):
            row = {"earned_premium": scenario.premium, "expenses": costs, "claims": claims}
            try:
                case = synthetic_case(rules, options, self.kind, {self.year: cells_of(row)})
            except InputError:
                self._refuse_memory(rules, rules.windows.values())
                raise
            self.years.append(
                (
                    claims,
                    chance,
                    case,
                    LedgerEvaluator(replace(case.rules, rounding=_UNROUNDED), options.as_of),
                )
            )
        self.basis, rules = Basis(self.years[0][2]), self.years[0][2].rules
        if any(
            Read("year") in formula.tree.reads
            for each in rules.steps
            for formula in each.formulas()
        ):
            self._refuse_memory(rules, rules.windows.values())
            raise _no_chain(rules, "its steps depend on the year")

    def _refuse_memory(self, rules: RuleSet, used: Any) -> None:
        if windows := sorted(each.name for each in used if isinstance(each, Window)):
            raise _no_chain(rules, f"it looks back on earlier years, through {listed(windows)}")

    def moves(self) -> list[tuple[int, int, Decimal, Decimal]]:
        """Opening and closing in steps, the result before transfers, and the probability."""
        moves, waiting, seen = [], [0], {0}
        while waiting:
            state = waiting.pop()
            for claims, chance, case, evaluator in self.years:
                whole, part = divmod(
                    self._closing(case, evaluator, state * self.step) / self.step, 1
                )
                self.splitting[state] += float(chance * part * (1 - part) * self.step**2)
                for closing, share in ((int(whole), 1 - part), (int(whole) + 1, part)):
                    if share:
                        moves.append((state, closing, self.margin - claims, chance * share))
                        waiting += [closing] * (closing not in seen)
                        seen.add(closing)
            if len(seen) > MOST_STATES:
                hint = "give a larger --step; a reserve without a maximum may have no steady state"
                raise refusal(
                    f"the reserve takes more values than the limit of {MOST_STATES:,}", hint=hint
                )
        return moves

    def _closing(self, case: Case, evaluator: LedgerEvaluator, opening: Decimal) -> Decimal:
        rules = case.rules
        book = next(case.companies[""].within(rules.grouping_level), None)
        if book is None:
            return NIL
        (key,) = keys_of(rules, book)
        try:
            closed = close_year(evaluator, book, self.year, {key: CarriedBalance(opening)})
        except NotComputableError as error:
            self._refuse_memory(rules, evaluator.used)
            if error.lacks_history:
                raise _no_chain(rules, "it reads the year before") from None
            raise refusal(
                f"from a balance of {opening:f}: {error.reason}",
                hint="if the maximum is no multiple of --step, make it one",
            ) from None
        self.basis.note_cautions("", self.year, closed.cautions)
        self._refuse_memory(rules, evaluator.used)
        for maximum in closed.maximums.values():
            self.overshoots |= maximum is not None and opening > maximum
        return closed.state()[key].balance

    def assumptions(self) -> list[Assumption]:
        for _, _, _, evaluator in self.years:
            self.basis.note_company("", evaluator)
        texts = [
            f"One line of the kind {self.kind}, with a level premium and independent years.",
            (
                f"A balance between two multiples of {self.step:f} is split between them, keeping"
                " its mean."
            ),
        ]
        return [
            *(Assumption("simulation", "simulation", text) for text in texts),
            *(e for e in self.basis.assumptions() if e.kind != "opening"),
        ]


def _long_run(matrix: Any, start: int) -> Floats:
    """Each closed class's own distribution, weighted by the chance of ending in it."""
    size = matrix.shape[0]
    _, labels = connected_components(matrix, connection="strong")
    rows, columns = matrix.nonzero()
    is_passing = np.isin(labels, labels[rows[labels[rows] != labels[columns]]])
    entry = np.eye(1, size, start)[0]
    if is_passing[start]:
        passing = np.flatnonzero(is_passing)
        visits = np.atleast_1d(
            spsolve(
                (sparse.identity(len(passing)) - matrix[passing][:, passing]).T.tocsc(),
                entry[passing],
            )
        )
        entry = matrix[passing].T @ visits
    chances = np.zeros(size)
    for label in np.unique(labels[~is_passing]):
        own = np.flatnonzero(labels == label)
        equations = matrix[own][:, own].toarray().T - np.eye(len(own))
        equations[0] = 1
        chances[own] = np.linalg.solve(equations, np.eye(1, len(own))[0]) * entry[own].sum()
    return np.maximum(chances, 0)


def _moments(chances: dict[Decimal, float]) -> tuple[float, float]:
    values, weights = np.array(list(map(float, chances))), np.array(list(chances.values()))
    mean = float(weights @ values)
    return mean, float(np.sqrt(weights @ (values - mean) ** 2))
