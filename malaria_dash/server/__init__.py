"""Hosting: the Dash app, its routes and guards, gunicorn, and where jobs run."""
