"""Reading surveillance files, and fitting a model to them."""
