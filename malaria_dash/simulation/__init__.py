"""Scenarios, and the solvers that run them."""
