# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: de-rechversv-30
title: "Germany: the reserves of § 30 RechVersV for pharmaceutical, nuclear and terrorism risks"
status: in_force
description: >-
  The compulsory reserves that are similar to the Schwankungsrückstellung, one for each line. Under
  § 30 (3), a line may not have one beside a reserve under § 29, which de-rechversv computes. The
  transfer into that reserve is not in this file.
currency: EUR
in_force:
  from: 1995
  note: >-
    The regulation is of 1994. The excerpt at hand does not say when it first applied, nor when
    paragraph (2a) on terrorism was added.
sources:
  - title: Verordnung über die Rechnungslegung von Versicherungsunternehmen (RechVersV), § 30
    dated: 2026-08-19
    note: An unofficial copy. Its figures are applied to earlier years too.

kinds:
  pharmaceutical_liability:
    under: liability
    aliases: [pharma, pharmaceutical, Pharmahaftpflicht, Pharmarisiken]
    cite: § 30 (1)

classes:
  pharmaceutical:  # Pharmarückstellung
    kinds: [pharmaceutical_liability]
    cite: § 30 (1)
  nuclear:  # Atomanlagenrückstellung
    kinds: [nuclear]
    cite: § 30 (2)
  terrorism:  # Terrorrisikenrückstellung
    kinds: [terrorism]
    cite: § 30 (2a)
    reading: Every terrorism line is taken to have the high risk of loss that the paragraph requires.

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium for own account
    cite: § 30 (1) Nr. 2, (2) Nr. 2 and (2a) Nr. 2
  claims:  # Aufwendungen für Versicherungsfälle
    unit: money
    per: line
    description: claims incurred for own account, without premium refunds
    cite: § 30 (1) Nr. 2, (2) Nr. 2 and (2a) Nr. 2
  profit_refunds:  # erfolgsabhängige Beitragsrückerstattung
    unit: money
    per: line
    description: premium refunds that depend on the result, for own account; not read for nuclear risks
    cite: § 30 (1) Nr. 2 and (2a) Nr. 2
    default: "0"
  other_refunds:  # erfolgsunabhängige Beitragsrückerstattung
    unit: money
    per: line
    description: premium refunds that do not depend on the result, for own account; not read for nuclear risks
    cite: § 30 (1) Nr. 2 and (2a) Nr. 2
    default: "0"
  accepted_reinsurance:
    unit: yes/no
    per: line
    description: whether the line is reinsurance accepted, and not direct business
    cite: § 30 (2a) Nr. 1
    default: "no"
  sum_insured:
    unit: money
    per: line
    description: the total sum insured against nuclear damage, for own account
    cite: § 30 (2) Nr. 1
    range: {min: 0}
    needed_if: kind is nuclear
  largest_sum_insured:
    unit: money
    per: line
    description: the property and liability sum insured of the most highly insured plant, for own account
    cite: § 30 (2) Nr. 1
    range: {min: 0}
    needed_if: kind is nuclear
  liability_limit:  # Haftungshöchstsumme
    unit: money
    per: line
    description: the limit of liability of accepted terrorism risks, for own account
    cite: § 30 (2a) Nr. 1
    range: {min: 0}
    needed_if: kind is terrorism and accepted_reinsurance
  proven_expense_ratio:  # sonstige Aufwendungen
    unit: ratio
    per: line
    description: the other expenses that are proven for a terrorism line, as a share of premium less profit_refunds
    cite: § 30 (2a) Nr. 2, second sentence
    range: {min: 0, max: 1}
    default: 1 - premium_share

parameters:
  premium_share:
    cite: § 30 (1) Nr. 2, (2) Nr. 2 and 3, and (2a) Nr. 2
    by: class
    value: {pharmaceutical: 75%, nuclear: 75%, terrorism: 90%}
    range: {min: 0, max: 1}
  premium_multiple:
    description: the maximum for pharmaceutical risks and direct terrorism, as a multiple of earned premium
    cite: § 30 (1) Nr. 1 and (2a) Nr. 1
    unit: number
    value: 15
    range: {min: 0}
  largest_sum_share:
    cite: § 30 (2) Nr. 1
    value: 100%
    range: {min: 0}
  total_sum_share:
    cite: § 30 (2) Nr. 1
    value: 25%
    range: {min: 0}
  yearly_share:
    description: the most that the nuclear reserve takes in a year, as a share of its maximum
    cite: § 30 (2) Nr. 2
    value: 20%
    range: {min: 0, max: 1}

values:
  share_after_expenses:
    cite: § 30 (1) Nr. 2 and (2a) Nr. 2
    is: if class is terrorism then 1 - proven_expense_ratio else premium_share
  surplus:
    cite: § 30 (1) Nr. 2, (2) Nr. 2 and 3, and (2a) Nr. 2
    is: >-
      if class is nuclear then premium_share * earned_premium - claims
      else share_after_expenses * (earned_premium - profit_refunds) - claims - other_refunds
    reading: >-
      The share is taken of the premium, and the claims are then deducted in full. It is not a share of
      premium less claims. For nuclear risks, § 30 (2) Nr. 3 says so in plain words. For terrorism,
      § 30 (2a) Nr. 2 explains the other 10% as expenses. Paragraph (1) has the same wording as (2a).
  ceiling:  # Höchstbetrag
    cite: § 30 (1) Nr. 1, (2) Nr. 1 and (2a) Nr. 1
    is: >-
      if class is nuclear then min(largest_sum_share * largest_sum_insured, total_sum_share * sum_insured)
      else if class is terrorism and accepted_reinsurance then liability_limit
      else premium_multiple * max(0, earned_premium)

accounts:
  equalisation:
    cite: § 30 (1), (2) and (2a)
    per: line
    maximum: ceiling
    reading: >-
      Direct and accepted business each (jeweils) have a reserve of their own. So the table should have
      at most one line of each for a risk, with nuclear property and liability together.

steps:
  - id: allocate
    cite: § 30 (1) Nr. 2, (2) Nr. 2 and (2a) Nr. 2
    add_least_of:
      - name: surplus_of_year
        cite: § 30 (1) Nr. 2, (2) Nr. 2 and (2a) Nr. 2
        amount: surplus
      - name: share_of_maximum
        cite: § 30 (2) Nr. 2
        when: class is nuclear
        amount: yearly_share * maximum
        reading: The claims reduce the limit of 75% of premium, and not the 20% of the maximum.
      - name: room_below_maximum
        cite: § 30 (1) Nr. 2, (2) Nr. 2 and (2a) Nr. 2
        amount: maximum - balance
  - id: cover_loss
    cite: § 30 (1) Nr. 3, (2) Nr. 3 and (2a) Nr. 3
    release: -surplus
  - id: above_maximum
    cite: § 30 (1) Nr. 1, (2) Nr. 1 and (2a) Nr. 1
    release: balance - maximum
    reading: >-
      The text sets a maximum, but does not say what becomes of an excess when the maximum falls. It is
      released, after the year's loss has been met.

cautions:
  - id: one_line_for_each_reserve
    cite: § 30 (1), (2) and (2a)
    that: >-
      count(yes over lines_of_class) == 1
      or (count(yes over lines_of_class) == 2 and count(accepted_reinsurance over lines_of_class) == 1)
    otherwise: >-
      Each line was computed apart, but the regulation has one reserve for the direct business in a risk,
      and one for the accepted business. Add up the lines that belong to one reserve.
  - id: expenses_are_for_terrorism
    cite: § 30 (2a) Nr. 2, second sentence
    that: class is terrorism or not given(proven_expense_ratio)
    otherwise: The table has a proven expense ratio for this line, but it counts only for terrorism.
  - id: limit_is_for_accepted_terrorism
    cite: § 30 (2a) Nr. 1
    that: not given(liability_limit) or (class is terrorism and accepted_reinsurance)
    otherwise: >-
      The table has a liability_limit for this line, but it counts only for accepted terrorism risks. If
      the line is such business, set accepted_reinsurance to yes.
  - id: refunds_are_not_for_nuclear
    cite: § 30 (2) Nr. 2 and 3
    that: class is not nuclear or (profit_refunds == 0 and other_refunds == 0)
    otherwise: The table has premium refunds for this line, but they do not count for nuclear risks.
  - id: largest_plant_fits_the_total
    cite: § 30 (2) Nr. 1
    that: class is not nuclear or largest_sum_insured <= sum_insured
    otherwise: >-
      The largest_sum_insured is more than the sum_insured of all plants. One of them is wrong, and the
      maximum may be wrong too.

examples:
  - title: Pharmaceutical risks, with refunds, a loss and a fall in premium
    source: >-
      Calculated. 75% x (1,000 - 100) - 200 - 25 = 450. Then 750 - 850 = -100. With a premium of 20 the
      maximum is 300: the loss of 25 - 15 = 10 is met, and 40 more is released.
    each_row: {line: pharmaceutical_liability}
    rows:
      - {year: 2020, earned_premium: 1000, claims: 200, profit_refunds: 100, other_refunds: 25}
      - {year: 2021, earned_premium: 1000, claims: 850}
      - {year: 2022, earned_premium: 20, claims: 25}
    expect:
      - {year: 2020, closing: 450, maximum: 15000, limits: {allocate: surplus_of_year}}
      - {year: 2021, closing: 350}
      - {year: 2022, closing: 300, posted: {cover_loss: 10, above_maximum: 40}}

  - title: Nuclear plants
    source: >-
      Calculated. The maximum is 2,000, which is less than 25% of 10,000. 20% of it is less than
      750 - 100. Next 750 - 600 = 150 is the lower, and then 800 - 750 = 50 is released. In 2023 the
      maximum is 25% of 2,200, which leaves room for 50.
    each_row: {line: nuclear, earned_premium: 1000, largest_sum_insured: 2000, sum_insured: 10000}
    rows:
      - {year: 2020, claims: 100}
      - {year: 2021, claims: 600}
      - {year: 2022, claims: 800}
      - {year: 2023, claims: 0, sum_insured: 2200}
    expect:
      - {year: 2020, closing: 400, maximum: 2000, limits: {allocate: share_of_maximum}}
      - {year: 2021, closing: 550, limits: {allocate: surplus_of_year}}
      - {year: 2022, closing: 500}
      - {year: 2023, closing: 550, limits: {allocate: room_below_maximum}}

  - title: Direct and accepted terrorism, and proven expenses
    source: >-
      Calculated. The direct line adds 90% x (1,000 - 100) - 100 - 10 = 700, and with proven expenses of
      4% it adds 960 - 100. The accepted line would add 900 - 100, but its limit of liability is 600.
      With proven expenses of 25% it releases 800 - 750.
    each_row: {kind: terrorism, earned_premium: 1000, claims: 100}
    rows:
      - {line: direct, year: 2020, profit_refunds: 100, other_refunds: 10}
      - {line: direct, year: 2021, proven_expense_ratio: 4%}
      - {line: accepted, year: 2020, accepted_reinsurance: yes, liability_limit: 600}
      - {line: accepted, year: 2021, accepted_reinsurance: yes, liability_limit: 600, claims: 800,
         proven_expense_ratio: 25%}
    expect:
      - {year: 2020, segment: direct, closing: 700, maximum: 15000}
      - {year: 2021, segment: direct, closing: 1560}
      - {year: 2020, segment: accepted, closing: 600, maximum: 600}
      - {year: 2021, segment: accepted, closing: 550}

# The labels are model-made. No translator has checked them.
labels:
  en:
    profit_refunds: refunds that depend on profit
    sum_insured: total sum insured
    largest_sum_insured: sum insured of the largest plant
    premium_share: share of premium by law
    largest_sum_share: share of the largest sum insured
    total_sum_share: share of the total sum insured
    yearly_share: yearly rate of addition
    share_after_expenses: share of premium used
    surplus: share of premium less claims
    equalisation: similar reserve
    allocate: addition for the year
    surplus_of_year: surplus of the year
    cover_loss: release to meet a shortfall
    above_maximum: release above the maximum
    expenses_are_for_terrorism: proven expenses only for terrorism
    limit_is_for_accepted_terrorism: liability limit only for accepted terrorism
    refunds_are_not_for_nuclear: no refunds for nuclear risks
    largest_plant_fits_the_total: largest plant within the total sum insured
  de:
    title: "Deutschland: der Schwankungsrückstellung ähnliche Rückstellungen nach § 30 RechVersV"
    pharmaceutical_liability: Pharmahaftpflicht
    pharmaceutical: Pharmarisiken
    nuclear: Atomanlagen
    terrorism: Terrorrisiken
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    profit_refunds: Erfolgsabhängige Beitragsrückerstattung
    other_refunds: Erfolgsunabhängige Beitragsrückerstattung
    accepted_reinsurance: In Rückdeckung übernommen
    sum_insured: Gesamte Versicherungssumme
    largest_sum_insured: Versicherungssumme der größten Anlage
    liability_limit: Haftungshöchstsumme
    proven_expense_ratio: Nachgewiesene Quote sonstiger Aufwendungen
    premium_share: Gesetzlicher Beitragsanteil
    premium_multiple: Vielfaches der Beiträge
    largest_sum_share: Anteil an der höchsten Versicherungssumme
    total_sum_share: Anteil an der gesamten Versicherungssumme
    yearly_share: Jährlicher Zuführungssatz
    share_after_expenses: Angesetzter Beitragsanteil
    surplus: Beitragsanteil abzüglich Aufwendungen
    ceiling: Höchstbetrag der Rückstellung
    equalisation: Der Schwankungsrückstellung ähnliche Rückstellung
    allocate: Zuführung
    surplus_of_year: Überschuss des Geschäftsjahres
    share_of_maximum: Anteil am Höchstbetrag
    room_below_maximum: Abstand zum Höchstbetrag
    cover_loss: Auflösung in Höhe des negativen Betrags
    above_maximum: Auflösung über dem Höchstbetrag
    one_line_for_each_reserve: Ein Zweig je Rückstellung
    expenses_are_for_terrorism: Nachgewiesene Aufwendungen nur bei Terrorrisiken
    limit_is_for_accepted_terrorism: Haftungshöchstsumme nur bei übernommenen Terrorrisiken
    refunds_are_not_for_nuclear: Keine Beitragsrückerstattung bei Atomanlagen
    largest_plant_fits_the_total: Größte Anlage innerhalb der Gesamtsumme
  fr:
    title: "Allemagne : provisions du § 30 RechVersV pour les risques pharmaceutiques, atomiques et de terrorisme"
    pharmaceutical_liability: Responsabilité civile pharmaceutique
    pharmaceutical: Risques pharmaceutiques
    nuclear: Risque atomique
    terrorism: Terrorisme
    earned_premium: Primes acquises
    claims: Charge des sinistres
    profit_refunds: Ristournes liées au résultat
    other_refunds: Autres ristournes
    accepted_reinsurance: Réassurance acceptée
    sum_insured: Total des capitaux assurés
    largest_sum_insured: Capitaux de la plus grande installation
    liability_limit: Engagement maximal
    proven_expense_ratio: Taux justifié des autres frais
    premium_share: Part légale des primes
    premium_multiple: Multiple des primes
    largest_sum_share: Part des capitaux les plus élevés
    total_sum_share: Part du total des capitaux
    yearly_share: Taux de dotation annuel
    share_after_expenses: Part des primes retenue
    surplus: Part des primes nette des charges
    ceiling: Plafond de la provision
    equalisation: Provision assimilée à la provision pour égalisation
    allocate: Dotation de l'exercice
    surplus_of_year: Excédent de l'exercice
    share_of_maximum: Part du plafond
    room_below_maximum: Marge sous le plafond
    cover_loss: Reprise du solde négatif
    above_maximum: Reprise au-delà du plafond
    one_line_for_each_reserve: Une branche par provision
    expenses_are_for_terrorism: Frais justifiés pour le seul terrorisme
    limit_is_for_accepted_terrorism: Engagement maximal pour le seul terrorisme accepté
    refunds_are_not_for_nuclear: Aucune ristourne pour le risque atomique
    largest_plant_fits_the_total: Plus grande installation comprise dans le total
