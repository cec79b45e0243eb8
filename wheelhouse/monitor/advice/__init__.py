"""The fourth stage: a verdict on the cause of each alert, and the one thing to do. `stage.py` leads.

A verdict says that the cause is there, or that it is known to be absent. Where neither can be said there is no verdict,
and the alert stays as it is.
"""
