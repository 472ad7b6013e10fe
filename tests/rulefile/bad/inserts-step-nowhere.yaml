format: 1
id: bad
extends: fr-cgi
steps:
  - {id: extra, release: 10% * balance}
