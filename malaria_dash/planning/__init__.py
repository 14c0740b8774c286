"""Settings, plans and their costs, and the searches for the best plan."""
