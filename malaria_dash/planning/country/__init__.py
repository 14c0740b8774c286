"""One budget, shared over a country's districts."""
