"""The Markov chain of a rule set that carries only one balance from year to year."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.errors import InputError, Problem, refusal
from regengine.formula.numbers import NIL, NO_ROUNDING
from regengine.formula.tree import Read
from regengine.ledger.balances import CarriedBalance
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.records import Assumption
from regengine.ledger.walk import keys_of
from regengine.ledger.year import close_year
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.ruleset import Clause, RuleSet, Window
from regengine.simulation.futures import (
    cells_of,
    synthetic_case,
    synthetic_kind,
    year_of_latest_law,
)
from regengine.simulation.projection import all_assumptions
from regengine.words import listed

MOST_STATES = 3_000


class NoChainError(InputError):
    """The rule set remembers more than one balance."""


@dataclass(frozen=True, slots=True)
class Move:
    """One way in which a year can go. `opening` and `closing` are balances, counted in steps."""

    opening: int
    closing: int
    result_before: Decimal  # before the transfer to or from the reserve
    probability: Decimal


@dataclass(frozen=True, slots=True)
class _Outcome:
    """One amount of claims, with the case of a year that has it."""

    claims: Decimal
    probability: Decimal
    case: Case
    evaluator: LedgerEvaluator


class Chain:
    """Lets the ledger close a year from each balance, with each amount of claims.

    A state is a balance that is a multiple of `step`. A closing balance between two states is split
    between them, so that its mean is kept. Raises NoChainError if the rule set remembers more.
    """

    def __init__(
        self, rules: RuleSet, options: RunOptions, scenario: SimulationOptions, step: Decimal
    ) -> None:
        if len(rules.accounts) > 1:
            raise _no_chain(rules, f"it keeps the accounts {listed(rules.accounts)}")
        if rules.main_account.is_layered:
            raise _no_chain(rules, "its account is layered by year")
        assert scenario.premium
        expenses = (scenario.cost_ratio or NIL) * scenario.premium
        self.step = step
        self.premium_after_expenses = scenario.premium - expenses
        self._year = year_of_latest_law([rules])
        self._kind = synthetic_kind([rules], scenario.kind)
        self._outcomes = []
        for claims, probability in scenario.claims.items():
            if probability:
                row = {"earned_premium": scenario.premium, "expenses": expenses, "claims": claims}
                case = self._case_of(rules, options, row)
                evaluator = LedgerEvaluator(
                    replace(case.rules, rounding=NO_ROUNDING), options.as_of
                )
                self._outcomes.append(_Outcome(claims, probability, case, evaluator))
        first_case = self._outcomes[0].case
        _refuse_reading_the_year(first_case.rules)

        # Finding the moves fills these in.
        self.basis = Basis(first_case)
        self.variance_from_splitting: dict[int, float] = defaultdict(float)  # by opening state
        self.passes_maximum = False

    def find_moves(self) -> list[Move]:
        """Returns the moves from every state that an empty account can reach."""
        moves = []
        reached = {0}
        waiting = [0]
        while waiting:
            for move in self._moves_from(waiting.pop()):
                moves.append(move)
                if move.closing not in reached:
                    reached.add(move.closing)
                    waiting.append(move.closing)
            if len(reached) > MOST_STATES:
                no_end = "; a reserve without a maximum may have no steady state"
                raise refusal(
                    f"the reserve takes more values than the limit of {MOST_STATES:,}",
                    hint=Message("give a larger ", mention("step"), no_end),
                    code="limit_exceeded",
                )
        return moves

    def assumptions(self) -> list[Assumption]:
        """Returns what the moves that were found rest on."""
        for outcome in self._outcomes:
            self.basis.note_company("", outcome.evaluator)
        line = f"One line of the kind {self._kind}, with a level premium and independent years."
        splitting = (
            f"A balance between two multiples of {self.step:f} is split between them, keeping its"
            " mean."
        )
        return all_assumptions([line, splitting], self.basis)

    def _case_of(self, rules: RuleSet, options: RunOptions, row: Mapping[str, Decimal]) -> Case:
        try:
            return synthetic_case(rules, options, self._kind, {self._year: cells_of(row)})
        except InputError:
            _refuse_windows(rules, rules.windows.values())  # no option would help with those
            raise

    def _moves_from(self, state: int) -> list[Move]:
        moves = []
        for outcome in self._outcomes:
            closing = self._closing_balance(outcome, state * self.step)
            below, fraction = divmod(closing / self.step, 1)
            variance = outcome.probability * fraction * (1 - fraction) * self.step**2
            self.variance_from_splitting[state] += float(variance)
            result = self.premium_after_expenses - outcome.claims
            shares = {int(below): 1 - fraction, int(below) + 1: fraction}
            for next_state, share in shares.items():
                if share:
                    moves.append(Move(state, next_state, result, outcome.probability * share))
        return moves

    def _closing_balance(self, outcome: _Outcome, opening: Decimal) -> Decimal:
        rules = outcome.case.rules
        evaluator = outcome.evaluator
        group = next(iter(outcome.case.companies[""].groups), None)
        if group is None or group.counts_only:  # the rule set keeps no reserve for this line
            return NIL
        (key,) = keys_of(rules, group)
        try:
            closed = close_year(evaluator, group, self._year, {key: CarriedBalance(opening)})
        except NotComputableError as error:
            _refuse_windows(rules, evaluator.used)
            if error.lacks_history:
                raise _no_chain(rules, "it reads the year before") from None
            raise refusal(
                Message(f"from a balance of {opening:f}: ", error.reason),
                hint=Message("if the maximum is no multiple of ", mention("step"), ", make it one"),
                code="not_computable",
            ) from None
        _refuse_windows(rules, evaluator.used)
        self.basis.note_cautions("", self._year, closed.cautions)
        if any(maximum is not None and opening > maximum for maximum in closed.maximums.values()):
            self.passes_maximum = True
        return closed.state()[key].balance


def _no_chain(rules: RuleSet, reason: str) -> NoChainError:
    message = f"{rules.id} has more state than one balance: {reason}"
    return NoChainError(Problem(message, hint="use 'simulate' for it", code="not_computable"))


def _refuse_windows(rules: RuleSet, clauses: Iterable[Clause]) -> None:
    if windows := sorted(clause.name for clause in clauses if isinstance(clause, Window)):
        raise _no_chain(rules, f"it looks back on earlier years, through {listed(windows)}")


def _refuse_reading_the_year(rules: RuleSet) -> None:
    for step in rules.steps:
        if any(Read("year") in formula.tree.reads for formula in step.formulas()):
            _refuse_windows(rules, rules.windows.values())  # the plainer reason, where it applies
            raise _no_chain(rules, "its steps depend on the year")
    if any(Read("history") in formula.tree.reads for formula in rules.formulas()):
        raise _no_chain(rules, "it looks back on all earlier years")
