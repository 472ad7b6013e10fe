# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: fr-group
title: "France: provision pour égalisation in group insurance"
extends: fr-cgi
inherit_sources: no
status: in_force
description: >-
  An optional, tax-deductible reserve for group insurance against death, incapacity and invalidity.
  Each line of the table is one contract, or one pool of contracts whose results are shared. The more
  people it insures, the lower its ceiling is as a share of premium.
currency: EUR
in_force:
  from: 1996
sources:
  - title: Code général des impôts, art. 39 quinquies GB
    dated: 2002-03-31
    note: An unofficial copy, and not the current text.
  - title: Code général des impôts, annexe II, art. 16 G
    dated: 2026-03-30
    note: An unofficial copy.

unset: [classes]
remove:
  inputs: [written_premium]
  parameters: [storm_joins_natural_perils]
  values: [class_premium]

kinds:
  group_life:  # décès
    under: life
    aliases: [group death, décès collectif, prévoyance collective]
    cite: CGI art. 39 quinquies GB, I
  group_disability:  # incapacité ou invalidité
    under: health
    aliases: [incapacité collective, invalidité collective]
    cite: CGI art. 39 quinquies GB, I

classes:
  group_contracts:
    kinds: [group_life, group_disability, life, health, accident, other]
    cite: CGI art. 39 quinquies GB, I
    reading: >-
      A line of the kind life, health, accident or other is taken for a group contract, with a
      notice. Individual policies, savings and medical expenses must be left out of the table.

inputs:
  earned_premium:
    description: earned premium, net of cancellations and reinsurance
    cite: CGI art. 39 quinquies GB, II and III
  claims:
    description: >-
      claims incurred and additions to the legal provisions, net of reinsurance, without any profit
      sharing
    cite: CGI art. 39 quinquies GB, III
    reading: >-
      Additions to the legal provisions reduce the technical profit, but not the premium on which the
      ceiling rests. So the table must count them with the claims.
  expenses:
    description: the contract's own expenses, and the share of the others that it charges to the policyholder
    cite: CGI art. 39 quinquies GB, III; annexe II, art. 16 G, last paragraph
  technical_interest:  # intérêts techniques
    unit: money
    per: line
    description: the technical interest that was added to the contract's mathematical provisions in the year
    cite: CGI art. 39 quinquies GB, III, last sentence
    default: "0"
  insured_count:  # effectif
    unit: count
    per: line
    description: the number of people insured at the end of the year
    cite: CGI art. 39 quinquies GB, II; annexe II, art. 16 G, 2°
    range: {min: 0}
  transferred_to:
    unit: line
    per: line
    description: the line that takes over this one's risks in this year, or 'outside' for another insurer
    cite: CGI art. 39 quinquies GB, IV, second paragraph
    if_absent: no portfolio is transferred.
  transferred_share:
    unit: ratio
    per: line
    description: the share of the reserve that belongs to the risks that are transferred
    cite: CGI art. 39 quinquies GB, IV, second paragraph
    range: {min: 0, max: 1}
    default: 100%

parameters:
  profit_share:
    cite: CGI art. 39 quinquies GB, II, first paragraph
    unset: [by]
    value: 75%
  ceiling:
    description: the most that the reserve may hold, as a share of earned premium
    cite: CGI art. 39 quinquies GB, II, second paragraph; annexe II, art. 16 G
    by: insured_count
    interpolate: yes
    value: {10000: 100%, 20000: 87%, 100000: 33%, 500000: 23%}
    unverified: The text at hand is of 2002. The article may have been amended since.
  life:
    cite: CGI art. 39 quinquies GB, IV
    unset: [by]
    value: 10

values:
  technical_result:  # bénéfice technique
    cite: CGI art. 39 quinquies GB, III
    is: earned_premium + technical_interest - claims - expenses

accounts:
  equalisation:
    cite: CGI art. 39 quinquies GB, I and II
    per: line
    maximum: ceiling * max(0, earned_premium)

steps:
  - id: transfer
    before: clawback
    cite: CGI art. 39 quinquies GB, IV, second paragraph
    hand_over: transferred_share
    partner: transferred_to
    reading: >-
      A transfer takes effect at the start of its year. The text does not say how the reserve of a part
      of a portfolio is measured, so the table gives the share, and every layer passes in that proportion.
  - id: clawback
    cite: CGI art. 39 quinquies GB, IV, second sentence
    reading: >-
      The eleventh year lies outside a layer's ten years, so a loss of that year gets nothing from it.
  - id: cover_loss
    cite: CGI art. 39 quinquies GB, IV, first sentence
  - id: allocate  # dotation annuelle
    cite: CGI art. 39 quinquies GB, II
  - id: above_ceiling
    cite: CGI art. 39 quinquies GB, II, second paragraph
    reading: >-
      The total may not exceed the ceiling in any year, but the text does not say what becomes of an
      excess when the ceiling falls. It is released, oldest layer first.

cautions:
  - id: is_group_contract
    cite: CGI art. 39 quinquies GB, I
    that: kind in [group_life, group_disability]
    otherwise: >-
      The line is taken for one group contract or pool against death, incapacity or invalidity. If it
      is one, give it the kind group_life or group_disability. If not, it may not have this reserve.
  - id: transfer_names_a_line
    cite: CGI art. 39 quinquies GB, IV, second paragraph
    that: not given(transferred_share) or given(transferred_to)
    otherwise: The table has a transferred_share, but no line in transferred_to, so nothing was transferred.

examples:
  - title: The ceiling by the number of people insured
    source: >-
      Calculated by art. 16 G. For 15,000 it is 87% + 13% x 5,000 / 10,000 = 93.5%. For 40,000 it is
      33% + 54% x 60,000 / 80,000 = 73.5%. For 400,000 it is 23% + 10% x 100,000 / 400,000 = 25.5%.
      Each contract may add 75% of 400.
    each_row: {kind: group_life, year: 2020, earned_premium: 1000, claims: 400, expenses: 200}
    rows:
      - {line: shop, insured_count: 500}
      - {line: factory, insured_count: 15000}
      - {line: bank, insured_count: 40000}
      - {line: railway, insured_count: 400000}
      - {line: industry, insured_count: 900000}
    expect:
      - {year: 2020, segment: shop, maximum: 1000, closing: 300, limits: {allocate: share_of_profit}}
      - {year: 2020, segment: factory, maximum: 935}
      - {year: 2020, segment: bank, maximum: 735}
      - {year: 2020, segment: railway, maximum: 255}
      - {year: 2020, segment: industry, closing: 230, limits: {allocate: room_below_ceiling}}

  - title: Technical interest, a loss, a lower ceiling and the eleventh year
    source: >-
      Calculated. 75% of 1,000 + 40 - 240 - 200 is 450. The loss of 100 leaves 350, which is 20 above
      the ceiling of 33% for 100,000 people. The other 330 return in 2011.
    each_row: {line: group_disability, earned_premium: 1000, expenses: 200}
    rows:
      - {year: 2000, claims: 240, technical_interest: 40, insured_count: 20000}
      - {year: 2001, claims: 900, technical_interest: 0, insured_count: 100000}
      - {year: 2002..2011, claims: 800, technical_interest: 0, insured_count: 100000}
    expect:
      - {year: 2000, closing: 450, maximum: 870}
      - {year: 2001, posted: {cover_loss: 100, above_ceiling: 20}}
      - {year: 2001..2010, closing: 330}
      - {year: 2011, closing: 0, posted: {clawback: 330}}

  - title: Transferred layers keep their years
    source: >-
      Calculated. 40% of the layers of 300 and 100 pass in 2020. The layer of 2010 returns in 2021 on
      both sides: 180 and 120. The third contract goes to another insurer with all its reserve.
    each_row: {kind: group_life, earned_premium: 1000, claims: 800, expenses: 200, insured_count: 5000}
    rows:
      - {line: giver, year: 2020, transferred_to: taker, transferred_share: 40%}
      - {line: giver, year: 2021}
      - {line: taker, year: 2020..2021}
      - {line: sold, year: 2020, transferred_to: outside}
      - {line: sold, year: 2021}
    from: 2020
    opening:
      - {segment: giver, layer: 2010, opening: 300}
      - {segment: giver, layer: 2015, opening: 100}
      - {segment: sold, layer: 2015, opening: 70}
    expect:
      - {year: 2020, segment: giver, closing: 240}
      - {year: 2020, segment: taker, closing: 160}
      - {year: 2020, segment: sold, closing: 0}
      - {year: 2021, segment: giver, closing: 60, posted: {clawback: 180}}
      - {year: 2021, segment: taker, closing: 40, posted: {clawback: 120}}

# The labels are model-made. No translator has checked them.
labels:
  en:
    insured_count: number of people insured
    transfer: portfolio transfer
    is_group_contract: line is a group contract
    transfer_names_a_line: receiver of the transfer is named
  de:
    title: "Frankreich: Schwankungsrückstellung in der Gruppenversicherung"
    group_life: Gruppenversicherung Todesfall
    group_disability: Gruppenversicherung Arbeitsunfähigkeit und Invalidität
    group_contracts: Gruppenverträge
    technical_interest: Technische Zinsen
    insured_count: Zahl der Versicherten
    transferred_to: Übertragen auf
    transferred_share: Übertragener Anteil
    transfer: Bestandsübertragung
    is_group_contract: Gruppenvertrag liegt vor
    transfer_names_a_line: Empfänger der Übertragung genannt
  fr:
    title: "France : provision pour égalisation en assurance de groupe"
    group_life: Décès collectif
    group_disability: Incapacité et invalidité collectives
    group_contracts: Contrats de groupe
    technical_interest: Intérêts techniques
    insured_count: Effectif assuré
    transferred_to: Cessionnaire
    transferred_share: Part transférée
    transfer: Transfert de portefeuille
    is_group_contract: Contrat de groupe reconnu
    transfer_names_a_line: Cessionnaire indiqué
