# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: fi-motor
title: "Finland: the normal reserves of motor insurance"
status: past
description: >-
  The ministry's premium and claims reserves, each set to a target every year. They are technical
  reserves, and equalise nothing: fi-1953 has the fluctuation reserve that stands beside them. The
  provision for returned premium (§6) is not in this file.
currency: FIM
in_force:
  note: The paper does not date the instructions, and their years are not verified.
sources:
  - title: Teivo Pentikäinen, Reserves of Motor-Vehicle Insurance in Finland
    note: It summarises the instructions of the Ministry of Social Affairs, which were not available.

classes:
  third_party: {cite: "Pentikäinen §9, (5)", kinds: [motor_liability]}
  other_motor:
    cite: Pentikäinen §9
    kinds: [motor]
    reading: A line of the kind motor is taken to hold no third party business.

inputs:
  written_premium:
    unit: money
    per: line
    description: the year's premium income (P)
    cite: Pentikäinen §2
    default: earned_premium
  earned_premium:
    unit: money
    per: line
    description: earned premium, which stands in where there is no written premium
    if_absent: written_premium must be given
  injury_reserve:
    unit: money
    per: line
    description: known personal injuries of third parties, rated case by case
    cite: Pentikäinen §3 and (5)
    range: {min: 0}
    if_absent: personal injuries are not in the reserves
  annuity_reserve:
    unit: money
    per: line
    description: the capital value of annuities
    cite: Pentikäinen §5
    range: {min: 0}
    if_absent: annuities are not in the reserves
  large_claims_reserve:
    unit: money
    per: line
    description: known claims of more than 0.05 P each, rated case by case
    cite: Pentikäinen §9, (5)
    range: {min: 0}
    if_absent: large claims are not in the reserves
    reading: The limit for third parties is illegible in the copy. 0.05 P is that of the next table.
  run_off_paid:
    unit: money
    per: line
    description: paid this year, or moved to the pension fund, for accidents of earlier years
    cite: Pentikäinen §10
    if_absent: the run-off is not checked in a year that lacks it
  run_off_outstanding:
    unit: money
    per: line
    description: still outstanding for accidents of earlier years
    cite: Pentikäinen §10
    range: {min: 0}
    if_absent: third party business without case reserves takes formula (6), and no other is checked

parameters:
  unearned_share: {cite: "Pentikäinen §2, (1)", value: 0.4, range: {min: 0, max: 1}}
  unknown_this_year:
    cite: Pentikäinen §9, (5) and the table after it
    by: class
    value: {third_party: 0.31, other_motor: 0.15}
    range: {min: 0}
  unknown_last_year: {cite: "Pentikäinen §9, (5)", value: 0.06, range: {min: 0}}
  known_this_year:
    cite: Pentikäinen §9, (5) and the table after it
    by: class
    value: {third_party: 0.18, other_motor: 0.11}
    range: {min: 0}
  known_earlier_years:
    cite: Pentikäinen §9, (5)
    value: 0.07
    range: {min: 0}
    reading: The subscripts are garbled in the copy. The sentence under (5) names the last two years.
  still_unknown: {cite: Pentikäinen §10, value: 0.09, range: {min: 0}}
  still_known: {cite: "Pentikäinen §10, (6)", value: 0.09, range: {min: 0}}

values:
  premium:  # P
    cite: Pentikäinen §9
    is: sum(written_premium over lines_of_class)
  premium_target:
    cite: Pentikäinen §2, (1)
    is: max(0, unearned_share * premium)
  unknown_target:  # X
    cite: Pentikäinen §4, (2)
    is: >-
      max(0, unknown_this_year * premium
      + (if class is third_party then unknown_last_year * previous(premium) else 0))
  known_target:  # R
    cite: Pentikäinen §9, (4)
    is: >-
      max(0, known_this_year * premium + (if class is third_party
      then known_earlier_years * (previous(premium) + previous(premium, 2)) else 0))
  case_target:
    cite: Pentikäinen §3
    is: >-
      sum(injury_reserve over lines_of_class where given(injury_reserve))
      + sum(annuity_reserve over lines_of_class where given(annuity_reserve))
      + sum(large_claims_reserve over lines_of_class where given(large_claims_reserve))

  outstanding_is_given: all(given(run_off_outstanding) over lines_of_class)
  can_check_run_off:
    cite: Pentikäinen §10
    is: >-
      all(given(run_off_paid) over lines_of_class) and (outstanding_is_given
      or (class is third_party and opening(case_reserves) == 0 and previous(case_target) == 0))
    reading: >-
      Formula (6) leaves out the claims that are rated case by case. Where there were any, it would
      flatter the run-off, so the check needs run_off_outstanding.
  held: opening(unknown_claims) + opening(known_claims) + opening(case_reserves)
  original_provision:
    description: as it was held, or in a first year as it should have been
    cite: Pentikäinen §10
    is: if held > 0 then held else previous(unknown_target + known_target + case_target)
  still_outstanding:
    cite: Pentikäinen §10, (6)
    is: >-
      if outstanding_is_given then sum(run_off_outstanding over lines_of_class)
      else (still_unknown + still_known) * previous(premium)
      + known_earlier_years * previous(premium, 2)
    reading: The copy gives both terms of (6) one year. By its sum, the second is of the year before.
  run_off_surplus:
    cite: Pentikäinen §10
    is: >-
      if can_check_run_off
      then original_provision - sum(run_off_paid over lines_of_class) - still_outstanding else 0

accounts:
  premium_reserve: {cite: Pentikäinen §2, per: class, maximum: premium_target}
  unknown_claims: {cite: Pentikäinen §4, per: class, maximum: unknown_target}
  known_claims: {cite: Pentikäinen §9, per: class, maximum: known_target}
  case_reserves: {cite: Pentikäinen §3, per: class, maximum: case_target}

steps:
  - {id: premium, cite: "Pentikäinen §2, (1)", set_to: premium_target}
  - {id: unknown, cite: "Pentikäinen §9, (5)", account: unknown_claims, set_to: unknown_target}
  - {id: known, cite: "Pentikäinen §9, (5)", account: known_claims, set_to: known_target}
  - {id: cases, cite: Pentikäinen §3, account: case_reserves, set_to: case_target}

invariants:
  - closing(premium_reserve) == maximum(premium_reserve)
  - closing(unknown_claims) == maximum(unknown_claims)
  - closing(known_claims) == maximum(known_claims)
  - closing(case_reserves) == maximum(case_reserves)

requirements:
  - id: run_off
    cite: Pentikäinen §10
    that: run_off_surplus >= 0
    otherwise: Last year's claims reserves did not cover what has become of those claims.

examples:
  - title: Both classes, with a growing premium
    source: >-
      Calculated from (1) and (5). 0.31 x 3,000 + 0.06 x 2,000 is 1,050, and
      0.18 x 3,000 + 0.07 x (2,000 + 1,000) is 750.
    rows:
      - {line: "motor_liability, motor", year: 1958, written_premium: 1000}
      - {line: "motor_liability, motor", year: 1959, written_premium: 2000}
      - {line: motor, year: 1960, written_premium: 3000, large_claims_reserve: 200}
      - line: motor_liability
        year: 1960
        written_premium: 3000
        injury_reserve: 400
        annuity_reserve: 30
        large_claims_reserve: 160
    expect:
      - {year: 1960, segment: third_party, closing: 1200}
      - {year: 1960, segment: third_party, account: unknown_claims, closing: 1050}
      - {year: 1960, segment: third_party, account: known_claims, closing: 750}
      - {year: 1960, segment: third_party, account: case_reserves, closing: 590}
      - {year: 1960, segment: other_motor, account: unknown_claims, closing: 450}
      - {year: 1960, segment: other_motor, account: known_claims, closing: 330}
      - {year: 1960, segment: other_motor, account: case_reserves, closing: 200}

  - title: The run-off is just covered, and then is not
    source: Calculated. The reserves are 370 + 320, and formula (6) leaves 250 outstanding.
    each_row: {line: motor_liability, written_premium: 1000}
    rows:
      - {year: 1957..1959}
      - {year: 1960, run_off_paid: 440}
      - {year: 1961, run_off_paid: 441}
      - {year: 1962, run_off_paid: 441, run_off_outstanding: 200}
    expect:
      - {year: 1960, values: {run_off_surplus: 0}, findings: []}
      - {year: 1961, findings: [run_off]}
      - {year: 1962, values: {run_off_surplus: 49}, findings: []}

  - title: The run-off tests what was held, and waits for a figure where there were case reserves
    source: Calculated. 400 + 200 was held, against 440 paid and 250 outstanding.
    each_row: {line: motor_liability, written_premium: 1000}
    rows:
      - {year: 1957..1959}
      - {year: 1960, run_off_paid: 440, injury_reserve: 50}
      - {year: 1961, run_off_paid: 5000}
    from: 1960
    opening:
      - {account: unknown_claims, opening: 400}
      - {account: known_claims, opening: 200}
    expect:
      - {year: 1960, values: {run_off_surplus: -90}, findings: [run_off]}
      - {year: 1961, values: {can_check_run_off: no}, findings: []}

# The labels are model-made. No translator has checked them.
labels:
  en:
    held: claims reserves at the start of the year
    unknown_claims: reserve for unknown claims
    known_claims: reserve for known claims
    unknown: change for unknown claims
    known: change for known claims
    cases: change in case reserves
  de:
    title: "Finnland: die regulären Rückstellungen der Kraftfahrtversicherung"
    written_premium: Gebuchte Beiträge
    earned_premium: Verdiente Beiträge
    premium_reserve: Beitragsüberträge
    unknown_claims: Rückstellung für unbekannte Schäden
    known_claims: Rückstellung für bekannte Schäden
    case_reserves: Einzelschadenrückstellungen
    premium: Beiträge
    unknown: Veränderung für unbekannte Schäden
    known: Veränderung für bekannte Schäden
    cases: Veränderung der Einzelschadenrückstellungen
  fr:
    title: "Finlande : les provisions ordinaires de l'assurance automobile"
    written_premium: Primes émises
    earned_premium: Primes acquises
    premium_reserve: Provision pour primes non acquises
    unknown_claims: Provision pour sinistres inconnus
    known_claims: Provision pour sinistres connus
    case_reserves: Provisions dossier par dossier
    premium: Primes
    unknown: Variation pour sinistres inconnus
    known: Variation pour sinistres connus
    cases: Variation des provisions dossier par dossier
