"""Looks over a running installation, and says what to do. It changes nothing, and opens no sensor's port."""
