"""The formula language: parsing, checking, evaluation and the function table."""
