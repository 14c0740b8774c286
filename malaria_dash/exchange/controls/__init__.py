"""The controls of the Planner and the Country tab: from texts to settings, plans and rules, and back.

A control's key is released with the links and files that hold it, so it can change only through a migration.
"""
