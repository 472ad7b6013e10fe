"""Rule sets over many random futures, their exact long run, and the tuning of their parameters."""
