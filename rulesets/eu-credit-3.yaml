# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: eu-credit-3
title: "EU credit insurance, method 3: six standard deviations, with interest"
status: past
description: >-
  The third of the four methods of Directive 87/343/EEC, which is Luxembourg's method 1. The reserve
  takes 3.5% of its target and the claims below their mean, and meets those above it.
in_force:
  from: 1995
  to: 2015
  note: >-
    Not verified. The start follows the date of Luxembourg's regulation, and the end the start of
    Solvency II.
sources:
  - title: Luxembourg, règlement grand-ducal du 14 décembre 1994, art. 21
    dated: 1994-12-14
    note: Luxembourg's transposition, from an unofficial copy. The Directive was not at hand.

classes:
  credit: {kinds: [credit], cite: art. 21}

inputs:
  earned_premium: {unit: money, per: line, description: earned premium for own account}
  claims: {unit: money, per: line, description: claims incurred for own account}
  expenses:
    unit: money
    per: line
    description: all operating expenses
    needed_if: waive_without_loss

parameters:
  deviation_multiple: {cite: "art. 21, méthode 1", unit: number, value: 6, range: {min: 0, max: 100}}
  interest_rate: {cite: "art. 21, méthode 1", value: 3.5%, range: {min: 0, max: 1}}
  observation_years:
    cite: art. 21
    unit: count
    value: 30
    range: {min: 15, max: 30}
    reading: >-
      The period is 15 to 30 years. By default it is all the years before this one that the table
      has, up to 30.
  least_observation_years: {cite: art. 21, unit: count, value: 15, range: {min: 2, max: 30}}
  waive_without_loss:
    description: add nothing while no year of the period had an underwriting loss
    cite: art. 21
    unit: yes/no
    value: no
    reading: The company may do without the reserve in that case. By default it does not.
  loading_factor:
    description: what the target and the withdrawals are multiplied by, for a safety loading
    cite: art. 21, méthode 1, last paragraph
    value: 100%
    range: {min: 0, max: 1}
    reading: The text allows a reduction and gives no formula, so there is none until one is set.
  release_excess:
    cite: art. 21
    unit: yes/no
    value: no
    reading: The text stops additions at the target, and orders no release when the target falls.

windows:
  observation_period:
    cite: art. 21
    years: observation_years
    at_least: least_observation_years

values:
  premium:
    cite: art. 21
    is: sum(earned_premium over lines_of_class)
  loss_ratio:
    cite: art. 21
    is: sum(claims over lines_of_class) / premium
    needs: {that: premium > 0, otherwise: a premium is zero or negative}
  cost_ratio:
    cite: art. 21
    is: sum(expenses over lines_of_class) / premium
  mean_loss_ratio:
    cite: art. 21
    is: mean(loss_ratio over observation_period)
  standard_deviation:
    cite: art. 21
    is: sd(loss_ratio over observation_period)
    reading: The text gives no divisor. It is n - 1, as in the German law that the method resembles.
  is_waived:
    cite: art. 21
    is: waive_without_loss and not any(loss_ratio + cost_ratio > 1 over observation_period)
  reduction:
    cite: art. 21, méthode 1, last paragraph
    is: loading_factor
  target:  # montant théorique
    cite: art. 21
    is: reduction * deviation_multiple * standard_deviation * max(0, premium)
  claims_below_mean:  # boni sur sinistres; negative for a mali
    cite: art. 21
    is: (mean_loss_ratio - loss_ratio) * premium

accounts:
  equalisation:
    cite: art. 21
    per: class
    maximum: if release_excess then target else max(target, opening)

steps:
  - id: interest
    cite: art. 21, méthode 1
    when: not is_waived
    add_least_of:
      - {name: share_of_target, amount: interest_rate * target}
      - {name: room_below_target, amount: target - balance}
  - id: low_claims
    cite: art. 21, méthode 1
    when: not is_waived
    add_least_of:
      - {name: claims_below_mean, amount: claims_below_mean}
      - {name: room_below_target, amount: target - balance}
  - id: high_claims
    cite: art. 21, méthode 1
    release: -reduction * claims_below_mean
  - id: above_maximum
    cite: art. 21
    release: balance - maximum

invariants:
  - 0 <= closing <= maximum

examples:
  - title: Interest first, then the claims below their mean
    source: Calculated. The mean is 70% and the deviation 25%, so the target is 1,500.
    each_row: &credit {line: credit, earned_premium: 1000, expenses: 20}
    rows: &good_year
      - {year: 1985..1991, claims: 450}
      - {year: 1992..1998, claims: 950}
      - {year: 1999, claims: 700}
      - {year: 2000, claims: 600}
    expect:
      - {year: 2000, maximum: 1500, posted: {interest: 52.5, low_claims: 100}}

  - title: Both stop at the target
    source: Calculated. 1,400 + 52.5 leaves room for 47.5.
    each_row: *credit
    rows: *good_year
    from: 2000
    opening: [{opening: 1400}]
    expect:
      - {year: 2000, posted: {interest: 52.5, low_claims: 47.5}}

  - title: A bad year
    source: Calculated. 1,480 + 20 - 200.
    each_row: *credit
    rows:
      - {year: 1985..1991, claims: 450}
      - {year: 1992..1998, claims: 950}
      - {year: 1999, claims: 700}
      - {year: 2000, claims: 900}
    from: 2000
    opening: [{opening: 1480}]
    expect:
      - {year: 2000, closing: 1300}

  - title: The waiver, a reduced target, and the release of an excess
    source: Calculated. 95% + 2% is no loss, and half the target is 750.
    set: {waive_without_loss: yes, loading_factor: 50%, release_excess: yes}
    each_row: *credit
    rows: *good_year
    from: 2000
    opening: [{opening: 800}]
    expect:
      - {year: 2000, closing: 750, values: {is_waived: yes}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    deviation_multiple: multiple of the standard deviation
    waive_without_loss: waived if no year had a loss
    loading_factor: factor for a safety loading
    release_excess: excess over the target is released
    premium: credit premium
    is_waived: additions are waived
    reduction: reduction factor
    target: target amount
    equalisation: equalisation reserve
    interest: interest addition
    share_of_target: interest on the target amount
    low_claims: addition for low claims
    high_claims: withdrawal for high claims
    above_maximum: release above the target amount
    invariant_1: balance between zero and the maximum
  de:
    title: "EU-Kreditversicherung, Methode 3: sechs Standardabweichungen, mit Zinsen"
    credit: Kreditversicherung
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    deviation_multiple: Faktor der Standardabweichung
    interest_rate: Zinssatz
    observation_years: Länge des Beobachtungszeitraums
    least_observation_years: Mindestlänge des Beobachtungszeitraums
    waive_without_loss: Verzicht ohne Verlustjahr gewählt
    loading_factor: Faktor für den Sicherheitszuschlag
    release_excess: Betrag über dem Sollbetrag wird aufgelöst
    observation_period: Beobachtungszeitraum
    premium: Beiträge der Kreditversicherung
    loss_ratio: Schadenquote
    cost_ratio: Kostenquote
    mean_loss_ratio: Durchschnittliche Schadenquote
    standard_deviation: Standardabweichung
    is_waived: Auf Zuführung verzichtet
    reduction: Kürzungsfaktor
    target: Sollbetrag
    claims_below_mean: Unterschaden
    equalisation: Schwankungsrückstellung
    interest: Zinszuführung
    share_of_target: Zins auf den Sollbetrag
    room_below_target: Abstand zum Sollbetrag
    low_claims: Zuführung des Unterschadens
    high_claims: Entnahme des Überschadens
    above_maximum: Auflösung über dem Sollbetrag
    invariant_1: Bestand zwischen null und Höchstbetrag
  fr:
    title: "Assurance-crédit (UE), méthode 3 : six écarts types, avec intérêts"
    credit: Assurance-crédit
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Dépenses
    deviation_multiple: Multiple de l'écart type
    interest_rate: Taux du versement fixe
    observation_years: Durée de la période d'observation
    least_observation_years: Durée minimale d'observation
    waive_without_loss: Renonciation choisie en l'absence de perte
    loading_factor: Coefficient pour chargement de sécurité
    release_excess: Excédent sur le montant théorique repris
    observation_period: Période d'observation
    premium: Primes de la branche crédit
    loss_ratio: Taux de sinistres
    cost_ratio: Taux des dépenses
    mean_loss_ratio: Taux moyen de sinistres
    standard_deviation: Écart type
    is_waived: Renonciation applicable
    reduction: Coefficient de diminution
    target: Montant théorique
    claims_below_mean: Boni sur sinistres
    equalisation: Provision d'équilibrage
    interest: Versement fixe
    share_of_target: Part du montant théorique
    room_below_target: Marge sous le montant théorique
    low_claims: Versement du boni sur sinistres
    high_claims: Prélèvement du mali sur sinistres
    above_maximum: Reprise au-delà du montant théorique
    invariant_1: Solde compris entre zéro et le plafond
