"""Read by `gunicorn app:server`: the settings that `malaria-dash` serves with."""

import os

from malaria_dash.server.serve import gunicorn_settings

globals().update(gunicorn_settings(os.environ.get("HOST", "127.0.0.1"), int(os.environ.get("PORT", 8050))))
