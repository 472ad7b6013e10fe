"""The command line, over the public functions."""
