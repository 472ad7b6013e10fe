# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: us-mortgage
title: "New York: contingency reserve of a mortgage guaranty insurer"
status: in_force
description: >-
  One compulsory reserve for the company, without a maximum. Half of each year's earned premium is held
  for 120 months. With the superintendent's prior approval, the company may withdraw from it in a year
  of high losses. The rules of other states are not in this file.
currency: USD
in_force:
  note: The text is the law as a bill of 2023 quotes it. Its first year and any later change are not known.
sources:
  - title: New York Insurance Law § 6502(a)(2), as quoted in bill S3592
    dated: 2023-02-01
    note: Retyped from an unofficial copy. The further ground for withdrawal that the bill proposes is left out.

kinds:
  mortgage_guaranty:
    under: credit
    aliases: [mortgage, mortgage guarantee, mortgage insurance]
    cite: § 6502(a)(2)

outside:
  kinds: [life, health]
  cite: § 6502(a)(2)
  reading: >-
    The paragraph speaks of the premiums of the company, which is taken to write only mortgage guaranty.
    So every property or casualty line counts, with a notice if it has another kind.

inputs:
  earned_premium:
    unit: money
    per: line
    description: gross premium less premium returned to policyholders, as far as it is earned
    cite: § 6502(a)(2), first and second sentences
    reading: The paragraph does not mention reinsurance. The table's premiums and claims are used as they are.
  claims:
    unit: money
    per: line
    description: actual incurred losses
    cite: § 6502(a)(2), third sentence

parameters:
  contribution_rate:
    cite: § 6502(a)(2), second sentence
    value: 50%
    range: {min: 0, max: 1}
  holding_years:
    description: the 120 months for which a contribution is maintained, in years
    cite: § 6502(a)(2), third sentence
    unit: count
    value: 10
    range: {min: 1, max: 100}
  loss_threshold:
    cite: § 6502(a)(2), third sentence
    value: 35%
    range: {min: 0}

values:
  premium:
    cite: § 6502(a)(2), second sentence
    is: max(0, sum(earned_premium over lines))
  excess_losses:
    cite: § 6502(a)(2), third sentence
    is: sum(claims over lines) - loss_threshold * premium
    reading: >-
      The corresponding earned premiums are those of the same calendar year, for the whole company. A
      negative total counts as zero.

accounts:
  equalisation:  # contingency reserve
    cite: § 6502(a)(2)
    per: company
    layered_by_year: yes

steps:
  - id: release_matured
    cite: § 6502(a)(2), third sentence
    release: older_than(holding_years - 1)
    reading: >-
      By the end of the tenth year after its own, all of a year's contribution has been held for 120
      months. The text no longer requires it then, so what is left of it is released, before any withdrawal.
  - id: contribute
    cite: § 6502(a)(2), second sentence
    add: contribution_rate * premium
  - id: withdraw
    cite: § 6502(a)(2), third sentence
    elective: yes
    release: excess_losses
    reading: >-
      The text says when the company may withdraw, but not how much or from which years. It may take the
      losses above 35% of premium, oldest contribution first, this year's included. Approval is assumed:
      where less or nothing was approved, give the amount in elected_withdraw.

invariants:
  - id: no_layer_outlives_its_term
    that: older_than(holding_years - 1) == 0

cautions:
  - id: is_mortgage_guaranty
    cite: § 6502(a)(2)
    that: kind is mortgage_guaranty
    otherwise: >-
      The line is counted as mortgage guaranty insurance. If it is, give it the kind mortgage_guaranty.
      If not, leave it out of the table.
  - id: withdrawal_is_approved
    cite: § 6502(a)(2), third sentence
    that: posted(withdraw) == 0 or given(elected_withdraw)
    otherwise: >-
      The largest possible amount was withdrawn, which needs the superintendent's prior approval. Give the
      amount that was approved in elected_withdraw, or 0 if there was no approval.

examples:
  - title: A withdrawal uses the oldest contribution, and the rest is released after 120 months
    source: >-
      Calculated. Each year adds 500. Losses of 35% allow nothing, and those of 2002 allow 550 - 350. The
      other 300 of 2000 are released in 2010. In 2011 the 500 of 2001 are released, and the 100 that is
      withdrawn comes from 2002, which leaves 400 for 2012.
    each_row: {line: mortgage_guaranty, earned_premium: 1000}
    rows:
      - {year: 2000..2001, claims: 350}
      - {year: 2002, claims: 550}
      - {year: 2003..2010, claims: 100}
      - {year: 2011, claims: 450}
      - {year: 2012, claims: 100}
    expect:
      - {year: 2001, closing: 1000}
      - {year: 2002, closing: 1300, posted: {withdraw: 200}}
      - {year: 2009, closing: 4800}
      - {year: 2010, closing: 5000, posted: {release_matured: 300}}
      - {year: 2011, closing: 4900, posted: {release_matured: 500, withdraw: 100}}
      - {year: 2012, closing: 5000, posted: {release_matured: 400}}

  - title: No approval, and then a loss that takes all
    source: >-
      Calculated. The first year's 500 stays. Next year 2,000 - 350 is more than the 1,000 that the reserve
      holds with that year's contribution.
    each_row: {line: mortgage_guaranty, earned_premium: 1000}
    rows:
      - {year: 2020, claims: 800, elected_withdraw: 0}
      - {year: 2021, claims: 2000}
    expect:
      - {year: 2020, closing: 500}
      - {year: 2021, closing: 0, posted: {contribute: 500, withdraw: 1000}}

  - title: The lines of a company are tested together
    source: Calculated. 50% of 2,000 is added, and 700 + 100 - 35% of 2,000 is withdrawn.
    each_row: {kind: mortgage_guaranty, year: 2020, earned_premium: 1000}
    rows:
      - {line: homes, claims: 700}
      - {line: offices, claims: 100}
    expect:
      - {year: 2020, closing: 900}

# The labels are model-made. No translator has checked them.
labels:
  en:
    elected_withdraw: withdrawal approved
    holding_years: years for which a contribution is held
    loss_threshold: loss ratio above which withdrawal is allowed
    premium: earned premium of the company
    equalisation: contingency reserve
    release_matured: release of matured contributions
    contribute: contribution for the year
    withdraw: withdrawal for excess losses
    no_layer_outlives_its_term: no contribution is held past its term
    is_mortgage_guaranty: line is mortgage guaranty insurance
  de:
    title: "New York: Sicherheitsrückstellung eines Hypothekenversicherers (contingency reserve)"
    earned_premium: Verdiente Beiträge
    claims: Aufwendungen für Versicherungsfälle
    elected_withdraw: Genehmigte Entnahme
    equalisation: Sicherheitsrückstellung
    release_matured: Auflösung nach Fristablauf
    contribute: Zuführung
    withdraw: Entnahme für Überschäden
  fr:
    title: "New York : provision pour éventualités d'un assureur hypothécaire (contingency reserve)"
    earned_premium: Primes acquises
    claims: Charge des sinistres
    elected_withdraw: Prélèvement autorisé
    equalisation: Provision pour éventualités
    release_matured: Reprise des dotations échues
    contribute: Dotation de l'exercice
    withdraw: Prélèvement pour sursinistralité
