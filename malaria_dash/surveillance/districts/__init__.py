"""Tables with a row for each district."""
