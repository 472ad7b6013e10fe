# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: eu-credit-4
extends: eu-credit-3
title: "EU credit insurance, method 4: between three and six standard deviations"
status: past
description: >-
  The fourth of the four methods of Directive 87/343/EEC, which is Luxembourg's method 2. It is the
  third without interest, and with withdrawals that stop at a minimum.

remove:
  parameters: [interest_rate, loading_factor]
  steps: [interest]

inputs:
  expenses:
    cite: art. 21, méthode 2
    needed_if: waive_without_loss or reduce_for_loading

parameters:
  deviation_multiple: {cite: "art. 21, méthode 2"}
  minimum_multiple: {cite: "art. 21, méthode 2", unit: number, value: 3, range: {min: 0, max: 100}}
  loading_multiple: {cite: "art. 21, méthode 2", unit: number, value: 1.5, range: {min: 0.01}}
  reduce_for_loading:
    cite: art. 21, méthode 2, last paragraph
    unit: yes/no
    value: no
    reading: The company may reduce all amounts for a large safety loading. By default it does not.

values:
  safety_loading:
    cite: art. 21, méthode 2, last paragraph
    is: 1 - mean_loss_ratio - cost_ratio
    reading: The text does not say which year's expenses count. They are this year's.
  reduction:
    cite: art. 21, méthode 2, last paragraph
    is: >-
      if reduce_for_loading and safety_loading > loading_multiple * standard_deviation
      then loading_multiple * standard_deviation / safety_loading else 1
  minimum:  # montant théorique minimal
    cite: art. 21, méthode 2
    is: reduction * minimum_multiple * standard_deviation * premium

steps:
  - id: low_claims
    cite: art. 21, méthode 2
    add_least_of:
      - {name: claims_below_mean, amount: reduction * claims_below_mean}
      - {name: room_below_target, amount: target - balance}
  - id: high_claims
    cite: art. 21, méthode 2
    release_least_of:
      - {name: claims_above_mean, amount: -reduction * claims_below_mean}
      - {name: room_above_minimum, amount: balance - minimum}
    reading: The minimum stops withdrawals. Nothing is topped up to it.

examples:
  - title: An addition stops at the target
    source: Calculated. The mean is 70% and the deviation 25%, so the target is 1,500.
    each_row: &credit {line: credit, earned_premium: 1000, expenses: 100}
    rows:
      - {year: 1985..1991, claims: 450}
      - {year: 1992..1998, claims: 950}
      - {year: 1999, claims: 700}
      - {year: 2000, claims: 600}
    from: 2000
    opening: [{opening: 1450}]
    expect:
      - {year: 2000, closing: 1500}

  - title: A withdrawal stops at the minimum
    source: Calculated. The minimum is 750, so only 50 of the 200 is met.
    each_row: *credit
    rows: &bad_year
      - {year: 1985..1991, claims: 450}
      - {year: 1992..1998, claims: 950}
      - {year: 1999, claims: 700}
      - {year: 2000, claims: 900}
    from: 2000
    opening: [{opening: 800}]
    expect:
      - {year: 2000, closing: 750}

  - title: A withdrawal in full
    source: Calculated. 1,000 - 200.
    each_row: *credit
    rows: *bad_year
    from: 2000
    opening: [{opening: 1000}]
    expect:
      - {year: 2000, closing: 800}

  - title: The reduction for a safety loading
    source: Calculated. A loading of 30% against 1.5 x 10% halves the target of 600 and the addition of 100.
    set: {reduce_for_loading: yes}
    each_row: *credit
    rows:
      - {year: 1985..1991, claims: 500}
      - {year: 1992..1998, claims: 700}
      - {year: 1999, claims: 600}
      - {year: 2000, claims: 500}
    expect:
      - {year: 2000, closing: 50, maximum: 300}

# The labels are model-made. No translator has checked them.
labels:
  en:
    minimum_multiple: multiple for the minimum
    loading_multiple: multiple for the safety loading
    reduce_for_loading: reduced for a safety loading
    room_above_minimum: balance above the minimum
  de:
    title: "EU-Kreditversicherung, Methode 4: zwischen drei und sechs Standardabweichungen"
    minimum_multiple: Faktor des Mindestbetrags
    loading_multiple: Faktor der Zuschlagsgrenze
    reduce_for_loading: Kürzung bei Sicherheitszuschlag gewählt
    safety_loading: Sicherheitszuschlag
    minimum: Mindestbetrag
    claims_above_mean: Überschaden
    room_above_minimum: Bestand über dem Mindestbetrag
  fr:
    title: "Assurance-crédit (UE), méthode 4 : entre trois et six écarts types"
    minimum_multiple: Multiple du montant minimal
    loading_multiple: Multiple du seuil de chargement
    reduce_for_loading: Diminution pour chargement de sécurité choisie
    target: Montant théorique maximal
    safety_loading: Chargement de sécurité
    minimum: Montant théorique minimal
    claims_above_mean: Mali sur sinistres
    room_above_minimum: Excédent sur le montant théorique minimal
