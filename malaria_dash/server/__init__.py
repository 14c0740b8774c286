"""Hosting: the Dash app, its routes and guards, gunicorn, and where jobs run."""

import os

# Requests already share the cores, and on matrices this small BLAS's threads spend more waiting for each
# other than working. It reads this once, when NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
