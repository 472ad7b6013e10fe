# yaml-language-server: $$schema=$schema
# A small regime that works, for you to change into yours. After each edit: regengine check $file
format: 1
id: "$id"
title: A new rule set
in_force: {from: 2000}
sources:
  - title: The statute's title
    dated: the date of the text that you read

# The columns that the table must have.
inputs:
  earned_premium: {unit: money, per: line, description: "earned premium, net of reinsurance"}
  claims: {unit: money, per: line, description: "claims incurred, net of reinsurance"}
  expenses: {unit: money, per: line, description: all operating expenses}

# The law's figures, each with its article. These are placeholders.
parameters:
  profit_share:
    cite: art. 1
    value: 50%  # by year: 'from: {2000: 50%, 2010: 60%}'; by kind: '{hail: 75%, otherwise: 50%}'
    range: {min: 0, max: 1}
  ceiling:
    cite: art. 2
    value: 100%

# Named formulas, in any order.
values:
  technical_result:
    cite: art. 3
    is: earned_premium - claims - expenses

accounts:
  equalisation:
    per: line  # or class, or company
    maximum: max(0, ceiling * earned_premium)

# The movements of each year, in this order. None posts a negative amount.
steps:
  - id: cover_loss
    cite: art. 4
    release: -technical_result
  - id: allocate
    cite: art. 1
    add_least_of:
      - {name: share_of_profit, amount: profit_share * technical_result}
      - {name: room_below_ceiling, amount: maximum - balance}
  - id: above_ceiling
    cite: art. 2
    release: balance - maximum

# What must always hold. 'check' searches for a company that breaks it.
invariants:
  - 0 <= closing <= maximum

# Take the expected figures from the source or your own calculation, never from a run.
examples:
  - title: A profit, the ceiling, a fall in premium, and a loss
    each_row: {line: fire, expenses: 0}
    rows:
      - {year: 2000, earned_premium: 1000, claims: 200}
      - {year: 2001, earned_premium: 500, claims: 0}
      - {year: 2002, earned_premium: 300, claims: 350}
    expect:
      - {year: 2000, closing: 400}
      - {year: 2001, closing: 500}
      - {year: 2002, closing: 300, posted: {cover_loss: 50, above_ceiling: 150}}
