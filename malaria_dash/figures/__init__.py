"""Results in, Plotly figures out. Figures are plain dicts, which build far faster than graph objects."""
