"""`wheelhouse init`: from plain questions and a few moves of the crane to a vessel, a condition and a station file."""
