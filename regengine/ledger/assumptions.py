"""What a result rests on besides the table and the plain text of the law."""

from collections.abc import Iterator

from regengine.formula.numbers import shown
from regengine.formula.units import MONEY
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption
from regengine.ledger.usage import Usage
from regengine.rulefile.ruleset import Setting
from regengine.words import listed, year_spans


def assumptions_of(case: Case, usage: Usage) -> list[Assumption]:
    """Returns the assumptions behind a case's figures, in the order in which they are shown."""
    assumptions = [
        *_of_table(case),
        *_of_filled_inputs(case, usage),
        *_of_absent_inputs(case, usage),
        *_of_settings(case),
        *_of_default_choices(case, usage),
        *_of_parts(case),
    ]
    if case.options.as_of:
        text = f"The law of {case.options.as_of} applies to every year."
        assumptions.append(Assumption("as_of", "as_of", text))
    assumptions += [_of_opening(case), *_of_what_the_opening_lacks(case)]
    of_law = [*_of_parameter_values(case, usage), *_of_clauses(case, usage)]
    assumptions += dict.fromkeys(of_law)
    return assumptions


def _of_table(case: Case) -> Iterator[Assumption]:
    factor = case.options.factor
    if factor != 1:
        text = (
            f"The table's amounts are multiplied by {factor.normalize():,f}."
            " All other amounts are in whole units."
        )
        yield Assumption("scale", "scale", text)
    for text in case.experience.assumptions:
        yield Assumption("table", "table", text)


def _of_filled_inputs(case: Case, usage: Usage) -> Iterator[Assumption]:
    for name, entry in case.rules.inputs.items():
        if name not in usage.filled_inputs:
            continue
        kind = "assumed" if entry.assumed else "default"
        formula = entry.assumed or entry.default
        where = " where its cell is empty" if name in case.experience.columns else ""
        yield Assumption(kind, name, f"{name} = {formula}{where} ({kind})")


def _of_absent_inputs(case: Case, usage: Usage) -> Iterator[Assumption]:
    absent: dict[str, list[str]] = {}
    for step in case.rules.steps:
        if step.election and step.election.name in usage.absent_inputs:
            amount = "the least that they must" if step.at_least else "all that they may"
            absent.setdefault(amount, []).append(step.election.name)
    for amount, columns in absent.items():
        text = f"Elective steps post {amount}, where the table has no {listed(columns, 20)}."
        yield Assumption("default", "elections", text)
    for name, entry in case.rules.inputs.items():
        if name in usage.absent_inputs and entry.if_absent:
            yield Assumption("absent", name, f"Without {name}: {entry.if_absent}")


def _of_settings(case: Case) -> Iterator[Assumption]:
    for name, text in case.options.set.items():
        yield Assumption("set", name, f"{name} = {text} (set)")


def _of_default_choices(case: Case, usage: Usage) -> Iterator[Assumption]:
    """Yields the choices between words, such as the type of insurer, that the user did not make."""
    for name, parameter in case.rules.parameters.items():
        is_single_choice = parameter.unit.words and not parameter.by
        # A choice that is a reading of the law is shown among the readings.
        if not is_single_choice or parameter.reading or name in case.options.set:
            continue
        words = {setting.text for used_name, setting in usage.settings if used_name == name}
        if words:
            yield Assumption("default", name, f"{name} = {listed(sorted(words))} (default)")


def _of_parts(case: Case) -> Iterator[Assumption]:
    for name, account in case.rules.accounts.items():
        if account.part_of:
            text = f"The account {name} is a part of {account.part_of}, and is not added to it."
            yield Assumption("part", name, text)


def _of_opening(case: Case) -> Assumption:
    if case.opening is None:
        return Assumption("opening", "opening", "Accounts start empty.")
    text = f"Opening balances are from {case.opening.source}."
    if case.options.opening_scale not in (None, 1):
        text += f" They are multiplied by {case.options.opening_scale:,f}."
    return Assumption("opening", "opening", text)


def _of_what_the_opening_lacks(case: Case) -> Iterator[Assumption]:
    memos, layered = [], []
    filled_in = case.opening.filled_in if case.opening else {}
    for company, state in filled_in.items():
        for (name, segment), carried in state.items():
            whose = " ".join(filter(None, [company if len(filled_in) > 1 else "", name, segment]))
            account = case.rules.accounts[name]
            if account.is_memo:
                memos.append(f"{whose} = {shown(carried.balance, account.unit)}")
            else:
                layered.append(f"{whose} ({year_spans(carried.layers)})")
    source = "from the earlier years of the table, as far as they settle it"
    if memos:
        text = f"The opening shows no memo, so it is worked out {source}: {listed(memos, 12)}."
        yield Assumption("opening", "memos", text)
    if layered:
        text = f"The opening shows no layers, so their age is worked out {source}: "
        yield Assumption("opening", "layers", f"{text}{listed(layered, 12)}.")


def _of_parameter_values(case: Case, usage: Usage) -> Iterator[Assumption]:
    """Yields the law's fixed amounts with their currency, and the values that are not verified."""
    currency = case.rules.file.currency
    for name, setting in sorted(usage.settings, key=_by_name_and_date):
        is_amount = case.rules.parameters[name].unit == MONEY
        if is_amount and setting.value and currency and name not in case.options.set:
            text = f"{name} is {currency} {shown(setting.value, MONEY)}; no currency is converted."
            yield Assumption("currency", name, text)
        if setting.unverified:
            yield Assumption("unverified", name, setting.unverified)


def _by_name_and_date(used: tuple[str, Setting]) -> tuple[str, int, str]:
    name, setting = used
    return name, setting.first_year or 0, setting.text


def _of_clauses(case: Case, usage: Usage) -> Iterator[Assumption]:
    for clause in case.rules.clauses():
        if clause not in usage.clauses or clause.name in case.options.set:
            continue
        if clause.unverified:
            yield Assumption("unverified", clause.name, clause.unverified)
        if clause.reading:
            yield Assumption("reading", clause.name, clause.reading)
