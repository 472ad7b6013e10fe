# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: dk-1980
extends: model-halmstad
title: "Denmark: storm and hail specialists, as described in 1980"
status: past
description: >-
  The company chooses its method, and the supervisor approves it. This file takes the form of
  Halmstad's model, and its two figures must be set from the approval. For another form, extend
  another model in the same way.
currency: DKK
in_force:
  note: The report describes the practice of 1980. When it began and ended is not verified.
sources:
  - title: Report of Working Party on Fluctuation Reserves, §8.3
    dated: August 1980
    note: A summary of a few lines. No Danish text was available.

remove:
  inputs: [expenses]
  parameters: [share, maximum]

classes:
  storm_and_hail:
    cite: Report of Working Party, §8.3
    kinds: [storm, hail]
    reading: The report speaks of specialists. Any company's storm and hail lines count, as one.

inputs:
  expenses: {unit: money, per: line, description: all operating expenses}

parameters:
  share:
    description: the part of a profit that the approved method adds
    cite: Report of Working Party, §8.3
    range: {min: 0, max: 1}
  maximum:
    description: the approved maximum
    cite: Report of Working Party, §8.3
    unit: money
    range: {min: 0}

accounts:
  equalisation:
    cite: Report of Working Party, §8.3
    unverified: The form of the reserve is Halmstad's, and not Danish law, which prescribes none.

examples:
  - title: Only storm and hail count
    source: Calculated, with a synthetic approval. Half of 300 + 100, then a loss of 200 - 100.
    set: {share: 50%, maximum: 250}
    each_row: {earned_premium: 1000, expenses: 200}
    rows:
      - {line: fire, year: 1979..1982, claims: 100}
      - {line: hail, year: 1979..1982, claims: 700}
      - {line: storm, year: 1979, claims: 500}
      - {line: storm, year: 1980, claims: 1000}
      - {line: storm, year: 1981..1982, claims: 100}
    expect:
      - {year: 1979, closing: 200}
      - {year: 1980, closing: 100}
      - {year: 1981, closing: 250, limits: {allocate: room_below_maximum}}

# The labels are model-made. No translator has checked them.
labels:
  de:
    title: "Dänemark: Sturm- und Hagelversicherer, nach der Beschreibung von 1980"
  fr:
    title: "Danemark : assureurs spécialisés en tempête et grêle, selon la description de 1980"
