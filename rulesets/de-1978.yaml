# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: de-1978
title: "Germany: Schwankungsrückstellung under the 1978 regulations"
status: past
description: >-
  One compulsory reserve for each line. It takes the claims that fall short of their long-run
  mean, with interest, and meets those that exceed it, up to 4.5 standard deviations of the
  loss ratio.
currency: DEM
in_force:
  from: 1978
  note: The year in which these regulations ended is not verified. The RechVersV dates from 1994.
sources:
  - title: "M. W. Oakes, Fluctuation Reserves: The German System"
    dated: July 1980
    note: >-
      Paper 1 of the Report of Working Party on Fluctuation Reserves. It describes the
      regulations; their own text was not available.

outside:
  kinds: [life]
  cite: Oakes §4.2

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium, net of reinsurance (P)
    cite: Oakes §3, Def. 3
  claims:
    unit: money
    per: line
    description: claims incurred, net of reinsurance, with handling expenses and premium refunds
    cite: Oakes §3, Def. 3
  expenses:
    unit: money
    per: line
    description: operating expenses for own account; they are read only where gross_expenses is not given
    cite: Oakes §3, Def. 5
  gross_expenses:
    unit: money
    per: line
    description: all operating expenses, with the costs of loss prevention, before reinsurance
    cite: Oakes §3, Def. 5
    default: expenses
  gross_earned_premium:
    unit: money
    per: line
    description: earned premium before reinsurance
    cite: Oakes §3, Def. 5
    default: earned_premium
  accepted_reinsurance:
    unit: yes/no
    per: line
    description: whether the line is reinsurance accepted, and not direct business
    cite: Oakes §3, Def. 7
    default: "no"

parameters:
  observation_years:
    cite: Oakes §3, Def. 1
    unit: count
    value: {hail: 30, credit: 30, otherwise: 15}
    range: {min: 2, max: 100}
  borderline:
    description: the share of a direct premium that is there for claims and costs
    cite: Oakes §3, Def. 7
    value: {legal_expenses: 98%, otherwise: 95%}
    range: {min: 0, max: 2}
  reinsurance_borderline:
    cite: Oakes §3, Def. 7
    value: 99%
    range: {min: 0, max: 2}
  premium_threshold:
    cite: Oakes §4.2(a)
    unit: money
    value: 250000
    range: {min: 0}
  deviation_threshold:
    cite: Oakes §4.2(b)
    value: 5%
    range: {min: 0, max: 1}
  deviation_test:
    cite: Oakes §4.2(b) and §4.3
    choices: [absolute, relative]
    value: absolute
    reading: >-
      The threshold is five points of loss ratio, as §4.2 states it. §4.3 reports one source
      that takes it as a share of the mean loss ratio: that is 'relative'.
  deviation_divisor:
    cite: Oakes §4.1
    choices: [n_minus_1, n]
    value: n_minus_1
    reading: >-
      Oakes gives no divisor for the standard deviation. Today's law has n - 1 (RechVersV,
      Anlage zu § 29, Abschnitt II Nr. 2).
  deviation_multiple:
    cite: Oakes §4.4
    unit: number
    value: 4.5
    range: {min: 0, max: 100}
  margin_multiple:
    cite: Oakes §4.4
    unit: number
    value: 3
    range: {min: 0, max: 100}
  margin_for_claims:
    description: the part of the safety margin that meets excess claims before the reserve does
    cite: Oakes §3, Def. 9
    value: 60%
    range: {min: 0, max: 1}
  interest_rate:
    cite: Oakes §4.4
    value: 3.5%
    range: {min: 0, max: 1}
  liquidation_years:
    cite: Oakes §4.2, last sentence
    unit: count
    value: 5
    range: {min: 1, max: 5}
    may_choose: [1, 5]
    reading: >-
      Liquidation may be spread over five years, so by default it is: in equal parts, from the
      year in which a condition fails. 1 releases what is left at once. The text names no pace
      between the two, so an audit accepts another only if it is set.

windows:
  observation_period:
    cite: Oakes §3, Def. 1
    years: observation_years
  last_three_years:
    cite: Oakes §3, Def. 6, and §4.2(a)
    years: 3
    includes_this_year: yes

values:
  loss_ratio:  # q
    cite: Oakes §3, Def. 3
    is: claims / earned_premium
    needs: {that: earned_premium > 0, otherwise: a premium is zero or negative}
  mean_loss_ratio:  # q-bar
    cite: Oakes §3, Def. 4
    is: mean(loss_ratio over observation_period)
  standard_deviation:  # sigma
    cite: Oakes §4.1
    is: >-
      if deviation_divisor is n_minus_1 then sd(loss_ratio over observation_period)
      else population_sd(loss_ratio over observation_period)
  cost_ratio:  # c
    cite: Oakes §3, Def. 5
    is: gross_expenses / gross_earned_premium
    needs: {that: gross_earned_premium > 0, otherwise: a premium is zero or negative}
  mean_cost_ratio:  # c-bar
    cite: Oakes §3, Def. 6
    is: mean(cost_ratio over last_three_years)
  borderline_loss_ratio:  # q-bar'
    cite: Oakes §3, Def. 7
    is: (if accepted_reinsurance then reinsurance_borderline else borderline) - mean_cost_ratio
  safety_margin:
    cite: Oakes §3, Def. 9
    is: max(0, borderline_loss_ratio - mean_loss_ratio)

  large_enough:
    cite: Oakes §4.2(a)
    is: mean(earned_premium over last_three_years) > premium_threshold
  volatile_enough:
    cite: Oakes §4.2(b)
    is: >-
      standard_deviation >= deviation_threshold
      * (if deviation_test is relative then mean_loss_ratio else 1)
  had_a_loss:
    cite: Oakes §4.2(c)
    is: any(loss_ratio + cost_ratio > 1 over observation_period)
  required:
    cite: Oakes §4.2
    is: large_enough and volatile_enough and had_a_loss
    reading: >-
      Oakes says that the conditions must be applied to six classes, which he does not name,
      and may be applied to any other. They are applied to every line but life.

  target:  # X
    cite: Oakes §4.4
    is: >-
      max(0, (deviation_multiple * standard_deviation - margin_multiple * safety_margin)
      * earned_premium)
  claims_below_mean:  # B
    cite: Oakes §4.4
    is: max(0, (mean_loss_ratio - loss_ratio) * earned_premium)
  claims_above_margin:  # D
    cite: Oakes §4.4
    is: >-
      max(0, (loss_ratio - mean_loss_ratio - margin_for_claims * safety_margin)
      * earned_premium)
  instalment:
    cite: Oakes §4.2, last sentence
    is: rounded(opening / max(1, liquidation_years - opening(years_in_liquidation)))
    reading: >-
      A line that qualifies again carries on with its remaining balance, and gets a fresh schedule
      the next time that it does not. While it is wound down, its maximum is the balance still due.

accounts:
  equalisation:
    cite: Oakes §4.4
    per: line
    maximum: if required then target else opening - instalment
  years_in_liquidation:
    description: the years in a row in which a condition has failed
    per: line
    memo: yes
    unit: count

# A line that fails the premium test has no reserve, whatever its statistics are.
start_needs: [if large_enough then standard_deviation else 0]

# Oakes bounds only the net change, so no single step stops at the target.
steps:
  - id: interest
    cite: Oakes §4.4, 0.035 X
    when: required
    add: interest_rate * target
  - id: low_claims
    cite: Oakes §4.4, B
    when: required
    add: claims_below_mean
  - id: high_claims
    cite: Oakes §4.4, D
    when: required
    release: claims_above_margin
  - id: above_maximum
    cite: Oakes §4.4, 0 <= FR <= X
    when: required
    release: balance - maximum
  - id: liquidation
    cite: Oakes §4.2, last sentence
    when: not required
    release: instalment
  - id: count_years
    cite: Oakes §4.2, last sentence
    account: years_in_liquidation
    set_to: if required then 0 else opening + 1

invariants:
  - 0 <= closing <= maximum
  - id: liquidation_ends
    that: closing(years_in_liquidation) < liquidation_years or closing == 0

examples:
  - title: A good year and a bad one
    source: >-
      Oakes §4.5. The history is synthetic, made to have his mean of 70% and his standard
      deviation of 25%.
    each_row: {earned_premium: 1000000, expenses: 200000, kind: fire}
    rows:
      - {line: good, year: 1964..1970, claims: 450000}
      - {line: good, year: 1971..1977, claims: 950000}
      - {line: good, year: 1978, claims: 700000}
      - {line: good, year: 1979, claims: 600000}
      - {line: bad, year: 1964..1970, claims: 450000}
      - {line: bad, year: 1971..1977, claims: 950000}
      - {line: bad, year: 1978, claims: 700000}
      - {line: bad, year: 1979, claims: 900000}
    from: 1979
    opening:
      - {segment: good, opening: 500000}
      - {segment: bad, opening: 500000}
    expect:
      - year: 1979
        segment: good
        values: {mean_loss_ratio: 70%, standard_deviation: 25%, borderline_loss_ratio: 75%}
        maximum: 975000
        posted: {interest: 34125, low_claims: 100000}
        change: 134125
      - year: 1979
        segment: bad
        posted: {interest: 34125, high_claims: 170000}
        change: -135875

  - title: The whole change comes before the bounds
    source: >-
      Calculated from the same figures. 960,000 + 34,125 + 100,000 is cut to 975,000;
      975,000 + 34,125 - 170,000 is 839,125; 100,000 + 34,125 cannot meet 170,000.
    each_row: {earned_premium: 1000000, expenses: 200000, kind: fire}
    rows:
      - {line: "capped, full, low", year: 1964..1970, claims: 450000}
      - {line: "capped, full, low", year: 1971..1977, claims: 950000}
      - {line: "capped, full, low", year: 1978, claims: 700000}
      - {line: capped, year: 1979, claims: 600000}
      - {line: "full, low", year: 1979, claims: 900000}
    from: 1979
    opening:
      - {segment: capped, opening: 960000}
      - {segment: full, opening: 975000}
      - {segment: low, opening: 100000}
    expect:
      - {year: 1979, segment: capped, closing: 975000, posted: {above_maximum: 119125}}
      - {year: 1979, segment: full, closing: 839125}
      - {year: 1979, segment: low, closing: 0, limits: {high_claims: balance}}

  - title: The threshold of 0.05 is met at 0.05 exactly, and not just below
    source: >-
      Calculated. The mean is 80% and there is no margin, so the target is 4.5 x 5% of premium,
      and 3.5% of that is added.
    each_row: {earned_premium: 1000000, expenses: 200000, kind: fire}
    rows:
      - {line: at, year: 1964..1970, claims: 750000}
      - {line: at, year: 1971..1977, claims: 850000}
      - {line: below, year: 1964..1970, claims: 751000}
      - {line: below, year: 1971..1977, claims: 849000}
      - {line: "at, below", year: 1978..1979, claims: 800000}
    expect:
      - {year: 1979, segment: at, maximum: 225000, closing: 7875}
      - {year: 1979, segment: below, values: {volatile_enough: no}, closing: 0}

  - title: The other readings, with a threshold of 5% of the mean and the divisor n
    source: >-
      Calculated. Loss ratios of 76% and 84% have a deviation of 4% with the divisor n, which
      is 5% of their mean.
    set: {deviation_test: relative, deviation_divisor: n, observation_years: 2}
    each_row: {line: fire, earned_premium: 1000000, expenses: 200000}
    rows:
      - {year: 1977, claims: 760000}
      - {year: 1978, claims: 840000}
      - {year: 1979, claims: 800000}
    expect:
      - {year: 1979, maximum: 180000, closing: 6300}

  - title: Legal expenses and accepted reinsurance have their own borderlines
    source: >-
      Calculated from Oakes's figures, with cost ratios of 10%, 20% and 30% in the last three
      years. Margins of 8% and 9% give (112.5% - 24%) and (112.5% - 27%) of premium.
    each_row: {earned_premium: 1000000, expenses: 200000}
    rows:
      - {line: "legal_expenses, fire", year: 1964..1970, claims: 450000}
      - {line: "legal_expenses, fire", year: 1971..1976, claims: 950000}
      - {line: "legal_expenses, fire", year: 1977, claims: 950000, expenses: 100000}
      - {line: "legal_expenses, fire", year: 1978, claims: 700000}
      - {line: legal_expenses, year: 1979, claims: 700000, expenses: 300000}
      - line: fire
        year: 1979
        claims: 700000
        gross_expenses: 600000
        gross_earned_premium: 2000000
        accepted_reinsurance: yes
    expect:
      - {year: 1979, segment: legal_expenses, maximum: 885000}
      - {year: 1979, segment: fire, maximum: 855000}

  - title: Liquidation in five equal parts, for a small line and for one without a loss
    source: Calculated. A premium of 250,000 does not exceed the threshold, nor 100% a loss.
    each_row: {kind: fire}
    rows:
      - {line: small, year: 1964..1970, earned_premium: 250000, claims: 100000, expenses: 50000}
      - {line: small, year: 1971..1984, earned_premium: 250000, claims: 250000, expenses: 50000}
      - {line: safe, year: 1964..1970, earned_premium: 1000000, claims: 400000, expenses: 200000}
      - {line: safe, year: 1971..1984, earned_premium: 1000000, claims: 800000, expenses: 200000}
    from: 1979
    opening:
      - {segment: small, opening: 100000}
      - {segment: safe, opening: 500}
    expect:
      - {year: 1979, segment: small, closing: 80000, maximum: 80000}
      - {year: 1980..1983, segment: small, posted: {liquidation: 20000}}
      - {year: 1983..1984, segment: small, closing: 0}
      - {year: 1979, segment: safe, values: {had_a_loss: no}, closing: 400}

  - title: The conditions return, and fail again
    source: >-
      Calculated. In 1980 the mean premium is 300,000: 80,000 + 3.5% of 487,500 is 97,062.50,
      and a fifth of that goes in 1981.
    each_row: {line: fire, earned_premium: 200000, expenses: 40000}
    rows:
      - {year: 1964, claims: 140000}
      - {year: 1965..1971, claims: 90000}
      - {year: 1972..1978, claims: 190000}
      - {year: 1979, claims: 140000}
      - {year: 1980, earned_premium: 500000, expenses: 100000, claims: 350000}
      - {year: 1981, earned_premium: 50000, expenses: 10000, claims: 35000}
    from: 1979
    opening:
      - {opening: 100000}
    expect:
      - {year: 1979, closing: 80000}
      - {year: 1980, closing: 97062.50}
      - {year: 1981, posted: {liquidation: 19412.50}}

  - title: Hail and credit need thirty years
    source: Oakes §3, Def. 1.
    rows:
      - {line: "hail, credit", year: 1950..1980, earned_premium: 1000000, claims: 700000, expenses: 200000}
    from: 1979
    expect:
      - {year: 1979, segment: hail, not_computed: needs 30 years}
      - {year: 1979, segment: credit, not_computed: needs 30 years}
      - {year: 1980, segment: credit, closing: 0}

# The labels are model-made. No translator has checked them.
labels:
  en:
    borderline: borderline for direct business
    reinsurance_borderline: borderline for accepted reinsurance
    deviation_threshold: least standard deviation
    deviation_test: measure of the standard deviation
    absolute: in points of loss ratio
    relative: relative to the mean
    deviation_divisor: divisor of the variance
    n_minus_1: number of years less one
    n: number of years
    deviation_multiple: multiple of the standard deviation
    margin_multiple: multiple of the safety margin
    margin_for_claims: share of the margin that meets claims
    liquidation_years: years to wind down
    large_enough: premium threshold exceeded
    volatile_enough: least standard deviation reached
    had_a_loss: claims and costs exceeded premium in some year
    required: reserve required
    target: target amount
    claims_above_margin: excess claims after the deduction
    instalment: instalment of the winding down
    equalisation: equalisation reserve
    years_in_liquidation: years of winding down so far
    interest: interest addition
    low_claims: addition for low claims
    high_claims: withdrawal for high claims
    above_maximum: release above the target amount
    liquidation: release of a reserve no longer required
    count_years: count of the years of winding down
    invariant_1: balance between zero and the maximum
    liquidation_ends: winding down ends in time
  de:
    title: "Deutschland: Schwankungsrückstellung nach den Vorschriften von 1978"
    hail: Hagel
    credit: Kredit
    legal_expenses: Rechtsschutz
    life: Leben
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    gross_expenses: Betriebskosten brutto
    gross_earned_premium: Verdiente Beiträge brutto
    accepted_reinsurance: In Rückdeckung übernommen
    observation_years: Länge des Beobachtungszeitraums
    borderline: Grenzsatz im selbst abgeschlossenen Geschäft
    reinsurance_borderline: Grenzsatz im übernommenen Geschäft
    premium_threshold: Beitragsgrenze
    deviation_threshold: Untergrenze der Standardabweichung
    deviation_test: Maßstab der Standardabweichung
    absolute: in Prozentpunkten
    relative: im Verhältnis zum Durchschnitt
    deviation_divisor: Nenner der Varianz
    n_minus_1: Zahl der Jahre minus eins
    n: Zahl der Jahre
    deviation_multiple: Faktor der Standardabweichung
    margin_multiple: Faktor des Sicherheitszuschlags
    margin_for_claims: Kürzungssatz der Entnahme
    interest_rate: Zinssatz
    liquidation_years: Auflösungsdauer
    observation_period: Beobachtungszeitraum
    last_three_years: Letzte drei Geschäftsjahre
    loss_ratio: Schadenquote
    mean_loss_ratio: Durchschnittliche Schadenquote
    standard_deviation: Standardabweichung
    cost_ratio: Kostenquote
    mean_cost_ratio: Mittlere Kostenquote
    borderline_loss_ratio: Grenzschadenquote
    safety_margin: Sicherheitszuschlag
    large_enough: Beitragsgrenze überschritten
    volatile_enough: Untergrenze der Standardabweichung erreicht
    had_a_loss: Verlustjahr im Beobachtungszeitraum
    required: Voraussetzungen erfüllt
    target: Sollbetrag
    claims_below_mean: Unterschaden
    claims_above_margin: Überschaden nach Kürzung
    instalment: Auflösungsrate
    equalisation: Schwankungsrückstellung
    years_in_liquidation: Bisherige Auflösungsjahre
    interest: Zinszuführung
    low_claims: Zuführung des Unterschadens
    high_claims: Entnahme des Überschadens
    above_maximum: Auflösung über dem Sollbetrag
    liquidation: Auflösung nach Wegfall der Voraussetzungen
    count_years: Zählung der Auflösungsjahre
    invariant_1: Bestand zwischen null und Höchstbetrag
    liquidation_ends: Auflösung endet fristgerecht
  fr:
    title: "Allemagne : provision pour égalisation selon les règles de 1978"
    hail: Grêle
    credit: Crédit
    legal_expenses: Protection juridique
    life: Vie
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    gross_expenses: Frais d'exploitation bruts
    gross_earned_premium: Primes acquises brutes
    accepted_reinsurance: Réassurance acceptée
    observation_years: Durée de la période d'observation
    borderline: Taux limite des affaires directes
    reinsurance_borderline: Taux limite des acceptations
    premium_threshold: Seuil de primes
    deviation_threshold: Seuil de l'écart type
    deviation_test: Mesure de l'écart type
    absolute: en points
    relative: par rapport à la moyenne
    deviation_divisor: Diviseur de la variance
    n_minus_1: nombre d'années moins un
    n: nombre d'années
    deviation_multiple: Multiple de l'écart type
    margin_multiple: Multiple de la marge de sécurité
    margin_for_claims: Part de la marge imputée aux sinistres
    interest_rate: Taux d'intérêt
    liquidation_years: Durée de la reprise échelonnée
    observation_period: Période d'observation
    last_three_years: Trois derniers exercices
    loss_ratio: Taux de sinistres
    mean_loss_ratio: Taux de sinistres moyen
    standard_deviation: Écart type
    cost_ratio: Taux de frais
    mean_cost_ratio: Taux de frais moyen
    borderline_loss_ratio: Taux de sinistres limite
    safety_margin: Marge de sécurité
    large_enough: Seuil de primes dépassé
    volatile_enough: Seuil de l'écart type atteint
    had_a_loss: Exercice déficitaire dans la période
    required: Provision obligatoire
    target: Montant cible
    claims_below_mean: Sous-sinistralité
    claims_above_margin: Sursinistralité après abattement
    instalment: Fraction à reprendre
    equalisation: Provision pour égalisation
    years_in_liquidation: Années de reprise écoulées
    interest: Dotation d'intérêts
    low_claims: Dotation pour sous-sinistralité
    high_claims: Reprise pour sursinistralité
    above_maximum: Reprise au-delà du montant cible
    liquidation: Reprise de la provision devenue sans objet
    count_years: Décompte des années de reprise
    invariant_1: Solde compris entre zéro et le plafond
    liquidation_ends: Reprise achevée dans le délai
