"""A Document as text, HTML or xlsx, and results as CSV or JSON."""
