"""Counts of cases over time, read from a file as one series to fit."""
