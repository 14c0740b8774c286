"""Plans and budgets for a setting, on the `combined` model."""
