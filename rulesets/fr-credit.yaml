# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: fr-credit
title: "France: provision pour égalisation in credit insurance"
extends: fr-cgi
inherit_sources: no
status: in_force
description: >-
  An optional, tax-deductible reserve for credit insurance. It takes a share of technical profits
  and meets technical losses. An addition that stays unused for ten years returns to taxable profit.
currency: EUR
in_force:
  note: The texts at hand do not say in which year the article first applied.
sources:
  - title: Code général des impôts, art. 39 quinquies GA
    dated: 2002-03-31
    note: An unofficial copy, and not the current text.
  - title: Code général des impôts, annexe II, art. 16 E and 16 F
    dated: 2026-03-30
    note: An unofficial copy.

unset: [classes]
remove:
  parameters: [storm_joins_natural_perils]

kinds:
  state_export_credit:
    under: credit
    description: export credit insurance for the account of the State, or with its guarantee
    cite: CGI art. 39 quinquies GA, I

outside:
  kinds: [state_export_credit]
  cite: CGI art. 39 quinquies GA, I

classes:
  credit:  # branche assurance crédit
    kinds: [credit]
    cite: CGI art. 39 quinquies GA, I and II
    reading: All credit lines share one reserve. Surety is another branch, and takes no part.

inputs:
  earned_premium:
    description: earned premium, net of cancellations and reinsurance
    cite: CGI art. 39 quinquies GA, II and IV; annexe II, art. 16 E a)
  claims:
    cite: CGI art. 39 quinquies GA, IV
  expenses:
    cite: CGI art. 39 quinquies GA, IV; annexe II, art. 16 E b)
  written_premium:
    cite: CGI art. 39 quinquies GA, III
    reading: >-
      The text speaks of the premiums that the company collected (encaissées). They are taken to be
      the written premiums of its credit insurance alone.

parameters:
  profit_share:
    cite: CGI art. 39 quinquies GA, II
    unset: [by]
    value: 75%
  ceiling:
    description: the most that the reserve may hold, as a share of mean written premium
    cite: CGI art. 39 quinquies GA, III
    unset: [by]
    value: 134%
    unverified: The text at hand is of 2002. The article may have been amended since.
  life:
    cite: CGI art. 39 quinquies GA, V
    unset: [by]
    value: 10

windows:
  five_years_before:
    cite: CGI art. 39 quinquies GA, III
    years: 5
    at_least: 1
    reading: The text has no rule for a shorter history. A younger business takes the years that it has.

values:
  technical_result:  # bénéfice technique
    cite: CGI art. 39 quinquies GA, IV
  class_premium:
    description: the mean written premium of the five years before
    cite: CGI art. 39 quinquies GA, III
    is: max(0, mean(sum(written_premium over lines_of_class) over five_years_before))

accounts:
  equalisation:
    cite: CGI art. 39 quinquies GA, I and III

steps:
  - id: clawback
    cite: CGI art. 39 quinquies GA, V, second sentence
    reading: >-
      The eleventh year lies outside a layer's ten years, so a loss of that year gets nothing from it.
  - id: cover_loss
    cite: CGI art. 39 quinquies GA, V, first sentence
  - id: allocate  # dotation annuelle
    cite: CGI art. 39 quinquies GA, II and III
  - id: above_ceiling
    cite: CGI art. 39 quinquies GA, III
    reading: >-
      The total may not exceed the ceiling in any year, but the text does not say what becomes of an
      excess when premium falls. It is released, oldest layer first.

cautions:
  - id: five_years
    cite: CGI art. 39 quinquies GA, III
    that: count(yes over five_years_before) == 5
    otherwise: The ceiling rests on fewer than five earlier years, which is right only for a new business.

examples:
  - title: Profits build layers, a loss uses the oldest, and the rest returns in the eleventh year
    source: >-
      Calculated. 75% of 400 and of 200 is added, below 134% of 1,000. The loss of 100 leaves 200 of
      the 2005 layer, which returns in 2016, before that year's loss of 50 is met from the next layer.
    each_row: {line: credit, earned_premium: 1000, expenses: 200}
    rows:
      - {year: 2000..2004, claims: 800}
      - {year: 2005, claims: 400}
      - {year: 2006, claims: 600}
      - {year: 2007, claims: 900}
      - {year: 2008..2015, claims: 800}
      - {year: 2016, claims: 850}
    expect:
      - {year: 2005, closing: 300, maximum: 1340, limits: {allocate: share_of_profit}}
      - {year: 2006, closing: 450}
      - {year: 2007..2015, closing: 350}
      - {year: 2016, closing: 100, posted: {clawback: 200, cover_loss: 50}}

  - title: The ceiling follows the five years before, and leaves out this year
    source: >-
      Calculated. The mean for 2005 is (2,000 + 4 x 750) / 5 = 1,000, so only 1,340 - 1,200 = 140 is
      added. For 2006 it is (4 x 750 + 500) / 5 = 700, so the ceiling is 938. The loss of 100 is met
      first, and 1,240 - 938 = 302 is released.
    each_row: {line: credit, earned_premium: 1000, expenses: 200}
    rows:
      - {year: 2000, claims: 800, written_premium: 2000}
      - {year: 2001..2004, claims: 800, written_premium: 750}
      - {year: 2005, claims: 400, written_premium: 500}
      - {year: 2006, claims: 900, written_premium: 3000}
    from: 2005
    opening:
      - {layer: 2004, opening: 1200}
    expect:
      - {year: 2005, closing: 1340, limits: {allocate: room_below_ceiling}}
      - {year: 2006, closing: 938, posted: {cover_loss: 100, above_ceiling: 302}}

  - title: Two credit lines are netted, and business for the State is left out
    source: Calculated. 75% of 400 - 100 is 225, and the ceiling is 134% of 2,000.
    each_row: {earned_premium: 1000, expenses: 200, year: 2000..2005}
    rows:
      - {line: domestic, kind: credit, claims: 400}
      - {line: export, kind: credit, claims: 900}
      - {line: state_export_credit, claims: 0}
    from: 2005
    expect:
      - {year: 2005, closing: 225, maximum: 2680}

  - title: A business in its third year
    source: Calculated. The ceiling is 134% of (100 + 200) / 2, which is less than 75% of 400.
    each_row: {line: credit}
    rows:
      - {year: 2020, earned_premium: 100, claims: 80, expenses: 20}
      - {year: 2021, earned_premium: 200, claims: 160, expenses: 40}
      - {year: 2022, earned_premium: 1000, claims: 400, expenses: 200}
    expect:
      - {year: 2022, closing: 201, maximum: 201}

# The labels are model-made. No translator has checked them.
labels:
  en:
    class_premium: mean written premium
    five_years: five earlier years are known
  de:
    title: "Frankreich: Schwankungsrückstellung in der Kreditversicherung"
    state_export_credit: Staatliche Exportkreditversicherung
    credit: Kreditversicherung
    written_premium: Vereinnahmte Beiträge
    five_years_before: Fünf Vorjahre
    class_premium: Durchschnittliche vereinnahmte Beiträge
    five_years: Fünf Vorjahre bekannt
  fr:
    title: "France : provision pour égalisation en assurance-crédit"
    state_export_credit: Crédit à l'exportation pour le compte de l'État
    credit: Assurance-crédit
    written_premium: Primes encaissées
    five_years_before: Cinq exercices précédents
    class_premium: Moyenne annuelle des primes encaissées
    five_years: Cinq exercices précédents connus
