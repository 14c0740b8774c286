"""For a WSGI server: `gunicorn app:server`."""

from malaria_dash.server.app import create_app

app = create_app()
server = app.server
