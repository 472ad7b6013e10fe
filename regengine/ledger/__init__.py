"""The year loop: accounts, postings, the journal and the trace."""
