"""The outlines of districts, and which of them belongs to which row of a table."""
