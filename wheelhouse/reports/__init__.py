"""Printable documents: each one HTML file that needs nothing else. Everything put into one is escaped."""
