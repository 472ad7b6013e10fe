format: 1
id: fr-amended
title: A synthetic amendment of the French law
extends: fr-cgi
parameters:
  profit_share:
    cite: a synthetic amending article
    from:
      2022: 50%
steps:
  - id: one_time_release
    after: cover_loss
    cite: a synthetic amending article
    when: year == 2023
    release: 10% * balance
