format: 1
id: bad
title: A faulty rule set
inputs:
  earned_premium: {unit: money, per: line}
  claims: {unit: money, per: line}
parameters:
  share: {cite: art. 1, value: 75%}
values:
  result: earned_premium - claims
accounts:
  equalisation: {per: line}
steps:
  - id: allocate
    cite: art. 2
    add: share ^ 1000000 * result
