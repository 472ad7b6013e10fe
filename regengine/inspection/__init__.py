"""The job `inspect`: how a table was read, and which rule sets it can run."""
