# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: model-contingency
title: "The contingency model: a share of premium each year, up to a second share"
status: model
description: >-
  The form of New York's special contingency reserves, and not their law. Halmstad gives neither
  percentage, so both must be set.
sources:
  - title: D. G. Halmstad, Most Efficient Fluctuation Reserves

inputs:
  earned_premium: {unit: money, per: line, description: "earned premium, net of reinsurance"}
  claims:
    unit: money
    per: line
    description: claims incurred, net of reinsurance
    needed_if: meets_losses
  expenses: {unit: money, per: line, description: all operating expenses, needed_if: meets_losses}

parameters:
  premium_share:
    description: the part of each year's premium that is added
    cite: Halmstad, first section
    range: {min: 0, max: 1}
  maximum_share:
    description: the most that the reserve may hold, over premium
    cite: Halmstad, first section
    range: {min: 0, max: 100}
  meets_losses:
    cite: Halmstad, first section
    unit: yes/no
    value: "no"
    reading: >-
      Halmstad calls these funds a cushion for serious difficulty, and gives no rule for drawing on
      them. By default nothing is drawn. With 'yes' every underwriting loss is met.

values:
  premium: sum(earned_premium over lines)

accounts:
  equalisation:
    cite: Halmstad, first section
    per: company
    maximum: max(0, maximum_share * premium)

steps:
  - id: allocate
    cite: Halmstad, first section
    add_least_of:
      - {name: share_of_premium, amount: premium_share * premium}
      - {name: room_below_maximum, amount: maximum - balance}
  - id: cover_loss
    cite: Halmstad, first section
    when: meets_losses
    release: sum(claims + expenses - earned_premium over lines)
  - id: above_maximum
    cite: Halmstad, first section
    release: balance - maximum
    reading: The paper does not say what becomes of an excess when premium falls. It is released.

invariants:
  - 0 <= closing <= maximum
  - additions <= max(0, rounded(premium_share * premium))

examples:
  - title: It fills in three years, and falls with the premium
    source: Calculated, with synthetic percentages.
    set: {premium_share: 2%, maximum_share: 5%}
    each_row: {earned_premium: 1000, claims: 5000, expenses: 0}
    rows:
      - {year: 2000..2002}
      - {year: 2003, earned_premium: 600}
    expect:
      - {year: 2001, closing: 40}
      - {year: 2002, closing: 50, limits: {allocate: room_below_maximum}}
      - {year: 2003, closing: 30}

  - title: A loss is met
    source: Calculated. 20 + 20 - 15.
    set: {premium_share: 2%, maximum_share: 5%, meets_losses: "yes"}
    each_row: {earned_premium: 1000, expenses: 300}
    rows:
      - {year: 2000, claims: 600}
      - {year: 2001, claims: 715}
    expect:
      - {year: 2001, closing: 25}

# The labels are model-made. No translator has checked them.
labels:
  en:
    equalisation: contingency reserve
    allocate: addition for the year
    cover_loss: release to meet a technical loss
    above_maximum: release above the maximum
  de:
    title: "Modell der Sicherheitsrückstellung: jährlich ein Beitragsanteil, bis zu einem zweiten Anteil"
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    equalisation: Sicherheitsrückstellung
    allocate: Zuführung
    cover_loss: Entnahme für technischen Verlust
    above_maximum: Auflösung über dem Höchstbetrag
  fr:
    title: "Modèle de la provision pour éventualités : une part des primes chaque année, jusqu'à une seconde part"
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    equalisation: Provision pour éventualités
    allocate: Dotation de l'exercice
    cover_loss: Compensation de la perte technique
    above_maximum: Reprise au-delà du plafond
