# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: fi-1953
title: "Finland: fluctuation reserve under the Insurance Companies Act of 1953"
status: past
description: >-
  A compulsory reserve, kept by line, that takes interest and the whole difference between expected
  and actual claims. Risk theory bounds its total: the minimum keeps the company solvent for one
  year, and the maximum for five, with a probability of 99%. Stop-loss reinsurance, for which the
  supervisor has separate rules, is not in this file.
currency: FIM
in_force:
  from: 1953
  note: The formulas are those described in 1970. When they began and ended is not verified.
sources:
  - title: "H. P. J. Karsten, Fluctuation Reserves: The Finnish System"
    dated: August 1980
    note: >-
      Paper 2 of the Report of Working Party on Fluctuation Reserves. It describes the supervisor's
      instructions; their own text was not available.
  - title: Report of Working Party on Fluctuation Reserves, §10
    dated: August 1980
  - title: Erkki Pesonen, Magnitude Control of Technical Reserves in Finland

outside:
  kinds: [life]
  cite: Pesonen, third paragraph

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium, net of reinsurance
    cite: Karsten §4.2
  expenses:
    unit: money
    per: line
    description: all operating expenses
    cite: Karsten §4.2
  claims:
    unit: money
    per: line
    description: claims incurred, net of reinsurance (X)
    cite: Karsten §4.6
  claim_count:
    unit: count
    per: line
    description: the expected number of claims in the year (n)
    cite: Karsten §4.2
    range: {min: 0}
  claim_moment_2:
    unit: money^2
    per: line
    description: the second moment about zero of the size of one claim
    cite: Karsten §4.2
    range: {min: 0}
    needed_if: limits is full
  claim_moment_3:
    unit: money^3
    per: line
    description: the third moment about zero of the size of one claim
    cite: Karsten §4.2
    range: {min: 0}
    needed_if: limits is full
  retention:
    unit: money
    per: line
    description: the most that the company keeps of a single claim
    cite: Karsten §4.3
    range: {min: 0}
  fluctuation_constant:
    unit: ratio
    per: line
    description: the supervisor's loading for swings in the probability of a claim (q)
    cite: Karsten §4.2
    range: {min: 0}
    default: if kind in [motor, fire, credit, forest] then published_constant else assumed_constant
  expected_claims_ratio:
    unit: ratio
    per: line
    description: expected claims over risk premium (f); give it for a line with too short a history
    cite: Karsten §4.6
    default: mean(claims_ratio over earlier_years)
    reading: >-
      Karsten does not give the supervisor's formula. The report (§10.5) calls it the average of
      the past five years, so the default is their plain mean.
  free_capital:
    unit: money
    per: company
    description: capital and free reserves, hidden ones included (U)
    cite: Karsten §4.2

parameters:
  limits:
    description: >-
      the full limits of §3.2 and §3.4; the approximate ones of §3.3 and §3.5, which need no
      moments; or Pesonen's test (2) as the minimum, with the approximate maximum
    cite: Karsten §3; Pesonen (2)
    choices: [full, approximate, pesonen]
    value: full
  limits_cut:
    description: what is adjusted in proportion when the total would pass its maximum or its minimum
    cite: Karsten §7.17
    choices: [balances, transfers]
    value: balances
    reading: >-
      §7.17 reduces the amount transferred, and does not say how the lines share that. By default
      the total is shared by their balances, so a line can lose part of what it held. With
      'transfers', the transfers towards the limit, interest included, are reduced in proportion.
      Only what that cannot absorb is shared by balances.
  history_years:
    cite: Karsten §4.6
    unit: count
    value: 5
    range: {min: 5, max: 100}
  correction:
    description: the loading that the company chooses in advance (a)
    cite: Karsten §4.6
    by: kind
    value: 0
    range: {min: 0, max: 0.15}
    reading: The company chooses it, from 0 to 0.15. Until it does, there is none.
  interest_rate:
    cite: Karsten §1.13 and §3.6
    value: 5%
    range: {min: 0, max: 1}
  half_year_interest:
    description: the square root of 1.05. It and the coefficients below do not follow interest_rate.
    cite: Karsten §3.6
    unit: number
    value: 1.0247
    range: {min: 1, max: 2}
  published_constant:
    cite: Karsten §4.2
    value: {motor: 0.25, fire: 0.4, credit: 0.5, forest: 6.0}
    range: {min: 0}
  assumed_constant:
    cite: Karsten §4.2
    value: 0.3
    range: {min: 0}
    unverified: >-
      The fluctuation constant of 0.3 is assumed, as the middle of the usual range. Karsten publishes
      constants for motor, fire, credit and forest alone.
  minimum_loading: {cite: Karsten §3.2, unit: number, value: 0.976}
  minimum_deviation: {cite: Karsten §3.2, unit: number, value: 2.270}
  minimum_skew: {cite: Karsten §3.2, unit: number, value: 0.714}
  maximum_loading: {cite: Karsten §3.4, unit: number, value: 4.436}
  maximum_deviation: {cite: Karsten §3.4, unit: number, value: 4.626}
  maximum_skew: {cite: Karsten §3.4, unit: number, value: 0.658}
  approximate_loading: {cite: Karsten §3.5, unit: number, value: 5}
  retention_multiple:
    description: the maximum is at least this many of the largest claims
    cite: Report of Working Party, §10.2
    unit: number
    value: 2
    range: {min: 0}
  confidence:
    cite: Karsten §4.3
    value: 99%
    range: {min: 50%, max: 99.9999%}

windows:
  earlier_years:
    cite: Karsten §4.6
    years: history_years

values:
  risk_premium:  # Pk
    cite: Karsten §4.2
    is: earned_premium - expenses
  claims_ratio:
    cite: Karsten §4.6
    is: claims / risk_premium
    needs: {that: risk_premium > 0, otherwise: a premium does not exceed its expenses}
  expected_claims:
    cite: Karsten §3.6
    is: if risk_premium == 0 then 0 else (expected_claims_ratio + correction) * risk_premium
  claims_transfer:
    cite: Karsten §3.6
    is: rounded(half_year_interest * (expected_claims - claims))
  interest:
    cite: Karsten §3.6
    is: rounded(interest_rate * opening)

  largest_claim:  # M
    cite: Karsten §4.3
    is: max(retention over lines)
  loading:  # sum of qk Pk
    cite: Karsten §4.2
    is: sum(fluctuation_constant * risk_premium over lines)
  total_risk_premium:  # P
    cite: Karsten §4.3
    is: sum(risk_premium over lines)
  variance:  # sigma squared
    cite: Karsten §4.2
    is: sum(claim_count * (1 + fluctuation_constant) * claim_moment_2 over lines)
  third_moment:  # mu 3
    cite: Karsten §4.2
    is: sum(claim_count * (1 + fluctuation_constant) * claim_moment_3 over lines)
  raised_claim_count:  # n-bar
    cite: Karsten §4.5
    is: sum((1 + fluctuation_constant) * claim_count over lines)
  large_claims_bound:  # y(tau)
    cite: Karsten §4.3
    is: max(2, 1 + poisson_quantile((total_risk_premium + loading) / largest_claim, confidence))

  one_year_need:
    cite: Karsten §3.2 and §3.3; Pesonen (2)
    is: >-
      if limits is full then minimum_loading * loading + minimum_deviation * sqrt(variance)
      + minimum_skew * third_moment / variance
      else (largest_claim * large_claims_bound - total_risk_premium)
      / (if limits is pesonen then sqrt(1 + interest_rate) else 1)
  five_year_need:
    cite: Karsten §3.4 and §3.5
    is: >-
      if limits is full then maximum_loading * loading + maximum_deviation * sqrt(variance)
      + maximum_skew * third_moment / variance
      else approximate_loading * loading + (total_risk_premium + loading) / sqrt(raised_claim_count)
  minimum:  # E min
    cite: Karsten §3.2; Report of Working Party, §10.2
    is: rounded(max(0, largest_claim - free_capital, one_year_need - free_capital))

  moved_balance:
    description: what the line would hold without any limit
    cite: Karsten §3.6
    is: opening + interest + claims_transfer
  total:
    cite: Karsten §2.2 and §7.17
    is: min(maximum, max(sum(moved_balance over lines), min(sum(opening over lines), minimum)))
    reading: >-
      §7.17 speaks of cutting a transfer back, never of raising one. Bad years therefore cannot take
      the total under the minimum. If it is under it already, that is reported and not made good.
  beyond_limits:
    description: how far the lines together would pass the maximum or, if negative, the minimum
    cite: Karsten §7.17
    is: sum(moved_balance over lines) - total
  transfer_towards_limit:
    cite: Karsten §7.17
    is: max(0, if beyond_limits > 0 then moved_balance - opening else opening - moved_balance)
  reduced_balance:
    cite: Karsten §7.17
    is: >-
      if limits_cut is balances or transfer_towards_limit == 0 then moved_balance
      else moved_balance
      - transfer_towards_limit * min(1, beyond_limits / sum(transfer_towards_limit over lines))
  weight:
    cite: Karsten §7.17
    is: if any(reduced_balance > 0 over lines) then max(0, reduced_balance) else opening
    reading: >-
      §7.17 makes up a negative line in proportion from the positive ones. The total is shared in
      the same way where a limit binds, and by the opening balances where no line is positive. So
      by default, what the minimum holds back lands on the lines that are positive, not on the one
      that lost.

accounts:
  equalisation:
    cite: Karsten §3.4; Report of Working Party, §10.2
    per: line
    maximum: max(retention_multiple * largest_claim, five_year_need)
    maximum_is_shared: yes

steps:
  - id: interest
    cite: Karsten §3.6, first term
    add: interest
  - id: low_claims
    cite: Karsten §3.6, second term
    add: claims_transfer
  - id: high_claims
    cite: Karsten §3.6, second term
    release: -claims_transfer
  - id: apply_limits
    cite: Karsten §7.17
    set_to: pro_rata(total, weight)

invariants:
  - 0 <= closing
  - sum(closing over lines) <= maximum
  - id: withdrawals_stop_at_the_minimum
    that: sum(closing over lines) >= min(sum(opening over lines), minimum, maximum)

requirements:
  - id: minimum_reserve
    cite: Karsten §3.2; Pesonen (1)
    that: sum(closing over lines) >= minimum
    otherwise: The total reserve is below its minimum.
    reading: The two shortcuts generally overstate the minimum. Confirm a finding with the full limits.

cautions:
  - that: not given(expected_claims_ratio) or expected_claims_ratio <= 300%
    otherwise: The expected claims ratio is above 300%. Does it lack a per cent sign?

examples:
  - title: Karsten's company, with the full limits
    source: >-
      Karsten §5.2, §5.4 and §5.6, without his rounding of the deviation to 50,000. He prints
      310,000, 1,120,000 and 128,000.
    set: {correction: 0.10}
    each_row: &karsten
      line: other
      earned_premium: 1000000
      expenses: 0
      claims: 1000000
      fluctuation_constant: 0.2
      claim_count: 1000
      claim_moment_2: 2000000
      claim_moment_3: 5000000000
      retention: 10000
      free_capital: 0
    rows: &six_years [{year: 1965..1970}]
    from: 1970
    opening: &half_a_million [{opening: 500000}]
    expect:
      - {year: 1970, change: 127470, posted: {interest: 25000, low_claims: 102470}, findings: []}
      - {year: 1970, values: {minimum: 308192}, maximum: 1115472, within: 0.5}

  - title: Karsten's company, with the approximate limits
    source: >-
      Karsten §5.3 and §5.5, corrected. By its definition y(120) is 147; his 145 is a normal
      approximation. His maximum has 1000 for 1200, and 120,000 for 1,200,000.
    set: {correction: 0.10, limits: approximate}
    each_row: *karsten
    rows: *six_years
    from: 1970
    opening: *half_a_million
    expect:
      - {year: 1970, values: {large_claims_bound: 147, minimum: 470000}}
      - {year: 1970, maximum: 1034641, within: 0.5}

  - title: Karsten's company, with Pesonen's test
    source: Calculated from Pesonen (2), as 470,000 over the square root of 1.05.
    set: {limits: pesonen}
    each_row: *karsten
    rows: *six_years
    from: 1970
    opening: *half_a_million
    expect:
      - {year: 1970, values: {minimum: 458673.03}}

  - title: A withdrawal stops at the minimum, and the maximum cuts an addition
    source: >-
      Calculated from Karsten's limits. With free capital of 100,000 the minimum is 208,192.
      The next year expects claims of 120% and has none.
    each_row: *karsten
    rows:
      - {year: 1965..1969}
      - {year: 1970, claims: 2000000, free_capital: 100000}
      - {year: 1971, claims: 0}
    from: 1970
    opening: *half_a_million
    expect:
      - {year: 1970, closing: 208192, limits: {high_claims: balance}, findings: [], within: 0.5}
      - {year: 1971, posted: {low_claims: 1229640}, closing: 1115472, within: 0.5}

  - title: Nothing is topped up to the minimum, and the largest claim sets a floor to both limits
    source: Calculated. The minimum is 700,000 - 50,000, and the maximum twice 700,000.
    each_row: *karsten
    rows:
      - {year: 1965..1969}
      - {year: 1970, retention: 700000, free_capital: 50000}
    from: 1970
    opening: [{opening: 100000}]
    expect:
      - year: 1970
        closing: 105000
        maximum: 1400000
        values: {minimum: 650000}
        findings: [minimum_reserve]

  - title: A line that would turn negative is made up from the others
    source: >-
      Calculated. Motor and fire move to 315,000 and 105,000, and marine to -102,470, which they
      bear as 3 to 1. The loadings are 25%, 40% and the assumed 30% of 1,000,000.
    each_row:
      earned_premium: 1250000
      expenses: 250000
      claims: 800000
      claim_count: 1000
      claim_moment_2: 2000000
      claim_moment_3: 5000000000
      retention: 10000
    rows:
      - {line: "motor, fire, marine", year: 1965..1969}
      - {line: "motor, fire", year: 1970, free_capital: 5000000}
      - {line: marine, year: 1970, claims: 900000}
    from: 1970
    opening:
      - {segment: motor, opening: 300000}
      - {segment: fire, opening: 100000}
    expect:
      - {year: 1970, segment: motor, closing: 238147.50, values: {loading: 950000, minimum: 0}}
      - {year: 1970, segment: fire, closing: 79382.50}
      - {year: 1970, segment: marine, closing: 0}

  - title: The limits reduce the transfers
    source: >-
      Calculated. Motor would add 100,000 and fire 300,000. The maximum of twice 600,000 leaves room
      for half of each. In 1971 the minimum of 600,000 cuts fire's release, and motor keeps its balance.
    set: {limits_cut: transfers, interest_rate: 0, half_year_interest: 1}
    each_row:
      earned_premium: 1000000
      expenses: 0
      expected_claims_ratio: 100%
      fluctuation_constant: 0
      claim_count: 1000
      claim_moment_2: 2000000
      claim_moment_3: 5000000000
      retention: 600000
      free_capital: 0
    rows:
      - {line: motor, year: 1970, claims: 900000}
      - {line: fire, year: 1970, claims: 700000}
      - {line: motor, year: 1971, claims: 1000000}
      - {line: fire, year: 1971, claims: 2000000}
    from: 1970
    opening: [{segment: motor, opening: 100000}, {segment: fire, opening: 900000}]
    expect:
      - {year: 1970, segment: motor, closing: 150000}
      - {year: 1970, segment: fire, closing: 1050000}
      - {year: 1971, segment: motor, closing: 150000}
      - {year: 1971, segment: fire, closing: 450000}

# The labels are model-made. No translator has checked them.
labels:
  en:
    claim_count: expected number of claims
    claim_moment_2: second moment of claim size
    claim_moment_3: third moment of claim size
    moved_balance: balance before the limits
    total: total reserve within the limits
    equalisation: fluctuation reserve
    interest: interest addition
    low_claims: addition for low claims
    high_claims: withdrawal for high claims
    apply_limits: adjustment to the limits
  de:
    title: "Finnland: Schwankungsrückstellung nach dem Versicherungsgesellschaftsgesetz von 1953"
    earned_premium: Verdiente Beiträge
    expenses: Betriebskosten
    claims: Aufwendungen für Versicherungsfälle
    claim_count: Erwartete Schadenanzahl
    retention: Selbstbehalt
    free_capital: Freies Kapital
    risk_premium: Risikobeiträge
    equalisation: Schwankungsrückstellung
    interest: Zinszuführung
    low_claims: Zuführung des Unterschadens
    high_claims: Entnahme des Überschadens
    apply_limits: Anpassung an die Grenzen
  fr:
    title: "Finlande : provision pour fluctuation selon la loi de 1953 sur les sociétés d'assurance"
    earned_premium: Primes acquises
    expenses: Frais d'exploitation
    claims: Charge des sinistres
    claim_count: Nombre attendu de sinistres
    retention: Rétention
    free_capital: Capital libre
    risk_premium: Primes de risque
    equalisation: Provision pour fluctuation
    interest: Dotation d'intérêts
    low_claims: Dotation pour sous-sinistralité
    high_claims: Reprise pour sursinistralité
    apply_limits: Ajustement aux limites
