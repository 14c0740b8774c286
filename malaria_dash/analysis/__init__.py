"""What a scenario leads to in the long run."""
