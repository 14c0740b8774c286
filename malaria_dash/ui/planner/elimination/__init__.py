"""The Elimination view: the chance of a year with no local case under each plan, and of a return."""
