"""The Country tab."""
