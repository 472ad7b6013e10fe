format: 1
id: bad
extends: absent.yaml
