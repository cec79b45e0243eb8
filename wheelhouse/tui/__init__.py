"""The display of section 7-3A: a client that draws snapshots and sends commands.

Each part of the screen is a function that fills a `Grid` of cells from the `View`. A `Panel` shows the grid and
repaints only the cells that changed. No text passes through markup, and nothing is ever remounted.
"""
