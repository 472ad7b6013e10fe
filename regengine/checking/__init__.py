"""The job `check`: a rule file's examples, its loose ends, and the search for a breach."""
