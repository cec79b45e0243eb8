"""Chapter 15 of Resolution 61: passenger vessels."""
