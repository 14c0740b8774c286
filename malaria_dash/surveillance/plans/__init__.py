"""Tables of plans: read from a file or a DataFrame, matched to a country's districts, and written again."""
