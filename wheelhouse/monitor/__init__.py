"""The core of the monitor. Begin at `step.py`; docs/contributing.md follows one reading through it.

Nothing here does I/O, reads a clock or makes JSON, so live running, rehearsal and tests all call the same function.
Calculations too slow for a step leave it as jobs and come back as answers.
"""
