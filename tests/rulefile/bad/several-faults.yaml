format: 1
id: bad
title: A faulty rule set
inputs:
  earned_premium: {unit: money, per: line}
  claims: {unit: euro, per: line}
parameters:
  share: {cite: art. 1, value: seventy}
values:
  result: earned_premum - claims
accounts:
  equalisation: {per: line}
steps:
  - id: allocate
    cit: art. 2
    add: share * result
