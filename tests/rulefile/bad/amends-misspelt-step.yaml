format: 1
id: bad
extends: fr-cgi
steps:
  - {id: clawbak, release: 0}
