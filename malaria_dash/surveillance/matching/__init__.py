"""Which places of one list are which of another, by their codes and names."""
