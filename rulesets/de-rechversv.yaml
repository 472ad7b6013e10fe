# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: de-rechversv
title: "Germany: Schwankungsrückstellung under the RechVersV"
description: >-
  One compulsory reserve for each line, under the Anlage zu § 29. Citations are to its sections
  (Abschnitt I to III). The table's lines must be the Versicherungszweige of Abschnitt II Nr. 1.
  The similar reserves of § 30 are in de-rechversv-30. Deviations that the supervisor allows are
  not in this file.
currency: EUR
status: in_force
in_force:
  from: 1995
  note: The regulation is of 1994. That it first applied to 1995 is not in the excerpt at hand.
sources:
  - title: Verordnung über die Rechnungslegung von Versicherungsunternehmen (RechVersV), Anlage zu § 29
    dated: 2026-08-19
    note: An unofficial copy. Its figures are applied to earlier years too.

kinds:
  pharmaceutical_liability:
    under: liability
    aliases: [pharma, pharmaceutical, Pharmahaftpflicht, Pharmarisiken]
    cite: § 30 (1)

outside:
  kinds: [life, health]
  cite: Abschnitt I Nr. 1
  reading: >-
    Nr. 1 covers property and accident business, less accepted life and health. Direct life and health
    are taken to be outside it too.

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium for own account, with any supplementary calls that were levied
    cite: Abschnitt II Nr. 9 (1)
  claims:
    unit: money
    per: line
    description: >-
      for own account: claims incurred with their handling expenses, premium refunds that do not
      depend on profit, those that do as far as a statute requires them, surrenders and returns of
      premium, and the change in the mathematical provision, less the technical interest
    cite: Abschnitt II Nr. 4 (1)
  expenses:
    unit: money
    per: line
    description: operating expenses for own account; they are read only where gross_expenses is not given
    cite: Abschnitt II Nr. 6 (1)
  gross_expenses:
    unit: money
    per: line
    description: operating expenses, fire protection tax and loss prevention, before reinsurance
    cite: Abschnitt II Nr. 6 (1)
    default: expenses
  gross_earned_premium:
    unit: money
    per: line
    description: earned premium before reinsurance
    cite: Abschnitt II Nr. 6 (1)
    default: earned_premium
  accepted_reinsurance:
    unit: yes/no
    per: line
    description: whether the line is reinsurance accepted, and not direct business
    cite: Abschnitt II Nr. 5
    default: "no"
  market_loss_ratio:
    unit: ratio
    per: line
    description: >-
      the supervisor's published loss ratio, for a year with a small premium; for a year before the
      line began, in a row without a premium
    cite: Abschnitt III Nr. 1 (1)
    range: {min: 0, max: 20}
    if_absent: a year with a premium at or below the threshold drops out of the observation period.
  supplementary_calls:  # Nachschüsse
    unit: money
    per: line
    description: the supplementary calls that a mutual levied in the year; 0 if there were none
    cite: Abschnitt II Nr. 9 (3)
    range: {min: 0}
    needed_if: may_levy_calls
  advance_premium:  # im voraus erhobene Beiträge
    unit: money
    per: line
    description: the premium that a mutual levied in advance, without supplementary calls
    cite: Abschnitt II Nr. 9 (2)
    default: earned_premium - supplementary_calls
  split_from:
    unit: line
    per: line
    description: in the year in which a part of a line gets its own reserve, the name of that line
    cite: Abschnitt III Nr. 2 (1)

parameters:
  premium_threshold:
    cite: Abschnitt I Nr. 1; Abschnitt II Nr. 3 (1)
    unit: money
    value: 125000
    range: {min: 0}
  deviation_threshold:
    cite: Abschnitt I Nr. 1
    value: 5%
    range: {min: 0, max: 1}
  deviation_multiple:
    cite: Abschnitt I Nr. 2 (1)
    unit: number
    value: {hail: 6, credit: 6, surety: 6, fidelity: 6, otherwise: 4.5}
    range: {min: 0, max: 100}
  margin_multiple:
    cite: Abschnitt I Nr. 2 (2)
    unit: number
    value: {hail: 0, otherwise: 3}
    range: {min: 0, max: 100}
  interest_rate:
    cite: Abschnitt I Nr. 3
    value: 3.5%
    range: {min: 0, max: 1}
  margin_for_claims:
    cite: Abschnitt I Nr. 5, second sentence
    value: 60%
    range: {min: 0, max: 1}
  liquidation_years:
    cite: Abschnitt I Nr. 7 (1)
    unit: count
    value: 5
    range: {min: 1, max: 5}
    may_choose: [1, 5]
    reading: >-
      Liquidation may be spread evenly over this year and the next four, so by default it is.
      1 releases what is left at once. The text names no pace between the two, so an audit accepts
      another only if it is set.
  observation_years:
    cite: Abschnitt II Nr. 3 (1)
    unit: count
    value: {hail: 30, credit: 30, surety: 30, fidelity: 30, otherwise: 15}
    range: {min: 2, max: 100}
  least_observation_years:
    cite: Abschnitt II Nr. 3 (2)
    unit: count
    value: 10
    range: {min: 2, max: 100}
  first_credit_year:
    description: earlier years do not count for credit, surety and fidelity
    cite: Abschnitt II Nr. 3 (1), fourth sentence
    unit: year
    value: 1966
  borderline:
    cite: Abschnitt II Nr. 5
    value: {legal_expenses: 98%, otherwise: 95%}
    range: {min: 0, max: 2}
  reinsurance_borderline:
    cite: Abschnitt II Nr. 5
    value: 99%
    range: {min: 0, max: 2}
  may_levy_calls:
    description: whether the company is a mutual whose plan does not rule out supplementary calls
    cite: Abschnitt II Nr. 9 (2)
    unit: yes/no
    value: no
  share_of_call_ratios:
    cite: Abschnitt II Nr. 9 (2)
    value: 10%
    range: {min: 0, max: 1}
  movements:
    cite: Abschnitt I Nr. 3 to 6
    choices: [in_turn, netted]
    value: in_turn
    reading: >-
      Nr. 3 adds "first", and only until the target is reached, so a full reserve earns no interest
      even if a withdrawal follows. With 'netted', only the year's net change stops at the target.
  costs_of_small_years:
    cite: Abschnitt I Nr. 1; Abschnitt II Nr. 3 (1)
    choices: [own, mean]
    value: own
    reading: >-
      A small year takes the market's loss ratio, but the text names no cost ratio for it. The test
      for a loss uses the year's own. With 'mean', that is left out too, and today's mean stands in.
  years_before_start:
    cite: Abschnitt I Nr. 1
    choices: [counted, left_out]
    value: counted
    reading: >-
      The premium test is over the last three financial years, so a year before the line began
      counts with no premium. With 'left_out', the mean is over the line's own years.

windows:
  observation_period:  # Beobachtungszeitraum
    cite: Abschnitt II Nr. 3; Abschnitt III Nr. 1 (1)
    years: observation_years
    at_least: least_observation_years
    where: not too_early and is_written and (earned_premium > premium_threshold or given(market_loss_ratio))
    if_too_few: not too_early and given(market_loss_ratio)
    reading: >-
      A small year without a market ratio drops out, and no earlier year takes its place. Market
      ratios from before the line began count only while it has fewer than ten years of its own.
  last_three_years:
    cite: Abschnitt I Nr. 1; Abschnitt II Nr. 6 (2)
    years: 3
    includes_this_year: yes
  ten_years_before:
    cite: Abschnitt II Nr. 9 (2)
    years: 10

values:
  sum_of_call_ratios:  # Nachschußquoten
    cite: Abschnitt II Nr. 9 (2) and (3)
    is: >-
      sum(supplementary_calls / advance_premium over ten_years_before
      where is_written and advance_premium > 0)
    reading: >-
      Nr. 9 (2) names only the balance sheet year. Earlier years, and every cost ratio, keep the
      premium that was earned.
  adjustment_for_calls:
    cite: Abschnitt II Nr. 9 (2)
    is: >-
      if may_levy_calls and is_written
      then advance_premium * (1 + share_of_call_ratios * sum_of_call_ratios) - earned_premium else 0
  premium_of_year:  # verdiente Beiträge des Bilanzjahres
    cite: Abschnitt II Nr. 9
    is: earned_premium + adjustment_for_calls
  is_written:
    description: no for a row that holds only a market ratio
    cite: Abschnitt III Nr. 1 (1)
    is: given(earned_premium) or not given(market_loss_ratio)
  too_early:
    cite: Abschnitt II Nr. 3 (1), fourth sentence
    is: kind in [credit, surety, fidelity] and year < first_credit_year
  loss_ratio:  # Schadenquote
    cite: Abschnitt II Nr. 4 (1)
    is: claims / earned_premium
    needs: {that: earned_premium > 0, otherwise: a premium is zero or negative}
  observed_loss_ratio:
    cite: Abschnitt II Nr. 3 (1); Abschnitt III Nr. 1 (1)
    is: if is_written and earned_premium > premium_threshold then loss_ratio else market_loss_ratio
  mean_loss_ratio:  # durchschnittliche Schadenquote
    cite: Abschnitt II Nr. 4 (2)
    is: mean(observed_loss_ratio over observation_period)
  standard_deviation:
    cite: Abschnitt II Nr. 2
    is: sd(observed_loss_ratio over observation_period)
  has_cost_ratio:
    cite: Abschnitt III Nr. 1 (2)
    is: is_written and gross_earned_premium > 0
  cost_ratio:  # Kostenquote
    cite: Abschnitt II Nr. 6 (1)
    is: gross_expenses / gross_earned_premium
    needs: {that: gross_earned_premium > 0, otherwise: a premium is zero or negative}
  mean_cost_ratio:  # mittlere Kostenquote
    cite: Abschnitt II Nr. 6 (2); Abschnitt III Nr. 1 (2)
    is: >-
      if all(has_cost_ratio over last_three_years) then mean(cost_ratio over last_three_years)
      else cost_ratio
  borderline_loss_ratio:  # Grenzschadenquote
    cite: Abschnitt II Nr. 5
    is: (if accepted_reinsurance then reinsurance_borderline else borderline) - mean_cost_ratio
  safety_margin:
    cite: Abschnitt I Nr. 2 (2) and Nr. 5
    is: max(0, borderline_loss_ratio - mean_loss_ratio)

  mean_premium:
    cite: Abschnitt I Nr. 1
    is: >-
      (sum(earned_premium over last_three_years where is_written) + adjustment_for_calls)
      / max(1, count(is_written or years_before_start is counted over last_three_years))
  large_enough:
    cite: Abschnitt I Nr. 1
    is: mean_premium > premium_threshold
  has_own_costs:
    cite: Abschnitt II Nr. 3 (1); Abschnitt III Nr. 1 (2)
    is: has_cost_ratio and (earned_premium > premium_threshold or costs_of_small_years is own)
  had_a_loss:
    cite: Abschnitt I Nr. 1
    is: >-
      any(observed_loss_ratio + cost_ratio > 1 over observation_period where has_own_costs)
      or (not all(has_own_costs over observation_period)
      and max(observed_loss_ratio over observation_period where not has_own_costs)
      + mean_cost_ratio > 1)
    reading: A year with no cost ratio of its own is tested with today's mean cost ratio.
  required:
    cite: Abschnitt I Nr. 1
    is: large_enough and standard_deviation >= deviation_threshold and had_a_loss
  required_next_year:
    cite: Abschnitt I Nr. 7 (2)
    is: next_year(required)
  carried_on:
    cite: Abschnitt I Nr. 7 (2)
    is: not required and opening > 0 and required_next_year
    reading: >-
      The year is computed once, as next year would be, from this year's opening balance. This
      year's figures stand in for next year's, so they count twice in the means of three years.
  is_kept:
    cite: Abschnitt I Nr. 1 and Nr. 7 (2)
    is: required or carried_on

  target:  # Sollbetrag
    cite: Abschnitt I Nr. 2
    is: >-
      if premium_of_year == 0 then 0
      else max(0, (deviation_multiple * standard_deviation - margin_multiple * safety_margin)
      * premium_of_year)
    needs: {that: earned_premium >= 0, otherwise: a premium is negative}
  claims_below_mean:  # Unterschaden
    cite: Abschnitt II Nr. 7
    is: max(0, mean_loss_ratio * premium_of_year - claims)
  claims_above_margin:  # Überschaden, less the deduction
    cite: Abschnitt I Nr. 5; Abschnitt II Nr. 8
    is: >-
      max(0, claims - (if premium_of_year == 0 then 0
      else (mean_loss_ratio + margin_for_claims * safety_margin) * premium_of_year))
  instalment:
    cite: Abschnitt I Nr. 7 (1)
    is: rounded(opening / max(1, liquidation_years - opening(years_in_liquidation)))
    reading: >-
      A line that qualifies again carries on with its remaining balance, and gets a fresh schedule
      the next time that it does not. While it is wound down, its maximum is the balance still due.

accounts:
  equalisation:
    cite: Abschnitt I Nr. 2 and Nr. 7
    per: line
    maximum: if is_kept then target else opening - instalment
    next_year_if: is_kept and carried_on
  years_in_liquidation:
    description: the years in a row in which the reserve was not to be kept
    per: line
    memo: yes
    unit: count

# A line that fails the premium test has no reserve, whatever its statistics are.
start_needs: [if large_enough then standard_deviation else 0]

steps:
  - id: split
    cite: Abschnitt III Nr. 2 (1)
    split_by: target
    partner: split_from
    reading: >-
      The reserve of last year's end is split, by the targets of the year of the split. The table
      must show the rest of the old line without the part that is taken out, in all years.
  - id: interest
    cite: Abschnitt I Nr. 3
    when: is_kept
    next_year_if: carried_on
    add_least_of:
      - {name: share_of_target, amount: interest_rate * target}
      - {name: room_below_target, amount: maximum - balance, when: movements is in_turn}
  - id: low_claims
    cite: Abschnitt I Nr. 4
    when: is_kept
    next_year_if: carried_on
    add_least_of:
      - {name: claims_below_mean, amount: claims_below_mean}
      - {name: room_below_target, amount: maximum - balance, when: movements is in_turn}
  - id: high_claims
    cite: Abschnitt I Nr. 5
    when: is_kept
    next_year_if: carried_on
    release: claims_above_margin
  - id: above_maximum
    cite: Abschnitt I Nr. 6
    when: is_kept
    release: balance - maximum
    reading: >-
      Nr. 6 speaks of an excess after a withdrawal. It is released in every year, since the target
      would otherwise be exceeded in good years and enforced in bad ones.
  - id: liquidation
    cite: Abschnitt I Nr. 7 (1)
    when: not is_kept
    release: instalment
  - id: count_years
    cite: Abschnitt I Nr. 7 (1)
    account: years_in_liquidation
    set_to: if is_kept then 0 else opening + 1

invariants:
  - 0 <= closing <= maximum
  - id: liquidation_ends
    that: closing(years_in_liquidation) < liquidation_years or closing == 0

cautions:
  - id: no_similar_reserve
    cite: § 30 (3)
    that: kind not in [pharmaceutical_liability, nuclear, terrorism]
    otherwise: >-
      For these risks § 30 has similar reserves, which de-rechversv-30 computes. A line may not
      have both kinds of reserve.
  - id: split_has_own_years
    cite: Abschnitt III Nr. 2 (1); Abschnitt IV
    that: >-
      not given(split_from)
      or count(is_written over observation_period) >= least_observation_years
    otherwise: >-
      A part of a line may have its own reserve only with ten years from the company's own records.
      Market ratios may fill the gap only for a Versicherungszweig that Abschnitt IV covers.
  - id: calls_are_counted
    cite: Abschnitt II Nr. 9 (2)
    that: may_levy_calls or not given(supplementary_calls)
    otherwise: The table has supplementary calls, but they count only if may_levy_calls is set to yes.

# The regulation has no examples. These histories have a mean of 70% and a deviation of 25%.
examples:
  - title: Additions stop at the target before the withdrawal
    source: >-
      Calculated. The target is (112.5% - 15%) of premium. A full reserve earns no interest, so
      975,000 - 170,000 is left.
    each_row: {earned_premium: 1000000, expenses: 200000, kind: fire}
    rows:
      - {line: "empty, near, nearer, full, over", year: 2005..2011, claims: 450000}
      - {line: "empty, near, nearer, full, over", year: 2012..2018, claims: 950000}
      - {line: "empty, near, nearer, full, over", year: 2019, claims: 700000}
      - {line: "empty, near, nearer, over", year: 2020, claims: 600000}
      - {line: full, year: 2020, claims: 900000}
    from: 2020
    opening:
      - {segment: near, opening: 900000}
      - {segment: nearer, opening: 970000}
      - {segment: full, opening: 975000}
      - {segment: over, opening: 990000}
    expect:
      - {year: 2020, segment: empty, closing: 134125, maximum: 975000}
      - {year: 2020, segment: near, posted: {interest: 34125, low_claims: 40875}}
      - {year: 2020, segment: nearer, posted: {interest: 5000, low_claims: 0}}
      - {year: 2020, segment: full, closing: 805000}
      - {year: 2020, segment: over, posted: {above_maximum: 15000}}

  - title: Hail, credit, legal expenses and accepted reinsurance, on eleven years
    source: >-
      Calculated. Hail has 6 x 25% with no deduction, but 60% of its margin still meets claims.
      Credit has 150% - 15%. The margins of the other two are 8% and 9%.
    each_row: {earned_premium: 1000000, expenses: 200000}
    rows:
      - {line: "hail, credit, legal_expenses, fire", year: 2009..2013, claims: 450000}
      - {line: "hail, credit, legal_expenses, fire", year: 2014..2018, claims: 950000}
      - {line: "hail, credit, legal_expenses, fire", year: 2019, claims: 700000}
      - {line: "hail, credit, legal_expenses", year: 2020, claims: 740000}
      - {line: fire, year: 2020, claims: 700000, accepted_reinsurance: yes}
    from: 2020
    expect:
      - {year: 2020, segment: hail, maximum: 1500000, posted: {high_claims: 10000}}
      - {year: 2020, segment: credit, maximum: 1350000}
      - {year: 2020, segment: legal_expenses, maximum: 885000}
      - {year: 2020, segment: fire, maximum: 855000}

  - title: Small years take the market ratio or drop out, and ten years are needed
    source: Calculated. Either way eleven years are left, with the same ratios as above.
    each_row: {earned_premium: 1000000, expenses: 200000, kind: fire}
    rows:
      - {line: "market, dropped", year: 2008, earned_premium: 125000, claims: 999999}
      - {line: market, year: 2009, earned_premium: 9, expenses: 0, claims: 0, market_loss_ratio: 45%}
      - {line: dropped, year: 2009, claims: 450000}
      - {line: "market, dropped", year: 2010..2013, claims: 450000}
      - {line: "market, dropped", year: 2014..2018, claims: 950000}
      - {line: "market, dropped", year: 2019..2020, claims: 700000}
      - {line: short, year: 2011..2020, claims: 700000}
    from: 2020
    expect:
      - {year: 2020, segment: market, maximum: 975000}
      - {year: 2020, segment: dropped, maximum: 975000}
      - {year: 2020, segment: short, not_computed: needs 10 years}

  - title: A new line starts on market ratios, and leaves them after ten years of its own
    source: >-
      Calculated. The first year's cost ratio stands for the mean, and 95% + 20% is a loss. By 2030
      the line's own ratios are all 70%.
    each_row: {line: fire}
    rows:
      - {year: 2009..2013, market_loss_ratio: 45%}
      - {year: 2014..2018, market_loss_ratio: 95%}
      - {year: 2019, market_loss_ratio: 70%}
      - {year: 2020..2030, earned_premium: 1000000, expenses: 200000, claims: 700000}
    from: 2020
    expect:
      - {year: 2020, closing: 34125, maximum: 975000}
      - {year: 2030, values: {standard_deviation: 0, required: no}}

  - title: The reserve is carried on where it would be required next year
    source: >-
      Calculated. The mean premium is 120,000, but next year's would be 160,000. With this year in
      the window there are eleven large years, the target is 97.5% of 200,000, and 3.5% of that is
      added. The line that holds nothing stays empty.
    each_row: {earned_premium: 200000, expenses: 40000, kind: fire}
    rows:
      - {line: "held, empty", year: 2008..2012, claims: 90000}
      - {line: "held, empty", year: 2013..2017, claims: 190000}
      - {line: "held, empty", year: 2018..2019, earned_premium: 80000, expenses: 16000, claims: 0}
      - {line: "held, empty", year: 2020, claims: 140000}
    from: 2020
    opening: [{segment: held, opening: 50000}]
    expect:
      - {year: 2020, segment: held, values: {required: no}, closing: 56825, maximum: 195000}
      - {year: 2020, segment: empty, closing: 0, maximum: 0}

  - title: A year without premium has no target
    source: Abschnitt I Nr. 2 (1) and Nr. 6.
    each_row: {line: fire, earned_premium: 1000000, expenses: 200000}
    rows:
      - {year: 2010..2014, claims: 450000}
      - {year: 2015..2019, claims: 950000}
      - {year: 2020, earned_premium: 0, expenses: 0, claims: 100}
    from: 2020
    opening: [{opening: 500}]
    expect:
      - {year: 2020, posted: {high_claims: 100, above_maximum: 400}}

  - title: Liquidation in five equal parts
    source: Calculated. The loss ratio never varies.
    rows: [{line: fire, year: 2005..2024, earned_premium: 1000000, expenses: 200000, claims: 900000}]
    from: 2020
    opening: [{opening: 1000}]
    expect:
      - {year: 2020..2024, posted: {liquidation: 200}}

  - title: Credit years before 1966 do not count
    source: Abschnitt II Nr. 3 (1), fourth sentence.
    each_row: {line: credit, earned_premium: 1000000, expenses: 200000}
    rows:
      - {year: 1965, claims: 9000000}
      - {year: 1966..1995, claims: 700000}
    from: 1995
    expect:
      - {year: 1995, values: {mean_loss_ratio: 70%}}

  - title: A part of a line gets its own reserve
    source: >-
      Calculated. The targets are 97.5% of 1,000,000 and of 3,000,000, so a quarter of 800,000 goes
      to the new line. Each then adds 3.5% of its target.
    each_row: {kind: fire}
    rows:
      - {line: industry, year: 2009..2013, earned_premium: 1000000, expenses: 200000, claims: 450000}
      - {line: industry, year: 2014..2018, earned_premium: 1000000, expenses: 200000, claims: 950000}
      - {line: industry, year: 2019, earned_premium: 1000000, expenses: 200000, claims: 700000}
      - {line: industry, year: 2020, earned_premium: 1000000, expenses: 200000, claims: 700000, split_from: rest}
      - {line: rest, year: 2009..2013, earned_premium: 3000000, expenses: 600000, claims: 1350000}
      - {line: rest, year: 2014..2018, earned_premium: 3000000, expenses: 600000, claims: 2850000}
      - {line: rest, year: 2019..2020, earned_premium: 3000000, expenses: 600000, claims: 2100000}
    from: 2020
    opening: [{segment: rest, opening: 800000}]
    expect:
      - {year: 2020, segment: industry, posted: {split: 200000}, closing: 234125}
      - {year: 2020, segment: rest, closing: 702375}

  - title: A mutual counts its mean supplementary call, and not this year's
    source: >-
      Calculated. Five calls of 25% give 10% x 125%, so 800,000 in advance count as 900,000, though
      1,000,000 was earned. The target is 97.5% of that, and claims are 30,000 below 70% of it.
    set: {may_levy_calls: yes}
    each_row: {line: fire, earned_premium: 1000000, expenses: 200000, supplementary_calls: 0}
    rows:
      - {year: 2009..2013, claims: 450000}
      - {year: 2014..2018, claims: 950000, supplementary_calls: 200000}
      - {year: 2019, claims: 700000}
      - {year: 2020, claims: 600000, supplementary_calls: 200000}
    from: 2020
    expect:
      - {year: 2020, values: {premium_of_year: 900000}, maximum: 877500, posted: {low_claims: 30000}}

  - title: With netted movements, a full reserve earns interest in a bad year
    source: Calculated. 975,000 + 34,125 - 170,000.
    set: {movements: netted}
    each_row: {line: fire, earned_premium: 1000000, expenses: 200000}
    rows:
      - {year: 2009..2013, claims: 450000}
      - {year: 2014..2018, claims: 950000}
      - {year: 2019, claims: 700000}
      - {year: 2020, claims: 900000}
    from: 2020
    opening: [{opening: 975000}]
    expect:
      - {year: 2020, closing: 839125}

# The labels are model-made. No translator has checked them.
labels:
  en:
    split_from: line of origin
    deviation_threshold: least standard deviation
    deviation_multiple: multiple of the standard deviation
    margin_multiple: multiple of the safety margin
    margin_for_claims: share of the margin that meets claims
    liquidation_years: years to wind down
    first_credit_year: first year that counts for credit
    borderline: borderline for direct business
    reinsurance_borderline: borderline for accepted reinsurance
    may_levy_calls: supplementary calls may be levied
    movements: order of movements
    own: the year's own
    mean: the mean
    years_before_start: years before the line began
    premium_of_year: premium of the balance sheet year
    is_written: line written in the year
    too_early: year too early to count
    observed_loss_ratio: loss ratio used
    has_cost_ratio: cost ratio available
    large_enough: premium threshold exceeded
    has_own_costs: year's own cost ratio used
    had_a_loss: claims and costs exceeded premium in some year
    required: reserve required
    required_next_year: reserve required next year
    carried_on: reserve carried on for next year
    is_kept: reserve to be held
    target: target amount
    claims_above_margin: excess claims after the deduction
    instalment: instalment of the winding down
    equalisation: equalisation reserve
    years_in_liquidation: years of winding down so far
    split: transfer on the split of a line
    interest: interest addition
    share_of_target: interest on the target amount
    low_claims: addition for low claims
    high_claims: withdrawal for high claims
    above_maximum: release above the target amount
    liquidation: release of a reserve no longer required
    count_years: count of the years of winding down
    invariant_1: balance between zero and the maximum
    liquidation_ends: winding down ends in time
    no_similar_reserve: no risk that has a similar reserve
    split_has_own_years: new line has enough years of its own
    calls_are_counted: supplementary calls are counted
  de:
    title: "Deutschland: Schwankungsrückstellung nach der RechVersV"
    pharmaceutical_liability: Pharmahaftpflicht
    hail: Hagel
    credit: Kredit
    surety: Kaution
    fidelity: Vertrauensschaden
    legal_expenses: Rechtsschutz
    nuclear: Atomanlagen
    terrorism: Terrorrisiken
    life: Leben
    health: Kranken
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    gross_expenses: Betriebskosten brutto
    gross_earned_premium: Verdiente Beiträge brutto
    accepted_reinsurance: In Rückdeckung übernommen
    market_loss_ratio: Schadenquote des Marktes
    supplementary_calls: Nachschüsse
    advance_premium: Im Voraus erhobene Beiträge
    split_from: Bisheriger Versicherungszweig
    premium_threshold: Beitragsgrenze
    deviation_threshold: Untergrenze der Standardabweichung
    deviation_multiple: Faktor der Standardabweichung
    margin_multiple: Faktor des Sicherheitszuschlags
    interest_rate: Zinssatz
    margin_for_claims: Kürzungssatz der Entnahme
    liquidation_years: Auflösungsdauer
    observation_years: Länge des Beobachtungszeitraums
    least_observation_years: Mindestlänge des Beobachtungszeitraums
    first_credit_year: Erstes Jahr für Kredit, Kaution und Vertrauensschaden
    borderline: Grenzsatz im selbst abgeschlossenen Geschäft
    reinsurance_borderline: Grenzsatz im übernommenen Geschäft
    may_levy_calls: Nachschüsse zulässig
    share_of_call_ratios: Anteil der Nachschussquoten
    movements: Verrechnung der Bewegungen
    in_turn: nacheinander
    netted: saldiert
    costs_of_small_years: Kostenquote beitragsschwacher Jahre
    own: die des Jahres
    mean: die mittlere
    years_before_start: Jahre vor Aufnahme des Zweigs
    counted: mitgezählt
    left_out: nicht mitgezählt
    observation_period: Beobachtungszeitraum
    last_three_years: Letzte drei Geschäftsjahre
    ten_years_before: Zehn Vorjahre
    sum_of_call_ratios: Summe der Nachschussquoten
    adjustment_for_calls: Anpassung für Nachschüsse
    premium_of_year: Verdiente Beiträge des Bilanzjahres
    is_written: Zweig betrieben
    too_early: Jahr liegt vor dem Stichjahr
    loss_ratio: Schadenquote
    observed_loss_ratio: Angesetzte Schadenquote
    mean_loss_ratio: Durchschnittliche Schadenquote
    standard_deviation: Standardabweichung
    has_cost_ratio: Kostenquote ermittelbar
    cost_ratio: Kostenquote
    mean_cost_ratio: Mittlere Kostenquote
    borderline_loss_ratio: Grenzschadenquote
    safety_margin: Sicherheitszuschlag
    mean_premium: Durchschnittliche verdiente Beiträge
    large_enough: Beitragsgrenze überschritten
    has_own_costs: Eigene Kostenquote angesetzt
    had_a_loss: Verlustjahr im Beobachtungszeitraum
    required: Voraussetzungen erfüllt
    required_next_year: Voraussetzungen im Folgejahr erfüllt
    carried_on: Rückstellung fortzuführen
    is_kept: Rückstellung zu bilden oder fortzuführen
    target: Sollbetrag
    claims_below_mean: Unterschaden
    claims_above_margin: Überschaden nach Kürzung
    instalment: Auflösungsrate
    equalisation: Schwankungsrückstellung
    years_in_liquidation: Bisherige Auflösungsjahre
    split: Aufteilung bei Untergliederung
    interest: Zinszuführung
    share_of_target: Zins auf den Sollbetrag
    room_below_target: Abstand zum Sollbetrag
    low_claims: Zuführung des Unterschadens
    high_claims: Entnahme des Überschadens
    above_maximum: Auflösung über dem Sollbetrag
    liquidation: Auflösung nach Wegfall der Voraussetzungen
    count_years: Zählung der Auflösungsjahre
    invariant_1: Bestand zwischen null und Höchstbetrag
    liquidation_ends: Auflösung endet fristgerecht
    no_similar_reserve: Kein Risiko mit ähnlicher Rückstellung
    split_has_own_years: Neuer Zweig hat genug eigene Jahre
    calls_are_counted: Nachschüsse berücksichtigt
  fr:
    title: "Allemagne : provision pour égalisation selon la RechVersV"
    pharmaceutical_liability: Responsabilité civile pharmaceutique
    hail: Grêle
    credit: Crédit
    surety: Caution
    fidelity: Détournement
    legal_expenses: Protection juridique
    nuclear: Risque atomique
    terrorism: Terrorisme
    life: Vie
    health: Maladie
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    gross_expenses: Frais d'exploitation bruts
    gross_earned_premium: Primes acquises brutes
    accepted_reinsurance: Réassurance acceptée
    market_loss_ratio: Taux de sinistres du marché
    supplementary_calls: Rappels de cotisations
    advance_premium: Cotisations perçues d'avance
    split_from: Branche d'origine
    premium_threshold: Seuil de primes
    deviation_threshold: Seuil de l'écart type
    deviation_multiple: Multiple de l'écart type
    margin_multiple: Multiple de la marge de sécurité
    interest_rate: Taux d'intérêt
    margin_for_claims: Part de la marge imputée aux sinistres
    liquidation_years: Durée de la reprise échelonnée
    observation_years: Durée de la période d'observation
    least_observation_years: Durée minimale d'observation
    first_credit_year: Premier exercice retenu en crédit
    borderline: Taux limite des affaires directes
    reinsurance_borderline: Taux limite des acceptations
    may_levy_calls: Rappels de cotisations admis
    share_of_call_ratios: Part des taux de rappel
    movements: Ordre des mouvements
    in_turn: successifs
    netted: compensés
    costs_of_small_years: Frais des exercices sous le seuil
    own: ceux de l'exercice
    mean: la moyenne
    years_before_start: Exercices antérieurs à la branche
    counted: comptés
    left_out: exclus
    observation_period: Période d'observation
    last_three_years: Trois derniers exercices
    ten_years_before: Dix exercices précédents
    sum_of_call_ratios: Somme des taux de rappel
    adjustment_for_calls: Ajustement pour rappels
    premium_of_year: Primes acquises de l'exercice
    is_written: Branche exploitée
    too_early: Exercice trop ancien
    loss_ratio: Taux de sinistres
    observed_loss_ratio: Taux de sinistres retenu
    mean_loss_ratio: Taux de sinistres moyen
    standard_deviation: Écart type
    has_cost_ratio: Taux de frais disponible
    cost_ratio: Taux de frais
    mean_cost_ratio: Taux de frais moyen
    borderline_loss_ratio: Taux de sinistres limite
    safety_margin: Marge de sécurité
    mean_premium: Primes acquises moyennes
    large_enough: Seuil de primes dépassé
    has_own_costs: Taux de frais propre retenu
    had_a_loss: Exercice déficitaire dans la période
    required: Provision obligatoire
    required_next_year: Provision obligatoire l'exercice suivant
    carried_on: Provision à maintenir
    is_kept: Provision à constituer ou à maintenir
    target: Montant cible
    claims_below_mean: Sous-sinistralité
    claims_above_margin: Sursinistralité après abattement
    instalment: Fraction à reprendre
    equalisation: Provision pour égalisation
    years_in_liquidation: Années de reprise écoulées
    split: Transfert sur scission de branche
    interest: Dotation d'intérêts
    share_of_target: Intérêts sur le montant cible
    room_below_target: Marge sous le montant cible
    low_claims: Dotation pour sous-sinistralité
    high_claims: Reprise pour sursinistralité
    above_maximum: Reprise au-delà du montant cible
    liquidation: Reprise de la provision devenue sans objet
    count_years: Décompte des années de reprise
    invariant_1: Solde compris entre zéro et le plafond
    liquidation_ends: Reprise achevée dans le délai
    no_similar_reserve: Aucun risque à provision assimilée
    split_has_own_years: Historique propre suffisant après scission
    calls_are_counted: Rappels de cotisations pris en compte
