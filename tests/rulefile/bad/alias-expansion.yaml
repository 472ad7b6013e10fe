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
    add: share * result
a: &a [x, x, x, x, x, x, x, x]
b: &b [*a, *a, *a, *a, *a, *a, *a, *a]
c: &c [*b, *b, *b, *b, *b, *b, *b, *b]
d: &d [*c, *c, *c, *c, *c, *c, *c, *c]
e: &e [*d, *d, *d, *d, *d, *d, *d, *d]
f: &f [*e, *e, *e, *e, *e, *e, *e, *e]
