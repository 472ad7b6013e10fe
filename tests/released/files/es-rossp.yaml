# yaml-language-server: $schema=../schemas/ruleset.schema.json
format: 1
id: es-rossp
title: "Spain: reserva de estabilización"
description: >-
  One compulsory reserve for each line of the risks that art. 45.2 lists. It takes at least the
  safety loading, up to a limit, and meets the claims above the risk premium. Reserves that a
  company keeps for other risks are not in this file.
currency: EUR
status: in_force
in_force:
  from: 1999
  note: >-
    The regulation is of November 1998; its first year is not in the excerpt at hand. Real Decreto
    1060/2015 keeps art. 45 in force for the accounts.
sources:
  - title: Real Decreto 2486/1998 (ROSSP), art. 45
    dated: "1998, as later amended"
    note: An unofficial copy. Its figures are applied to earlier years too.
  - title: Real Decreto 2329/1979, art. 42
    note: An unofficial copy.
  - title: Real Decreto 1060/2015, disposición adicional quinta
    note: An unofficial copy.

kinds:
  agricultural_plans:
    under: other
    aliases: [crops, crop, agricultural, agrarios, seguros agrarios, agrarios combinados,
              seguros agrarios combinados]
    cite: art. 45.2 b)
  professional_liability:
    under: liability
    aliases: [professional indemnity, responsabilidad civil profesional, RC profesional]
    cite: art. 45.2 d)
  product_liability:
    under: liability
    aliases: [products liability, responsabilidad civil de productos, RC productos]
    cite: art. 45.2 d)
  construction:
    under: property
    aliases: [construcción, daños a la construcción, decenal]
    cite: art. 45.2 d)
  industrial_multirisk:
    under: property
    aliases: [multirriesgo industrial, multirriesgos industriales]
    cite: art. 45.2 d)

outside: {kinds: [life], cite: art. 45.2 c)}

classes:
  nuclear:
    kinds: [nuclear]
    cite: art. 45.2 a)
    reading: A line of the kind nuclear is taken to be liability for nuclear risks.
  agricultural: {kinds: [agricultural_plans], cite: art. 45.2 b)}
  credit: {kinds: [credit], cite: art. 45.2 c)}
  listed_risks:
    kinds: [motor_liability, professional_liability, product_liability, construction,
            industrial_multirisk, surety, pollution, natural_catastrophe]
    cite: art. 45.2 d)
  other_non_life:
    kinds: [otherwise]
    counts_only: yes
    description: counts only towards all non-life premium, in the test for small credit business
    cite: art. 45.2 c)

inputs:
  written_premium:
    unit: money
    per: line
    description: the tariff premium written in the year, net of reinsurance
    cite: art. 45.2 and 45.4
    default: earned_premium
    reading: >-
      It also serves as the commercial premium of art. 45.3, so the least loading is a share of the
      premium net of reinsurance.
  gross_written_premium:
    unit: money
    per: line
    description: the premium written before reinsurance; read only in the test for small credit business
    cite: art. 45.2 c)
    default: written_premium
    reading: The limit speaks of retained premium and this test does not, so it is before reinsurance.
  earned_premium:
    {unit: money, per: line, cite: art. 45.3, description: "earned premium, net of reinsurance"}
  risk_premium:
    unit: money
    per: line
    description: the part of the year's premium that is meant for claims, net of reinsurance
    cite: art. 45.2 d) and 45.5
    needed_if: class is not other_non_life
  claims:
    unit: money
    per: line
    description: claims incurred, net of reinsurance
    cite: art. 45.2 d) and 45.5
    reading: One figure serves both for the year's claims and for those by year of occurrence.
  expenses:
    unit: money
    per: line
    description: for credit, all other technical expenses, less other technical income
    cite: art. 45.3
    needed_if: class is credit
  safety_loading:
    unit: money
    per: line
    description: the safety loading in the year's premium, or the least that the technical basis sets
    cite: art. 45.3
    range: {min: 0}
    default: 0
  premium_deficiency:
    unit: ratio
    per: line
    description: the percentage by which the premium is found insufficient under art. 31
    cite: art. 45.4
    range: {min: 0, max: 10}
    default: 0

parameters:
  nuclear_limit: {cite: art. 45.2 a), value: 300%, range: {min: 0}}
  agricultural_limit: {cite: "Real Decreto 2329/1979, art. 42.1", unit: number, value: 2, range: {min: 0}}
  credit_limit: {cite: art. 45.2 c), value: 134%, range: {min: 0}}
  minor_share: {cite: art. 45.2 c), value: 4%, range: {min: 0, max: 1}}
  minor_premium: {cite: art. 45.2 c), unit: money, value: 2500000, range: {min: 0}}
  usual_limit: {cite: art. 45.2 d), value: 35%, range: {min: 0}}
  deviation_multiple: {cite: "art. 45.2, second paragraph of d)", unit: number, value: 2, range: {min: 0}}
  least_loading: {cite: art. 45.3, value: 2%, range: {min: 0, max: 1}}
  credit_profit_share: {cite: "art. 45.3, second paragraph", value: 75%, range: {min: 0, max: 1}}

windows:
  five_years_before: {cite: "Real Decreto 2329/1979, art. 42.1", years: 5, at_least: 1}
  last_five_years: {cite: art. 45.2 c), years: 5, at_least: 1, includes_this_year: yes}
  last_ten_years:
    cite: art. 45.2, second paragraph of d)
    years: 10
    includes_this_year: yes
    where: risk_premium > 0
    reading: The ten years include this one. A line with fewer keeps the limit of 35%.

values:
  raised_by_deficiency:
    cite: art. 45.4
    is: 1 + premium_deficiency
    reading: >-
      This year's deficiency raises the premiums in the limit and in the least addition, with their
      loading. It changes neither the claims, nor the technical result, nor a release.
  claims_to_risk_premium: {cite: "art. 45.2, second paragraph of d)", is: claims / risk_premium}
  deviation:  # cuasi-desviación típica
    cite: art. 45.2, second paragraph of d)
    is: sd(claims_to_risk_premium over last_ten_years)
  share_of_risk_premium:
    cite: art. 45.2 d)
    is: >-
      if has_history(deviation) and any(claims_to_risk_premium >= 1 over last_ten_years)
      then max(usual_limit, deviation_multiple * deviation) else usual_limit
  limit_on_premium:
    cite: art. 45.2 a), c) and d)
    is: >-
      if class is nuclear then nuclear_limit * written_premium
      else if class is credit then credit_limit * mean(written_premium over last_five_years)
      else share_of_risk_premium * risk_premium
  limit:
    cite: art. 45.2
    is: >-
      max(0, if class is agricultural then agricultural_limit * mean(claims over five_years_before)
      else raised_by_deficiency * limit_on_premium)

  credit_is_minor:
    cite: art. 45.2 c)
    is: >-
      sum(gross_written_premium over lines where class is credit)
      < min(minor_premium, minor_share * sum(gross_written_premium over lines))
    reading: While credit business is this small, nothing need be added. A reserve still meets claims.
  loading: {cite: art. 45.3, is: raised_by_deficiency * safety_loading}
  technical_result: {cite: "art. 45.3, second paragraph", is: earned_premium - claims - expenses}
  least_addition:
    cite: art. 45.3
    is: >-
      if class is not credit then max(loading, least_loading * raised_by_deficiency * written_premium)
      else if credit_is_minor then 0 else max(loading, credit_profit_share * technical_result)

accounts:
  equalisation:
    cite: art. 45.2
    per: line
    maximum: max(limit, opening)
    reading: The reserve is cumulative (art. 45.1), so a falling limit forces no release.

steps:
  - id: addition
    cite: art. 45.3
    elective: yes
    at_least: least_addition
    add: limit - balance
    reading: >-
      Art. 45.3 sets the least addition, so a company may add more, up to the limit. The addition
      comes before the release, so it can meet the claims of its own year.
  - {id: excess_claims, cite: art. 45.5, release: claims - risk_premium}

invariants:
  - 0 <= closing <= maximum

cautions:
  - id: enough_years
    cite: art. 45.2
    that: >-
      if class is listed_risks then has_history(deviation)
      else if class is credit then count(yes over last_five_years) == 5
      else class is not agricultural or count(yes over five_years_before) == 5
    otherwise: The limit looks back further than the table goes, which is right only for a new line.

# The regulation has no examples.
examples:
  - title: Nuclear takes 2% or its loading, up to three times its premium, and meets excess claims
    source: >-
      Calculated. 2,900 + 20; then the loading of 50; then only 30 is left below 3,000. Claims
      exceed the risk premium by 500 in 2023. In 2024 the limit is 300, and nothing is released.
    each_row: {line: nuclear, earned_premium: 1000, risk_premium: 700, claims: 0}
    rows:
      - {year: 2020}
      - {year: 2021..2022, safety_loading: 50}
      - {year: 2023, claims: 1200}
      - {year: 2024, earned_premium: 100, risk_premium: 70}
    from: 2020
    opening: [{opening: 2900}]
    expect:
      - {year: 2020, closing: 2920, maximum: 3000, limits: {addition: at_least}}
      - {year: 2021, closing: 2970}
      - {year: 2022, closing: 3000}
      - {year: 2023, closing: 2500}
      - {year: 2024, closing: 2500, maximum: 2500}

  - title: The company adds more than it must, and a deficiency raises the bases
    source: Calculated. It elects 100. Then 2% and 35% are of premiums that are a tenth higher.
    each_row: {line: surety, earned_premium: 1000, risk_premium: 600, claims: 0}
    rows:
      - {year: 2020, elected_addition: 100}
      - {year: 2021, premium_deficiency: 10%}
    expect:
      - {year: 2020, closing: 100, maximum: 210, limits: {addition: election}}
      - {year: 2021, closing: 122, maximum: 231}

  - title: Twice the deviation raises the limit, but only after a year with claims at the risk premium
    source: >-
      Calculated. Nine ratios of 10% and one of 100% have a variance of 8.1%, and twice its root is
      56.921%. With 99% in place of 100%, the limit stays.
    each_row: {earned_premium: 1500, risk_premium: 1000}
    rows:
      - {line: "construction, pollution", year: 2011..2019, claims: 100}
      - {line: construction, year: 2020, claims: 1000}
      - {line: pollution, year: 2020, claims: 990}
    from: 2020
    expect:
      - {year: 2020, segment: construction, maximum: 569.21}
      - {year: 2020, segment: pollution, maximum: 350}

  - title: Credit takes 75% of its profit, unless it is minor
    source: >-
      Calculated. The profit is 400, and the mean premium 1,000. In 2021, 1,000 is below 4% of all
      premium. The motor line has no reserve.
    each_row: {line: credit, earned_premium: 1000, risk_premium: 600, claims: 400, expenses: 200}
    rows:
      - {year: 2016..2021}
      - {line: motor, year: 2021, earned_premium: 24001}
    from: 2020
    expect:
      - {year: 2020..2021, segment: credit, closing: 300, maximum: 1340}

  - title: The agricultural plans may hold twice their mean claims
    source: Calculated. The five years before have mean claims of 500.
    each_row: {line: seguros agrarios, earned_premium: 1000, risk_premium: 900}
    rows:
      - {year: 2015..2018, claims: 400}
      - {year: 2019..2020, claims: 900}
    from: 2020
    opening: [{opening: 990}]
    expect:
      - {year: 2020, closing: 1000, maximum: 1000}

# The labels are model-made. No translator has checked them.
labels:
  en:
    elected_addition: addition elected
    minor_share: share below which credit is minor
    minor_premium: premium below which credit is minor
    usual_limit: usual limit on risk premium
    deviation_multiple: multiple of the standard deviation
    least_loading: least rate of safety loading
    raised_by_deficiency: factor for premium deficiency
    claims_to_risk_premium: ratio of claims to risk premium
    deviation: standard deviation
    limit: limit of the reserve
    credit_is_minor: credit business is minor
    loading: safety loading after the deficiency
    equalisation: stabilisation reserve
    addition: addition for the year
    excess_claims: release for claims above risk premium
    invariant_1: balance between zero and the maximum
    enough_years: enough earlier years are known
  de:
    title: "Spanien: Stabilisierungsrücklage (reserva de estabilización)"
    written_premium: Gebuchte Beiträge
    gross_written_premium: Gebuchte Beiträge brutto
    earned_premium: Verdiente Beiträge
    risk_premium: Risikobeiträge
    claims: Aufwendungen für Versicherungsfälle
    expenses: Betriebskosten
    safety_loading: Sicherheitszuschlag
    elected_addition: Gewählte Zuführung
    equalisation: Stabilisierungsrücklage
    addition: Zuführung
    excess_claims: Entnahme für Schäden über den Risikobeiträgen
  fr:
    title: "Espagne : réserve de stabilisation (reserva de estabilización)"
    written_premium: Primes émises
    gross_written_premium: Primes émises brutes
    earned_premium: Primes acquises
    risk_premium: Primes de risque
    claims: Charge des sinistres
    expenses: Frais d'exploitation
    safety_loading: Chargement de sécurité
    elected_addition: Dotation choisie
    equalisation: Réserve de stabilisation
    addition: Dotation de l'exercice
    excess_claims: Reprise pour sinistres au-delà des primes de risque
