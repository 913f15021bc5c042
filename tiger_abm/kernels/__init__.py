"""Compiled loops over cells. The tests hold each equal to a plain Python version.

Cells travel as arrays of (row, column). ``owner`` holds the id of each cell's female, or 0.
"""
