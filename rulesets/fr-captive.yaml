# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: fr-captive
title: "France: provision pour résilience of a reinsurance captive"
extends: fr-cgi
inherit_sources: no
status: in_force
description: >-
  One optional, tax-deductible reserve for the listed risks of a reinsurance captive. The file does not
  test whether the company is a captive that qualifies. An addition that stays unused for fifteen
  years returns to taxable profit.
currency: EUR
in_force:
  from: 2023
sources:
  - title: Code général des impôts, art. 39 quinquies G, II, in the finance bill for 2023
    note: An excerpt of the parliamentary text at doctrine.fr, and not the consolidated article.
  - title: Code général des impôts, annexe II, art. 16 A, II, and art. 16 B and 16 C
    dated: 2026-03-30
    note: An unofficial copy.
  - title: BOFiP, BOI-BIC-PROV-60-70-15, §§ 1 and 10
    dated: 2023-06-14
    note: The opening of the tax administration's commentary, for the listed risks and the first year.

unset: [classes]
remove:
  inputs: [written_premium]
  parameters: [storm_joins_natural_perils]
  values: [class_premium]

kinds:
  household:
    under: property
    description: the homes and contents of private households
    cite: BOI-BIC-PROV-60-70-15, §§ 1 and 10

outside:
  kinds: [household]
  cite: BOI-BIC-PROV-60-70-15, §§ 1 and 10

classes:
  listed_risks:
    kinds: [fire, property, storm, hail, natural_perils, forest, non_proportional_property,
            natural_catastrophe, liability, pollution, consequential_loss, cyber, marine, aviation, space]
    from: 2023
    cite: CGI art. 39 quinquies G, II; BOI-BIC-PROV-60-70-15, §§ 1 and 10
    reading: >-
      These kinds stand for the listed categories: damage to business and farm property, natural
      catastrophes, general liability, financial loss, cyber and transport. Property of households must have
      the kind household, or be left out of the table. Give any other line that falls in a category, such as
      terrorism cover for business property, one of these kinds.
    unverified: >-
      Art. A. 344-2 of the Code des assurances, which defines the listed categories, was not at hand.

inputs:
  earned_premium:
    description: earned premium of reinsurance accepted, net of cancellations and retrocession
    cite: CGI annexe II, art. 16 B
  claims:
    cite: CGI annexe II, art. 16 B
  expenses:
    cite: CGI annexe II, art. 16 B
  minimum_capital_requirement:  # minimum de capital requis
    unit: money
    per: company
    description: the minimum capital requirement at the end of the year
    cite: CGI annexe II, art. 16 A, II; Code des assurances, art. L. 352-5
    range: {min: 0}

parameters:
  profit_share:
    cite: CGI annexe II, art. 16 A, II, first paragraph
    unset: [by]
    value: 90%
  ceiling:
    description: the most that the reserve may hold, as a multiple of the mean minimum capital requirement
    cite: CGI annexe II, art. 16 A, II, second paragraph
    unset: [by]
    unit: number
    value: 10
  life:
    cite: CGI art. 39 quinquies G, II, third paragraph
    unset: [by]
    value: 15
    unverified: The fifteen years are those of the finance bill for 2023. The enacted paragraph was not at hand.

windows:
  last_three_years:
    cite: CGI annexe II, art. 16 A, II, second paragraph
    years: 3
    at_least: 1
    includes_this_year: yes
    reading: The last three years include this one. A younger captive takes the years that it has.

values:
  technical_result:  # somme des bénéfices techniques
    cite: CGI annexe II, art. 16 A, II, and art. 16 B
    reading: >-
      The text speaks of the profit that results from the sum over the categories. So a loss in one
      category is set against the profits of the others.

accounts:
  equalisation:  # provision pour résilience
    cite: CGI annexe II, art. 16 A, II
    maximum: ceiling * mean(minimum_capital_requirement over last_three_years)

steps:
  - id: clawback
    cite: CGI art. 39 quinquies G, II, third paragraph; annexe II, art. 16 B and 16 C
    reading: >-
      The year in which a layer is taxed back lies outside its life, so a loss of that year gets
      nothing from it.
  - id: cover_loss
    cite: CGI art. 39 quinquies G, II, third paragraph; annexe II, art. 16 C
  - id: allocate  # dotation annuelle
    cite: CGI annexe II, art. 16 A, II
  - id: above_ceiling
    cite: CGI annexe II, art. 16 A, II, second paragraph
    reading: >-
      The total may not exceed the ceiling, but the text does not say what becomes of an excess when
      the ceiling falls. It is released, oldest layer first.

cautions:
  - id: three_years
    cite: CGI annexe II, art. 16 A, II, second paragraph
    that: count(yes over last_three_years) == 3
    otherwise: The ceiling rests on fewer than three years, which is right only for a new captive.

examples:
  - title: The listed risks are netted, and the ceiling follows the capital requirement
    source: >-
      Calculated. The profits before 2023 do not count, nor does motor. 90% of 400 - 100 is 270, below
      10 x (20 + 30 + 40) / 3 = 300. In 2024 the ceiling is 10 x (30 + 40 + 50) / 3 = 400. In 2025 it is
      10 x (40 + 50 + 3) / 3 = 310, so after the loss of 50 another 40 is released.
    each_row: {earned_premium: 1000, expenses: 200}
    rows:
      - {line: property, year: 2021, claims: 400, minimum_capital_requirement: 20}
      - {line: property, year: 2022, claims: 400, minimum_capital_requirement: 30}
      - {line: property, year: 2023, claims: 400, minimum_capital_requirement: 40}
      - {line: property, year: 2024, claims: 400, minimum_capital_requirement: 50}
      - {line: property, year: 2025, claims: 750, minimum_capital_requirement: 3}
      - {line: cyber, year: 2021..2025, claims: 900}
      - {line: motor, year: 2021..2025, claims: 0}
    expect:
      - {year: 2023, closing: 270, maximum: 300, limits: {allocate: share_of_profit}}
      - {year: 2024, closing: 400, limits: {allocate: room_below_ceiling}}
      - {year: 2025, closing: 310, posted: {cover_loss: 50, above_ceiling: 40}}

  - title: A new captive, whose first layer returns after its life
    source: Calculated. 90% of 400 is added, below 10 x 100. The sixteenth year after 2023 is 2039.
    each_row: {line: liability, earned_premium: 1000, expenses: 200, minimum_capital_requirement: 100}
    rows:
      - {year: 2023, claims: 400}
      - {year: 2024..2039, claims: 800}
    expect:
      - {year: 2023..2038, closing: 360, maximum: 1000}
      - {year: 2039, closing: 0, posted: {clawback: 360}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    ceiling: multiple of the capital requirement
    equalisation: resilience reserve
    three_years: three years are known
  de:
    title: "Frankreich: Resilienzrückstellung einer Rückversicherungs-Captive"
    household: Wohngebäude und Hausrat
    listed_risks: Begünstigte Risiken
    minimum_capital_requirement: Mindestkapitalanforderung
    ceiling: Vielfaches der Mindestkapitalanforderung
    last_three_years: Letzte drei Geschäftsjahre
    technical_result: Summe der technischen Ergebnisse
    equalisation: Resilienzrückstellung
    three_years: Drei Geschäftsjahre bekannt
  fr:
    title: "France : provision pour résilience d'une captive de réassurance"
    household: Biens des particuliers
    listed_risks: Risques éligibles
    minimum_capital_requirement: Minimum de capital requis
    ceiling: Multiple du minimum de capital requis
    last_three_years: Trois dernières années
    technical_result: Somme des résultats techniques
    equalisation: Provision pour résilience
    three_years: Trois années connues
