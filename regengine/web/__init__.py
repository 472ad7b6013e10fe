"""The workbench: the jobs in a browser. It lays out fields and shows the jobs' own Documents."""
