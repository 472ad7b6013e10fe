"""Names the terms of a year's steps: their limits, their postings and the balances after them."""

from typing import Any, NamedTuple

from regengine.formula.units import MONEY
from regengine.ledger.decisions import Decision, Movement, is_nil
from regengine.ledger.scope import Scope
from regengine.ledger.year import ClosedYear
from regengine.rulefile.ruleset import Account
from regengine.workbook.evaluator import SheetEvaluator
from regengine.workbook.terms import Section, TableKey, Term, is_written_out, next_in_order
from regengine.workbook.vocabulary import Vocabulary

_SIGNS = {"add": "+", "set_to": "±"}


class Posted(NamedTuple):
    """The cell of a posting, and the sign with which it goes into an account."""

    label: str
    cite: str
    term: Term
    sign: int


def layer_table(vocabulary: Vocabulary, account: Account, oldest: int) -> TableKey:
    """Returns the table of an account's layers, or of its instalments."""
    say = vocabulary.say
    if account.schedule_of:
        return TableKey(vocabulary.label(account.name), say("due in"), Section.STEPS)
    title = vocabulary.of_account(account, say("layers"))
    return TableKey(title, say("added in"), Section.STEPS, oldest)


class StepNamer:
    """Gives cells to the terms of one closed year, in the order of its steps."""

    def __init__(self, evaluator: SheetEvaluator, oldest_layer: int) -> None:
        self._evaluator = evaluator
        self._vocabulary = evaluator.vocabulary
        self._say = evaluator.vocabulary.say
        self._oldest_layer = oldest_layer
        self._order = 0
        self.layer_cells: list[Term] = []

    def name_all(self, closed: ClosedYear) -> dict[tuple[str, Scope], list[Posted]]:
        """Returns the postings by account and holder."""
        movements: dict[int, list[Movement]] = {}
        for movement in closed.movements:
            movements.setdefault(id(movement.decision), []).append(movement)
        for (account, holder), parts in closed.lapsed.items():
            label = self._say("not covered by the opening balance")
            self._add_column(account, holder, parts, label, "−", account.cite)
        postings: dict[tuple[str, Scope], list[Posted]] = {}
        for decision in closed.decisions:
            own = movements.get(id(decision))
            if not own:
                continue
            term = self._name_decision(decision)
            for (account, holder), movement in {(m.account, m.holder): m for m in own}.items():
                is_taken = decision.step.action != "set_to" and _is_negative(movement.amount)
                label = self._step_label(decision, holder)
                posted = Posted(label, decision.step.cite, term, -1 if is_taken else 1)
                postings.setdefault((account.name, holder), []).append(posted)
                if movement.balance is not closed.balances[account.name, holder].balance:
                    what = self._say("balance after {step}", step=label)
                    self._name(
                        movement.balance, self._vocabulary.of_account(account, what), movement
                    )
            for movement in own:
                self._name_layers(movement)
        return postings

    def _step_label(self, decision: Decision, holder: Scope) -> str:
        label = self._vocabulary.label(decision.step.name)
        part = self._vocabulary.segment(decision.part_for(holder), decision.scope.level)
        if decision.transfer and decision.transfer.receiver is None:
            part = self._say("another insurer")
        return f"{label} ({part})" if part else label

    def _name(self, figure: Any, label: str, of: Decision | Movement, **more: Any) -> None:
        """Gives a cell to a term that has none."""
        if isinstance(figure, Term) and not figure.has_cell:
            self._cell(figure, label, of, **more)

    def _cell(self, figure: Any, label: str, of: Decision | Movement, **more: Any) -> Term:
        if isinstance(of, Decision):
            unit, scope = of.step.account.unit, of.scope
        else:
            unit, scope = of.account.unit, of.holder
        if isinstance(figure, Term) and not figure.has_cell:
            more["order"] = figure.serial
            self._order = max(self._order, figure.serial)
        more.setdefault("order", self._order + 1)
        return self._evaluator.named(figure, label, unit, scope, Section.STEPS, **more)

    def _name_decision(self, decision: Decision) -> Term:
        step, say = decision.step, self._say
        if len(decision.limits) > 1:
            for limit, amount in decision.limits:
                label = self._vocabulary.label(limit.name)
                self._name(amount, label, decision, cite=limit.cite or step.cite)
        if decision.elected is not None or decision.floor is not None:
            self._name(
                decision.allowed, say("the most that may be posted"), decision, cite=step.cite
            )
        if decision.floor is not None and decision.floor is not decision.amount:
            self._name(
                decision.floor, say("the least that must be posted"), decision, cite=step.cite
            )
        if decision.instalments:
            self._name(
                decision.instalments.total, say("amount to spread"), decision, cite=step.cite
            )
        if decision.instalments and decision.instalments.first is not decision.amount:
            self._name(
                decision.instalments.first, say("first instalment"), decision, cite=step.cite
            )
        label, sign = self._step_label(decision, decision.scope), _SIGNS.get(step.action, "−")
        if decision.transfer and decision.scope is decision.transfer.receiver:
            sign = "+"
        return self._cell(
            decision.amount, label, decision, cite=step.cite, sign=sign, is_strong=True
        )

    def _name_layers(self, movement: Movement) -> None:
        decision, say = movement.decision, self._say
        label = self._step_label(decision, movement.holder)
        is_taken = any(map(_is_negative, movement.layers.values()))
        parts = {year: -each if is_taken else each for year, each in movement.layers.items()}
        if movement.account.schedule_of and not decision.transfer:
            due = decision.instalments.of_earlier_years if decision.instalments else None
            if not is_taken:
                label = say("new instalments")
            elif any(part is due for part in parts.values()):
                label = say("due this year")
            else:
                label = say("lapsed after: {step}", step=label)
        sign, rule = "−" if is_taken else "+", ""
        if is_taken and not (movement.account.schedule_of or decision.transfer):
            rule = say("the amount of this step, taken from the oldest layers first")
        self._add_column(
            movement.account, movement.holder, parts, label, sign, decision.step.cite, rule
        )

    def _add_column(
        self,
        account: Account,
        holder: Scope,
        parts: dict[int, Any],
        label: str,
        sign: str,
        cite: str,
        rule: str = "",
    ) -> None:
        table = layer_table(self._vocabulary, account, self._oldest_layer)
        fields: dict[str, Any] = {"cite": cite, "sign": sign, "table": table, "column": object()}
        fields |= {"rule": rule, "order": next_in_order()}
        for year, part in parts.items():
            if not is_nil(part):
                cell = self._evaluator.named(
                    part, label, MONEY, holder, Section.STEPS, row=year, **fields
                )
                self.layer_cells.append(cell)


def _is_negative(amount: Any) -> bool:
    """The year loop writes what it takes from an account as a negation."""
    return is_written_out(amount, "negate") if isinstance(amount, Term) else bool(amount < 0)
