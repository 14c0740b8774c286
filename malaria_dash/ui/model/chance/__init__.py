"""The Chance view of a model's tab."""
