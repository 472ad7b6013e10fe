# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: eu-credit-1
title: "EU credit insurance, method 1: a share of surplus, up to 150% of premium"
status: past
description: >-
  The first of the four methods of Directive 87/343/EEC. The reserve meets every technical deficit
  of credit business, and takes a share of every surplus. A state's exemption of small business is
  not applied.
in_force:
  from: 1990
  to: 2015
  note: These are the United Kingdom's dates (SI 1990/1181; HMRC, GIM7000). Other states' may differ.
sources:
  - title: The Insurance Companies (Credit Insurance) Regulations 1990, SI 1990/1181, Schedule 1
    dated: 1990-06-04
    note: The United Kingdom's transposition, from an unofficial copy. The Directive was not at hand.

classes:
  credit:
    kinds: [credit]
    cite: SI 1990/1181, reg. 2(1)
    reading: >-
      Every credit line counts. The British text leaves out accepted reinsurance: to follow it, give
      such a line the kind 'other'.

inputs:
  earned_premium: {unit: money, per: line, description: "earned premium, net of reinsurance"}
  claims: {unit: money, per: line, description: "claims incurred, net of reinsurance"}
  expenses: {unit: money, per: line, description: all operating expenses}
  written_premium:
    unit: money
    per: line
    description: premiums received, net of reinsurance
    default: earned_premium

parameters:
  surplus_share: {cite: "Method 1, para. 2", value: 75%, range: {min: 0, max: 1}}
  premium_share: {cite: "Method 1, para. 2", value: 12%, range: {min: 0}}
  ceiling_share: {cite: "Method 1, para. 2", value: 150%, range: {min: 0}}

windows:
  five_years_before:
    cite: Method 1, para. 2
    years: 5
    at_least: 1
    reading: The previous five years end with last year. A younger business uses those that it has.

values:
  premium:
    cite: Method 1, para. 2
    is: sum(written_premium over lines_of_class)
  technical_result:
    cite: Method 1, paras. 1 and 2
    is: sum(earned_premium - claims - expenses over lines_of_class)
    reading: The text does not define the technical result. It is taken without investment income.
  ceiling:
    cite: Method 1, para. 2
    is: ceiling_share * max(premium over five_years_before)

accounts:
  equalisation:
    cite: Method 1, para. 2
    per: class
    maximum: max(ceiling, opening)
    reading: A reserve that a falling ceiling leaves too high may stay as it is (HMRC, GIM7120).

steps:
  - id: deficit
    cite: Method 1, para. 1
    release: -technical_result
  - id: surplus
    cite: Method 1, para. 2
    add_least_of:
      - {name: share_of_surplus, amount: surplus_share * technical_result}
      - {name: share_of_premium, amount: premium_share * premium}
      - {name: room_below_ceiling, amount: ceiling - balance}

invariants:
  - 0 <= closing <= maximum

cautions:
  - id: five_years_known
    that: count(class is credit over five_years_before) == 5
    otherwise: The ceiling rests on fewer than five years, which is right only for a new business.

examples:
  - title: The ceiling, a deficit, and the two yearly limits
    source: >-
      The first year is HMRC's General Insurance Manual, GIM7240: an opening of 105, a surplus of 30
      and premiums of 75 give 7.5. The rest is calculated: a deficit of 50, 12% of 75, and 75% of 4.
    each_row: {line: credit, earned_premium: 75, expenses: 15}
    rows:
      - {year: 1996..2001, claims: 30}
      - {year: 2002, claims: 110}
      - {year: 2003, claims: 30}
      - {year: 2004, claims: 56}
    from: 2001
    opening: [{opening: 105}]
    expect:
      - {year: 2001, change: 7.5}
      - {year: 2002, change: -50}
      - {year: 2003, change: 9}
      - {year: 2004, change: 3}

  - title: A reserve above its ceiling stays
    source: HMRC's General Insurance Manual, GIM7120, with a ceiling of 960,000 and a surplus of 100,000.
    rows: [{line: credit, year: 1996..2001, earned_premium: 640000, claims: 440000, expenses: 100000}]
    from: 2001
    opening: [{opening: 1000000}]
    expect:
      - {year: 2001, closing: 1000000, values: {ceiling: 960000}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    surplus_share: rate on the surplus
    premium_share: rate on premium
    ceiling_share: ceiling rate
    premium: credit premium
    equalisation: equalisation reserve
    deficit: release to meet a technical deficit
    surplus: addition from a technical surplus
    invariant_1: balance between zero and the maximum
    five_years_known: five earlier years are known
  de:
    title: "EU-Kreditversicherung, Methode 1: Anteil am Überschuss, begrenzt nach dem höchsten Jahresbeitrag"
    credit: Kreditversicherung
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    written_premium: Gebuchte Beiträge
    surplus_share: Satz vom Überschuss
    premium_share: Satz von den Beiträgen
    ceiling_share: Höchstsatz
    five_years_before: Fünf Vorjahre
    premium: Beiträge der Kreditversicherung
    technical_result: Technisches Ergebnis
    ceiling: Obergrenze der Zuführung
    equalisation: Schwankungsrückstellung
    deficit: Entnahme für technischen Verlust
    surplus: Zuführung aus technischem Überschuss
    share_of_surplus: Anteil am Überschuss
    share_of_premium: Anteil an den Beiträgen
    room_below_ceiling: Abstand zur Obergrenze
    invariant_1: Bestand zwischen null und Höchstbetrag
    five_years_known: Fünf Vorjahre bekannt
  fr:
    title: "Assurance-crédit (UE), méthode 1 : part de l'excédent, plafonnée selon les primes les plus élevées"
    credit: Assurance-crédit
    earned_premium: Primes acquises
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    written_premium: Primes émises
    surplus_share: Taux sur l'excédent
    premium_share: Taux sur les primes
    ceiling_share: Taux du plafond
    five_years_before: Cinq exercices précédents
    premium: Primes de la branche crédit
    technical_result: Résultat technique
    ceiling: Plafond de dotation
    equalisation: Provision d'équilibrage
    deficit: Prélèvement pour perte technique
    surplus: Versement sur l'excédent technique
    share_of_surplus: Part de l'excédent technique
    share_of_premium: Part des primes
    room_below_ceiling: Marge sous le plafond
    invariant_1: Solde compris entre zéro et le plafond
    five_years_known: Cinq exercices précédents connus
