# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: nl-1972
title: "The Netherlands: egalisatiereserve under Order 414 of 1972"
status: past
description: >-
  Two optional tax reserves for the whole company. The equalisation reserve grows slowly out of
  profit, and meets underwriting, investment and overall losses. The catastrophe reserve does the
  same for nuclear risks.
currency: NLG
in_force:
  from: 1972
  to: 2000
  note: Repealed by art. 20 of the Besluit winstbepaling en reserves verzekeraars 2001.
sources:
  - title: Order in Council no. 414 of 18 July 1972 (Insurance Companies Reserves Order)
    dated: 1972-07-18
    note: >-
      An unauthorised English translation, in appendix C of the Report of Working Party on
      Fluctuation Reserves.

kinds:
  theft_glass_water:
    under: property
    description: damage to property by theft, by breakage of glass or by water from pipes
    cite: art. 6(5)(c)
    reading: Art. 6(5)(a) names only windstorm beside fire, so these lines are miscellaneous.

classes:
  fire: {kinds: [fire, property, storm], cite: art. 6(5)(a)}
  accident_and_sickness: {kinds: [accident, health], cite: art. 6(5)(b)}
  miscellaneous:
    kinds: [theft_glass_water, otherwise]
    cite: art. 6(5)(c)
    reading: Art. 6(5)(a) names windstorm beside fire, and not hail, so hail is miscellaneous.
  marine_and_aviation: {kinds: [marine, aviation], cite: art. 6(5)(d)}
  nuclear: {kinds: [nuclear], cite: "art. 3(2), 6(4) and 7"}
  life:
    kinds: [life]
    cite: art. 1(a) and 3(1)
    reading: Life business counts through its premium reserve, and is in no class of art. 6(5).

inputs:
  earned_premium:
    unit: money
    per: line
    description: the premiums for the year, net of reinsurance
    cite: art. 1(d)
  claims:
    unit: money
    per: line
    description: claims incurred, net of reinsurance
    cite: art. 1(f)
  commissions:
    unit: money
    per: line
    description: commissions for own account
    cite: art. 1(e)
    needed_if: kind is not life
  expenses:
    unit: money
    per: line
    description: all operating expenses, commissions included
    needed_if: not given(taxable_income)
  sum_insured:
    unit: money
    per: line
    description: the sum insured for own account at the end of the year
    cite: art. 1(g)
    range: {min: 0}
    needed_if: kind is nuclear or (insurer is war and kind is war)
  taxable_income:
    unit: money
    per: company
    description: taxable income before any movement of these reserves
    cite: art. 4(1)(c)
    default: sum(earned_premium - claims - expenses over lines) + investment_gains
  profit_before_tax:
    unit: money
    per: company
    description: profit before tax and before any movement of these reserves, less what is distributed
    cite: art. 4(1)(b) and 12
    default: taxable_income
  investment_gains:
    unit: money
    per: company
    description: gains less losses on the value of investments, but not from a large cut in business
    cite: art. 6(1)(b)
    default: 0
  free_equity:
    unit: money
    per: company
    description: equity less paid-up capital and the other allowable reserves
    cite: art. 6(3)
    if_absent: the reserves are not tested against equity (art. 6(3) and 10(2)).
  premium_reserve:
    unit: money
    per: company
    description: the actuarial reserve of life business at the end of the year, net of reinsurance
    cite: art. 1(c)
    range: {min: 0}
    needed_if: writes_life
  reserve_strengthening:
    unit: money
    per: company
    description: the rise in the premium reserve that comes from revised bases and methods
    cite: art. 6(1)(a)(1)
    default: 0

parameters:
  insurer:
    description: >-
      what the taxpayer is: a non-life insurer, a life assurer, a specialist in storm or hail or in
      war risks, or a fiscal unity of life and non-life companies
    cite: art. 1, 13 and 14
    choices: [non_life, life, storm_or_hail, war, fiscal_unity]
    value: non_life
  ceiling_share:
    description: the ceiling, as a share of non-life premiums
    cite: art. 3(2) and 13(1)(a)
    by: insurer
    value: {storm_or_hail: 200%, otherwise: 50%}
    range: {min: 0}
  life_ceiling_share:
    description: the ceiling, as a share of the premium reserve
    cite: art. 3(1)
    value: 5%
    range: {min: 0}
  yearly_share:
    description: the most that one year may add, as a share of the non-life ceiling
    cite: art. 4(1)(a)(2) and 13(1)(b)
    by: insurer
    value: {storm_or_hail: 25%, otherwise: 6%}
    range: {min: 0, max: 1}
  life_yearly_share:
    cite: art. 4(1)(a)(1)
    value: 4%
    range: {min: 0, max: 1}
  profit_share:
    cite: art. 4(1)(b)
    value: 50%
    range: {min: 0, max: 1}
  specialist_profit_share:
    description: in the place of profit_share, for a storm or hail specialist
    cite: art. 13(1)(c)
    value: 75%
    range: {min: 0, max: 1}
  raised_profit_share:
    description: in the place of profit_share, while the reserve is small
    cite: art. 4(2)
    value: 75%
    range: {min: 0, max: 1}
  small_reserve_share:
    description: the share of premiums up to which the reserve is small
    cite: art. 4(2)
    value: 10%
    range: {min: 0}
  gains_share:
    description: the part of the limit of art. 4(1)(b) up to which investment gains count
    cite: art. 5(1)(a)(2)
    value: 50%
    range: {min: 0, max: 1}
  nuclear_profit_share:
    cite: art. 9(1)(a)
    value: 50%
    range: {min: 0, max: 1}
  tax_rate:
    cite: art. 12
    value: 40%
    range: {min: 0, max: 99%}
  addition_lowers_tax:
    cite: art. 4(1)(b), 9(1)(b) and 12
    unit: yes/no
    value: yes
    reading: >-
      Art. 4(1)(b) leaves only art. 5 out of the available profit, so the addition itself lowers
      the tax that limits it: at a tax rate t, a share f of a profit W allows f W / (1 - t f). With
      'no' it allows plain f W.
  addition_uses_up_profit:
    cite: art. 5(1)(a)
    unit: yes/no
    value: no
    reading: >-
      Art. 5(1)(a)(1) names the maximum of art. 4(1)(b), so art. 5 takes the same profit as art. 4
      does. With 'yes' it takes only what is left after the addition of art. 4, and restores more
      slowly.
  catastrophe_excess_first:
    cite: art. 6(1)(c) and 8
    unit: yes/no
    value: no
    reading: >-
      Art. 8 limits the catastrophe reserve at the end of the year, so its excess is released after
      the test for an overall loss. With 'yes' it is released before. It then lessens that loss, and
      counts as profit for the additions.
  transition_opening:
    description: the reserve brought over from the regulation of 1942, as the Inspector set it
    cite: art. 15(1) and 15(4)(a)
    unit: money
    value: 0
    range: {min: 0}
  transition_ceiling:
    description: the ceiling at the end of the year before transition_year, as the Inspector set it
    cite: art. 15(4)(b)
    unit: money
    value: 0
    range: {min: 0}
  transition_year:
    description: the first year in which the Order applies to the company
    cite: art. 15(2) and 16(1)
    unit: year
    value: 1972
    unverified: The translation does not say which financial year is the first. 1972 is assumed.

values:
  writes_life:
    cite: art. 1(a) and 14
    is: insurer in [life, fiscal_unity]
  premiums:
    cite: art. 3(2)
    is: max(0, sum(earned_premium over lines where class not in [nuclear, life]))
  class_premiums:
    cite: art. 6(1)(a)(2)
    is: sum(earned_premium over lines_of_class)
  line_result:
    cite: art. 6(4) and 9(2)
    is: earned_premium - commissions - claims
  nuclear_result:
    cite: art. 9(2)
    is: sum(line_result over lines where class is nuclear)
  uncovered_nuclear_loss:
    cite: art. 11
    is: max(0, -nuclear_result - posted(nuclear_loss))
  class_result:
    cite: art. 6(4) and 11
    is: >-
      sum(line_result over lines_of_class)
      - (if class is miscellaneous then uncovered_nuclear_loss else 0)

  life_ceiling:
    cite: art. 3(1)
    is: if writes_life then life_ceiling_share * premium_reserve else 0
  non_life_ceiling:
    cite: art. 3(2) and 13
    is: >-
      if insurer is life then 0
      else if insurer is war then war_sum_insured
      else premium_ceiling
  premium_ceiling:
    cite: art. 3(2) and 13(1)(a)
    is: ceiling_share * premiums
  war_sum_insured:
    cite: art. 13(2)(a)
    is: sum(sum_insured over lines where kind is war)
    reading: The sum insured of a war specialist is that of its war lines.
  ceiling:
    cite: art. 3 and 14(a)
    is: life_ceiling + non_life_ceiling
  yearly_limit:
    cite: art. 4(1)(a) and 14(b)
    is: life_yearly_share * life_ceiling + yearly_share * non_life_ceiling

  # These change as the steps run: each is read at the moment of the step that uses it.
  net_release:
    description: what the steps so far have returned to profit, net, out of the two reserves
    is: >-
      releases(equalisation) - additions(equalisation)
      + releases(catastrophe) - additions(catastrophe)
  taxable_now:
    cite: art. 4(1)(c), 5(1)(b), 6(1)(c), 9(1)(c) and 10(1)(b)
    is: taxable_income + net_release
  available_profit:
    cite: art. 12
    is: max(0, profit_before_tax + net_release - tax_rate * taxable_now)
  tax_saved:
    description: the tax that each unit added saves, and so frees for adding
    cite: art. 12
    is: if addition_lowers_tax then tax_rate else 0
  is_specialist:
    cite: art. 13(1)
    is: insurer is storm_or_hail
  ordinary_share:
    cite: art. 4(1)(b) and 13(1)(c)
    is: if is_specialist then specialist_profit_share else profit_share
  room_while_small:
    description: what a non-life insurer may add at the raised share
    cite: art. 4(2), 5(2) and 14
    is: if writes_life then 0 else small_reserve_share * premiums - balance
  profit_limit:
    cite: art. 4(1)(b) and 4(2)
    is: >-
      max(ordinary_share * available_profit / (1 - tax_saved * ordinary_share),
      min(raised_profit_share * available_profit / (1 - tax_saved * raised_profit_share),
      room_while_small))
  profit_for_restoring:
    cite: art. 5(1)(a)
    is: >-
      max(0, profit_before_tax + net_release - tax_rate * taxable_now
      + (if addition_uses_up_profit then 0 else (1 - tax_rate + tax_saved) * posted(addition)))
  profit_limit_for_restoring:
    description: the limit of art. 4(1)(b) again, with the room as it was before the addition
    cite: art. 5(1)(a)(1) and 5(2)
    is: >-
      max(ordinary_share * profit_for_restoring, min(raised_profit_share * profit_for_restoring,
      if writes_life then 0 else room_while_small + posted(addition)))
  unused_profit_limit:
    cite: art. 5(1)(a)(1)
    is: if insurer is war then 0 else max(0, profit_limit_for_restoring - yearly_limit)
    reading: >-
      Art. 4(1)(a) does not apply to a war specialist, so no limit exceeds it, and only investment
      gains restore its reserve.
  gains_limit:
    cite: art. 5(1)(a)(2) and 13(1)(c)
    is: min(max(0, investment_gains), gains_share * profit_share * profit_for_restoring)

  last_ceiling:
    cite: art. 15(2) and 15(4)(b)
    is: if year == transition_year then transition_ceiling else previous(ceiling)
  in_transition:
    cite: art. 15(2)
    is: transition_opening > 0 and year >= transition_year and opening > rounded(last_ceiling)
    reading: >-
      The opening balance is what causes an excess for as long as the reserve has been above the
      ceiling at every year's end. The release never takes the reserve below the ceiling.
  transition_release:
    cite: art. 15(2), second sentence
    is: transition_opening * max(0, last_ceiling - ceiling) / transition_ceiling

accounts:
  equalisation:
    cite: art. 2, 3 and 15(2)
    per: company
    maximum: if in_transition then max(ceiling, opening - transition_release) else ceiling
  catastrophe:
    cite: art. 7 and 8
    per: company
    maximum: if insurer is life then 0 else sum(sum_insured over lines where class is nuclear)
  investment_losses:
    description: investment losses that the reserve has met, and that are not yet restored
    cite: art. 5(1)
    per: company
    memo: yes

steps:
  - id: nuclear_loss
    cite: art. 10(1)(a)
    account: catastrophe
    release: -nuclear_result
  - id: strengthening
    cite: art. 6(1)(a)(1)
    when: writes_life
    release: reserve_strengthening
  - id: class_loss
    cite: art. 6(1)(a)(2)
    per: class
    when: insurer not in [life, war] and class not in [nuclear, life]
    release_least_of:
      - {name: underwriting_loss, cite: art. 6(1)(a)(2), amount: -class_result}
      - {name: class_ceiling, cite: art. 6(1)(a)(2), amount: ceiling_share * class_premiums}
  - id: war_loss
    cite: art. 13(2)(b)
    when: insurer is war
    release: -sum(line_result over lines where kind is war)
  - id: investment_loss
    cite: art. 6(1)(b)
    release: -investment_gains
  - id: note_investment_loss
    cite: art. 5(1)
    account: investment_losses
    add: posted(investment_loss)
  - id: early_above_sum_insured
    cite: art. 8
    account: catastrophe
    when: catastrophe_excess_first
    release: balance - maximum
  - id: overall_loss
    cite: art. 6(1)(c)
    release: -taxable_now
  - id: remaining_loss
    cite: art. 10(1)(b)
    account: catastrophe
    release: -taxable_now

  - id: nuclear_addition
    cite: art. 9(1)
    account: catastrophe
    elective: yes
    add_least_of:
      - {name: nuclear_profit, cite: art. 9(1)(a), amount: nuclear_profit_share * nuclear_result}
      - {name: available_profit, cite: art. 9(1)(b), amount: available_profit / (1 - tax_saved)}
      - {name: taxable_income, cite: art. 9(1)(c), amount: taxable_now}
      - {name: room_below_ceiling, cite: art. 8, amount: maximum - balance}
  - id: addition
    cite: art. 4
    elective: yes
    add_least_of:
      - {name: yearly_limit, cite: art. 4(1)(a), amount: yearly_limit, when: insurer is not war}
      - {name: share_of_profit, cite: art. 4(1)(b) and 4(2), amount: profit_limit}
      - {name: taxable_income, cite: art. 4(1)(c), amount: taxable_now}
      - {name: room_below_ceiling, cite: art. 3, amount: ceiling - balance}
  - id: restoration
    cite: art. 5
    elective: yes
    add_least_of:
      - {name: losses_to_restore, cite: art. 5(1), amount: balance(investment_losses)}
      - {name: profit_and_gains, cite: art. 5(1)(a), amount: unused_profit_limit + gains_limit}
      - {name: taxable_income, cite: art. 5(1)(b), amount: taxable_now}
      - {name: room_below_ceiling, cite: art. 3, amount: ceiling - balance}
  - id: note_restoration
    cite: art. 5(1)
    account: investment_losses
    release: posted(restoration)

  - id: above_ceiling
    cite: art. 3
    release_least_of:
      - {name: excess, cite: art. 3, amount: balance - rounded(ceiling)}
      - {name: transition, cite: art. 15(2), amount: transition_release, when: in_transition}
  - id: above_sum_insured
    cite: art. 8
    account: catastrophe
    release: balance - maximum
  - id: above_equity
    cite: art. 6(3)
    when: given(free_equity)
    release: balance - free_equity
  - id: catastrophe_above_equity
    cite: art. 10(2)
    account: catastrophe
    when: given(free_equity)
    release: balance - (free_equity - balance(equalisation))

invariants:
  - 0 <= closing <= maximum
  - 0 <= closing(catastrophe) <= maximum(catastrophe)
  - id: within_equity
    that: not given(free_equity) or closing + closing(catastrophe) <= max(0, rounded(free_equity))
  - id: memo_follows_the_reserve
    that: >-
      closing(investment_losses)
      == opening(investment_losses) + posted(investment_loss) - posted(restoration)

cautions:
  - that: writes_life or not any(kind is life over lines)
    otherwise: Life lines add nothing to a non-life insurer's ceiling. Set insurer to life or fiscal_unity.
  - that: not writes_life or given(taxable_income)
    otherwise: Premium less claims and expenses is a poor stand-in for a life assurer's taxable_income.
  - that: insurer is not war or any(kind is war over lines)
    otherwise: A war specialist without a line of the kind 'war' has a ceiling of zero.

# The Order has no examples. These are calculated from its articles.
examples:
  - title: Each limit of art. 4 in turn
    source: >-
      Calculated. The ceiling is 5,000 and the yearly limit 300. A profit of 280 leaves 168 after
      tax: 75% of it over 0.7 is 180, which is cut to the 150 that fills 10% of premiums. After
      that 50% of 168 over 0.8 is 105.
    each_row: &motor {line: motor, earned_premium: 10000, commissions: 1000, claims: 6000}
    rows:
      - {year: 1980, taxable_income: 2000}
      - {year: 1981..1983, taxable_income: 280}
      - {year: 1984, taxable_income: 50, profit_before_tax: 2000}
      - {year: 1985, taxable_income: 2000, earned_premium: 2320, claims: 0}
      - {year: 1986, taxable_income: 2000, earned_premium: 2000, claims: 0}
    from: 1980
    opening: [{opening: 370}]
    expect:
      - {year: 1980, closing: 670, maximum: 5000, limits: {addition: yearly_limit}}
      - {year: 1981, change: 180}
      - {year: 1982, change: 150}
      - {year: 1983, change: 105, limits: {addition: share_of_profit}}
      - {year: 1984, change: 50, limits: {addition: taxable_income}}
      - {year: 1985, closing: 1160, limits: {addition: room_below_ceiling}}
      - {year: 1986, closing: 1000, posted: {above_ceiling: 160}}

  - title: The plain reading of the available profit, with taxable income left to its default
    source: Calculated. 10,000 - 6,000 - 3,720 is 280, and 75% of 168 is 126.
    set: {addition_lowers_tax: no}
    each_row: *motor
    rows: [{year: 1980, expenses: 3720}]
    expect:
      - {year: 1980, closing: 126}

  - title: The losses of art. 6 in their order, and the restoration of art. 5
    source: >-
      Calculated. In 1980 fire loses 900, of which half its premium counts; the investment loss
      takes 400; and 2,000 - 500 - 400 would remain, of which the reserve can meet 100. In 1981
      the addition of 300 leaves 420 available: 315 - 300, and 105 of the gains, are restored.
      In 1982 taxable income allows 50 more, and in 1983 the other 230 come back.
    set: {addition_uses_up_profit: yes}
    rows:
      - {line: motor, year: 1980..1984, earned_premium: 9000, commissions: 0, claims: 6000}
      - {line: fire, year: 1980, earned_premium: 1000, commissions: 0, claims: 1900}
      - {line: fire, year: 1981..1984, earned_premium: 1000, commissions: 0, claims: 500}
      - {line: motor, year: 1985, earned_premium: 9000, commissions: 0, claims: 9100}
      - {line: fire, year: 1985, earned_premium: 1000, commissions: 0, claims: 500}
      - {year: 1980, taxable_income: -2000, investment_gains: -400}
      - {year: 1981, taxable_income: 1000, investment_gains: 200}
      - {year: 1982, taxable_income: 350, profit_before_tax: 9000}
      - {year: 1983..1984, taxable_income: 9000}
      - {year: 1985, taxable_income: -250}
    from: 1980
    opening: [{opening: 1000}]
    expect:
      - {year: 1980, closing: 0, posted: {class_loss: 500, investment_loss: 400, overall_loss: 100}}
      - {year: 1981, posted: {addition: 300, restoration: 120}}
      - {year: 1982, posted: {addition: 300, restoration: 50}}
      - {year: 1983, posted: {restoration: 230}, limits: {restoration: losses_to_restore}}
      - {year: 1984, closing: 1600}
      - {year: 1985, posted: {class_loss: 100, overall_loss: 150}}

  - title: Art. 5 takes the same profit as art. 4
    source: >-
      Calculated. After an addition of 300 the tax is 280, which leaves 720 of 1,000. 75% of that
      exceeds the yearly limit by 240, and 180 of the gains count.
    each_row: *motor
    rows: [{year: 1981, taxable_income: 1000, investment_gains: 200}]
    from: 1981
    opening: [{account: investment_losses, opening: 900}]
    expect:
      - {year: 1981, posted: {addition: 300, restoration: 420}}

  - title: Both switches off
    source: Calculated. Art. 4 and art. 5 both see a profit of 600, and 75% of it exceeds 300 by 150.
    set: {addition_lowers_tax: no}
    each_row: *motor
    rows: [{year: 1981, taxable_income: 1000}]
    from: 1981
    opening: [{account: investment_losses, opening: 900}]
    expect:
      - {year: 1981, posted: {addition: 300, restoration: 150}}

  - title: The limits of art. 5 when the reserve is not small
    source: >-
      Calculated. In 1981 half of 420 is below the yearly limit, so only the gains of 50 count. In
      1982 half of 1,020 exceeds it by 210, which that year's investment loss does not lessen.
    set: {addition_uses_up_profit: yes}
    each_row: *motor
    rows:
      - {year: 1981, taxable_income: 1000, investment_gains: 50}
      - {year: 1982, taxable_income: 1900, investment_gains: -100}
    from: 1981
    opening: [{opening: 2000}, {account: investment_losses, opening: 900}]
    expect:
      - {year: 1981, posted: {addition: 300, restoration: 50}}
      - {year: 1982, posted: {addition: 300, restoration: 210}}

  - title: A nuclear profit does not lessen another class's loss, and counts after that loss is met
    source: >-
      Calculated. The release of 200 turns taxable income from -100 to 100, all of which art. 9 takes.
    rows:
      - {line: motor, year: 1980, earned_premium: 10000, commissions: 0, claims: 10200}
      - {line: nuclear, year: 1980, earned_premium: 1000, commissions: 0, claims: 200, sum_insured: 700}
      - {year: 1980, taxable_income: -100, profit_before_tax: 900}
    from: 1980
    opening: [{opening: 1000}]
    expect:
      - {year: 1980, posted: {class_loss: 200, nuclear_addition: 100}}

  - title: A class loss is met before an investment loss, and restoring stops at the ceiling
    source: >-
      Calculated. Of 500, the class loss takes 400, so only 100 is to be restored. In 1981 the
      ceiling is 50: 3 is added, and 47 restored.
    each_row: *motor
    rows:
      - {year: 1980, claims: 9400, taxable_income: -500, investment_gains: -300}
      - {year: 1981, earned_premium: 100, commissions: 0, claims: 0, taxable_income: 5000}
    from: 1980
    opening: [{opening: 500}]
    expect:
      - {year: 1980, account: investment_losses, closing: 100}
      - {year: 1981, posted: {addition: 3, restoration: 47}}

  - title: The catastrophe reserve
    source: >-
      Calculated. Half of the nuclear profit of 800 is added, and then what the sum insured leaves.
      In 1982 a nuclear loss of 900 takes all 700, and 200 falls on miscellaneous, which earned 50.
      In 1983 the available profit is 60 over 0.6. In 1984 taxable income allows 30, and leaves
      nothing for art. 4.
    rows:
      - {line: motor, year: 1980..1985, earned_premium: 10000, commissions: 0, claims: 9950}
      - {line: nuclear, year: 1980..1981, earned_premium: 1000, claims: 200, commissions: 0, sum_insured: 700}
      - {line: nuclear, year: 1982, earned_premium: 1000, commissions: 0, claims: 1900, sum_insured: 700}
      - {line: nuclear, year: 1983..1984, earned_premium: 1000, claims: 200, commissions: 0, sum_insured: 700}
      - {line: nuclear, year: 1985, earned_premium: 1000, commissions: 0, claims: 1000, sum_insured: 90}
      - {year: 1980..1981, taxable_income: 9000}
      - {year: 1982, taxable_income: -850}
      - {year: 1983, taxable_income: 500, profit_before_tax: 260}
      - {year: 1984, taxable_income: 30, profit_before_tax: 9000}
      - {year: 1985, taxable_income: 0}
    expect:
      - {year: 1980, account: catastrophe, closing: 400, maximum: 700}
      - {year: 1981, posted: {nuclear_addition: 300, addition: 300}}
      - {year: 1982, closing: 450, maximum: 5000, posted: {nuclear_loss: 700, class_loss: 150}}
      - {year: 1983, posted: {nuclear_addition: 100, addition: 0}}
      - {year: 1984, posted: {nuclear_addition: 30, addition: 0}}
      - {year: 1985, account: catastrophe, closing: 90}

  - title: An overall loss reaches the catastrophe reserve last, and equity limits it first
    source: >-
      Calculated. In 1980 equity of 900 keeps the 600 of the equalisation reserve and 300 of the
      other. In 1981 a loss of 700 takes the 600 and then 100. In 1982 equity of 120 cuts the
      addition of 300, and leaves nothing for the catastrophe reserve.
    rows:
      - {line: motor, year: 1980..1982, earned_premium: 10000, commissions: 0, claims: 9000}
      - {line: nuclear, year: 1980..1982, earned_premium: 1000, commissions: 0, claims: 1000, sum_insured: 5000}
      - {year: 1980, taxable_income: 0, free_equity: 900}
      - {year: 1981, taxable_income: -700}
      - {year: 1982, taxable_income: 9000, free_equity: 120}
    from: 1980
    opening: [{opening: 600}, {account: catastrophe, opening: 500}]
    expect:
      - {year: 1980, closing: 600, posted: {catastrophe_above_equity: 200}}
      - {year: 1981, posted: {overall_loss: 600, remaining_loss: 100}}
      - {year: 1982, closing: 120, posted: {above_equity: 180, catastrophe_above_equity: 200}}

  - title: A life assurer
    source: >-
      Calculated. The ceiling is 5% of 100,000 and the yearly limit 4% of that. In 1981 the release
      of 80 makes the profit 160, and half of 96 over 0.8 is 60.
    set: {insurer: life}
    rows:
      - {year: 1980, premium_reserve: 100000, taxable_income: 9000}
      - {year: 1981, premium_reserve: 100000, taxable_income: 80, reserve_strengthening: 80}
    expect:
      - {year: 1980, closing: 200, maximum: 5000}
      - {year: 1981, posted: {strengthening: 80, addition: 60}}

  - title: A hail specialist
    source: >-
      Calculated. The ceiling is 2,000, the yearly limit 500, and 75% of 168 over 0.7 is 180. A loss
      counts up to twice the premium.
    set: {insurer: storm_or_hail}
    each_row: {line: hail, earned_premium: 1000, commissions: 0}
    rows:
      - {year: 1980, claims: 0, taxable_income: 1000}
      - {year: 1981, claims: 0, taxable_income: 280}
      - {year: 1982, claims: 1650, taxable_income: -650}
    expect:
      - {year: 1980, closing: 500, maximum: 2000}
      - {year: 1981, closing: 680}
      - {year: 1982, posted: {class_loss: 650}}

  - title: A war specialist
    source: Calculated. No yearly limit applies, so half of 4,800 over 0.8 is added.
    set: {insurer: war}
    each_row: {line: war, earned_premium: 1000, commissions: 100, sum_insured: 50000}
    rows:
      - {year: 1980, claims: 0, taxable_income: 8000}
      - {year: 1981, claims: 2900, taxable_income: -2000}
    expect:
      - {year: 1980, closing: 3000, maximum: 50000}
      - {year: 1981, closing: 1000, posted: {war_loss: 2000, class_loss: 0}}

  - title: A fiscal unity of a life and a non-life company
    source: >-
      Calculated. The ceilings of 5,000 add up, as do the yearly limits of 200 and 300. The raised
      share of art. 4(2) does not apply, so a profit of 280 allows 105.
    set: {insurer: fiscal_unity}
    each_row: {premium_reserve: 100000}
    rows:
      - {line: motor, year: 1980..1981, earned_premium: 10000, commissions: 0, claims: 6000}
      - {line: life, year: 1980..1981, earned_premium: 20000, claims: 30000}
      - {year: 1980, taxable_income: 9000}
      - {year: 1981, taxable_income: 280}
    expect:
      - {year: 1980, closing: 500, maximum: 10000}
      - {year: 1981, change: 105}

  - title: An opening balance above the ceiling
    source: >-
      Calculated. The balance of 8,000 stays while the ceiling is 5,000. When that falls by a tenth,
      a tenth of 8,000 is released. Once a loss has brought the reserve below the ceiling, art. 3
      applies in full.
    set: {transition_opening: 8000, transition_ceiling: 5000}
    each_row: {line: motor, commissions: 0, claims: 0, taxable_income: 0}
    rows:
      - {year: 1972, earned_premium: 10000}
      - {year: 1973, earned_premium: 9000}
      - {year: 1974, earned_premium: 9000, claims: 12000, taxable_income: -3000}
      - {year: 1975, earned_premium: 8000}
    from: 1972
    opening: [{opening: 8000}]
    expect:
      - {year: 1972, closing: 8000, maximum: 8000}
      - {year: 1973, closing: 7200, limits: {above_ceiling: transition}}
      - {year: 1974, closing: 4200}
      - {year: 1975, closing: 4000, maximum: 4000}

  - title: The default taxable income includes an investment loss
    source: Calculated. Underwriting breaks even, so the release of 400 leaves no profit to add from.
    each_row: *motor
    rows: [{year: 1980, expenses: 4000, investment_gains: -400}]
    from: 1980
    opening: [{opening: 1000}]
    expect:
      - {year: 1980, closing: 600, posted: {investment_loss: 400, addition: 0}}

  - title: The excess of the catastrophe reserve is released first
    source: >-
      Calculated. The release of 1,000 turns a loss of 500 into a profit of 500. Half of 300 over
      0.8 is added.
    set: {catastrophe_excess_first: yes}
    rows:
      - {line: motor, year: 1980, earned_premium: 10000, commissions: 1000, claims: 7000}
      - {line: nuclear, year: 1980, earned_premium: 100, commissions: 0, claims: 100, sum_insured: 0}
      - {year: 1980, taxable_income: -500}
    from: 1980
    opening: [{opening: 2000}, {account: catastrophe, opening: 1000}]
    expect:
      - {year: 1980, closing: 2187.50, posted: {early_above_sum_insured: 1000, overall_loss: 0}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    writes_life: company writes life business
    taxable_now: taxable income after the steps so far
    is_specialist: company is a specialist
    room_while_small: room for additions at the raised share
    last_ceiling: last year's ceiling
    in_transition: transitional rule applies
    equalisation: equalisation reserve
    catastrophe: catastrophe reserve
    investment_losses: investment losses not yet restored
    nuclear_loss: release for a nuclear loss
    strengthening: release to strengthen the premium reserve
    class_loss: release for the loss of a class
    war_loss: release for a loss on war risks
    investment_loss: release for an investment loss
    note_investment_loss: note of the investment loss
    early_above_sum_insured: early release above the sum insured
    overall_loss: release for an overall loss
    remaining_loss: release for the remaining loss
    nuclear_addition: addition for nuclear risks
    addition: addition for the year
    restoration: restoration after investment losses
    note_restoration: note of the restoration
    above_ceiling: release above the ceiling
    above_sum_insured: release above the sum insured
    above_equity: release above free equity
    catastrophe_above_equity: release of the catastrophe reserve above free equity
  de:
    title: "Niederlande: Ausgleichsrücklage (egalisatiereserve) nach der Verordnung 414 von 1972"
    theft_glass_water: Diebstahl, Glas und Leitungswasser
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    commissions: Provisionen
    expenses: Betriebskosten
    sum_insured: Versicherungssumme
    taxable_income: Zu versteuerndes Einkommen
    profit_before_tax: Ergebnis vor Steuern
    investment_gains: Wertänderung der Kapitalanlagen
    free_equity: Freies Eigenkapital
    premium_reserve: Deckungsrückstellung
    equalisation: Ausgleichsrücklage
    catastrophe: Katastrophenrücklage
    investment_losses: Noch nicht aufgeholte Anlageverluste
    nuclear_loss: Entnahme für Verlust aus Atomrisiken
    strengthening: Entnahme zur Stärkung der Deckungsrückstellung
    class_loss: Entnahme für Verlust einer Zweiggruppe
    war_loss: Entnahme für Verlust aus Kriegsrisiken
    investment_loss: Entnahme für Anlageverlust
    note_investment_loss: Vormerkung des Anlageverlusts
    early_above_sum_insured: Vorgezogene Auflösung über der Versicherungssumme
    overall_loss: Entnahme für Gesamtverlust
    remaining_loss: Entnahme für verbleibenden Verlust
    nuclear_addition: Zuführung für Atomrisiken
    addition: Zuführung
    restoration: Wiederauffüllung nach Anlageverlusten
    note_restoration: Vormerkung der Wiederauffüllung
    above_ceiling: Auflösung über dem Höchstbetrag
    above_sum_insured: Auflösung über der Versicherungssumme
    above_equity: Auflösung über dem freien Eigenkapital
    catastrophe_above_equity: Auflösung der Katastrophenrücklage über dem freien Eigenkapital
  fr:
    title: "Pays-Bas : réserve d'égalisation (egalisatiereserve) selon l'arrêté 414 de 1972"
    theft_glass_water: Vol, bris de glace et dégâts des eaux
    earned_premium: Primes acquises
    claims: Charge des sinistres
    commissions: Commissions
    expenses: Frais d'exploitation
    sum_insured: Capitaux assurés
    taxable_income: Revenu imposable
    profit_before_tax: Résultat avant impôt
    investment_gains: Plus-values nettes de placements
    free_equity: Fonds propres libres
    premium_reserve: Provision mathématique
    equalisation: Réserve d'égalisation
    catastrophe: Réserve pour catastrophes
    investment_losses: Pertes de placements à reconstituer
    nuclear_loss: Reprise pour perte sur le risque atomique
    strengthening: Reprise pour renforcer la provision mathématique
    class_loss: Reprise pour perte d'une catégorie
    war_loss: Reprise pour perte sur les risques de guerre
    investment_loss: Reprise pour perte de placements
    note_investment_loss: Inscription de la perte de placements
    early_above_sum_insured: Reprise préalable au-delà des capitaux assurés
    overall_loss: Reprise pour perte globale
    remaining_loss: Reprise pour perte restante
    nuclear_addition: Dotation pour le risque atomique
    addition: Dotation de l'exercice
    restoration: Reconstitution après pertes de placements
    note_restoration: Inscription de la reconstitution
    above_ceiling: Reprise au-delà du plafond
    above_sum_insured: Reprise au-delà des capitaux assurés
    above_equity: Reprise au-delà des fonds propres libres
    catastrophe_above_equity: Reprise de la réserve pour catastrophes au-delà des fonds propres libres
