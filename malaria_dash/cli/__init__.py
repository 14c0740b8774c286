"""The `malaria-dash` command."""

from malaria_dash.cli.program import main

__all__ = ["main"]
