"""The heart of the monitor: `step` turns state, readings, commands and time into the next state and a snapshot.

Nothing here does I/O or reads a clock, so live running, replay and tests all call the same function. State is plain
dataclasses that can be stored as JSON. Calculations too slow for a step leave it as questions and return as answers.
"""
