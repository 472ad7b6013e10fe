"""Results as terminal tables, CSV and JSON."""
