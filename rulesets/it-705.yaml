# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: it-705
title: "Italy: riserva di equilibrio for natural catastrophes"
status: in_force
description: >-
  One compulsory reserve for the company. It takes a small share of the premium for natural
  catastrophes. In a year in which the lines that include these risks have a loss ratio of 100% or
  more, the company may use a part of it.
currency: EUR
in_force:
  from: 1995
  note: >-
    Normattiva showed the text of 1997 as in force on 19 April 2024. The later insurance code and the
    supervisor's rules are not in this file.
sources:
  - title: Decreto 19 novembre 1996, n. 705, art. 1
    dated: 1997-03-26
    note: Retyped from an unofficial copy.

outside:
  kinds: [life, credit, surety]
  cite: art. 1(1)

inputs:
  earned_premium:
    unit: money
    per: line
    description: earned premium of the whole line
    cite: art. 1(3)
    reading: >-
      The decree does not say whether premiums and claims are before or after reinsurance. The table's
      figures are used as they are.
  claims:
    unit: money
    per: line
    description: claims incurred of the whole line
    cite: art. 1(3)
  written_premium:
    unit: money
    per: line
    description: written premium of the whole line
    cite: art. 1(1) and (2)
    default: earned_premium
    reading: >-
      The decree says only 'premium'. The addition and the maximum rest on written premium, and the loss
      ratio on earned premium.
  catastrophe_premium:
    unit: money
    per: line
    description: >-
      the written premium that is stated separately for natural catastrophes, of contracts made or
      renewed from 20 December 1994
    cite: art. 1(1), first and third sentences
    default: if is_catastrophe_line then written_premium - mixed_premium else 0
  mixed_premium:  # premio complessivo
    unit: money
    per: line
    description: >-
      the whole written premium of contracts that cover natural catastrophes and other risks for one
      price, made or renewed from 20 December 1994
    cite: art. 1(1), second and third sentences
    default: "0"

parameters:
  catastrophe_rate:
    cite: art. 1(1), first sentence
    value: 2%
    range: {min: 0, max: 1}
  mixed_rate:
    cite: art. 1(1), second sentence
    value: 0.3%
    range: {min: 0, max: 1}
  ceiling:
    cite: art. 1(2)
    value: 75%
    range: {min: 0}
  usable_share:  # percentuale di utilizzo
    cite: art. 1(3)
    by: loss_ratio
    value: {otherwise: 0, 100%: 30%, above 120%: 60%, above 150%: 100%}
    range: {min: 0, max: 1}
    reading: >-
      The decree's bands are 100 to 120, 121 to 150, and over 151. A ratio between two of them, and
      151 itself, is taken to belong to the higher one.
  addition_can_be_used:
    cite: art. 1(3)
    unit: yes/no
    value: yes
    reading: >-
      The share is of the reserve after this year's addition, in the order of the article. With 'no' it
      is of the opening balance.

values:
  is_catastrophe_line:  # calamità naturali
    cite: art. 1(1)
    is: kind in [natural_catastrophe, natural_perils]
    reading: >-
      The decree does not define natural catastrophes. Lines of the kinds natural_catastrophe and
      natural_perils count in full. Any other line, storm and hail too, counts only if the table gives
      it a catastrophe_premium or a mixed_premium.
  includes_catastrophes:  # rami nei quali sono ricompresi i rischi
    cite: art. 1(2) and (3)
    is: is_catastrophe_line or catastrophe_premium != 0 or mixed_premium != 0
    reading: >-
      Each line of the table is taken for one class (ramo). If it includes these risks, all its premium
      and claims count for the maximum and the loss ratio, and not only those of the catastrophe cover.
  premium_of_classes:
    cite: art. 1(3)
    is: sum(earned_premium over lines where includes_catastrophes)
  loss_ratio:  # rapporto sinistri a premi
    cite: art. 1(3)
    is: sum(claims over lines where includes_catastrophes) / premium_of_classes
    reading: There is one reserve, and one loss ratio for all these lines together.

accounts:
  equalisation:
    cite: art. 1(1) and (2)
    per: company
    maximum: ceiling * max(0, sum(written_premium over lines where includes_catastrophes))

steps:
  - id: allocate  # accantonamento
    cite: art. 1(1) and (2)
    add_least_of:
      - name: share_of_premium
        cite: art. 1(1)
        amount: sum(catastrophe_rate * catastrophe_premium + mixed_rate * mixed_premium over lines)
      - name: room_below_maximum
        cite: art. 1(2)
        amount: maximum - balance
  - id: use  # utilizzo
    cite: art. 1(3)
    elective: yes
    when: premium_of_classes > 0
    release: usable_share * (if addition_can_be_used then balance else opening)
    reading: >-
      The percentages are shares of the reserve, and the use is not limited to the year's loss. A year
      without a positive earned premium has no loss ratio, and allows no use.
  - id: above_maximum
    cite: art. 1(2)
    release: balance - maximum
    reading: >-
      The reserve may not exceed its maximum, but the decree does not say what becomes of an excess when
      premium falls. It is released, after any use.

cautions:
  - id: some_line_includes_catastrophes
    cite: art. 1(1) and (2)
    that: any(includes_catastrophes or given(catastrophe_premium) or given(mixed_premium) over lines)
    otherwise: >-
      No line includes natural catastrophes, so nothing is added and any reserve is released. If a line
      covers them, give its catastrophe_premium or mixed_premium.
  - id: premiums_fit_the_line
    cite: art. 1(1)
    that: catastrophe_premium + mixed_premium <= max(0, written_premium)
    otherwise: The catastrophe premium and the mixed premium together are more than the line's written premium.
  - id: mixed_premium_fits_the_line
    cite: art. 1(1)
    that: mixed_premium <= max(0, written_premium)
    otherwise: The mixed premium is more than the line's written premium.

examples:
  - title: The bands of the loss ratio
    source: >-
      Calculated. Each year adds 2% of 10,000. At 99.99% nothing may be used. At 100% and at 120%, 30% of
      1,000 and of 900 may. At 120.5% and at 150%, 60% of 830 and of 532 may. At 150.5% all may.
    each_row: {line: natural_catastrophe, earned_premium: 10000}
    rows:
      - {year: 2020, claims: 9999}
      - {year: 2021, claims: 10000}
      - {year: 2022, claims: 12000}
      - {year: 2023, claims: 12050}
      - {year: 2024, claims: 15000}
      - {year: 2025, claims: 15050}
    from: 2020
    opening:
      - {opening: 600}
    expect:
      - {year: 2020, closing: 800, maximum: 7500, limits: {allocate: share_of_premium}}
      - {year: 2021, closing: 700}
      - {year: 2022, closing: 630}
      - {year: 2023, closing: 332}
      - {year: 2024, closing: 212.80}
      - {year: 2025, closing: 0, posted: {use: 412.80}}

  - title: Mixed contracts bring their whole line into the maximum and the loss ratio
    source: >-
      Calculated. 2% of 1,000 + 500 and 0.3% of 4,000 give 42. The maximum is 75% of 10,000. The loss
      ratio is (3,000 + 5,000) / 10,000, so nothing may be used. Motor and credit take no part.
    each_row: {year: 2020}
    rows:
      - {line: natural_catastrophe, earned_premium: 1000, claims: 3000}
      - {line: fire, earned_premium: 9000, claims: 5000, catastrophe_premium: 500, mixed_premium: 4000}
      - {line: "motor, credit", earned_premium: 5000, claims: 20000}
    expect:
      - {year: 2020, closing: 42, maximum: 7500, values: {loss_ratio: 80%}}

  - title: The maximum stops an addition, the company uses less than it may, and premium falls
    source: >-
      Calculated. 750 - 740 leaves room for 10. Next year the company uses 100 of the 225 that it may,
      and 650 is then 50 above 75% of 800.
    each_row: {line: natural_catastrophe, earned_premium: 1000}
    rows:
      - {year: 2020, claims: 0, written_premium: 1000}
      - {year: 2021, claims: 1100, written_premium: 800, elected_use: 100}
    from: 2020
    opening:
      - {opening: 740}
    expect:
      - {year: 2020, closing: 750, limits: {allocate: room_below_maximum}}
      - {year: 2021, closing: 600, posted: {use: 100, above_maximum: 50}}

  - title: The share is taken of the opening balance
    source: Calculated. 500 + 20 - 30% of 500 = 370.
    set: {addition_can_be_used: no}
    rows:
      - {line: natural_catastrophe, year: 2020, earned_premium: 1000, claims: 1100}
    from: 2020
    opening:
      - {opening: 500}
    expect:
      - {year: 2020, closing: 370}

# The labels are model-made. No translator has checked them.
labels:
  en:
    mixed_premium: premium of mixed contracts
    elected_use: use elected
    mixed_rate: rate on mixed contracts
    ceiling: ceiling rate
    addition_can_be_used: the year's addition can be used
    is_catastrophe_line: line is for natural catastrophes
    includes_catastrophes: line includes natural catastrophes
    premium_of_classes: earned premium of the lines with catastrophes
    equalisation: equalisation reserve
    allocate: addition for the year
    use: use of the reserve
    above_maximum: release above the maximum
  de:
    title: "Italien: Schwankungsrückstellung für Naturkatastrophen (riserva di equilibrio)"
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    written_premium: Gebuchte Beiträge
    catastrophe_premium: Beiträge für Naturkatastrophen
    mixed_premium: Beiträge gemischter Verträge
    elected_use: Gewählte Entnahme
    loss_ratio: Schadenquote
    equalisation: Schwankungsrückstellung
    allocate: Zuführung
    use: Entnahme
    above_maximum: Auflösung über dem Höchstbetrag
  fr:
    title: "Italie : provision pour égalisation des catastrophes naturelles (riserva di equilibrio)"
    earned_premium: Primes acquises
    claims: Charge des sinistres
    written_premium: Primes émises
    catastrophe_premium: Primes des catastrophes naturelles
    mixed_premium: Primes des contrats mixtes
    elected_use: Utilisation choisie
    loss_ratio: Taux de sinistres
    equalisation: Provision pour égalisation
    allocate: Dotation de l'exercice
    use: Utilisation de la provision
    above_maximum: Reprise au-delà du plafond
