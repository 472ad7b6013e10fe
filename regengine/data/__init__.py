"""From users' tables to checked records.

`sources` reads a file or a frame into grids of cells. `layout` finds the tables in the grids:
`blocks` divides a sheet under its headers, `figures` gives each figure its company, line, year and
item, `years` and `meanings` settle what those say, and `left_out` lists every other number.
`joining`, `balances` and `records` then read the tables' figures, each through `cells`.
"""
