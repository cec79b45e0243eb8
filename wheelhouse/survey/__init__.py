"""The proof of stability of 17-7.2, and every other rule that applies to a vessel, as data for a report or for JSON."""
