"""The record: one SQLite file that holds what was measured, what was raised and what was done about it."""
