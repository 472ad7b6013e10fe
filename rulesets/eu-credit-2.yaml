# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: eu-credit-2
extends: eu-credit-1
title: "EU credit insurance, method 2: a share of surplus, up to 134% of mean premium"
status: past
description: >-
  The second of the four methods of Directive 87/343/EEC. It is the first without the yearly limit
  on premium, and with a level set by the mean premium. A state's exemption of small business is not
  applied.
in_force:
  from: 1990
  to: 2015
  note: >-
    The United Kingdom allowed it from 1990 until SI 1996/946. For other states, the end is taken from
    the start of Solvency II, and is not verified.

remove:
  parameters: [premium_share]

parameters:
  surplus_share: {cite: "Method 2, para. 3"}
  ceiling_share: {cite: "Method 2, para. 2", value: 134%}

windows:
  five_years_before: {cite: "Method 2, para. 2"}

values:
  premium: {cite: "Method 2, para. 2"}
  technical_result: {cite: "Method 2, para. 3"}
  ceiling:
    cite: Method 2, para. 2
    is: ceiling_share * mean(premium over five_years_before)
    reading: >-
      The text calls this a minimum, but asks for additions only until it is reached. So additions
      stop there, and a reserve that is still below it is no finding.

accounts:
  equalisation: {cite: "Method 2, paras. 2 and 3"}

steps:
  - id: deficit
    cite: Method 2, para. 1
    unverified: The copy at hand lacks para. 1 of method 2. Deficits are charged as in method 1.
  - id: surplus
    cite: Method 2, para. 3
    add_least_of:
      - {name: share_of_surplus, amount: surplus_share * technical_result}
      - {name: room_below_ceiling, amount: ceiling - balance}

examples:
  - title: A surplus, the level, and a deficit
    source: >-
      Calculated. 75% of 800 is added. The mean premium of the five years before 2002 is 1,000, so
      the second addition stops at 1,340.
    each_row: {line: credit, expenses: 100}
    rows:
      - {year: 1996..1997, earned_premium: 500, claims: 400}
      - {year: 1998, earned_premium: 1500, claims: 400}
      - {year: 1999..2002, earned_premium: 1000, claims: 100}
      - {year: 2003, earned_premium: 1000, claims: 1000}
    from: 2001
    opening: [{opening: 200}]
    expect:
      - {year: 2001, closing: 800}
      - {year: 2002, closing: 1340}
      - {year: 2003, closing: 1240}

# The labels are model-made. No translator has checked them.
labels:
  de:
    title: "EU-Kreditversicherung, Methode 2: Anteil am Überschuss, begrenzt nach den Durchschnittsbeiträgen"
  fr:
    title: "Assurance-crédit (UE), méthode 2 : part de l'excédent, plafonnée selon les primes moyennes"
