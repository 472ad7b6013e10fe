"""Runs the year loop once on vectors, and so records the program of one future."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

import numpy as np

from regengine.data.experience import Cell
from regengine.errors import Notice, refusal
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import Level
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.basis import Basis
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.notices import table_notices
from regengine.ledger.records import Assumption
from regengine.ledger.scope import Scope
from regengine.ledger.steps import elected_in_table
from regengine.ledger.walk import detail_of, keys_of
from regengine.ledger.year import check_start, open_year, run_steps
from regengine.messages import Message
from regengine.rulefile.ruleset import RuleSet, Test
from regengine.simulation.arrays.evaluator import PathEvaluator
from regengine.simulation.arrays.machine import Floats, Plan, plan_of
from regengine.simulation.arrays.program import Program
from regengine.simulation.futures import Future
from regengine.simulation.notices import law_notices
from regengine.simulation.path_statistics import AccountStatistics, PathStatistics, account_outputs
from regengine.simulation.results import AccountOpening
from regengine.simulation.supplied_columns import NOWHERE, put_in
from regengine.words import listed

_NOTABLE_CHANCE = 0.01
_CHECK_THE_OPTIONS = "check the options against the rule set"


@dataclass(frozen=True, slots=True, kw_only=True)
class Projection:
    """The plans that compute a future's paths from their draws, and what they rest on.

    `statistics` gives each path's OUTPUTS, and `yearly` its reserve over premium in each year.
    The last output of both marks the paths that could not be computed. If there are
    `accounts`, their `account_outputs` stand just before the last output of `statistics`.
    """

    statistics: Plan
    yearly: Plan
    accounts: Sequence[AccountOpening]
    fault_reasons: Sequence[str]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]

    @property
    def why_paths_fail(self) -> str:
        """What may keep a path from being computed, in words."""
        return listed(self.fault_reasons, 3) or "a number too large to hold"

    def computed_paths(self, outputs: Floats) -> Floats:
        """Returns the outputs of either plan, without the paths that could not be computed.

        Raises InputError if no path is left.
        """
        is_computed = (outputs[-1] == 0) & np.isfinite(outputs).all(axis=0)
        if not is_computed.any():
            message = f"no path could be computed: {self.why_paths_fail}"
            raise refusal(message, hint=_CHECK_THE_OPTIONS, code="not_computable")
        return outputs if is_computed.all() else outputs[:, is_computed]


def project(future: Future, *, by_account: bool = False) -> Projection:
    """Returns the projection of a future. Raises InputError if its rule set cannot run on it.

    With `by_account`, it has the statistics of each account as well as those of their total.
    """
    case = future.case
    program = Program()
    evaluator = PathEvaluator(case.rules, case.options.as_of, program)
    basis = Basis(case)
    groups, left_out = _account_groups(future)
    accounts = _accounts_of(future, groups) if by_account else []
    try:
        with localcontext(EXACT):
            statistics, of_accounts = _record_years(future, groups, accounts, evaluator, basis)
            *outputs, fault = statistics.outputs()
            if accounts:
                outputs += account_outputs(program, of_accounts)
            yearly_outputs = statistics.yearly_outputs()
    except NotComputableError as error:
        detail = detail_of(error, case.companies[future.company])
        raise refusal(
            Message(f"{case.rules.id} cannot be simulated: ", error.reason, " (", detail, ")"),
            hint=_CHECK_THE_OPTIONS,
            code="not_computable",
        ) from None
    basis.note_company(future.company, evaluator)
    return Projection(
        statistics=plan_of(program, [*outputs, fault]),
        yearly=plan_of(program, yearly_outputs),
        accounts=accounts,
        fault_reasons=program.fault_reasons,
        assumptions=all_assumptions(future.assumptions, basis, future.opening_assumptions),
        notices=_notices(future, left_out, basis),
    )


def closing_states(
    evaluator: PathEvaluator,
    groups: Sequence[Scope],
    years: range,
    opening: State,
    after_closing: Callable[[Scope, int], None] | None = None,
) -> Iterator[dict[Key, CarriedBalance]]:
    """Closes each year for these groups of accounts, and yields all balances at its end.

    `after_closing` is called with each group and year, while the evaluator still has its balances.
    """
    states = {group: _state_of(evaluator.rules, group, opening) for group in groups}
    for year in years:
        closing = {}
        for group in groups:
            if group.is_due(year, evaluator.as_of or year):
                if not states[group]:
                    check_start(evaluator, group, year)
                closed = open_year(evaluator, group, year, states[group])
                run_steps(evaluator, group, closed, elected_in_table)
                states[group] = closed.state()
                if after_closing:
                    after_closing(group, year)
            closing.update(states[group])
        yield closing


def all_assumptions(
    texts: Sequence[str], basis: Basis, of_opening: Sequence[Assumption] = ()
) -> list[Assumption]:
    """Returns a simulation's own assumptions, from their texts, and then those of the ledger.

    `of_opening` takes the place of what `basis` says of opening balances, since it knows of none.
    """
    own = [Assumption("simulation", "simulation", text) for text in texts]
    return [*own, *of_opening, *(each for each in basis.assumptions() if each.kind != "opening")]


def _account_groups(future: Future) -> tuple[list[Scope], dict[str, str]]:
    """The groups of accounts that can be projected, and by segment why the others cannot."""
    rules = future.case.rules
    all_groups = future.case.companies[future.company].groups
    left_out = dict(future.left_out)
    for group in all_groups:
        if group.level == Level.LINE and not group.has_row(future.years[0]):
            left_out[group.segment] = "it has no premium to carry on"
    groups = [group for group in all_groups if group.segment not in left_out]
    if all_groups and not groups:
        first_reason = next(iter(left_out.values()))
        raise refusal(
            Message(f"{rules.id} cannot be projected: ", first_reason),
            hint="'run' shows more",
            code="not_computable",
        )
    return groups, left_out


def _accounts_of(future: Future, groups: Sequence[Scope]) -> list[AccountOpening]:
    """Each account of these groups that is kept in the simulated years, but for the memos."""
    rules = future.case.rules
    year = future.years[-1]
    accounts = []
    for account in rules.accounts.values():
        if account.is_memo:
            continue
        for group in groups:
            for holder in group.within(account.level):
                if holder.is_due(year, future.case.options.as_of or year):
                    balance = _balance(future.opening, (account.name, holder.segment))
                    is_empty = balance < _empty_below(rules)
                    accounts.append(AccountOpening(account.name, holder.segment, balance, is_empty))
    return accounts


def _record_years(
    future: Future,
    groups: Sequence[Scope],
    accounts: Sequence[AccountOpening],
    evaluator: PathEvaluator,
    basis: Basis,
) -> tuple[PathStatistics, list[AccountStatistics]]:
    """Returns the statistics of the total reserve, and those of each of the accounts."""
    rules, program = evaluator.rules, evaluator.program
    claims, premiums = _put_in_random_claims(future, program)
    _put_in_moving_amounts(future, evaluator)
    keys = set()
    for group in groups:
        keys.update(keys_of(rules, group))
    opening = {key: carried for key, carried in future.opening.items() if key in keys}
    empty_below = _empty_below(rules)
    total = PathStatistics(program, _reserve(rules, opening), empty_below)
    by_key = {}
    for each in accounts:
        by_key[each.account, each.segment] = AccountStatistics(program, each.balance, empty_below)

    def note_group(group: Scope, year: int) -> None:
        cautions = _failed_cautions(evaluator, group) if year == future.years[0] else []
        basis.note_year(future.company, year, cautions)

    states = closing_states(evaluator, groups, future.years, opening, note_group)
    for year, state in zip(future.years, states, strict=True):
        total.add_year(_reserve(rules, state), claims[year], premiums[year])
        for key, statistics in by_key.items():
            statistics.add_year(_balance(state, key))
    return total, list(by_key.values())


def _put_in_random_claims(
    future: Future, program: Program
) -> tuple[Mapping[int, Any], Mapping[int, Decimal]]:
    """Makes the claims of each drawn row a vector. Returns the claims and the premium by year."""
    lines = future.case.experience.companies[future.company].lines
    claims: dict[int, Any] = defaultdict(Decimal)
    premiums: dict[int, Decimal] = defaultdict(Decimal)
    for index, (line, year) in enumerate(future.drawn_rows):
        row = lines[line].years[year]
        premium = Decimal(row["earned_premium"].value)
        row["claims"] = Cell(program.input(index) * premium, NOWHERE)
        claims[year] += row["claims"].value
        premiums[year] += premium
    return claims, premiums


def _put_in_moving_amounts(future: Future, evaluator: PathEvaluator) -> None:
    """Makes each supplied amount that moves with the claims its default plus its difference."""
    if not future.differences:
        return
    for year in future.years:
        evaluator.begin(year)
        for each in future.differences:
            put_in(each, evaluator, year)


def _empty_below(rules: RuleSet) -> Decimal:
    """A smaller balance would be rounded to zero in the books."""
    return rules.rounding.step / 2


def _balance(state: State, key: Key) -> Any:
    return state[key].balance if key in state else NIL


def _state_of(rules: RuleSet, group: Scope, state: State) -> dict[Key, CarriedBalance]:
    return {key: state[key] for key in keys_of(rules, group) if key in state}


def _reserve(rules: RuleSet, state: State) -> Any:
    """The total of all balances but the memos and the parts of another."""
    reserve = NIL
    for (account, _), carried in state.items():
        if rules.accounts[account].counts_in_total:
            reserve += carried.balance
    return reserve


def _failed_cautions(evaluator: PathEvaluator, group: Scope) -> list[tuple[Test, Scope]]:
    """Those that fail on every path alike, in the year that was just closed."""
    failed = []
    for caution in evaluator.rules.cautions:
        for scope in evaluator.members(group, caution.formula.tree.level, evaluator.year):
            if not scope.keeps_reserves(evaluator.year):
                continue
            try:
                holds = evaluator.compute(caution.formula, scope, evaluator.year)
            except NotComputableError:
                continue
            if holds is False:
                failed.append((caution, scope))
    return failed


def _notices(future: Future, left_out: Mapping[str, str], basis: Basis) -> list[Notice]:
    notices = []
    for segment, reason in left_out.items():
        start = f"{future.case.rules.id} keeps no reserve for {segment} here, since "
        notices.append(Notice(start, reason, ".", code="line_not_simulated"))
    chance = future.draws.model.chance_of_unintended_negative()
    if chance > _NOTABLE_CHANCE:
        text = f"A normal loss ratio is negative in up to {chance:.0%} of these years."
        notices.append(Notice(text, code="negative_loss_ratios", option="model"))
    notices += table_notices(future.case)
    notices += basis.lines_left_out()
    notices += future.opening_notices
    notices += basis.caution_notices()
    notices += law_notices(future, basis)
    return list(dict.fromkeys(notices))
