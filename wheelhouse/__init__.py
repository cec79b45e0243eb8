"""Wheelhouse: a stability monitor for floating cranes and dredgers.

The public Python interface is `wheelhouse.api`. Every other module is private, and may change in any release.
"""

__version__ = "1.1.0"
