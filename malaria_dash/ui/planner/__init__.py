"""The Planner tab, in English and French."""
