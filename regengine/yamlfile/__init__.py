"""YAML files read with the place of every value, and checked against a model."""
