"""From YAML to a checked, immutable rule set."""
