format: 1
id: b
extends: extends-cycle-a.yaml
