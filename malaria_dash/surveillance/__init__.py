"""Surveillance files in, tables and series out."""
