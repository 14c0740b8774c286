"""Serves the scripts and styles, at addresses that change whenever any of them does."""

import hashlib
from pathlib import Path

from flask import Blueprint, Response, abort

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the assets inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
ENTRY_POINT = "main.js"
FIRST_SCRIPT = "natives.js"  # It must run before Dash's scripts, so it cannot be a module, which would wait.
# Of two rules that are equally specific, the one in the later sheet wins.
STYLESHEETS = (
    "page/base.css",
    "controls/controls.css",
    "page/notices.css",
    "country/country.css",
    "own/editor.css",
    "planner/planner.css",
    "country/scenarios.css",
    "country/budget.css",
    "results/chance.css",
    "page/reading.css",
    "phone/small-screens.css",
    "presenting/stage.css",
    "page/tabs.css",
    "phone/tables.css",
    "phone/touch.css",
    "files/printing.css",
)
_JOINED_STYLES = "styles.css"
_A_YEAR = 365 * 24 * 3600


class Assets:
    """One version covers every file. It is in the path, so a module's relative imports carry it too."""

    def __init__(self, prefix: str, folder: Path = ASSETS) -> None:
        self._scripts = {
            path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(folder.rglob("*.js"))
        }
        self._styles = b"\n".join((folder / name).read_bytes() for name in STYLESHEETS)
        version = hashlib.blake2b(repr((self._scripts, self._styles)).encode(), digest_size=6).hexdigest()
        self._root = f"{prefix}assets/{version}"

    def address(self, name: str) -> str:
        return f"{self._root}/{name}"

    def stylesheet_tag(self) -> str:
        return f'<link rel="stylesheet" href="{self.address(_JOINED_STYLES)}">'

    def first_script_tag(self) -> str:
        return f'<script src="{self.address(FIRST_SCRIPT)}"></script>'

    def preload_tags(self) -> str:
        """Without these, a browser would learn of each module only from the one that imports it."""
        modules = (name for name in self._scripts if name != FIRST_SCRIPT)
        return "".join(f'<link rel="modulepreload" href="{self.address(name)}">' for name in modules)

    def routes(self) -> Blueprint:
        """Files are served from memory, so an upgrade on disk cannot change what an address holds."""
        routes = Blueprint("versioned_assets", __name__, url_prefix=self._root)

        @routes.get(f"/{_JOINED_STYLES}")
        def styles() -> Response:
            return _cached(self._styles, "text/css")

        @routes.get("/<path:name>")
        def script(name: str) -> Response:
            if name not in self._scripts:
                abort(404)
            return _cached(self._scripts[name], "text/javascript")

        return routes


def _cached(content: bytes, kind: str) -> Response:
    return Response(
        content, mimetype=kind, headers={"Cache-Control": f"public, max-age={_A_YEAR}, immutable"}
    )
