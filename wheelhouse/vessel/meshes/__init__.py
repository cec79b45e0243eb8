"""Solids from STL and OBJ files: their formats, their mending, and their keys in the vessel file."""
