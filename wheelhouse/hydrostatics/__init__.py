"""Solids, equilibrium and righting levers. Geometry and statics only: no regulation is known here."""
