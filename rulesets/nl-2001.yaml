# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: nl-2001
extends: nl-1972
title: "The Netherlands: egalisatiereserve under the decree of 2001"
status: past
description: >-
  The reserves of 1972, with lower ceilings, shares and tax, and a new case for credit specialists.
  A funeral insurer in kind counts as a life assurer.
currency: EUR
in_force:
  from: 2001
  note: Changes after the version of 2002 have not been traced, so it is not known to be in force today.
sources:
  - title: Besluit winstbepaling en reserves verzekeraars 2001
    dated: 2002-01-01
    note: An unofficial copy.

renumber:
  art. 1(a): art. 1(2)(a)
  art. 1(c): art. 1(2)(d)
  art. 1(d): art. 1(2)(e)
  art. 1(e): art. 1(2)(f)
  art. 1(f): art. 1(2)(g)
  art. 1(g): art. 1(2)(h)
  art. 2: art. 7
  art. 3: art. 8
  art. 4: art. 9
  art. 5: art. 10
  art. 6: art. 11
  art. 7: art. 12
  art. 8: art. 13
  art. 9: art. 14
  art. 10: art. 15
  art. 11: art. 16
  art. 12: art. 17
  art. 13: art. 18
  art. 13(2): art. 18(3)
  art. 14: art. 19

# The decree has no rule for an opening balance above the ceiling.
remove:
  parameters: [transition_opening, transition_ceiling, transition_year]
  values: [last_ceiling, in_transition, transition_release]

inputs:
  taxable_profit:
    unit: money
    per: company
    description: >-
      taxable profit (belastbare winst), before the losses of other years are set off and before any
      movement of these reserves
    cite: art. 11(1)(c)
    if_absent: taxable_income stands in for it, which is right if no loss of another year is set off.
  taxable_income:
    description: >-
      the taxable amount (belastbaar bedrag) before any movement of these reserves: taxable profit
      less all losses of other years that can be set off, even if that is negative
    cite: art. 9(1)(c) and 17
    default: >-
      if given(taxable_profit) then taxable_profit
      else sum(earned_premium - claims - expenses over lines) + investment_gains
  profit_before_tax: {default: profit_before_set_off}
  expenses: {needed_if: not given(taxable_income) and not given(taxable_profit)}
  premium_reserve:
    description: the life premium reserve at the year's end, less interest rebates still to be charged
    cite: art. 1(2)(d) and 8(3)
  written_premium:
    unit: money
    per: line
    description: written premium, net of reinsurance
    cite: art. 18(2)(a)
    default: earned_premium
  claims_provision:
    unit: money
    per: company
    description: the provision for claims still to be paid
    cite: art. 18(2)(a)
    range: {min: 0}
    needed_if: insurer is credit

parameters:
  insurer:
    description: as in 1972, or a specialist in credit risks
    choices: [non_life, life, storm_or_hail, credit, war, fiscal_unity]
  ceiling_share:
    cite: art. 8(2), 18(1)(a) and 18(2)(a)
    value: {storm_or_hail: 120%, credit: 134%, otherwise: 22.5%}
  life_ceiling_share: {cite: art. 8(1), value: 2.25%}
  yearly_share:
    cite: art. 9(1)(a)(2), 18(1)(b) and 18(2)(b)
    value: {storm_or_hail: 25%, credit: 25%, otherwise: 6%}
  profit_share:
    cite: art. 9(1)(b)
    value: 22.5%
    unverified: The decree's figures are those of 2002. Later changes are not known.
  raised_profit_share: {cite: art. 9(2), value: 33.75%}
  specialist_profit_share:
    description: in the place of profit_share, for a storm, hail or credit specialist
    cite: art. 18(1)(c) and 18(2)(c)
    by: insurer
    value: {credit: 75%, otherwise: 45%}
  tax_rate: {cite: art. 17, value: 35%}

windows:
  five_years_before: {cite: art. 18(2)(a), years: 5}

values:
  profit_before_set_off:
    cite: art. 11(1)(c)
    is: if given(taxable_profit) then taxable_profit else taxable_income
  taxable_profit_now:
    cite: art. 11(1)(c)
    is: profit_before_set_off + net_release
  is_specialist:
    cite: art. 18(1) and 18(2)
    is: insurer in [storm_or_hail, credit]
  premium_ceiling:
    cite: art. 8(2), 18(1)(a) and 18(2)(a)
    is: if insurer is credit then credit_ceiling else ceiling_share * premiums
  credit_ceiling:
    cite: art. 18(2)(a)
    is: >-
      max(0, ceiling_share * mean(sum(written_premium over lines where class not in [nuclear, life])
      over five_years_before) - claims_provision)
    reading: >-
      The provision is taken from the 134%, and not from the mean premium. A class's loss counts up
      to 134% of its premiums for the year.

accounts:
  equalisation: {cite: art. 7 and 8, maximum: ceiling}

steps:
  - {id: overall_loss, cite: art. 11(1)(c), release: -taxable_profit_now}
  - id: remaining_loss
    cite: art. 15(1)(b)
    release: -taxable_profit_now
    unverified: The excerpt at hand lacks art. 15. It is taken to measure a loss as art. 11 does.
  - {id: above_ceiling, cite: art. 8, release: balance - maximum}

examples:
  - title: The new ceiling, shares and tax
    source: >-
      Calculated. The ceiling is 22,500 and the yearly limit 1,350. A profit of 705.5 leaves
      458.575: 33.75% of that over 0.881875 is 175.50. Once the reserve is above 10% of premiums,
      22.5% of 479.05 over 0.92125 is 117.
    each_row: {line: motor, commissions: 0, claims: 0}
    rows:
      - {year: 2002, earned_premium: 100000, taxable_income: 50000}
      - {year: 2003, earned_premium: 100000, taxable_income: 705.5}
      - {year: 2004, earned_premium: 10000, taxable_income: 737}
      - {year: 2005, earned_premium: 4000, taxable_income: 0}
    expect:
      - {year: 2002, closing: 1350, maximum: 22500}
      - {year: 2003, change: 175.50}
      - {year: 2004, change: 117}
      - {year: 2005, closing: 900}

  - title: A hail specialist
    source: Calculated. 25% of 120% of 1,000; then 45% of 219.05 over 0.8425.
    set: {insurer: storm_or_hail}
    each_row: {line: hail, earned_premium: 1000, commissions: 0, claims: 0}
    rows:
      - {year: 2002, taxable_income: 5000}
      - {year: 2003, taxable_income: 337}
    expect:
      - {year: 2002, closing: 300, maximum: 1200}
      - {year: 2003, change: 117}

  - title: A credit specialist
    source: Calculated. 134% of 1,000 less 340; 25% of that; then 75% of 191.75 over 0.7375.
    set: {insurer: credit}
    each_row: {line: credit, earned_premium: 1000, commissions: 0, claims: 0, claims_provision: 340}
    rows:
      - {year: 1997..2002, taxable_income: 5000}
      - {year: 2003, taxable_income: 295}
    expect:
      - {year: 2002, closing: 250, maximum: 1000}
      - {year: 2003, change: 195}

  - title: A life assurer
    source: Calculated. 4% of 2.25% of 100,000.
    set: {insurer: life}
    rows: [{year: 2002, premium_reserve: 100000, taxable_income: 9000}]
    expect:
      - {year: 2002, closing: 90, maximum: 2250}

  - title: Losses of other years limit an addition, and cause no release
    source: >-
      Calculated. In 2002 they leave a taxable amount of 100, which is all that may be added. In 2003
      they exceed the profit, and nothing moves. In 2004 only the year's own loss of 300 is met.
    each_row: {line: motor, earned_premium: 100000, commissions: 0, claims: 0}
    rows:
      - {year: 2002, taxable_profit: 5000, taxable_income: 100}
      - {year: 2003, taxable_profit: 500, taxable_income: -700}
      - {year: 2004, taxable_profit: -300, taxable_income: -1000}
    from: 2002
    opening: [{opening: 2000}]
    expect:
      - {year: 2002, change: 100, limits: {addition: taxable_income}}
      - {year: 2003, change: 0}
      - {year: 2004, change: -300, posted: {overall_loss: 300}}

  - title: The catastrophe reserve meets what is left of the year's own loss
    source: Calculated. Of a loss of 300, the equalisation reserve meets 100.
    each_row: {year: 2002, earned_premium: 1000, commissions: 0, claims: 1000}
    rows:
      - {line: motor, taxable_profit: -300, taxable_income: -1000}
      - {line: nuclear, sum_insured: 5000}
    from: 2002
    opening: [{opening: 100}, {account: catastrophe, opening: 900}]
    expect:
      - {year: 2002, account: catastrophe, closing: 700, posted: {remaining_loss: 200}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    taxable_profit_now: taxable profit after the steps so far
  de:
    title: "Niederlande: Ausgleichsrücklage (egalisatiereserve) nach der Verordnung von 2001"
    taxable_profit: Steuerpflichtiger Gewinn
    written_premium: Gebuchte Beiträge
    claims_provision: Schadenrückstellung
  fr:
    title: "Pays-Bas : réserve d'égalisation (egalisatiereserve) selon l'arrêté de 2001"
    taxable_profit: Bénéfice imposable
    written_premium: Primes émises
    claims_provision: Provision pour sinistres à payer
