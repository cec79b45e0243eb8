"""A call to people ashore, from a vessel's own monitor or from the list of a fleet."""
