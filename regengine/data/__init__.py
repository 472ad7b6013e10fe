"""From users' tables to checked records.

`sources` reads a file or a frame into grids of cells. `layout` finds the table in each grid.
`joining`, `balances` and `records` then read the tables' figures, each through `cells`.
"""
