# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: at-swrv
title: "Austria: Schwankungsrückstellung under the SWRV 2016"
description: >-
  One compulsory reserve for each line. It takes the claims that fall short of their long-run mean,
  and meets those that exceed it. The table's lines must be the Versicherungszweige or
  Geschäftsbereiche of § 1. Direct and indirect business are not kept apart in the relief of § 17.
currency: EUR
status: in_force
in_force: {from: 2016}
sources:
  - title: Schwankungsrückstellungs-Verordnung 2016 (SWRV 2016)
    dated: "2016, as later amended"
    note: An unofficial copy, without the lists of lines in § 1.

outside:
  kinds: [life, health]
  cite: § 1
  unverified: The lists of lines in § 1 were not at hand. Every line but life and health is covered.

inputs:
  earned_premium:
    {unit: money, per: line, cite: § 3 (1), description: earned premium for own account}
  claims:
    unit: money
    per: line
    cite: § 3 (1) and (4)
    description: >-
      for own account: claims incurred without the costs of handling and preventing them, and
      premium refunds that do not depend on profit
  expenses:
    unit: money
    per: line
    cite: § 4 (1)
    description: as gross_expenses, but for own account; read only where that is not given
  gross_expenses:
    unit: money
    per: line
    cite: § 4 (1)
    description: >-
      before reinsurance: operating and technical expenses, and the costs of handling and
      preventing claims, less technical income
    default: expenses
  gross_earned_premium:
    unit: money
    per: line
    cite: § 4 (1)
    description: earned premium before reinsurance
    default: earned_premium
  market_loss_ratio:
    unit: ratio
    per: line
    cite: § 15 (1)
    description: the supervisor's loss ratio for an early year; before the line began, in a row without a premium
    range: {min: 0, max: 20}
    if_absent: a new line has no reserve until it has ten years of its own.
  split_from:
    unit: line
    per: line
    cite: § 1 (6)
    description: in the year of the change to the second level, the name of the line of the first level
  first_reserve_year:
    unit: year
    per: company
    cite: § 17 (3)
    description: the year in which the company first formed such a reserve; read only for the relief
    default: first_year(any(required over lines))

parameters:
  observation_years:
    {cite: § 2 (1), unit: count, value: {hail: 30, credit: 30, otherwise: 15}, range: {min: 2, max: 100}}
  least_observation_years: {cite: §§ 2 (2) and 15 (1), unit: count, value: 10, range: {min: 2, max: 100}}
  cost_basis:
    description: whether a line takes the cost ratio of all lines, or one from its own cost accounts
    cite: § 4 (2) and (3)
    choices: [common, own]
    value: common
  margin_for_claims: {cite: § 7 (2), value: 60%, range: {min: 0, max: 1}}
  premium_threshold: {cite: §§ 9 Z 1 and 15 (1), unit: money, value: 150000, range: {min: 0}}
  deviation_threshold: {cite: § 9 Z 2, value: 5%, range: {min: 0, max: 1}}
  deviation_multiple:
    {cite: § 10 (1), unit: number, value: {hail: 6, credit: 6, otherwise: 4.5}, range: {min: 0, max: 100}}
  margin_multiple:
    {cite: § 10 (2), unit: number, value: {hail: 0, otherwise: 3}, range: {min: 0, max: 100}}
  interest_rate: {cite: § 11, value: 1.5%, range: {min: 0, max: 1}}
  liquidation_years:
    cite: §§ 10 (3) and 14 (1)
    unit: count
    value: 5
    range: {min: 1, max: 5}
    may_choose: [1, 5]
    reading: >-
      § 10 (3) refers to § 14 (1), so an excess over the target may be spread over five years too,
      and by default it is. 1 releases each new excess at once.
  first_years_relief:
    description: whether the company reduces its additions in its first years
    cite: § 17 (3)
    unit: yes/no
    value: no
  relief_years: {cite: § 17 (3), unit: count, value: 7, range: {min: 0, max: 100}}

windows:
  observation_period:  # Beobachtungszeitraum
    cite: §§ 2 and 15 (1)
    years: observation_years
    at_least: least_observation_years
    where: is_own_year
    filled_up_from: given(market_loss_ratio)
  last_three_observed:
    description: a new line starts once it has these three years of its own
    cite: §§ 4 (4) and 15 (1)
    years: 3
    where: has_begun
  last_three_years: {cite: § 9 Z 1, years: 3, includes_this_year: yes}

values:
  is_written:
    description: no for a row that holds only a market ratio
    cite: § 15 (1)
    is: given(earned_premium) or not given(market_loss_ratio)
  has_begun:
    cite: § 15 (1), second sentence
    is: ever(is_written and earned_premium > premium_threshold)
    reading: >-
      Every line's own period begins with the table's first year above the threshold. A later year
      below it still counts, unless it has no premium at all and so no loss ratio.
  is_own_year: {cite: §§ 2 and 15 (1), is: has_begun and earned_premium != 0}
  loss_ratio:  # Schadensatz
    cite: § 3 (1)
    is: claims / earned_premium
    needs: {that: earned_premium > 0, otherwise: a premium is negative}
  observed_loss_ratio: {cite: § 15 (1), is: if is_own_year then loss_ratio else market_loss_ratio}
  mean_loss_ratio: {cite: § 3 (2), is: mean(observed_loss_ratio over observation_period)}
  standard_deviation: {cite: § 6, is: sd(observed_loss_ratio over observation_period)}
  premium_of_all_lines: {cite: § 4 (2), is: sum(gross_earned_premium over lines where is_written)}
  common_cost_ratio:
    cite: § 4 (2)
    is: sum(gross_expenses over lines where is_written) / premium_of_all_lines
    reading: A line that takes its own cost ratio still counts in the common one.
  cost_ratio:  # Kostensatz
    cite: § 4 (1) to (3)
    is: if cost_basis is own then gross_expenses / gross_earned_premium else common_cost_ratio
  has_cost_ratio:
    cite: § 15 (2)
    is: if cost_basis is own then is_written and gross_earned_premium > 0 else premium_of_all_lines > 0
  mean_cost_ratio: {cite: § 4 (4), is: mean(cost_ratio over last_three_observed where has_cost_ratio)}
  safety_margin:  # Grenzschadensatz, less the mean loss ratio
    cite: §§ 5, 7 (2) and 10 (2)
    is: max(0, 100% - mean_cost_ratio - mean_loss_ratio)

  large_enough:
    cite: § 9 Z 1
    is: mean(if is_written then earned_premium else 0 over last_three_years) > premium_threshold
  had_a_loss:
    cite: §§ 9 Z 3 and 15 (2)
    is: >-
      any(observed_loss_ratio + cost_ratio > 100% over observation_period where has_cost_ratio)
      or max(if has_cost_ratio then 0 else observed_loss_ratio over observation_period)
      + mean_cost_ratio > 100%
  required: {cite: § 9, is: large_enough and standard_deviation >= deviation_threshold and had_a_loss}
  carried_on:
    cite: § 14 (2)
    is: not required and opening > 0 and next_year(required)
    reading: >-
      Next year's conditions count as certain if they hold with this year's figures in place of next
      year's. An instalment that falls due meanwhile is released with that of the year after.

  target:  # Sollbetrag
    cite: § 10 (1) and (2)
    is: >-
      if not required then 0 else max(0, earned_premium
      * (deviation_multiple * standard_deviation - margin_multiple * safety_margin))
    needs: {that: not required or earned_premium >= 0, otherwise: a premium is negative}
  claims_below_mean:  # Unterschadenbetrag
    cite: § 7 (1)
    is: max(0, mean_loss_ratio * earned_premium - claims)
  claims_above_margin:  # Überschadenbetrag
    cite: § 7 (2)
    is: max(0, claims - (mean_loss_ratio + margin_for_claims * safety_margin) * earned_premium)
  added: {cite: § 17 (4), is: posted(interest) + posted(low_claims)}
  withdrawals_not_met:
    cite: § 17 (4)
    is: sum(max(0, claims_above_margin - opening) over lines where required)

accounts:
  equalisation:
    cite: §§ 10 and 14 (2)
    per: line
    maximum: if carried_on then opening else target

# A line that fails the premium test has no reserve, whatever its statistics are.
start_needs: [if large_enough then standard_deviation + mean_cost_ratio else 0]

steps:
  - {id: split, cite: § 1 (6), split_by: target, partner: split_from}
  - id: above_target
    cite: §§ 10 (3) and 14 (1)
    when: not carried_on
    release: balance - scheduled(above_target) - maximum
    spread_over: liquidation_years
    reading: >-
      Each year's new excess has a schedule of its own, which goes on even if the target rises
      again. What is still to be released counts towards the target, and can meet excess claims.
  - id: interest
    cite: § 11
    when: required
    add_least_of:
      - {name: share_of_target, amount: interest_rate * target}
      - {name: room_below_target, cite: § 10 (3), amount: maximum - balance}
  - id: low_claims
    cite: § 12
    when: required
    add_least_of:
      - {name: claims_below_mean, amount: claims_below_mean}
      - {name: room_below_target, cite: § 10 (3), amount: maximum - balance}
  - id: relief
    cite: § 17 (3) and (4)
    when: first_years_relief and added > 0 and year < first_reserve_year + relief_years
    release: added * min(1, withdrawals_not_met / sum(added over lines))
    reading: The seven years are the company's, and not each line's. The reduction is shown as a release.
  - {id: high_claims, cite: § 13, when: required, release: claims_above_margin}

invariants:
  - closing - scheduled(above_target) <= maximum

cautions:
  - id: first_year_is_known
    cite: § 17 (3)
    that: not first_years_relief or given(first_reserve_year) or posted(relief) == 0
    otherwise: >-
      The relief counts its years from the first in which the table shows that a reserve is
      required. If the company had a reserve before that, give first_reserve_year.

# The regulation has no examples. These histories have a mean of 70% and a deviation of 25%.
examples:
  - title: A good year, a nearly full reserve, a bad year, and hail
    source: >-
      Calculated. The margin is 100% - 20% - 70%, so the target is (112.5% - 30%) of premium, and
      1.5% of that is 12,375. Claims of 90% exceed 76% by 140,000. Hail has 6 x 25%.
    each_row: {earned_premium: 1000000, expenses: 200000}
    rows:
      - {line: "fire, storm, motor, marine, hail", year: 2009..2013, claims: 450000}
      - {line: "fire, storm, motor, marine, hail", year: 2014..2018, claims: 950000}
      - {line: "fire, storm, motor, marine, hail", year: 2019, claims: 700000}
      - {line: "fire, storm, marine, hail", year: 2020, claims: 600000}
      - {line: motor, year: 2020, claims: 900000}
    from: 2020
    opening:
      - {segment: storm, opening: 800000}
      - {segment: marine, opening: 820000}
      - {segment: motor, opening: 500000}
    expect:
      - {year: 2020, segment: fire, closing: 112375, maximum: 825000}
      - {year: 2020, segment: storm, posted: {interest: 12375, low_claims: 12625}}
      - {year: 2020, segment: marine, posted: {interest: 5000, low_claims: 0}}
      - {year: 2020, segment: motor, closing: 372375, posted: {high_claims: 140000}}
      - {year: 2020, segment: hail, maximum: 1500000}

  - title: The target falls twice, and the two schedules overlap
    source: >-
      Calculated. With a window of eleven years that repeats, the target stays at 82.5% of premium.
      In 2020 it is 100,000 below the reserve, which gives five times 20,000. In 2021 it falls by
      another 165,000, which gives five times 33,000. The claims of 45% add nothing above the target.
    set: {observation_years: 11}
    each_row: {line: fire}
    rows:
      - {year: 2009..2013, earned_premium: 1000000, expenses: 200000, claims: 450000}
      - {year: 2014..2018, earned_premium: 1000000, expenses: 200000, claims: 950000}
      - {year: 2019, earned_premium: 1000000, expenses: 200000, claims: 700000}
      - {year: 2020, earned_premium: 1000000, expenses: 200000, claims: 450000}
      - {year: 2021..2024, earned_premium: 800000, expenses: 160000, claims: 360000}
    from: 2020
    opening: [{opening: 925000}]
    expect:
      - {year: 2020, posted: {above_target: 20000}, closing: 905000, values: {target: 825000}}
      - {year: 2021..2024, posted: {above_target: 53000}, values: {target: 660000}}
      - {year: 2024, closing: 693000}

  - title: A reserve that is no longer required goes in fifths, unless it is required next year
    source: >-
      Calculated. The loss ratio of 'steady' never varies. The mean premium of 'small' is 140,000,
      but next year's would be 180,000.
    each_row: {kind: fire, earned_premium: 220000, expenses: 44000}
    rows:
      - {line: steady, year: 2008..2020, claims: 200000}
      - {line: small, year: 2008..2012, claims: 99000}
      - {line: small, year: 2013..2017, claims: 209000}
      - {line: small, year: 2018..2019, earned_premium: 100000, expenses: 20000, claims: 70000}
      - {line: small, year: 2020, claims: 0}
    from: 2020
    opening: [{segment: steady, opening: 1000}, {segment: small, opening: 5000}]
    expect:
      - {year: 2020, segment: steady, closing: 800, maximum: 800}
      - {year: 2020, segment: small, closing: 5000, values: {carried_on: yes}}

  - title: A new line is filled up to ten years, after three of its own
    source: >-
      Calculated. In 2020 there are seven market years of 60% and three own years of 90%, with a
      mean of 69%. The market's 2009 is not needed. The small year 2016 takes the market's ratio.
    each_row: {line: fire}
    rows:
      - {year: 2009, market_loss_ratio: 500%}
      - {year: 2010..2015, market_loss_ratio: 60%}
      - {year: 2016, market_loss_ratio: 60%, earned_premium: 150000, expenses: 30000, claims: 0}
      - {year: 2017..2020, earned_premium: 1000000, expenses: 200000, claims: 900000}
    from: 2019
    expect:
      - {year: 2019, not_computed: needs 3 years}
      - {year: 2020, values: {mean_loss_ratio: 69%, required: yes}}

  - title: One line takes its own cost ratio
    source: >-
      Calculated. The common ratio is 15%, which leaves a margin of 15% and a target of 67.5%. The
      line with costs of 20% has 82.5%, as above.
    set: {cost_basis.storm: own}
    each_row: {earned_premium: 1000000}
    rows:
      - {line: fire, year: 2009..2013, claims: 450000, expenses: 100000}
      - {line: fire, year: 2014..2018, claims: 950000, expenses: 100000}
      - {line: fire, year: 2019..2020, claims: 700000, expenses: 100000}
      - {line: storm, year: 2009..2013, claims: 450000, expenses: 200000}
      - {line: storm, year: 2014..2018, claims: 950000, expenses: 200000}
      - {line: storm, year: 2019..2020, claims: 700000, expenses: 200000}
    from: 2020
    expect:
      - {year: 2020, segment: fire, maximum: 675000}
      - {year: 2020, segment: storm, maximum: 825000}

  - title: In the first years, a withdrawal that one line cannot meet reduces the additions of all
    source: >-
      Calculated. The additions are 112,375 and 12,375. The excess claims of 62,375 have no reserve
      to meet them, and are half of that sum.
    set: {first_years_relief: yes}
    each_row: {earned_premium: 1000000, expenses: 200000}
    rows:
      - {line: "fire, storm", year: 2009..2013, claims: 450000}
      - {line: "fire, storm", year: 2014..2018, claims: 950000}
      - {line: "fire, storm", year: 2019, claims: 700000}
      - {line: fire, year: 2020, claims: 600000}
      - {line: storm, year: 2020, claims: 822375}
    from: 2020
    expect:
      - {year: 2020, segment: fire, closing: 56187.50}
      - {year: 2020, segment: storm, closing: 0, posted: {relief: 6187.50}}

  - title: A line of the first level is split into two
    source: Calculated. The targets of 825,000 and 2,475,000 share 800,000 as one to three.
    each_row: {kind: fire, earned_premium: 1000000, expenses: 200000}
    rows:
      - {line: whole, year: 2018..2020, earned_premium: 0, expenses: 0, claims: 0}
      - {line: "homes, farms", year: 2009..2013, claims: 450000}
      - {line: "homes, farms", year: 2014..2018, claims: 950000}
      - {line: "homes, farms", year: 2019, claims: 700000}
      - {line: farms, year: 2020, claims: 700000, split_from: whole}
      - {line: homes, year: 2020, earned_premium: 3000000, expenses: 600000, claims: 2100000, split_from: whole}
    from: 2020
    opening: [{segment: whole, opening: 800000}]
    expect:
      - {year: 2020, segment: whole, closing: 0}
      - {year: 2020, segment: farms, posted: {split: 200000}}
      - {year: 2020, segment: homes, posted: {split: 600000}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    split_from: line of origin
    first_reserve_year: first year with a reserve
    cost_basis: basis of the cost ratio
    common: common to all lines
    own: the line's own
    margin_for_claims: share of the margin that meets claims
    deviation_threshold: least standard deviation
    deviation_multiple: multiple of the standard deviation
    margin_multiple: multiple of the safety margin
    interest_rate: rate of the fixed addition
    liquidation_years: years to wind down
    first_years_relief: additions reduced in the first years
    relief_years: years of reduced additions
    last_three_observed: last three years observed
    is_written: line written in the year
    has_begun: own observation period has begun
    is_own_year: year counts with its own figures
    observed_loss_ratio: loss ratio used
    premium_of_all_lines: gross premium of all lines
    has_cost_ratio: cost ratio available
    large_enough: premium threshold exceeded
    had_a_loss: claims and costs exceeded premium in some year
    required: reserve required
    carried_on: reserve carried on unchanged
    target: target amount
    claims_above_margin: excess claims after the deduction
    added: additions before the reduction
    withdrawals_not_met: withdrawals that the reserves cannot meet
    equalisation: equalisation reserve
    above_target_schedule: instalments still to be released
    split: transfer on the split of a line
    above_target: release above the target amount
    interest: fixed addition
    share_of_target: share of the target amount
    low_claims: addition for low claims
    relief: reduction of additions in the first years
    high_claims: withdrawal for high claims
    invariant_1: balance less instalments within the maximum
    first_year_is_known: first year with a reserve is known
  de:
    title: "Österreich: Schwankungsrückstellung nach der SWRV 2016"
    hail: Hagel
    credit: Kredit
    life: Leben
    health: Kranken
    earned_premium: Abgegrenzte Eigenbehaltsprämien
    claims: Abgegrenzte Versicherungsleistungen
    expenses: Kosten im Eigenbehalt
    gross_expenses: Kosten der Gesamtrechnung
    gross_earned_premium: Abgegrenzte Prämien der Gesamtrechnung
    market_loss_ratio: Schadensatz des Marktes
    split_from: Versicherungszweig der ersten Ebene
    first_reserve_year: Jahr der erstmaligen Bildung
    observation_years: Länge des Beobachtungszeitraums
    least_observation_years: Mindestlänge des Beobachtungszeitraums
    cost_basis: Ermittlung des Kostensatzes
    common: gemeinsam
    own: aus eigener Kostenrechnung
    margin_for_claims: Kürzungssatz des Überschadenbetrags
    premium_threshold: Prämiengrenze
    deviation_threshold: Untergrenze der Standardabweichung
    deviation_multiple: Faktor der Standardabweichung
    margin_multiple: Faktor des Sicherheitszuschlags
    interest_rate: Zuführungssatz
    liquidation_years: Auflösungsdauer
    first_years_relief: Kürzung in den ersten Jahren gewählt
    relief_years: Dauer der Kürzung
    observation_period: Beobachtungszeitraum
    last_three_observed: Letzte drei Jahre des Beobachtungszeitraums
    last_three_years: Letzte drei Geschäftsjahre
    is_written: Zweig betrieben
    has_begun: Eigener Beobachtungszeitraum begonnen
    is_own_year: Jahr zählt mit eigenem Schadensatz
    loss_ratio: Schadensatz
    observed_loss_ratio: Angesetzter Schadensatz
    mean_loss_ratio: Durchschnittlicher Schadensatz
    standard_deviation: Standardabweichung
    premium_of_all_lines: Prämien aller Zweige (Gesamtrechnung)
    common_cost_ratio: Gemeinsamer Kostensatz
    cost_ratio: Kostensatz
    has_cost_ratio: Kostensatz ermittelbar
    mean_cost_ratio: Durchschnittlicher Kostensatz
    safety_margin: Sicherheitszuschlag
    large_enough: Prämiengrenze überschritten
    had_a_loss: Verlustjahr im Beobachtungszeitraum
    required: Voraussetzungen erfüllt
    carried_on: Rückstellung unverändert zu übernehmen
    target: Sollbetrag
    claims_below_mean: Unterschadenbetrag
    claims_above_margin: Überschadenbetrag nach Kürzung
    added: Zuführungsbeträge vor Kürzung
    withdrawals_not_met: Nicht gedeckte Entnahmebeträge
    equalisation: Schwankungsrückstellung
    above_target_schedule: Ausstehende Auflösungsbeträge
    split: Aufteilung beim Übergang zur zweiten Ebene
    above_target: Auflösung über dem Sollbetrag
    interest: Schadenunabhängige Zuführung
    share_of_target: Anteil am Sollbetrag
    room_below_target: Abstand zum Sollbetrag
    low_claims: Zuführung des Unterschadenbetrags
    relief: Kürzung der Zuführung in den ersten Jahren
    high_claims: Entnahme des Überschadenbetrags
    invariant_1: Bestand ohne ausstehende Auflösung bis zum Höchstbetrag
    first_year_is_known: Jahr der erstmaligen Bildung bekannt
  fr:
    title: "Autriche : provision pour égalisation selon la SWRV 2016"
    hail: Grêle
    credit: Crédit
    life: Vie
    health: Maladie
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    gross_expenses: Frais d'exploitation bruts
    gross_earned_premium: Primes acquises brutes
    market_loss_ratio: Taux de sinistres du marché
    split_from: Branche d'origine
    first_reserve_year: Exercice de première constitution
    observation_years: Durée de la période d'observation
    least_observation_years: Durée minimale d'observation
    cost_basis: Base du taux de frais
    common: commune aux branches
    own: propre à la branche
    margin_for_claims: Part de la marge imputée aux sinistres
    premium_threshold: Seuil de primes
    deviation_threshold: Seuil de l'écart type
    deviation_multiple: Multiple de l'écart type
    margin_multiple: Multiple de la marge de sécurité
    interest_rate: Taux de la dotation fixe
    liquidation_years: Durée de la reprise échelonnée
    first_years_relief: Réduction des premières années choisie
    relief_years: Durée de la réduction
    observation_period: Période d'observation
    last_three_observed: Trois derniers exercices observés
    last_three_years: Trois derniers exercices
    is_written: Branche exploitée
    has_begun: Période d'observation propre commencée
    is_own_year: Exercice retenu avec son propre taux
    loss_ratio: Taux de sinistres
    observed_loss_ratio: Taux de sinistres retenu
    mean_loss_ratio: Taux de sinistres moyen
    standard_deviation: Écart type
    premium_of_all_lines: Primes brutes de toutes les branches
    common_cost_ratio: Taux de frais commun
    cost_ratio: Taux de frais
    has_cost_ratio: Taux de frais disponible
    mean_cost_ratio: Taux de frais moyen
    safety_margin: Marge de sécurité
    large_enough: Seuil de primes dépassé
    had_a_loss: Exercice déficitaire dans la période
    required: Provision obligatoire
    carried_on: Provision à maintenir inchangée
    target: Montant cible
    claims_below_mean: Sous-sinistralité
    claims_above_margin: Sursinistralité après abattement
    added: Dotations avant réduction
    withdrawals_not_met: Reprises non couvertes
    equalisation: Provision pour égalisation
    above_target_schedule: Reprises échelonnées restantes
    split: Transfert sur scission de branche
    above_target: Reprise au-delà du montant cible
    interest: Dotation fixe
    share_of_target: Part du montant cible
    room_below_target: Marge sous le montant cible
    low_claims: Dotation pour sous-sinistralité
    relief: Réduction des dotations des premières années
    high_claims: Reprise pour sursinistralité
    invariant_1: Solde hors reprises échelonnées sous le plafond
    first_year_is_known: Exercice de première constitution connu
