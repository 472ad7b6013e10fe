# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: model-halmstad
title: "Halmstad's model: a share of each profit, up to a fixed amount"
status: model
description: >-
  No country's law. The reserve meets every loss as far as it can, and earns no interest. Its only
  state is its balance, so 'steady-state' gives its exact long run.
sources:
  - title: D. G. Halmstad, Most Efficient Fluctuation Reserves

inputs:
  earned_premium: {unit: money, per: line, description: "earned premium, net of reinsurance"}
  claims: {unit: money, per: line, description: "claims incurred, net of reinsurance"}
  expenses:
    unit: money
    per: line
    description: all operating expenses; Halmstad's premium is already net of them
    default: 0

parameters:
  share:
    cite: Halmstad, rule 2 and table 2
    value: 60%
    range: {min: 0, max: 1}
  maximum:
    description: twice the expected claims, which are 10 in his example
    cite: Halmstad, rule 5
    unit: money
    value: 20
    range: {min: 0}

values:
  apparent_profit:
    cite: Halmstad, rule 2
    is: sum(earned_premium - claims - expenses over lines)

accounts:
  equalisation: {cite: "Halmstad, rule 5", per: company, maximum: maximum}

steps:
  - id: cover_loss
    cite: Halmstad, rules 1 and 6
    release: -apparent_profit
  - id: allocate
    cite: Halmstad, rule 2
    add_least_of:
      - {name: share_of_profit, amount: share * apparent_profit}
      - {name: room_below_maximum, cite: "Halmstad, rule 5", amount: maximum - balance}
  - id: above_maximum
    cite: Halmstad, rule 5
    release: balance - maximum

invariants:
  - 0 <= closing <= maximum(equalisation)

cautions:
  - that: maximum == 0 or maximum > 0.1% * sum(earned_premium over lines)
    otherwise: The maximum is tiny beside the premium. Set the parameter 'maximum' to an amount that suits this company.

examples:
  - title: Moves of his transition matrix
    source: Halmstad, table 1, with a premium of 13. The first year, from above the maximum, is calculated.
    set: {share: 100%}
    each_row: {earned_premium: 13}
    rows:
      - {year: 2000, claims: 13}
      - {year: 2001, claims: 30}
      - {year: 2002, claims: 3}
      - {year: 2003, claims: 5}
    from: 2000
    opening: [{opening: 21}]
    expect:
      - {year: 2000, closing: 20}
      - {year: 2001, closing: 3}
      - {year: 2002, closing: 13}
      - {year: 2003, closing: 20}

# The labels are model-made. No translator has checked them.
labels:
  en:
    equalisation: equalisation reserve
    cover_loss: release to meet a technical loss
    allocate: addition for the year
    above_maximum: release above the maximum
  de:
    title: "Halmstads Modell: ein Anteil an jedem Gewinn, bis zu einem festen Betrag"
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    equalisation: Schwankungsrückstellung
    cover_loss: Entnahme für technischen Verlust
    allocate: Zuführung
    above_maximum: Auflösung über dem Höchstbetrag
  fr:
    title: "Modèle de Halmstad : une part de chaque bénéfice, jusqu'à un montant fixe"
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    equalisation: Provision pour égalisation
    cover_loss: Compensation de la perte technique
    allocate: Dotation de l'exercice
    above_maximum: Reprise au-delà du plafond
