import pytest

from regengine.rulefile.loader import load
from regengine.vocabulary import kinds
from tests.support import SHIPPED, amendment, problem_of

LANGUAGES = ("en", "de", "fr")
COMPLETE = (
    *("at-swrv", "de-1978", "de-rechversv", "de-rechversv-30", "lu-2007"),
    *("eu-credit-1", "eu-credit-2", "eu-credit-3", "eu-credit-4"),
    *("fr-captive", "fr-cgi", "fr-credit", "fr-group"),
)
STANDARD_COLUMNS = (
    *("earned_premium", "written_premium", "claims", "expenses", "commissions"),
    *("gross_earned_premium", "gross_expenses"),
)


def names_of(rules):
    names = {clause.name for clause in rules.clauses() if clause is not rules.outside}
    for parameter in rules.parameters.values():
        names.update(parameter.unit.words)
    return names | {"title"}


def without_label(rules, names, language):
    return sorted(set(names) - set(rules.file.labels[language]))


def test_a_label_falls_back_to_english_and_then_to_the_name():
    rules = amendment(
        "none",
        """
        labels:
          en: {result: underwriting result, premium: all premium}
          de: {result: Ergebnis}
        """,
    )
    assert rules.label("result", "de") == "Ergebnis"
    assert rules.label("result") == "underwriting result"
    assert rules.label("premium", "de") == "all premium"
    assert rules.label("all_business", "de") == "all business"


def test_an_amendment_changes_only_the_labels_that_it_names():
    rules = amendment("de-rechversv", "labels: {de: {target: Zielbetrag}}")
    assert rules.label("target", "de") == "Zielbetrag"
    assert rules.label("loss_ratio", "de") == "Schadenquote"
    assert rules.label("target", "fr") == "Montant cible"
    assert load("de-rechversv").label("target", "de") == "Sollbetrag"


def test_labels_pass_through_a_chain_of_files():
    rules = amendment("fr-captive", "")
    assert rules.label("equalisation", "fr") == "Provision pour résilience"
    assert rules.label("earned_premium", "fr") == "Primes acquises"


def test_a_new_title_drops_the_translated_ones():
    assert amendment("fr-cgi", "").label("title", "fr") == "France : provision pour égalisation"
    rules = amendment("fr-cgi", "title: Our plan\nlabels: {de: {title: Unser Plan}}")
    assert [rules.label("title", each) for each in LANGUAGES] == [
        "Our plan",
        "Unser Plan",
        "Our plan",
    ]


def test_a_choice_and_an_election_have_labels():
    assert load("de-rechversv").label("netted", "de") == "saldiert"
    assert load("fr-cgi").label("elected_allocate", "fr") == "Dotation choisie"


def test_a_label_of_an_unknown_name_is_refused_with_its_place():
    problem = problem_of(amendment, "de-rechversv", "labels:\n  de:\n    targt: Sollbetrag\n")
    assert problem.code == "unknown_name"
    assert str(problem).startswith("mine.yaml:6:5: unknown name 'targt'")
    assert "did you mean 'target'?" in str(problem)


def test_an_unknown_language_is_refused_with_its_place():
    problem = problem_of(amendment, "none", "labels:\n  it: {claims: Sinistri}\n")
    assert str(problem).startswith("mine.yaml:5:")


def test_a_name_may_be_removed_though_it_has_an_inherited_label():
    rules = amendment("de-rechversv", "remove: {cautions: [calls_are_counted]}")
    assert "calls_are_counted" not in names_of(rules)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_file_has_its_german_and_french_labels(name):
    rules = load(name)
    needed = {"title", *rules.accounts, *(step.name for step in rules.steps)}
    needed.update(column for column in STANDARD_COLUMNS if column in rules.inputs)
    if name in COMPLETE:
        needed = names_of(rules)
    assert without_label(rules, needed, "de") == []
    assert without_label(rules, needed, "fr") == []


@pytest.mark.parametrize("name", SHIPPED)
def test_no_two_names_of_a_file_have_one_label(name):
    rules = load(name)
    for language in LANGUAGES:
        named = {}
        for each in sorted(names_of(rules) | set(kinds())):
            label = rules.label(each, language).casefold()
            assert named.setdefault(label, each) == each


@pytest.mark.parametrize("name", SHIPPED)
def test_no_label_holds_a_rate_that_an_amendment_could_change(name):
    for labels in load(name).file.labels.values():
        for each, label in labels.items():
            assert each == "title" or not any(sign.isdigit() or sign == "%" for sign in label)
