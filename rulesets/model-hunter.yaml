# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: model-hunter
title: "Hunter's model: claims below their mean meet those above it"
status: model
description: >-
  No country's law. One reserve for the whole company, which earns no interest. The mean is a moving
  one unless the table, or an assumption, gives expected_loss_ratio.
sources:
  - title: R. J. Hunter, The Function and Characteristics of a Fluctuation Reserve
    dated: August 1980
    note: An appendix to the Report of Working Party on Fluctuation Reserves.

inputs:
  earned_premium: {unit: money, per: line, description: "earned premium, net of reinsurance"}
  claims: {unit: money, per: line, description: "claims incurred, net of reinsurance"}
  expected_loss_ratio:
    unit: ratio
    per: company
    description: the underlying mean of claims over premium, where it is known
    cite: Hunter, the line BB'
    default: mean(loss_ratio over earlier_years)

parameters:
  history_years:
    cite: Hunter, on a moving average
    unit: count
    value: 5
    range: {min: 1, max: 100}
    reading: Hunter names no length. Five years is the Finnish average (Report of Working Party, §10.5).
  loading:
    description: how far above the mean the line is drawn, in points of loss ratio
    cite: Hunter, on redefining BB'
    value: 0
    range: {min: 0, max: 1}
  maximum_share:
    description: the most that the reserve may hold, over premium; 0 is for no maximum
    cite: Hunter, on restricting the reserve
    value: 0
    range: {min: 0, max: 100}

windows:
  earlier_years: {years: history_years}

values:
  premium: sum(earned_premium over lines)
  all_claims: sum(claims over lines)
  loss_ratio:
    is: all_claims / premium
    needs: {that: premium > 0, otherwise: a premium is zero or negative}
  smoothed_claims:
    cite: Hunter, the line BB'
    is: (expected_loss_ratio + loading) * premium
  ceiling: rounded(max(0, maximum_share * premium))

accounts:
  equalisation: {cite: "Hunter, the line EE'", per: company}

steps:
  - {id: low_claims, cite: "Hunter, figure II", add: smoothed_claims - all_claims}
  - {id: high_claims, cite: "Hunter, figure II", release: all_claims - smoothed_claims}
  - id: above_maximum
    cite: Hunter, on restricting the reserve
    when: maximum_share > 0
    release: balance - ceiling

invariants:
  - 0 <= closing
  - maximum_share == 0 or closing <= ceiling

cautions:
  - that: expected_loss_ratio <= 300%
    otherwise: The expected loss ratio is above 300%. Does it lack a per cent sign?

examples:
  - title: A known mean, and a loss that empties the reserve
    source: Calculated. Against 700 a year, the claims leave 100, 50, and then too little.
    each_row: {earned_premium: 1000, expected_loss_ratio: 70%}
    rows:
      - {year: 2000, claims: 600}
      - {year: 2001, claims: 750}
      - {year: 2002, claims: 900}
    expect:
      - {year: 2000, closing: 100}
      - {year: 2001, closing: 50}
      - {year: 2002, closing: 0, limits: {high_claims: balance}}

  - title: A moving mean with a loading and a maximum
    source: Calculated. The mean is 70% and then 66%, so 720 - 500 and 680 - 400 are added.
    set: {loading: 2%, maximum_share: 30%}
    each_row: {earned_premium: 1000}
    rows:
      - {year: 2000..2004, claims: 700}
      - {year: 2005, claims: 500}
      - {year: 2006, claims: 400}
    expect:
      - {year: 2005, closing: 220}
      - {year: 2006, closing: 300, posted: {low_claims: 280, above_maximum: 200}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    equalisation: equalisation reserve
    low_claims: addition for low claims
    high_claims: withdrawal for high claims
    above_maximum: release above the maximum
  de:
    title: "Hunters Modell: Unterschäden decken Überschäden"
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    loss_ratio: Schadenquote
    equalisation: Schwankungsrückstellung
    low_claims: Zuführung des Unterschadens
    high_claims: Entnahme des Überschadens
    above_maximum: Auflösung über dem Höchstbetrag
  fr:
    title: "Modèle de Hunter : la sous-sinistralité couvre la sursinistralité"
    earned_premium: Primes acquises
    claims: Charge des sinistres
    loss_ratio: Taux de sinistres
    equalisation: Provision pour égalisation
    low_claims: Dotation pour sous-sinistralité
    high_claims: Reprise pour sursinistralité
    above_maximum: Reprise au-delà du plafond
