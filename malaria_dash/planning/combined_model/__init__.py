"""Plans on the `combined` compartment model, which has drug-resistant strains but no immunity."""
