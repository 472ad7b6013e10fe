# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: none
title: No reserve, as in Italy in 1980
status: model
description: >-
  Every year bears its own result. Comparisons take the company's premium and its result before
  transfers from this file.
sources:
  - title: Report of Working Party on Fluctuation Reserves, §8.4
    dated: August 1980

inputs:
  earned_premium: {unit: money, per: line, description: "earned premium, net of reinsurance"}
  claims: {unit: money, per: line, description: "claims incurred, net of reinsurance"}
  expenses: {unit: money, per: line, description: all operating expenses}

classes:
  all_business: {kinds: [otherwise], counts_only: yes}

values:
  premium: sum(earned_premium over lines)
  result: sum(earned_premium - claims - expenses over lines)

accounts:
  equalisation: {cite: "Report of Working Party, §8.4", per: company, maximum: 0}

steps:
  - {id: release_all, cite: "Report of Working Party, §8.4", release: balance}

invariants:
  - closing == 0

cautions:
  - that: result <= premium
    otherwise: Claims and expenses add up to less than nothing.

examples:
  - title: A balance brought in is released, and nothing is added
    source: By definition.
    rows: [{line: fire, year: 1980..1981, earned_premium: 100, claims: 10, expenses: 20}]
    from: 1980
    opening: [{opening: 5}]
    expect:
      - {year: 1980..1981, closing: 0, values: {premium: 100, result: 70}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    equalisation: equalisation reserve
    release_all: release of the whole reserve
  de:
    title: Keine Rückstellung, wie 1980 in Italien
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    equalisation: Schwankungsrückstellung
    release_all: Vollständige Auflösung
  fr:
    title: Aucune provision, comme en Italie en 1980
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    equalisation: Provision pour égalisation
    release_all: Reprise totale
