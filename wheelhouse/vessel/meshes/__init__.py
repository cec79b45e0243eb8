"""Solids from STL and OBJ files: their formats, their mending, their place in the vessel file, and whether they fit."""
