"""The tab of a compartment model, and its views."""
