# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: fr-cgi
title: "France: provision pour égalisation"
status: in_force
description: >-
  An optional, tax-deductible reserve for each class of rare and heavy risks. It takes a share of
  technical profits and meets technical losses. An addition that stays unused for its life returns
  to taxable profit. The provisions for credit and group insurance (art. 39 quinquies GA and GB)
  and the one under art. 39 quinquies G, II are not in this file.
currency: EUR
in_force:
  from: 1975
sources:
  - title: Code général des impôts, art. 39 quinquies G
    dated: 2002-03-31
    note: An unofficial copy, and not the current text.
  - title: Code général des impôts, annexe II, art. 16 A to 16 C
    dated: 2026-03-30
    note: An unofficial copy, with the versions of art. 16 A from 1996, 2002, 2023 and 2024.
  - title: Report of Working Party on Fluctuation Reserves, §8.1 and appendix C
    dated: August 1980
  - title: Loi 2023-1322, art. 4
    note: Known only from a summary of the lives that it sets.

classes:
  hail:
    kinds: [hail]
    cite: CGI annexe II, art. 16 A
  storm:
    kinds: [storm]
    cite: Report of Working Party, appendix C
    joins: natural_perils
    joins_if: storm_joins_natural_perils
  natural_perils:
    kinds: [natural_perils]
    cite: CGI annexe II, art. 16 A
  nuclear:
    kinds: [nuclear]
    cite: CGI art. 39 quinquies G, first paragraph
  pollution:
    kinds: [pollution]
    cite: CGI art. 39 quinquies G, first paragraph
  natural_catastrophe:
    kinds: [natural_catastrophe]
    from: 1996
    cite: CGI annexe II, art. 16 A
    unverified: The class is in the text of 1996. It may have been covered earlier.
  space:
    kinds: [space]
    from: 1986
    cite: CGI art. 39 quinquies G, first paragraph; loi 85-1404, art. 12
    unverified: >-
      The start in 1986 is attributed to BOFiP 4E553. Neither that text nor the law of 1985 was at
      hand.
  terrorism:
    kinds: [terrorism]
    from: 2001
    cite: CGI art. 39 quinquies G, first paragraph
  aviation:
    kinds: [aviation]
    from: 2001
    cite: CGI art. 39 quinquies G, first paragraph
  cyber:
    kinds: [cyber]
    from: 2024
    cite: CGI annexe II, art. 16 A, I
    unverified: Its life of ten years is the general rule. No text on cyber's own life was at hand.

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium, net of reinsurance, of French business
    cite: CGI annexe II, art. 16 B; Report of Working Party, appendix C
  claims:
    unit: money
    per: line
    description: claims incurred, net of reinsurance and recoveries
    cite: CGI annexe II, art. 16 B
  expenses:
    unit: money
    per: line
    description: the line's own expenses, and its share of the others
    cite: CGI annexe II, art. 16 B
  written_premium:
    unit: money
    per: line
    description: written premium, net of cancellations and reinsurance
    cite: CGI annexe II, art. 16 A
    default: earned_premium

parameters:
  profit_share:
    cite: CGI annexe II, art. 16 A
    by: class
    range: {min: 0, max: 1}
    from:
      1975: 75%
      2024:
        cite: CGI annexe II, art. 16 A, as amended by décret 2024-523
        value: {hail: 90%, storm: 90%, natural_perils: 90%, natural_catastrophe: 90%, cyber: 90%}
    reading: >-
      Décret 2024-523 is taken to govern all of 2024. The copy at hand shows its figures from June
      of that year, and gives no date of entry into force.
  ceiling:
    description: the most that the reserve may hold, as a share of written premium
    cite: CGI annexe II, art. 16 A
    by: class
    range: {min: 0}
    from:
      1975:
        value: {hail: 200%, storm: 300%, natural_perils: 300%, space: 300%, nuclear: 500%, pollution: 500%}
        unverified: >-
          The oldest text at hand is of 1996, and the report of 1980 gives no ceilings. Those of
          1996 stand in for the years before.
      1996:
        hail: 200%
        storm: 300%
        natural_perils: 300%
        natural_catastrophe: 300%
        space: 300%
        nuclear: 500%
        pollution: 500%
      2001: {terrorism: 500%, aviation: 300%}
      2024:
        cite: CGI annexe II, art. 16 A, as amended by décret 2024-523
        value: {hail: 300%, natural_catastrophe: 500%, nuclear: 800%, cyber: 300%}
  life:
    description: the years for which an addition may wait to be used
    cite: CGI art. 39 quinquies G, third paragraph
    unit: count
    by: class
    range: {min: 1, max: 100}
    from:
      1975: 10
      2001: {terrorism: 12, aviation: 15}
      2024:
        cite: loi 2023-1322, art. 4
        value: {nuclear: 15, pollution: 15, terrorism: 15}
        unverified: No consolidated text was at hand to confirm the lives of 15 years.
    reading: A longer life applies also to the layers already held, since no text at hand excepts them.
  storm_joins_natural_perils:
    cite: CGI annexe II, art. 16 A; Report of Working Party, appendix C
    unit: yes/no
    value: no
    reading: >-
      Storm and the other natural perils each have a reserve of their own, as the report lists
      them. Art. 16 A has one category, the other risks due to natural elements. With 'yes' they
      share the reserve natural_perils, and their results are netted.

values:
  technical_result:
    cite: CGI annexe II, art. 16 B
    is: sum(earned_premium - claims - expenses over lines_of_class)
  class_premium:
    cite: CGI annexe II, art. 16 A
    is: max(0, sum(written_premium over lines_of_class))

accounts:
  equalisation:
    cite: CGI annexe II, art. 16 A
    per: class
    layered_by_year: yes
    maximum: ceiling * class_premium

steps:
  - id: clawback
    cite: CGI art. 39 quinquies G, third paragraph
    release: older_than(life)
    reading: >-
      The year in which a layer is taxed back lies outside its life, so a loss of that year gets
      nothing from it.
  - id: cover_loss
    cite: CGI art. 39 quinquies G, third paragraph
    release: -technical_result
  - id: allocate
    cite: CGI annexe II, art. 16 A
    elective: yes
    add_least_of:
      - name: share_of_profit
        cite: CGI annexe II, art. 16 A, first sentence
        amount: profit_share * technical_result
      - name: room_below_ceiling
        cite: CGI annexe II, art. 16 A, ceilings
        amount: maximum - balance
  - id: above_ceiling
    cite: CGI annexe II, art. 16 A, ceilings
    release: balance - maximum
    reading: >-
      The text says that the total may not exceed the ceiling, but not what becomes of an excess
      when premium falls. It is released, oldest layer first.

invariants:
  - 0 <= closing <= maximum
  - id: no_layer_outlives_its_term
    that: older_than(life) == 0

examples:
  - title: Profits build layers, a loss uses the oldest, and the rest returns in the eleventh year
    source: >-
      Calculated. 75% of 400 and of 200 is added. The loss of 100 leaves 200 of the 1980 layer,
      which returns in 1991, before that year's loss of 50 is met from the 1981 layer.
    each_row: {line: storm, earned_premium: 1000, expenses: 200}
    rows:
      - {year: 1980, claims: 400}
      - {year: 1981, claims: 600}
      - {year: 1982, claims: 900}
      - {year: 1983..1990, claims: 800}
      - {year: 1991, claims: 850}
      - {year: 1992, claims: 800}
    expect:
      - {year: 1980, closing: 300, maximum: 3000, limits: {allocate: share_of_profit}}
      - {year: 1981, closing: 450}
      - {year: 1982..1990, closing: 350}
      - {year: 1991, closing: 100, posted: {clawback: 200, cover_loss: 50}}
      - {year: 1992, closing: 0, posted: {clawback: 100}}

  - title: The ceiling stops an addition, and releases an excess when premium falls
    source: >-
      Calculated. Hail may hold twice its written premium. In 1992 the loss of 100 is met first,
      and 900 more is above the ceiling. In 2001 the clawback makes room for 75% of 400.
    each_row: {line: hail, earned_premium: 1000, expenses: 200}
    rows:
      - {year: 1991, claims: 0, written_premium: 1000}
      - {year: 1992, claims: 900, written_premium: 500}
      - {year: 1993..2000, claims: 800, written_premium: 500}
      - {year: 2001, claims: 400, written_premium: 500}
    from: 1991
    opening:
      - {layer: 1990, opening: 1800}
    expect:
      - {year: 1991, closing: 2000, limits: {allocate: room_below_ceiling}}
      - {year: 1992, closing: 1000, posted: {cover_loss: 100, above_ceiling: 900}}
      - {year: 2001, closing: 500, posted: {clawback: 800, allocate: 300}}

  - title: The amendments of 2024
    source: >-
      Calculated from art. 16 A before and after, on a profit of 400. The nuclear layer of 2013
      would have returned in 2024; with a life of 15 years it stays.
    each_row: {earned_premium: 1000, expenses: 200, claims: 400}
    rows:
      - {line: "hail, nuclear, cyber, natural_catastrophe", year: 2023..2024}
    from: 2023
    opening:
      - {segment: nuclear, layer: 2012, opening: 10}
      - {segment: nuclear, layer: 2013, opening: 70}
    expect:
      - {year: 2023, segment: hail, closing: 300, maximum: 2000}
      - {year: 2024, segment: hail, closing: 660, maximum: 3000}
      - {year: 2023, segment: nuclear, closing: 370, maximum: 5000}
      - {year: 2024, segment: nuclear, closing: 670, maximum: 8000}
      - {year: 2023, segment: natural_catastrophe, closing: 300, maximum: 3000}
      - {year: 2024, segment: natural_catastrophe, closing: 660, maximum: 5000}
      - {year: 2024, segment: cyber, closing: 360, maximum: 3000}

  - title: Terrorism waits twelve years, and aviation fifteen
    source: CGI art. 39 quinquies G, third paragraph, names the thirteenth and the sixteenth year.
    each_row: {line: "terrorism, aviation", earned_premium: 1000, expenses: 200}
    rows:
      - {year: 2000..2001, claims: 400}
      - {year: 2002..2017, claims: 800}
    expect:
      - {year: 2001..2013, segment: terrorism, closing: 300, maximum: 5000}
      - {year: 2014, segment: terrorism, closing: 0}
      - {year: 2001..2016, segment: aviation, closing: 300, maximum: 3000}
      - {year: 2017, segment: aviation, closing: 0}

  - title: The longer lives of 2024
    source: Calculated. A layer of 2013 with a life of 15 years returns in 2029.
    each_row: {line: "nuclear, pollution, terrorism", earned_premium: 1000, expenses: 200}
    rows:
      - {year: 2013, claims: 400}
      - {year: 2014..2029, claims: 800}
    expect:
      - {year: 2029, segment: nuclear, posted: {clawback: 300}}
      - {year: 2029, segment: pollution, posted: {clawback: 300}}
      - {year: 2029, segment: terrorism, posted: {clawback: 300}}

  - title: Space begins in 1986, and natural catastrophes in 1996
    source: Calculated. Only the second year's profit of 400 counts.
    each_row: {earned_premium: 1000, expenses: 200, claims: 400}
    rows:
      - {line: space, year: 1985..1996}
      - {line: natural_catastrophe, year: 1995..1996}
    expect:
      - {year: 1996, segment: natural_catastrophe, closing: 300}
      - {year: 1986, segment: space, closing: 300, maximum: 3000}

  - title: Two lines of one class are netted, and the company may add less
    source: Calculated. 400 - 100 would allow 225; the company takes 100.
    each_row: {kind: storm, earned_premium: 1000, expenses: 200, year: 2010}
    rows:
      - {line: homes, claims: 400, elected_allocate: 100}
      - {line: farms, claims: 900}
    expect:
      - year: 2010
        closing: 100
        maximum: 6000
        values: {technical_result: 300}
        limits: {allocate: election}

  - title: Storm as one of the natural perils
    source: Calculated. 90% of 400 - 100 is added, under a ceiling of three times both premiums.
    set: {storm_joins_natural_perils: yes}
    each_row: {earned_premium: 1000, expenses: 200, year: 2024}
    rows:
      - {line: storm, claims: 400}
      - {line: natural_perils, claims: 900}
    expect:
      - {year: 2024, segment: natural_perils, closing: 270, maximum: 6000}

# The labels are model-made. No translator has checked them.
labels:
  en:
    elected_allocate: addition elected
    profit_share: rate of addition
    ceiling: ceiling rate
    life: years to use an addition
    class_premium: written premium of the class
    equalisation: equalisation reserve
    clawback: return of unused additions to profit
    cover_loss: release to meet a technical loss
    allocate: addition for the year
    share_of_profit: share of the technical profit
    above_ceiling: release above the ceiling
    invariant_1: balance between zero and the maximum
    no_layer_outlives_its_term: no addition is held past its term
  de:
    title: "Frankreich: Schwankungsrückstellung (provision pour égalisation)"
    hail: Hagel
    storm: Sturm
    natural_perils: Sonstige Elementarrisiken
    nuclear: Atomrisiko
    pollution: Umwelthaftpflicht
    natural_catastrophe: Naturkatastrophen
    space: Raumfahrt
    terrorism: Terrorrisiken
    aviation: Luftfahrt
    cyber: Cyberrisiken
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Kosten
    written_premium: Gebuchte Beiträge
    elected_allocate: Gewählte Zuführung
    profit_share: Zuführungssatz
    ceiling: Höchstsatz
    life: Verwendungsfrist
    storm_joins_natural_perils: Sturm zählt zu den Elementarrisiken
    technical_result: Technisches Ergebnis
    class_premium: Gebuchte Beiträge der Risikogruppe
    equalisation: Schwankungsrückstellung
    clawback: Auflösung nach Fristablauf
    cover_loss: Entnahme für technischen Verlust
    allocate: Zuführung
    share_of_profit: Anteil am technischen Gewinn
    room_below_ceiling: Abstand zum Höchstbetrag
    above_ceiling: Auflösung über dem Höchstbetrag
    invariant_1: Bestand zwischen null und Höchstbetrag
    no_layer_outlives_its_term: Keine Zuführung über die Frist hinaus
  fr:
    title: "France : provision pour égalisation"
    hail: Grêle
    storm: Tempête
    natural_perils: Autres éléments naturels
    nuclear: Risque atomique
    pollution: Responsabilité civile pollution
    natural_catastrophe: Catastrophes naturelles
    space: Risques spatiaux
    terrorism: Attentats et terrorisme
    aviation: Transport aérien
    cyber: Atteintes aux systèmes d'information
    earned_premium: Primes acquises
    claims: Charges de sinistres
    expenses: Frais imputables
    written_premium: Primes émises
    elected_allocate: Dotation choisie
    profit_share: Taux de dotation
    ceiling: Taux du plafond
    life: Délai d'utilisation
    storm_joins_natural_perils: Tempête rattachée aux éléments naturels
    technical_result: Résultat technique
    class_premium: Primes émises de la catégorie
    equalisation: Provision pour égalisation
    clawback: Réintégration des dotations non utilisées
    cover_loss: Compensation de la perte technique
    allocate: Dotation de l'exercice
    share_of_profit: Part du bénéfice technique
    room_below_ceiling: Marge sous le plafond
    above_ceiling: Reprise au-delà du plafond
    invariant_1: Solde compris entre zéro et le plafond
    no_layer_outlives_its_term: Aucune dotation conservée hors délai
