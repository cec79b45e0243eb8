"""The edge of the core: here its typed results become JSON, and JSON becomes its typed input."""
