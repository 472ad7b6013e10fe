"""The conditions of an audit in words: what the opening must have been, and what would show it."""

from regengine.auditing.results import Condition
from regengine.formula.numbers import shown
from regengine.ledger.inference.demands import Demand, LayerDemand, MemoDemand
from regengine.ledger.inference.opening import Unreachable
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed


def condition_of(
    demand: Demand, rules: RuleSet, company: str, opening_year: int, year: int
) -> Condition:
    """Returns a demand on the balances of `opening_year` as a condition, which `year` rests on."""
    account, segment = demand.key
    if isinstance(demand, LayerDemand):
        what = _layers_needed(demand, rules)
        document = (
            f"the statement of the reserve at the end of {opening_year} by year of addition."
            " Give it in the books, in a column 'layer'."
        )
    else:
        what = _memo_needed(demand, rules, opening_year)
        description = rules.accounts[account].description
        meaning = f" ({description})" if description else ""
        document = (
            f"the working paper of {opening_year} that shows '{account}'{meaning}. Give it in the"
            " books, as the 'closing' of a row with that 'account'."
        )
        if rules.accounts[account].schedule_of:
            document += " Each instalment has a row, with the year in which it is due as 'layer'."
    return Condition(company, year, account, segment, f"lawful only if {what}", document)


def _layers_needed(demand: LayerDemand, rules: RuleSet) -> str:
    least, most, rounded = demand.least, demand.most, rules.rounding.apply
    if least is None and most is None:
        return "the opening has layers of suitable ages"
    if demand.first_year is None:
        years = f"{demand.last_year} or earlier"
    elif demand.first_year == demand.last_year:
        years = str(demand.last_year)
    else:
        years = f"{demand.first_year} to {demand.last_year}"
    if most == 0:
        amount = "none"
    elif least == most and least is not None:
        amount = f"exactly {rounded(least):,f}"
    else:
        bounds = [] if least is None else [f"at least {rounded(least):,f}"]
        if most is not None:
            bounds.append(f"at most {rounded(most):,f}")
        amount = " and ".join(bounds)
    return f"{amount} of the opening dates from {years}"


def _memo_needed(demand: MemoDemand, rules: RuleSet, year: int) -> str:
    name = demand.key[0]
    unit = rules.accounts[name].unit
    if demand.least is not None:
        value = f"{shown(demand.least, unit)} or more"
    elif len(demand.values) > 2:
        value = f"one of {listed((shown(each, unit) for each in demand.values), 12)}"
    elif demand.values:
        value = " or ".join(shown(each, unit) for each in demand.values)
    else:
        value = "a suitable amount"
    text = f"'{name}' stood at {value} at the end of {year}"
    if demand.example is None:
        return text
    parts = [f"{shown(part, unit)} due in {due}" for due, part in demand.example.layers.items()]
    return f"{text}, such as {listed(parts, 12) or shown(demand.example.balance, unit)}"


def unreachable_condition(opening: Unreachable, company: str) -> Condition:
    """Returns the condition on which the years after such an opening are lawful."""
    return Condition(
        company,
        opening.year + 1,
        *opening.key,
        f"lawful only if the balance of {opening.year} is right, although the table's earlier years"
        " cannot have led to it",
        f"the calculation of the reserve for {opening.year}, or the record of a transfer into it.",
    )
