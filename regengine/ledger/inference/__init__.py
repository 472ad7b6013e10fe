"""What the books do not show: the memos and the layers that are possible behind booked balances.

1. `earlier_years` runs the table's years before the first booked balance in the extreme ways.
2. `opening` turns those runs into the possible states behind that balance.
3. `trial` tries one booked year from one possible state.
4. `history` keeps the states that give each booked year, and drops the others.
5. `demands` says what the opening must have been for the books to be lawful.

`settling` does the first four for a run that opens from balances alone.

Nothing here knows a law. Every figure comes from closing a year under the rule file.
"""
