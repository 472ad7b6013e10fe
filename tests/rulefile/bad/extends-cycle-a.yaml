format: 1
id: a
extends: extends-cycle-b.yaml
