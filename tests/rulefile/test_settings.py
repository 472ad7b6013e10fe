"""A fault in a setting or an assumption names its option, in the spelling of each front."""

import pytest

import regengine
from regengine.messages import mention
from regengine.rulefile.settings import with_settings
from tests.support import problem_of

HAIL = [{"line": "hail", "year": 2020, "earned_premium": 1000, "claims": 700}]


@pytest.mark.parametrize(
    ("keyword", "given", "code", "option"),
    [
        ("set", {"profit_shar": "50%"}, "unknown_name", "set"),
        ("set", {"profit_share": "2"}, "out_of_range", "set"),
        ("set", {"profit_share": "half"}, "not_a_number", "set"),
        ("set", {"life.hial": "5"}, "unknown_name", "set"),
        ("set", {"expenses": "0"}, "unknown_name", "assume"),
        ("assume", {"expnses": "0"}, "unknown_name", "assume"),
        ("assume", {"expenses": "0.3"}, "wrong_unit", "assume"),
        ("assume", {"profit_share": "50%"}, "unknown_name", "set"),
    ],
)
def test_a_fault_is_placed_at_its_option(keyword, given, code, option):
    problem = problem_of(regengine.run, "fr-cgi", HAIL, **{keyword: given})
    assert (problem.code, problem.option) == (code, option)
    assert problem.place == f"{keyword}={given}"


def test_a_fault_inside_an_assumption_is_placed_in_its_text():
    problem = problem_of(regengine.run, "fr-cgi", HAIL, assume={"expenses": "0.3*premium"})
    assert (problem.code, problem.option) == ("unknown_name", "assume")
    assert str(problem.place) == "assume:1:14"


def test_settings_from_another_option_are_placed_there():
    problem = problem_of(with_settings, regengine.rules("fr-cgi"), {"profit_share": "2"}, "vary")
    assert problem.place == mention("vary", {"profit_share": "2"})


@pytest.mark.parametrize(
    ("flag", "given", "expected"),
    [
        ("--set", "profit_share=2", "--set profit_share=2: 2 is outside its range"),
        ("--set", "expenses=0", "it is a column of the table: use --assume 'expenses=0'"),
        ("--assume", "profit_share=50%", "it is a parameter: use --set profit_share=50%"),
        ("--assume", "expenses=0.3*premium", "--assume:1:14: unknown name 'premium'"),
    ],
)
def test_the_command_line_names_the_flag(cli, insurer, flag, given, expected):
    assert expected in cli("run", "fr-cgi", insurer, flag, given).err
