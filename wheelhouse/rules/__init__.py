"""The regulations, by chapter. `resolution61` chooses among them, and hands them to the engine."""
