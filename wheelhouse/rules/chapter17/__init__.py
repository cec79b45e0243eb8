"""Chapter 17 of Resolution 61: floating equipment."""
