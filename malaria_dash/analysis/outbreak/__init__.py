"""The chance that one infection starts an outbreak, from a branching process."""
