"""Views of the ledger: explanations, worked examples, checks and comparisons."""
