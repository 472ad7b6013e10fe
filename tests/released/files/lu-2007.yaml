# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: lu-2007
title: "Luxembourg: provision pour fluctuation de sinistralité of reinsurers"
description: >-
  One compulsory reserve for the whole of a reinsurer or a captive. It takes the whole technical
  result with interest, up to a multiple of each risk's premium, and meets losses. The provision for
  credit is a part of it. Each line of the table is one risk or category of risks.
currency: EUR
status: in_force
in_force:
  from: 2007
  note: The regulation is of December 2007. Its first financial year is not in the excerpt at hand.
sources:
  - title: Règlement grand-ducal du 5 décembre 2007 (réassurance), arts 11 to 16
    dated: 2013-03-18
    note: An unofficial copy, not consolidated, with the amendments of 17 June 2011 and 18 March 2013.

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium, net of cancellations, rebates and retrocession
    cite: art. 12(1)
  claims:
    {unit: money, per: line, cite: art. 13(2), description: "claims incurred, net of retrocession"}
  expenses:
    unit: money
    per: line
    description: >-
      operating and other technical expenses, and the change in other technical provisions, less
      other technical income
    cite: art. 13(2)
  multiple:
    unit: number
    per: line
    description: the multiple that the supervisor has fixed, in each year for which it holds
    cite: art. 12(2)
    range: {min: 0, max: 1000}
    if_absent: the multiple is computed from the line's own loss ratios, and not the supervisor's.
  financial_balance:  # solde financier
    unit: money
    per: company
    description: >-
      investment income less its charges, without exchange results, what is allocated to other
      technical provisions, and gains or losses on the assets C.II.1 and C.II.3
    cite: art. 13(3)
  other_provisions:
    unit: money
    per: company
    description: all other technical provisions at the start of the year
    cite: art. 13(1)
    range: {min: 0}
  bond_yield:
    unit: ratio
    per: company
    description: the yield of long-term government bonds in the currency of the accounts
    cite: art. 13(4)
    range: {min: -10%, max: 50%}
  allocations_and_exchange:
    unit: money
    per: company
    description: >-
      investment income that must be allocated to technical provisions, plus exchange gains less
      losses, without those on the assets C.II.1 and C.II.3
    cite: art. 13(1)
    default: 0
  other_result:
    unit: money
    per: company
    description: all the rest of the year's result, without losses on the assets C.II.1 and C.II.3
    cite: art. 15
    default: 0

parameters:
  overall_multiple: {cite: art. 11(3), unit: number, value: 17.5, range: {min: 0}}
  deviation_multiple: {cite: arts 12(2) and 16(3), unit: number, value: 6, range: {min: 0}}
  least_multiple: {cite: art. 12(2), unit: number, value: 2.5, range: {min: 0}}
  reference_years: {cite: art. 12(2), unit: count, value: 10, range: {min: 2, max: 30}}
  observation_years:
    cite: art. 12(2)
    unit: count
    value: 30
    range: {min: 15, max: 30}
    reading: The company chooses a period of 15 to 30 years. By default it is the longest, with this year.
  years_fixed: {cite: art. 12(2), unit: count, value: 5, range: {min: 1, max: 10}}
  share_of_yield:
    cite: art. 13(4)
    range: {min: 0, max: 1}
    from:
      2007: 60%
      2011: {value: 100%, cite: "art. 13(4), as replaced on 17 June 2011"}
    reading: The amendment of June 2011 is taken to govern all of that year.
  minimum_share: {cite: art. 14(1), value: 30%, range: {min: 0, max: 1}}
  credit_years:
    cite: art. 16(3)
    unit: count
    value: 30
    range: {min: 15, max: 30}
    reading: By default the period is the longest that the table gives. It ends with the year before.
  credit_minimum_multiple: {cite: art. 16(3), unit: number, value: 3, range: {min: 0}}
  waive_without_loss:
    description: whether the company keeps no credit provision after a period without a loss
    cite: art. 16(3)
    unit: yes/no
    value: no
  reduce_for_loading:
    description: whether the company reduces the credit amounts for a large safety loading
    cite: art. 16(5)
    unit: yes/no
    value: no
  loading_multiple: {cite: art. 16(5), unit: number, value: 1.5, range: {min: 0}}

windows:
  last_five_years: {cite: art. 12(1), years: 5, at_least: 1, includes_this_year: yes}
  reference_period:
    cite: art. 12(2)
    years: reference_years
    includes_this_year: yes
    where: earned_premium > 0
  ends_of_reference_periods:
    description: the last years of the reference periods that lie within the period of observation
    cite: art. 12(2)
    years: observation_years - reference_years + 1
    at_least: 1
    includes_this_year: yes
    where: has_history(reference_deviation)
  credit_period: {cite: art. 16(3), years: credit_years, at_least: 15, where: credit_premium > 0}

values:
  mean_premium:
    cite: art. 12(1)
    is: max(0, mean(earned_premium over last_five_years))
    reading: >-
      A new risk takes the mean of the years that it has. A risk counts for as long as it has rows,
      so keep rows of 0 for four years after it ends.
  reference_deviation:
    cite: art. 12(2)
    is: sd(claims / earned_premium over reference_period)
    reading: The text gives no divisor for a standard deviation. It is n - 1.
  own_multiple:
    cite: art. 12(2)
    is: >-
      max(least_multiple,
      round_up(deviation_multiple * max(reference_deviation over ends_of_reference_periods), 0.5))
    fixed_for: years_fixed
    reading: >-
      The multiple is fixed in the first year that is computed, and again every five years. A
      multiple of a half is not raised. A multiple of zero, one from a simulation, or one after a
      change of the business plan is for the supervisor to fix.
  multiple_in_force: {cite: art. 12(2), is: if given(multiple) then multiple else own_multiple}
  risk_maximum: {cite: art. 12(1), is: multiple_in_force * mean_premium}

  credit_premium: {cite: art. 16(2), is: sum(earned_premium over lines where kind is credit)}
  credit_claims: {cite: art. 16(2), is: sum(claims over lines where kind is credit)}
  credit_expenses: {cite: art. 16(5), is: sum(expenses over lines where kind is credit)}
  credit_loss_ratio: {cite: art. 16(3), is: credit_claims / credit_premium}
  credit_mean: {cite: art. 16(4), is: mean(credit_loss_ratio over credit_period)}
  credit_deviation: {cite: art. 16(3), is: sd(credit_loss_ratio over credit_period)}
  has_credit_history:
    cite: art. 16(3)
    is: any(kind is credit over lines) and has_history(credit_mean)
  has_credit_part:
    cite: art. 16(3)
    is: >-
      has_credit_history and (not waive_without_loss
      or any(credit_claims + credit_expenses > credit_premium over credit_period))
  credit_loading:  # chargement de sécurité
    cite: art. 16(5)
    is: 1 - credit_mean - credit_expenses / credit_premium
    reading: The text does not say which year's expenses count. They are this year's.
  credit_factor:
    cite: art. 16(5)
    is: >-
      if reduce_for_loading and credit_premium > 0
      and credit_loading > loading_multiple * credit_deviation
      then loading_multiple * credit_deviation / credit_loading else 1
  credit_gain:  # boni sur sinistres; a mali is negative
    cite: art. 16(4) and (5)
    is: credit_factor * (credit_mean * credit_premium - credit_claims)
  credit_spread: {cite: art. 16(3), is: "credit_deviation * max(0, credit_premium)"}
  credit_minimum: {cite: art. 16(3) and (5), is: credit_factor * credit_minimum_multiple * credit_spread}
  credit_as_a_risk: {cite: art. 16(3), is: sum(risk_maximum over lines where kind is credit)}
  credit_maximum:
    cite: art. 16(3) and (5)
    is: >-
      if not has_credit_part then 0
      else credit_factor * max(credit_as_a_risk, deviation_multiple * credit_spread)
  credit_supplement:
    cite: arts 11(2) and 16(3)
    is: max(0, credit_maximum - credit_as_a_risk)
    reading: >-
      What the credit maximum exceeds that of art. 12 by raises both the sum and the overall limit.
      A reduction under art. 16(5) lowers neither.

  technical_result: {cite: art. 13(2), is: sum(earned_premium - claims - expenses over lines)}
  interest:
    cite: art. 13(1) and (4)
    is: max(0, min(financial_balance, share_of_yield * bond_yield * (other_provisions + opening)))
    reading: This reserve is among the technical provisions that earn interest, which is never negative.
  variation: {cite: art. 13(1), is: technical_result + allocations_and_exchange + interest}
  result_of_year:
    cite: art. 15
    is: >-
      technical_result + allocations_and_exchange + financial_balance + other_result
      - (balance - opening)
  outside_credit_part: {cite: arts 11(1) and 15, is: balance - balance(credit)}

accounts:
  equalisation:
    cite: art. 11
    per: company
    maximum: >-
      max(credit_maximum, credit_supplement
      + min(sum(risk_maximum over lines), overall_multiple * sum(mean_premium over lines)))
  credit:  # provision d'équilibrage
    cite: art. 16
    per: company
    part_of: equalisation
    maximum: credit_maximum
    reading: >-
      The credit provision moves within the whole, which it changes only where the whole would
      otherwise be smaller than it.

steps:
  - id: credit_gain
    cite: art. 16(4)
    account: credit
    when: has_credit_part
    add_least_of:
      - {name: claims_below_mean, amount: credit_gain}
      - {name: room_below_maximum, amount: maximum - balance}
  - id: credit_loss
    cite: art. 16(4)
    account: credit
    when: has_credit_part
    release_least_of:
      - {name: claims_above_mean, amount: -credit_gain}
      - {name: above_minimum, amount: balance - credit_minimum}
  - {id: credit_above_maximum, cite: art. 16(3), account: credit, release: balance - maximum}

  - id: profit
    cite: art. 13(1)
    add_least_of:
      - {name: result_with_interest, amount: variation}
      - {name: room_below_maximum, cite: art. 11(2), amount: maximum - balance}
  - id: loss
    cite: art. 13(1)
    release_least_of:
      - {name: result_with_interest, amount: -variation}
      - {name: outside_credit_part, cite: art. 11(1), amount: outside_credit_part}
  - {id: cover_credit_part, cite: arts 11(1) and 16(1), add: -outside_credit_part}
  - id: below_minimum
    cite: art. 14(2)
    when: balance < minimum_share * maximum
    add_least_of:
      - {name: rest_of_financial_balance, amount: financial_balance - interest}
      - {name: room_below_maximum, cite: art. 11(2), amount: maximum - balance}
    reading: The interest is a part of the financial balance, and is not added twice.
  - id: negative_result
    cite: art. 15
    release_least_of:
      - {name: negative_result, amount: -result_of_year}
      - {name: outside_credit_part, amount: outside_credit_part}
  - id: above_maximum
    cite: art. 11(2)
    release: balance - maximum
    reading: The provision may not exceed its maximum, so an excess is released at once.

invariants:
  - 0 <= closing(credit) <= closing <= maximum

cautions:
  - id: five_years
    cite: art. 12(1)
    that: count(yes over last_five_years) == 5
    otherwise: The mean premium is of fewer than five years, which is right only for a new risk.
  - id: lawful_multiple
    cite: art. 12(2)
    that: not given(multiple) or multiple == 0 or multiple >= least_multiple
    otherwise: A multiple must be zero, or at least 2.5.
  - id: credit_history
    cite: art. 16(3)
    that: credit_premium <= 0 or has_credit_history
    otherwise: Credit has fewer than 15 earlier years, so its own provision is left at zero.

# The regulation has no examples.
examples:
  - title: Profits, a loss, a negative result and a falling maximum
    source: >-
      Calculated. The maximum is 3,000. In 2010 the interest is 60% x 5% x 1,000, and below 900 the
      other 70 of the financial balance follow. In 2011 it is 5% x (1,000 + 400). In 2012 a loss of
      500 is met, with interest of 100, and the reserve stays above 900. In 2013 the investments
      lose 200. In 2014 the multiple falls to zero.
    rows:
      - {line: fire, year: 2006..2010, earned_premium: 1000, expenses: 100, claims: 600, multiple: 3}
      - {line: fire, year: 2011, earned_premium: 1000, expenses: 100, claims: 0, multiple: 3}
      - {line: fire, year: 2012, earned_premium: 1000, expenses: 100, claims: 1400, multiple: 3}
      - {line: fire, year: 2013, earned_premium: 1000, expenses: 100, claims: 900, multiple: 3}
      - {line: fire, year: 2014, earned_premium: 1000, expenses: 100, claims: 900, multiple: 0}
      - {year: 2010..2012, financial_balance: 100, other_provisions: 1000, bond_yield: 5%}
      - {year: 2013, financial_balance: -200, other_provisions: 1000, bond_yield: 5%}
      - {year: 2014, financial_balance: 0, other_provisions: 1000, bond_yield: 5%}
    from: 2010
    expect:
      - {year: 2010, posted: {profit: 330, below_minimum: 70}, maximum: 3000}
      - {year: 2011, closing: 1370}
      - {year: 2012, closing: 970, posted: {loss: 400}}
      - {year: 2013, closing: 770, posted: {negative_result: 200}}
      - {year: 2014, closing: 0, posted: {above_maximum: 770}}

  - title: The multiple is rounded up to a half, and stays for five years
    source: >-
      Calculated. Nine ratios of 0 and one of 150% have a variance of 22.5%; six times its root is
      2.85, which gives 3. The ratio of 300% in 2021 counts from 2025: with 150% and eight of 0, the
      variance is 102.5%, and 6.07 gives 6.5.
    rows:
      - {line: fire, year: 2011..2019, earned_premium: 1000, expenses: 0, claims: 0}
      - {line: fire, year: 2020, earned_premium: 1000, expenses: 0, claims: 1500}
      - {line: fire, year: 2021, earned_premium: 1000, expenses: 0, claims: 3000}
      - {line: fire, year: 2022..2025, earned_premium: 1000, expenses: 0, claims: 0}
      - {year: 2011..2025, financial_balance: 0, other_provisions: 0, bond_yield: 0}
    expect:
      - {year: 2020..2024, maximum: 3000}
      - {year: 2024, closing: 3000}
      - {year: 2025, maximum: 6500}

  - title: The overall limit of 17.5 stops the additions
    source: Calculated. The maximum is 1,750 and not 2,000, and 100 of profit leave 1,650 for the rest.
    rows:
      - {line: fire, year: 2016..2021, earned_premium: 100, expenses: 0, claims: 0, multiple: 20}
      - {year: 2020..2021, financial_balance: 5000, other_provisions: 0, bond_yield: 0}
    from: 2020
    expect:
      - {year: 2020, maximum: 1750, posted: {profit: 100, below_minimum: 1650}}
      - {year: 2021, closing: 1750}

  - title: Credit is a part of the whole
    source: >-
      Calculated. A window of 15 years that repeats has a mean of 70% and a deviation of 25%. The
      credit maximum is 6 x 250, and its minimum 750. Claims of 450 give 250, twice, and then the
      last 100. The whole has a technical result of 0 in these years, and is raised to its part.
    set: {credit_years: 15}
    rows:
      - {line: credit, year: 2005..2011, earned_premium: 1000, expenses: 550, claims: 450, multiple: 0}
      - {line: credit, year: 2012..2018, earned_premium: 1000, expenses: 550, claims: 950, multiple: 0}
      - {line: credit, year: 2019, earned_premium: 1000, expenses: 550, claims: 700, multiple: 0}
      - {line: credit, year: 2020..2022, earned_premium: 1000, expenses: 550, claims: 450, multiple: 0}
      - {year: 2020..2022, financial_balance: 0, other_provisions: 0, bond_yield: 0}
    from: 2020
    opening: [{opening: 1000}, {account: credit, opening: 900}]
    expect:
      - {year: 2020, account: credit, closing: 1150, maximum: 1500}
      - {year: 2020, closing: 1150, maximum: 1500, posted: {cover_credit_part: 150}}
      - {year: 2022, account: credit, closing: 1500, limits: {credit_gain: room_below_maximum}}

  - title: A bad credit year takes its provision down to the minimum, and the whole no further
    source: >-
      Calculated on the same history. Claims of 1,700 are 1,000 above the mean, but only 150 lies
      above the minimum. The whole gives the 250 that it holds outside its part.
    rows:
      - {line: credit, year: 2005..2011, earned_premium: 1000, expenses: 0, claims: 450, multiple: 0}
      - {line: credit, year: 2012..2018, earned_premium: 1000, expenses: 0, claims: 950, multiple: 0}
      - {line: credit, year: 2019, earned_premium: 1000, expenses: 0, claims: 700, multiple: 0}
      - {line: credit, year: 2020, earned_premium: 1000, expenses: 0, claims: 1700, multiple: 0}
      - {year: 2020, financial_balance: 0, other_provisions: 0, bond_yield: 0}
    from: 2020
    opening: [{opening: 1000}, {account: credit, opening: 900}]
    expect:
      - {year: 2020, account: credit, closing: 750}
      - {year: 2020, closing: 750, posted: {loss: 250}}

  - title: A mild credit loss, a credit provision above its maximum, and investments that fall
    source: >-
      Calculated on the same history. Claims are 100 above the mean, and 1,600 is still 100 above
      the maximum. The whole is 200 above its part, so no more of the negative result is met.
    rows:
      - {line: credit, year: 2005..2011, earned_premium: 1000, expenses: 0, claims: 450, multiple: 0}
      - {line: credit, year: 2012..2018, earned_premium: 1000, expenses: 0, claims: 950, multiple: 0}
      - {line: credit, year: 2019, earned_premium: 1000, expenses: 0, claims: 700, multiple: 0}
      - {line: credit, year: 2020, earned_premium: 1000, expenses: 200, claims: 800, multiple: 0}
      - {year: 2020, financial_balance: -900, other_provisions: 0, bond_yield: 0}
    from: 2020
    opening: [{opening: 1700}, {account: credit, opening: 1700}]
    expect:
      - {year: 2020, account: credit, posted: {credit_loss: 100, credit_above_maximum: 100}}
      - {year: 2020, closing: 1500, posted: {negative_result: 200}}

  - title: A large loading reduces the credit amounts, and a profit fills the whole
    source: >-
      Calculated. Ratios of 20%, 40% and one of 30% have a deviation of 10% and, without expenses, a
      loading of 70%. So all is 15/70 of what it would be: of 6 x 700, and of claims 700 below the mean.
    set: {reduce_for_loading: yes}
    rows:
      - {line: credit, year: 2005..2011, earned_premium: 7000, expenses: 0, claims: 1400, multiple: 0}
      - {line: credit, year: 2012..2018, earned_premium: 7000, expenses: 0, claims: 2800, multiple: 0}
      - {line: credit, year: 2019, earned_premium: 7000, expenses: 0, claims: 2100, multiple: 0}
      - {line: credit, year: 2020, earned_premium: 7000, expenses: 0, claims: 1400, multiple: 0}
      - {year: 2020, financial_balance: 0, other_provisions: 0, bond_yield: 0}
    from: 2020
    expect:
      - {year: 2020, account: credit, closing: 150, maximum: 900}
      - {year: 2020, closing: 900, limits: {profit: room_below_maximum}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    multiple: multiple set by the supervisor
    other_provisions: other technical provisions
    allocations_and_exchange: allocated income and exchange result
    deviation_multiple: multiple of the standard deviation
    years_fixed: years for which a multiple is fixed
    minimum_share: minimum as a share of the maximum
    credit_years: years of observation for credit
    credit_minimum_multiple: multiple for the credit minimum
    waive_without_loss: waived if no year had a loss
    reduce_for_loading: reduced for a safety loading
    loading_multiple: multiple for the safety loading
    credit_period: observation period for credit
    reference_deviation: standard deviation of the reference period
    own_multiple: computed multiple
    risk_maximum: maximum for the risk
    credit_mean: mean credit loss ratio
    credit_deviation: standard deviation for credit
    has_credit_history: enough years of credit business
    has_credit_part: credit provision to be held
    credit_loading: safety loading for credit
    credit_factor: reduction factor for credit
    credit_gain: credit claims below their mean
    credit_spread: standard deviation times credit premium
    credit_as_a_risk: maximum for credit as a single risk
    credit_supplement: rise in the total maximum for credit
    interest: technical interest
    variation: yearly change
    result_of_year: result of the year
    outside_credit_part: reserve outside the credit provision
    equalisation: provision for claims fluctuation
    credit: credit provision
    own_multiple_fixed_in: year in which the multiple was fixed
    credit_loss: withdrawal for high credit claims
    above_minimum: balance above the minimum
    credit_above_maximum: release above the credit maximum
    profit: addition of the result with interest
    loss: release to meet a loss
    cover_credit_part: addition to cover the credit provision
    below_minimum: further addition below the minimum
    negative_result: release for a negative result
    above_maximum: release above the maximum
    invariant_1: credit provision within the reserve, and that within its maximum
    five_years: five years are known
    lawful_multiple: multiple is lawful
    credit_history: credit business has its history
  de:
    title: "Luxemburg: Schwankungsrückstellung der Rückversicherer"
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Kosten
    multiple: Von der Aufsicht festgesetztes Vielfaches
    financial_balance: Finanzergebnis
    other_provisions: Übrige technische Rückstellungen
    bond_yield: Rendite der Staatsanleihen
    allocations_and_exchange: Zugeordnete Erträge und Währungsergebnis
    other_result: Übriges Ergebnis
    overall_multiple: Vielfaches für die Gesamtgrenze
    deviation_multiple: Faktor der Standardabweichung
    least_multiple: Kleinstes Vielfaches
    reference_years: Länge des Referenzzeitraums
    observation_years: Länge des Beobachtungszeitraums
    years_fixed: Geltungsdauer des Vielfachen
    share_of_yield: Anteil an der Rendite
    minimum_share: Satz des Mindestbetrags
    credit_years: Länge des Beobachtungszeitraums (Kredit)
    credit_minimum_multiple: Faktor des Mindestbetrags (Kredit)
    waive_without_loss: Verzicht ohne Verlustjahr gewählt
    reduce_for_loading: Kürzung bei Sicherheitszuschlag gewählt
    loading_multiple: Faktor der Zuschlagsgrenze
    last_five_years: Letzte fünf Geschäftsjahre
    reference_period: Referenzzeitraum
    ends_of_reference_periods: Endjahre der Referenzzeiträume
    credit_period: Beobachtungszeitraum (Kredit)
    mean_premium: Durchschnittliche verdiente Beiträge
    reference_deviation: Standardabweichung im Referenzzeitraum
    own_multiple: Berechnetes Vielfaches
    multiple_in_force: Angesetztes Vielfaches
    risk_maximum: Höchstbetrag des Risikos
    credit_premium: Verdiente Beiträge (Kredit)
    credit_claims: Schadenaufwand (Kredit)
    credit_expenses: Kosten (Kredit)
    credit_loss_ratio: Schadenquote (Kredit)
    credit_mean: Durchschnittliche Schadenquote (Kredit)
    credit_deviation: Standardabweichung (Kredit)
    has_credit_history: Genug Jahre im Kreditgeschäft
    has_credit_part: Kreditrückstellung zu bilden
    credit_loading: Sicherheitszuschlag (Kredit)
    credit_factor: Kürzungsfaktor (Kredit)
    credit_gain: Unterschaden (Kredit)
    credit_spread: Standardabweichung als Betrag (Kredit)
    credit_minimum: Mindestbetrag (Kredit)
    credit_as_a_risk: Einzelgrenze (Kredit)
    credit_maximum: Höchstbetrag (Kredit)
    credit_supplement: Erhöhung der Gesamtgrenze
    technical_result: Technisches Ergebnis
    interest: Technische Zinsen
    variation: Jährliche Veränderung
    result_of_year: Jahresergebnis
    outside_credit_part: Bestand ohne Kreditrückstellung
    equalisation: Schwankungsrückstellung
    credit: Kreditrückstellung
    own_multiple_fixed_in: Jahr der Festsetzung des Vielfachen
    claims_below_mean: Unterschaden
    room_below_maximum: Abstand zum Höchstbetrag
    credit_loss: Entnahme des Überschadens (Kredit)
    claims_above_mean: Überschaden
    above_minimum: Bestand über dem Mindestbetrag
    credit_above_maximum: Auflösung über dem Höchstbetrag (Kredit)
    profit: Zuführung des Ergebnisses mit Zinsen
    result_with_interest: Ergebnis mit Zinsen
    loss: Entnahme für Verlust
    cover_credit_part: Zuführung zur Deckung der Kreditrückstellung
    below_minimum: Weitere Zuführung unter dem Mindestbetrag
    rest_of_financial_balance: Rest des Finanzergebnisses
    negative_result: Auflösung bei negativem Jahresergebnis
    above_maximum: Auflösung über dem Höchstbetrag
    invariant_1: Kreditrückstellung und Gesamtbestand in ihren Grenzen
    five_years: Fünf Geschäftsjahre bekannt
    lawful_multiple: Vielfaches zulässig
    credit_history: Vorjahre des Kreditgeschäfts bekannt
  fr:
    title: "Luxembourg : provision pour fluctuation de sinistralité des réassureurs"
    earned_premium: Primes acquises
    claims: Charge sinistres
    expenses: Frais et autres charges techniques
    multiple: Multiple fixé par le Commissariat
    financial_balance: Solde financier
    other_provisions: Autres provisions techniques
    bond_yield: Rendement des emprunts d'État
    allocations_and_exchange: Affectations financières et résultat de change
    other_result: Autres éléments du résultat
    overall_multiple: Multiple du plafond total
    deviation_multiple: Multiple de l'écart type
    least_multiple: Multiple minimal
    reference_years: Durée de la période de référence
    observation_years: Durée de la période d'observation
    years_fixed: Durée de validité du multiple
    share_of_yield: Part du taux de rendement
    minimum_share: Taux du montant théorique minimal
    credit_years: Durée de la période d'observation (crédit)
    credit_minimum_multiple: Multiple du montant minimal (crédit)
    waive_without_loss: Renonciation choisie en l'absence de perte
    reduce_for_loading: Diminution pour chargement de sécurité choisie
    loading_multiple: Multiple du seuil de chargement
    last_five_years: Cinq derniers exercices
    reference_period: Période de référence
    ends_of_reference_periods: Fins des périodes de référence
    credit_period: Période d'observation (crédit)
    mean_premium: Moyenne des primes acquises
    reference_deviation: Écart type de la période de référence
    own_multiple: Multiple calculé
    multiple_in_force: Multiple applicable
    risk_maximum: Montant théorique maximal du risque
    credit_premium: Primes acquises (crédit)
    credit_claims: Charge sinistres (crédit)
    credit_expenses: Dépenses (crédit)
    credit_loss_ratio: Taux de sinistres (crédit)
    credit_mean: Taux moyen de sinistres (crédit)
    credit_deviation: Écart type (crédit)
    has_credit_history: Historique crédit suffisant
    has_credit_part: Provision d'équilibrage à constituer
    credit_loading: Chargement de sécurité (crédit)
    credit_factor: Coefficient de diminution (crédit)
    credit_gain: Boni sur sinistres (crédit)
    credit_spread: Écart type en montant (crédit)
    credit_minimum: Montant théorique minimal (crédit)
    credit_as_a_risk: Plafond individuel (crédit)
    credit_maximum: Montant théorique maximal (crédit)
    credit_supplement: Majoration du plafond total
    technical_result: Solde technique
    interest: Intérêts au taux technique
    variation: Variation annuelle
    result_of_year: Résultat de l'exercice
    outside_credit_part: Provision hors équilibrage crédit
    equalisation: Provision pour fluctuation de sinistralité
    credit: Provision d'équilibrage crédit
    own_multiple_fixed_in: Exercice de fixation du multiple
    claims_below_mean: Boni sur sinistres
    room_below_maximum: Marge sous le montant théorique maximal
    credit_loss: Prélèvement du mali sur sinistres (crédit)
    claims_above_mean: Mali sur sinistres
    above_minimum: Excédent sur le montant théorique minimal
    credit_above_maximum: Reprise au-delà du montant maximal (crédit)
    profit: Dotation de la variation annuelle
    result_with_interest: Solde technique et intérêts
    loss: Reprise de la variation annuelle
    cover_credit_part: Dotation couvrant la provision d'équilibrage
    below_minimum: Dotation complémentaire sous le montant minimal
    rest_of_financial_balance: Reste du solde financier
    negative_result: Réintégration pour résultat négatif
    above_maximum: Reprise au-delà du montant théorique maximal
    invariant_1: Provisions comprises dans leurs limites
    five_years: Cinq exercices connus
    lawful_multiple: Multiple conforme
    credit_history: Exercices antérieurs du crédit connus
