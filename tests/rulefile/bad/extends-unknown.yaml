format: 1
id: bad
extends: fr-gci
