"""A finding in words: what is wrong, the step that may explain it, and the calculation."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from regengine.auditing.workings import Checked
from regengine.ledger.explanation import BalanceExplanation
from regengine.ledger.inference.judgement import WrongDetail
from regengine.ledger.step_explanation import StepExplanation

# The gap that a common mistake leaves, as a multiple of the step's amount.
_MISTAKES = {-1: "be missing", 1: "be booked twice", -2: "have the wrong sign"}


class Fault(NamedTuple):
    """The kind of a finding, and the sentence that says what is wrong."""

    kind: str
    message: str


class Diagnosis(NamedTuple):
    """A sentence on the likely cause of a gap, which may be empty, and the articles to cite."""

    cause: str
    cite: str


def fault_of(checked: Checked, choices: Collection[Decimal]) -> Fault:
    """Returns what is wrong with an unlawful balance. `choices` are the nearest lawful ones."""
    booked = checked.booked
    if booked is None:
        return Fault("not_booked", _missing_row_message(checked))
    if booked > checked.highest:
        if checked.highest == 0:
            return Fault("not_allowed", "The law leaves no reserve at the end of this year.")
        return Fault("too_high", f"It is {booked - checked.highest:,f} too high.")
    if booked < checked.lowest:
        return Fault("too_low", f"It is {checked.lowest - booked:,f} too low.")
    allowed = " or ".join(f"{amount:,f}" for amount in sorted(choices))
    return Fault("not_a_lawful_choice", f"The law allows {allowed}, and nothing between.")


def _missing_row_message(checked: Checked) -> str:
    if checked.lowest == 0:
        return (
            "A reserve was held a year ago, but the books have no row. If it was released, book 0."
        )
    required = f"{checked.lowest:,f}"
    if checked.lowest < checked.highest:
        required = f"at least {required}"
    return f"A reserve of {required} is required, but the books have no row."


def fault_of_detail(detail: WrongDetail) -> Fault:
    """Returns what is wrong with additions, layers or a memo that the books show."""
    if detail.what == "additions":
        message = (
            f"The schedule adds {detail.booked:,f}, but with this closing balance at most"
            f" {detail.highest:,f} can have been added."
        )
    elif detail.what == "layers":
        message = "The booked layers do not follow from last year's, with the oldest used first."
    else:
        message = "This memo does not follow from last year's."
    return Fault(f"wrong_{detail.what}", message)


def calculation_of(explanation: BalanceExplanation) -> str:
    """Returns the way from a balance's opening to its closing, in one line."""
    terms = [f"opening {explanation.balance.opening:,f}"]
    for step in explanation.steps:
        if not step.amount:
            continue
        if step.limit == "balance":
            working = "all that the account held"
        elif step.limit == "election":
            working = "as the company chose"
        else:
            working = step.calculation
        sign = "+" if step.amount > 0 else "-"
        terms.append(f"{sign} {abs(step.amount):,f} ({step.step}: {working})")
    terms.append(f"= {explanation.balance.closing:,f}")
    return " ".join(terms)


def diagnose(explanation: BalanceExplanation, gap: Decimal, tolerance: Decimal) -> Diagnosis:
    """Returns the mistake in one step that would leave this gap, with that step's article.

    `gap` is the booked balance less the lawful one. If no step explains it, the diagnosis has
    only the articles of the year's postings, or else that of the maximum.
    """
    posted = [step for step in explanation.steps if step.amount]
    for multiple, mistake in _MISTAKES.items():
        for step in posted:
            explains_gap = abs(gap - multiple * step.amount) <= tolerance
            if explains_gap and abs(step.amount) > tolerance:
                cause = f"The {_name_of(step)} of {abs(step.amount):,f} seems to {mistake}."
                return Diagnosis(cause, step.cite)
    if not posted and explanation.maximum:
        return Diagnosis("", explanation.maximum.cite)
    cites = [step.cite for step in posted if step.cite]
    return Diagnosis("", "; ".join(dict.fromkeys(cites)))


def _name_of(step: StepExplanation) -> str:
    """A step whose id is one word, such as interest, reads as a noun."""
    if step.step.isalpha() and not step.limit:
        return step.step
    return f"step '{step.step}'"
