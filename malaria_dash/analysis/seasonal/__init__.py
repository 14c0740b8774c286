"""Thresholds and endemic levels where a season makes every steady state a yearly cycle."""
