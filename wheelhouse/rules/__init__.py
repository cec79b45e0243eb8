"""The regulations, a module a subject. A criterion is data: id, clause, value and limit."""
