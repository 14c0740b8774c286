"""The commands that start a server or a worker."""

from argparse import Namespace

from malaria_dash.collector import kept_for_good
from malaria_dash.errors import InputError


def serve(arguments: Namespace) -> None:
    if not 0 < arguments.port < 65536:
        raise InputError(f"--port must be from 1 to 65535, not {arguments.port}.")
    with kept_for_good():
        from malaria_dash.server.serve import serve

    serve(arguments.host, arguments.port)


def worker(_: Namespace) -> None:
    from malaria_dash.server.serve import work

    work()
