format: 1
id: bad
extends: fr-cgi
parameters:
  profit_shar:
    from: {2027: 80%}
