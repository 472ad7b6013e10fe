# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: uk-1996
title: "United Kingdom: equalisation reserves under the 1996 regulations"
status: past
description: >-
  One compulsory reserve for property, consequential loss, marine, aviation and nuclear business,
  and another for credit. Each group pays in a share of its premium, and draws its abnormal losses.
  Transfers of business (regs. 8 and 9), financial years that are not twelve months long, and the
  exemptions for assessable mutuals and foreign companies are not in this file.
currency: ECU
in_force:
  from: 1996
  to: 2015
  note: Later rules replaced the regulations. They ended with Solvency II (HMRC, GIM7000).
sources:
  - title: The Insurance Companies (Reserves) Regulations 1996, SI 1996/946
    dated: 1996-03-24
    note: As made, from an unofficial copy.
  - title: HM Revenue & Customs, General Insurance Manual, GIM7120 and GIM7240

outside:
  kinds: [life]
  cite: reg. 4(3)

kinds:
  goods_in_transit:
    under: marine
    aliases: [transport, cargo]
    cite: reg. 4(3)(c)
    reading: >-
      Goods in transit is not marine or aviation business, so it is in no group. A line named
      transport or cargo is taken for it. Give a line of hull business the kind 'marine'.
    unverified: The Accounts and Statements Regulations 1996, which define the classes, were not at hand.

classes:
  group_a:
    kinds: [fire, property, storm, hail, natural_perils, natural_catastrophe, forest]
    cite: regs. 4(3)(a) and 6(1)(a)
    reading: These kinds stand for accounting class 6, property.
  group_b: {kinds: [consequential_loss], cite: regs. 4(3)(b) and 6(1)(b)}
  group_c: {kinds: [marine, aviation], cite: regs. 4(3)(c) and 6(1)(c)}
  group_d: {kinds: [nuclear], cite: regs. 4(3)(d) and 6(1)(d)}
  group_e: {kinds: [non_proportional_property], cite: regs. 4(3)(e) and 6(1)(e)}
  credit:
    kinds: [credit]
    cite: regs. 2(1) and 11(2)
    reading: Reinsurance is not credit business here. Give a line of it the kind 'other'.
  other_business:
    kinds: [goods_in_transit, otherwise]
    counts_only: yes
    description: counts only towards all general business, in the tests for small business
    cite: regs. 5(2)(a)(ii) and 11(3)

inputs:
  written_premium:
    unit: money
    per: line
    description: net premiums written, with adjustments for earlier years
    cite: Sch. 1 para. 2
    default: earned_premium
  earned_premium:
    unit: money
    per: line
    description: net premiums earned
    cite: Sch. 1 para. 5
  claims:
    unit: money
    per: line
    description: >-
      net claims incurred; on an underwriting year basis, net claims paid plus the rise in net
      technical provisions
    cite: Sch. 1 paras. 5 and 6
  expenses:
    unit: money
    per: line
    description: >-
      for credit, claims management costs and technical charges (on an underwriting year basis, net
      operating expenses), less other technical income
    cite: Sch. 2 para. 3
    needed_if: kind is credit
  underwriting_year_basis:
    unit: yes/no
    per: line
    description: whether the line is accounted for by underwriting year, and not by accident year
    cite: reg. 6(2)
    default: "no"

parameters:
  transfer_share:
    cite: Sch. 1 para. 3
    by: class
    value: {group_a: 3%, group_b: 3%, group_c: 6%, group_d: 75%, group_e: 11%, otherwise: 0}
    range: {min: 0}
  abnormal_above:
    cite: Sch. 1 para. 8
    by: class
    value: {group_a: 72.5%, group_b: 72.5%, group_c: 95%, group_d: 25%, group_e: 100%, otherwise: 0}
    range: {min: 0}
  maximum_share:
    cite: Sch. 1 para. 12(1)
    by: class
    value: {group_a: 20%, group_b: 20%, group_c: 40%, group_d: 600%, group_e: 75%, otherwise: 0}
    range: {min: 0}
  first_year: {cite: reg. 1(2), unit: year, value: 1996}
  applies_in_any_year:
    description: whether years before first_year are treated as if the regulations applied to them
    cite: reg. 1(2)
    unit: yes/no
    from: {1995: no, 1996: yes}
    reading: >-
      Years before 1996 are history only, and add nothing to either reserve. Give a credit reserve
      from earlier law as the opening balance of 1996. With 'yes', or under the law as of 1996 or
      later, every year of the table accrues.
  small_premium: {cite: reg. 5(2)(a)(i), unit: money, value: 1500000, range: {min: 0}}
  minor_premium: {cite: regs. 5(2)(a)(ii) and 11(3), unit: money, value: 2500000, range: {min: 0}}
  minor_share: {cite: regs. 5(2)(a)(ii) and 11(3), value: 4%, range: {min: 0, max: 1}}
  small_years:
    description: in how many of the four years before the business must have been small
    cite: reg. 10(1)(a)
    unit: count
    value: 2
  credit_surplus_share: {cite: Sch. 2 para. 2(1), value: 75%, range: {min: 0, max: 1}}
  credit_premium_share: {cite: Sch. 2 para. 2(1), value: 12%, range: {min: 0}}
  credit_ceiling_share: {cite: Sch. 2 para. 2(1), value: 150%, range: {min: 0}}

windows:
  last_five_years:
    cite: Sch. 1 para. 12(2); reg. 10(1)
    years: 5
    at_least: 1
    includes_this_year: yes
  four_years_before: {cite: reg. 10(1)(a), years: 4}
  five_years_before:
    cite: Sch. 2 para. 2(1)
    years: 5
    at_least: 0
    reading: >-
      The previous five years end with last year, so a first year of credit business has no ceiling
      to fill.

values:
  regulations_apply:
    cite: reg. 1(2)
    is: year >= first_year or applies_in_any_year
  is_grouped:
    cite: reg. 4(3)
    is: class not in [credit, other_business]
  class_premium:
    cite: Sch. 1 para. 2
    is: sum(written_premium over lines_of_class)
  all_premium:
    cite: reg. 5(2)(a)(ii)
    is: sum(class_premium over classes)
  grouped_premium:
    cite: reg. 5(2)(a)
    is: sum(class_premium over classes where is_grouped)
  is_small:
    cite: reg. 5(2)(a)
    is: grouped_premium < max(small_premium, min(minor_share * all_premium, minor_premium))
  is_in_business:
    cite: reg. 10(1)
    is: any(any(class_premium != 0 over classes where is_grouped) over last_five_years)
    reading: >-
      The business of the groups begins with its first premium, and ends five years after its last.
      A row with no premium counts the same as no row.
  was_small:
    cite: reg. 10(1)(a) and (b)
    is: >-
      if not is_in_business then yes
      else if count(is_in_business over last_five_years) == 5
      then count(is_small over four_years_before) >= small_years
      else mean(grouped_premium over last_five_years where is_counted)
      < max(small_premium, min(minor_premium,
      minor_share * mean(all_premium over last_five_years where is_counted)))
  is_counted:
    cite: reg. 10(2)
    is: is_in_business and year >= first_year
  is_wound_up:
    cite: reg. 10(1)
    is: opening > 0 and is_small and year >= first_year and was_small
  is_kept:
    cite: regs. 5(2) and 10
    is: regulations_apply and (opening > 0 or not is_small) and not is_wound_up

  transfer_in:
    cite: Sch. 1 para. 2
    is: transfer_share * class_premium
  premium_at_risk:
    cite: Sch. 1 paras. 5 and 6; Sch. 2 para. 3
    is: if underwriting_year_basis then written_premium else earned_premium
  abnormal_loss:
    cite: Sch. 1 paras. 5 to 9
    is: >-
      max(0, sum(claims over lines_of_class where not underwriting_year_basis) - abnormal_above
      * max(0, sum(premium_at_risk over lines_of_class where not underwriting_year_basis)))
      + max(0, sum(claims over lines_of_class where underwriting_year_basis) - abnormal_above
      * max(0, sum(premium_at_risk over lines_of_class where underwriting_year_basis)))
  is_carried_on:
    cite: Sch. 1 para. 12(2)
    is: any(class_premium != 0 over last_five_years)
    reading: A group's business begins with its first premium, and ends five years after its last.
  average_premium:
    cite: Sch. 1 para. 12(2)
    is: >-
      if not is_carried_on then 0
      else if count(is_carried_on over last_five_years) == 5 or year < first_year
      then mean(class_premium over last_five_years where is_carried_on)
      else mean(class_premium over last_five_years where is_carried_on and year >= first_year)
  group_maximum:
    cite: Sch. 1 para. 12(1)
    is: max(0, maximum_share * average_premium)

  credit_premium:
    cite: Sch. 2 para. 2(1)
    is: sum(class_premium over classes where class is credit)
  credit_result:
    cite: Sch. 2 paras. 3 and 4
    is: sum(premium_at_risk - claims - expenses over lines where kind is credit)
  credit_is_exempt:
    cite: reg. 11(3)
    is: credit_premium < min(minor_share * all_premium, minor_premium)
    reading: >-
      The regulations do not say what becomes of a credit reserve when the exemption begins. Nothing
      is added to it, and it goes on meeting deficits.
  credit_ceiling:
    cite: Sch. 2 para. 2(1)
    is: >-
      if any(credit_premium > 0 over five_years_before)
      then credit_ceiling_share * max(credit_premium over five_years_before) else 0

accounts:
  equalisation:
    cite: Sch. 1 para. 13
    per: company
    maximum: if is_kept then sum(group_maximum over classes where is_grouped) else 0
  credit:
    cite: Sch. 2 para. 2(1)
    per: company
    maximum: max(credit_ceiling, opening)
    reading: A reserve that a falling ceiling leaves too high may stay as it is (HMRC, GIM7120).

# Reg. 7 nets the transfers. Posting all that comes in before all that goes out gives the same.
steps:
  - id: transfer_in
    cite: reg. 7(3); Sch. 1 para. 2
    per: class
    when: is_kept and is_grouped
    add: transfer_in
  - id: premium_returned
    cite: reg. 7(4); Sch. 1 para. 2
    per: class
    when: is_kept and is_grouped
    release: -transfer_in
    reading: A negative premium makes a negative transfer in. Para. 7 sets it to zero only for losses.
  - id: transfer_out
    cite: reg. 7(4)
    per: class
    when: is_kept and is_grouped
    release_least_of:
      - {name: abnormal_loss, cite: Sch. 1 para. 9, amount: abnormal_loss}
      - {name: group_maximum, cite: Sch. 1 para. 10, amount: group_maximum}
  - id: wind_up
    cite: reg. 10(4)
    when: is_wound_up
    release: balance
  - id: above_maximum
    cite: reg. 7(5)
    release: balance - maximum
  - id: credit_deficit
    cite: Sch. 2 para. 1
    account: credit
    release: -credit_result
  - id: credit_surplus
    cite: Sch. 2 para. 2(1)
    account: credit
    when: regulations_apply and not credit_is_exempt
    add_least_of:
      - {name: share_of_surplus, amount: credit_surplus_share * credit_result}
      - {name: share_of_premium, amount: credit_premium_share * credit_premium}
      - {name: room_below_ceiling, amount: credit_ceiling - balance}

invariants:
  - 0 <= closing <= maximum
  - 0 <= closing(credit) <= maximum(credit)

cautions:
  - that: regulations_apply
    otherwise: >-
      The regulations did not apply yet, so no reserve is built up. To apply them to these years
      too, set applies_in_any_year to yes.
  - that: count(yes over last_five_years) == 5
    otherwise: The table has fewer than five years, which is right only for a new company.

examples:
  - title: Every group pays in, and a loss counts up to its group's maximum
    source: >-
      Calculated. On 10,000,000 each, 3 + 3 + 6 + 75 + 11 percent come in, and the maxima are 755
      percent. Next year marine draws 500,000, and property its maximum of 2,000,000.
    each_row: {earned_premium: 10000000, claims: 0}
    rows:
      - {line: "fire, marine", year: 1996..2000}
      - {line: "consequential_loss, nuclear, non_proportional_property", year: 1996..2001}
      - {line: motor, year: 1996..2001, claims: 99000000}
      - {line: fire, year: 2001, claims: 20000000}
      - {line: marine, year: 2001, claims: 10000000}
    from: 2000
    expect:
      - {year: 2000, closing: 9800000, maximum: 75500000}
      - {year: 2001, posted: {transfer_in: 9800000, transfer_out: 2500000}}

  - title: The maximum follows the mean premium, and the two bases do not offset each other
    source: >-
      Calculated. Premiums of 2 and 6 million have a mean of 4, so the maximum is 800,000. The year
      1995 does not count for a young group. In 1998 the second line exceeds 72.5% of its written
      premium by 275,000.
    each_row: {kind: fire, claims: 0}
    rows:
      - {line: homes, year: 1995, earned_premium: 90000000}
      - {line: homes, year: 1996, earned_premium: 2000000}
      - {line: homes, year: 1997..1998, earned_premium: 6000000}
      - line: treaty
        year: 1998
        earned_premium: 0
        written_premium: 1000000
        claims: 1000000
        underwriting_year_basis: yes
    from: 1997
    opening: [{opening: 700000}]
    expect:
      - {year: 1997, closing: 800000, posted: {above_maximum: 80000}}
      - {year: 1998, closing: 735000, maximum: 1000000}

  - title: Small business starts no reserve, and in its third small year winds one up
    source: Calculated from regs. 5(2) and 10. 2,000,000 is small beside 60,000,000, and not beside 10,000,000.
    each_row: {claims: 0}
    rows:
      - {line: fire, year: 1996..2000, earned_premium: 2000000}
      - {line: fire, year: 2001..2002, earned_premium: 1000000}
      - {line: fire, year: 2003, earned_premium: -100000}
      - {line: motor, year: 1996, earned_premium: 60000000}
      - {line: motor, year: 1997..2003, earned_premium: 10000000}
    expect:
      - {year: 1996, closing: 0}
      - {year: 2000, closing: 240000}
      - {year: 2002, closing: 300000}
      - {year: 2003, closing: 0, posted: {wind_up: 300000}}

  - title: A group that ends keeps its maximum for five years, and one that begins counts from then
    source: >-
      Calculated. In 2002 nuclear's mean premium is 6,000,000, and marine's is that of its only year.
    each_row: {claims: 0}
    rows:
      - {line: nuclear, year: 1996..2000, earned_premium: 10000000}
      - {line: nuclear, year: 2001, earned_premium: 0}
      - {line: marine, year: 1996..2001, earned_premium: 0}
      - {line: marine, year: 2002, earned_premium: 5000000}
    expect:
      - {year: 2002, maximum: 38000000}

  - title: A negative premium
    source: Calculated. 3% of 100,000 goes back, and all claims are abnormal.
    each_row: {line: fire}
    rows:
      - {year: 1996..2000, earned_premium: 10000000, claims: 0}
      - {year: 2001, earned_premium: -100000, claims: 500}
    expect:
      - {year: 2001, posted: {premium_returned: 3000, transfer_out: 500}}

  - title: Credit insurance
    source: >-
      The first year is HMRC's GIM7240: an opening of 105, a surplus of 30 and premiums of 75 give
      7.5. The rest is calculated: a deficit of 50, then 12% of 75, then 75% of 4, and then an exempt year.
    each_row: {line: credit, earned_premium: 75, expenses: 15}
    rows:
      - {year: 1996..2001, claims: 30}
      - {year: 2002, claims: 110}
      - {year: 2003, claims: 30}
      - {year: 2004, claims: 56}
      - {year: 2005, claims: 0}
      - {year: 2005, line: motor, earned_premium: 5000, claims: 0}
    from: 2001
    opening: [{account: credit, opening: 105}]
    expect:
      - {year: 2001, account: credit, change: 7.5}
      - {year: 2002, account: credit, change: -50}
      - {year: 2003, account: credit, change: 9}
      - {year: 2004, account: credit, change: 3}
      - {year: 2005, account: credit, change: 0}

  - title: A credit reserve above its ceiling stays
    source: HMRC's GIM7120, with a ceiling of 960,000 and a surplus of 100,000.
    rows: [{line: credit, year: 1996..2001, earned_premium: 640000, claims: 440000, expenses: 100000}]
    from: 2001
    opening: [{account: credit, opening: 1000000}]
    expect:
      - {year: 2001, account: credit, closing: 1000000, values: {credit_ceiling: 960000}}

  - title: Years before the first premium are no years of business
    source: >-
      Calculated from reg. 10(1). The mean premium of the two years is 5,500,000, which is not small,
      so 3% of 1,000,000 is added to 300,000.
    each_row: {line: fire, claims: 0}
    rows:
      - {year: 1996..1999, earned_premium: 0}
      - {year: 2000, earned_premium: 10000000}
      - {year: 2001, earned_premium: 1000000}
    expect:
      - {year: 2001, closing: 330000}

  - title: Forest is property, goods in transit is in no group, and nothing accrues before 1996
    source: Calculated. 3% of forest's premium of 1996 is added, under a maximum of 20%.
    rows: [{line: "forest, goods_in_transit", year: 1992..1996, earned_premium: 10000000, claims: 0}]
    expect:
      - {year: 1995, closing: 0}
      - {year: 1996, closing: 300000, maximum: 2000000}

  - title: The rules applied to earlier years
    source: Calculated. 3% of 10,000,000 is added five times.
    set: {applies_in_any_year: yes}
    rows: [{line: fire, year: 1992..1996, earned_premium: 10000000, claims: 0}]
    expect:
      - {year: 1996, closing: 1500000}

# The labels are model-made. No translator has checked them.
labels:
  en:
    abnormal_above: loss ratio above which a loss is abnormal
    is_grouped: class is a business group
    is_small: business is below the threshold
    is_in_business: company has written such business
    was_small: business was below the threshold in earlier years
    is_counted: year counts in the mean
    is_wound_up: reserve to be wound up
    is_kept: reserve to be held
    is_carried_on: group is carried on
    equalisation: equalisation reserve
    premium_returned: release for returned premium
    transfer_out: transfer out for abnormal losses
    wind_up: release on winding up
    above_maximum: release above the maximum
    credit_deficit: release for a credit deficit
    credit_surplus: addition from a credit surplus
  de:
    title: "Vereinigtes Königreich: Schwankungsrückstellungen nach den Vorschriften von 1996"
    written_premium: Gebuchte Beiträge
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    equalisation: Schwankungsrückstellung
    credit: Kreditversicherung
    transfer_in: Zuführung
    premium_returned: Entnahme für zurückgezahlte Beiträge
    transfer_out: Entnahme für außergewöhnliche Schäden
    wind_up: Vollständige Auflösung
    above_maximum: Auflösung über dem Höchstbetrag
    credit_deficit: Entnahme für Verlust (Kredit)
    credit_surplus: Zuführung aus Überschuss (Kredit)
  fr:
    title: "Royaume-Uni : provisions pour égalisation selon le règlement de 1996"
    written_premium: Primes émises
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    equalisation: Provision pour égalisation
    credit: Assurance-crédit
    transfer_in: Dotation de l'exercice
    premium_returned: Reprise pour primes remboursées
    transfer_out: Reprise pour sinistres anormaux
    wind_up: Reprise totale
    above_maximum: Reprise au-delà du plafond
    credit_deficit: Reprise pour perte (crédit)
    credit_surplus: Dotation sur l'excédent (crédit)
