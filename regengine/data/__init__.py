"""From users' tables to checked records."""
