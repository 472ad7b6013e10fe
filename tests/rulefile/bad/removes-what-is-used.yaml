format: 1
id: bad
extends: outside-range.yaml
remove:
  parameters: [share]
