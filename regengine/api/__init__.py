"""The Python interface: each job under the name of its command."""
