"""Which parts of a rule set decided something in a walk. In doubt, a part counts as deciding."""

from regengine.ledger.decisions import Decision
from regengine.ledger.year import ClosedYear
from regengine.rulefile.ruleset import Clause, Formula, Limit, NamedValue, RuleSet, Step


class DecidingClauses:
    """Note each closed year, and then ask for the `clauses`."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._steps_and_limits: set[Clause] = set()
        self._formulas: set[Formula] = set(rules.start_needs)
        self._formulas.update(test.formula for test in rules.requirements)
        for account in rules.accounts.values():
            self._formulas.update(account.formulas())

    def note(self, closed: ClosedYear) -> None:
        """Notes what settled each step of a year."""
        for decision in closed.decisions:
            self._note_decision(decision)

    def _note_decision(self, decision: Decision) -> None:
        step = decision.step
        if step.when:
            self._formulas.add(step.when)
        if not decision.limits and not decision.amount:
            return
        amounts = [amount for _, amount in decision.limits]
        least = min(amounts, default=None)
        # A limit that held the step at nothing has decided as much as one that let it post.
        is_held_back = len(amounts) > 1 and max(amounts) > 0
        if decision.amount or decision.wanted or is_held_back:
            self._steps_and_limits.add(step)
        loose = [limit for limit, amount in decision.limits if amount != least]
        if step in self._steps_and_limits:
            self._steps_and_limits.update(each for each in step.limits if each not in loose)
        self._formulas.update(set(step.formulas()) - {limit.amount for limit in loose})

    def clauses(self) -> set[Clause]:
        """Returns all clauses but the steps, limits and values that decided nothing."""
        read = self._names_read()
        clauses = set()
        for clause in self._rules.clauses():
            if isinstance(clause, Step | Limit):
                decided = clause in self._steps_and_limits
            else:
                decided = not isinstance(clause, NamedValue) or clause.name in read
            if decided:
                clauses.add(clause)
        return clauses

    def _names_read(self) -> set[str]:
        rules = self._rules
        names: set[str] = set()
        waiting: list[Formula | None] = list(self._formulas)
        while waiting:
            formula = waiting.pop()
            fresh = {read.name for read in formula.tree.reads} - names if formula else set()
            names |= fresh
            for name in fresh:
                if name in rules.values:
                    waiting += rules.values[name].formulas()
                if name in rules.windows:
                    waiting += rules.windows[name].formulas()
                if name in rules.inputs:
                    waiting += [rules.inputs[name].default, rules.inputs[name].assumed]
                if name in rules.parameters:
                    waiting.append(rules.parameters[name].figure)
        return names
