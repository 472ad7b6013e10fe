"""What the array compiler leaves out of a plan."""

from decimal import Decimal

import numpy as np
import pytest

from regengine.formula import vectors
from regengine.simulation.arrays.machine import Machine, plan_of
from regengine.simulation.arrays.program import Program, fault_of


@pytest.fixture
def program():
    return Program()


def functions_for(program, *outputs):
    return [name for name, _, _ in plan_of(program, outputs).instructions]


def test_a_factor_that_is_divided_out_leaves_the_ratio_as_it_was_drawn(program):
    ratio, premium = program.input(0), Decimal(13)
    assert program.apply("divide", ratio * premium, premium).node == ratio.node


def test_a_balance_that_is_set_to_an_amount_is_that_amount(program):
    balance, amount = program.input(0), program.input(1)
    change = amount - balance
    gain, loss = program.apply("maximum", change, 0), program.apply("maximum", -change, 0)
    assert (balance + gain - loss).node == amount.node


def test_a_divisor_that_cannot_be_zero_gives_no_fault(program):
    dividend, divisor = program.input(0), program.input(1)
    at_least_one = program.apply("maximum", 1, divisor)
    assert fault_of(vectors.divide(program, [dividend, at_least_one])) is False
    assert fault_of(vectors.divide(program, [dividend, divisor])) is not False


def test_a_window_that_moves_on_by_a_year_takes_two_more_operations(program):
    years = [program.input(row) for row in range(6)]
    totals = [program.rolling_total(years[:5]), program.rolling_total(years[1:])]
    assert functions_for(program, *totals) == ["add"] * 5 + ["subtract"]
    inputs = np.arange(6.0).reshape(6, 1)
    assert Machine(plan_of(program, totals), inputs).run().tolist() == [[10], [15]]


def test_what_no_output_needs_is_not_run(program):
    ratio = program.input(0)
    program.apply("sqrt", ratio)
    assert functions_for(program, ratio * ratio + 0) == ["multiply"]
