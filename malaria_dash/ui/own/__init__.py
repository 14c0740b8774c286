"""The tab for a model of the user's own: an editor, above the views that every model has."""
