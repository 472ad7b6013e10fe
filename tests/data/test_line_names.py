"""The labels of the statutory accounts, and the longer names of lines."""

import pytest

import regengine
from regengine.vocabulary import (
    column_named,
    common_kind,
    common_kind_named,
    folded,
    kind_named,
    kinds,
    kinds_joined_in,
    spellings,
    whole_kind_named,
    words_in,
)

LABELS = {
    "company": "Entidad; Impresa; Selskab",
    "line": "Ramo; Forsikringsklasse",
    "year": "Año; Ejercicio; Esercizio; Regnskabsår",
    "earned_premium": "Abgegrenzte Prämien; Primas imputadas; Premi di competenza; Præmieindtægter",
    "written_premium": "Verrechnete Prämien; Primas devengadas; Premi contabilizzati",
    "claims": "Siniestralidad del ejercicio; Oneri relativi ai sinistri; Erstatningsudgifter",
    "expenses": "Gastos de explotación; Spese di gestione; Forsikringsmæssige driftsomkostninger",
    "loss_ratio": "Schadensatz; Rapporto sinistri a premi; Erstatningsprocent",
    "closing": "Saldo final; Saldo ultimo",
    None: "Claims paid; Acquisition costs; Administrative expenses; Verwaltungskosten;"
    " Zahlungen für Versicherungsfälle; Frais d'acquisition; Gastos de administración;"
    " Sinistri pagati; Udbetalte erstatninger; Bruttopræmier",
}

NAMES = {
    "hail": "Hagelversicherung; Hagel-Vers.; HAGELVERS; Assurance grêle; Ramo grandine;"
    " raevakuutus; Hail insurance; Assurance contre la grêle; Risques dus à la grêle;"
    " Haglforsikring;"
    " Hagelverzekering; Seguro de pedrisco; Sparte Hagel",
    "credit": "Crédito; Seguro de crédito; Assurance-crédit; Assicurazione del credito",
    "fire": "Feuerversicherung; Brandforsikring; Feuer-Industrie-Versicherung",
    "surety": "Kautionsversicherung; Seguro de caución",
    "life": "Lebensversicherung; Levensverzekering; Livsforsikring",
    "consequential_loss": "Business interruption insurance; Betriebsunterbrechungsversicherung",
    "property/household": "Verbundene Wohngebäude; Verbundene Wohngebaeudeversicherung",
    "property/theft_glass_water": "Leitungswasser; Glas; Einbruchdiebstahl",
    "liability/product_liability": "Seguro de responsabilidad civil de productos",
    None: "Sturm und Hagel; Sturm- und Hagelversicherung; Kredit und Kaution; Sturm/Hagel; Seguro;"
    " Kreditrückversicherung; Credit reinsurance; Feuer ohne Industrie; Non-life insurance;"
    " Assurance non-vie; Nichtlebensversicherung; Seguros no vida; Versicherung; De Hagel; Hagel 2",
}


@pytest.mark.parametrize(("named", "cases"), [(column_named, LABELS), (kind_named, NAMES)])
def test_names_have_their_meanings(named, cases):
    for meaning, names in cases.items():
        for name in names.split("; "):
            assert named(name) == meaning, name


@pytest.mark.parametrize("file", ["columns", "kinds"])
def test_no_spelling_has_two_meanings(file):
    meanings = {}
    for meaning, aliases in words_in(file).items():
        for alias in (meaning, *aliases):
            for spelling in spellings(alias):
                assert meanings.setdefault(spelling, meaning) == meaning, alias


def test_no_longer_name_has_two_meanings():
    lists = words_in("line-names")
    declared = {kind.full_name for rules in regengine.rules() for kind in rules.kinds_for_tables}
    seen = {}
    for kind, names in [*lists["same"].items(), *lists["part"].items()]:
        assert kind in (*kinds(), *declared)
        for name in names:
            assert seen.setdefault(folded(name), kind) == kind, name
            assert kind_named(name) == kind, name
            assert common_kind_named(name) in (None, common_kind(kind)), name
    for joined, names in lists["joined"].items():
        assert set(joined.split()) <= set(kinds())
        for name in names:
            assert (kind_named(name), kinds_joined_in(name)) == (None, tuple(joined.split()))


def test_a_part_of_a_kind_does_not_stand_for_all_its_lines():
    assert whole_kind_named("Hagelversicherung") == "hail"
    assert whole_kind_named("Vollkasko") is None


def test_a_rule_files_own_kind_comes_first_in_a_longer_name_too():
    (british,) = [rules for rules in regengine.rules() if rules.id == "uk-1996"]
    assert (
        kind_named("Transportversicherung", british.kinds_for_tables) == "marine/goods_in_transit"
    )
