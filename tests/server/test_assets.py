"""The scripts and styles: their order, their versioned addresses and their caching."""

import re
import shutil

import pytest
from flask import Flask

from malaria_dash.server.assets import ASSETS, ENTRY_POINT, STYLESHEETS, Assets


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ASSETS, tmp_path / "assets")


def client_of(assets):
    server = Flask(__name__)
    server.register_blueprint(assets.routes())
    return server.test_client()


def test_every_stylesheet_is_listed_once_and_served_in_that_order():
    assert sorted(STYLESHEETS) == sorted(
        path.relative_to(ASSETS).as_posix() for path in ASSETS.rglob("*.css")
    )
    assets = Assets("/")
    joined = client_of(assets).get(re.search('href="(.*)"', assets.stylesheet_tag())[1]).data
    places = [joined.index((ASSETS / name).read_bytes()) for name in STYLESHEETS]
    assert places == sorted(places)


def test_the_version_depends_on_content_alone(folder):
    (folder / ENTRY_POINT).touch()
    assert Assets("/", folder).address(ENTRY_POINT) == Assets("/").address(ENTRY_POINT)


@pytest.mark.parametrize("changed", ["core/state.js", "phone/touch.css"])
def test_an_upgrade_never_serves_new_files_at_old_addresses(folder, changed):
    old = Assets("/malaria/", folder)
    (folder / changed).write_text("/* upgraded */")
    new = Assets("/malaria/", folder)
    kept = client_of(old).get(old.address("core/state.js"))
    assert kept.data == (ASSETS / "core/state.js").read_bytes() and kept.cache_control.immutable
    upgraded = client_of(new)
    assert upgraded.get(old.address(ENTRY_POINT)).status_code == 404
    assert upgraded.get(new.address(ENTRY_POINT)).mimetype == "text/javascript"
    assert upgraded.get(new.address("missing.js")).status_code == 404
