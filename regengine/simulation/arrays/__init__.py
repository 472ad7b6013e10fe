"""The array compiler: it records the year loop once, and runs it on many paths at a time."""
