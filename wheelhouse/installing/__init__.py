"""Putting releases on a vessel's computer. It runs before anything is installed, and so needs only Python itself."""
