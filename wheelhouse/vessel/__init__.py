"""The vessel, condition and station files: their models, and the checks of what they say."""
