"""The core of the monitor. Begin at `step.py`; docs/contributing.md follows one reading through it.

Nothing here does I/O, reads a clock or makes JSON, so live running, rehearsal and tests all call the same function.
Calculations too slow for a step leave it as jobs and come back as answers.

The thresholds' reasons assume one sea and one kind of sensor. Chop has periods of 2 to 4 s, and shakes the gauges more
than the hull. A pontoon rolls in about 6 s, and follows the waves of passing ships, of up to 14 s. Heel, draught and
load come five to ten times a second; slower sensors work, but then one bad reading outlasts the shortest delays.
"""
