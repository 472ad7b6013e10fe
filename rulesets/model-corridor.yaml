# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: model-corridor
extends: model-hunter
title: "The corridor model: only claims outside a band around their mean"
status: model
description: >-
  No country's law. Ordinary swings are left to the solvency margin, and the reserve takes or meets
  only what lies beyond the band.
sources:
  - title: Report of Working Party on Fluctuation Reserves, §15.5(c)
    dated: August 1980

parameters:
  band:
    description: how far the loss ratio may move to either side
    cite: Report of Working Party, §15.5(c)
    value: 10%
    range: {min: 0, max: 1}
  band_measure:
    cite: Report of Working Party, §15.5(c)
    choices: [relative, absolute]
    value: relative
    reading: The report's 10% is of the average. With 'absolute' it is ten points of loss ratio.

values:
  half_width:
    cite: Report of Working Party, §15.5(c)
    is: abs(band * premium * (if band_measure is relative then expected_loss_ratio else 1))

steps:
  - id: low_claims
    cite: Report of Working Party, §15.5(c)
    add: smoothed_claims - half_width - all_claims
  - id: high_claims
    cite: Report of Working Party, §15.5(c)
    release: all_claims - smoothed_claims - half_width

invariants:
  - id: nothing_is_added_within_the_band
    that: abs(all_claims - smoothed_claims) > half_width or additions == 0

examples:
  - title: Below the band, within it, and above it
    source: Calculated. The band runs from 630 to 770.
    each_row: {earned_premium: 1000, expected_loss_ratio: 70%}
    rows: &years
      - {year: 2000, claims: 500}
      - {year: 2001, claims: 770}
      - {year: 2002, claims: 820}
    expect:
      - {year: 2000..2001, closing: 130}
      - {year: 2002, closing: 80}

  - title: A band in points of loss ratio
    source: Calculated. The band runs from 600 to 800.
    set: {band_measure: absolute, maximum_share: 9%}
    each_row: {earned_premium: 1000, expected_loss_ratio: 70%}
    rows: *years
    expect:
      - {year: 2000, closing: 90, posted: {low_claims: 100}}
      - {year: 2002, closing: 70}

# The labels are model-made. No translator has checked them.
labels:
  de:
    title: "Korridormodell: nur Schäden außerhalb eines Bandes um ihren Durchschnitt"
  fr:
    title: "Modèle du corridor : seuls les sinistres hors d'une bande autour de leur moyenne"
