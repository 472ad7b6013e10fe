format: 1
id: bad
extends: misspelt-name.yaml
