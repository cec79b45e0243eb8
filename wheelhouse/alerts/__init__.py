"""Alerts, handled after IMO MSC.302(87): the catalogue is one table, and the changes of state are another."""
