"""Rule sets side by side: `compare` on one company, and `diff` between two laws."""
