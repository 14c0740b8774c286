"""What is derived from the package's models is kept on disk, and never trusted once it is stale."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from malaria_dash import Scenario, critical_values, elasticities, equilibria
from malaria_dash.models import MODELS, store
from tests.helpers import every_model

MODEL = MODELS["immunity"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "folder", lambda: tmp_path)
    return tmp_path


def in_a_new_process(model, value):
    """The stored answer of a derivation that would now give `value`."""

    @store.stored
    def answer(model):
        return value

    return answer(model)


def test_a_second_process_does_not_derive_again(folder):
    assert [in_a_new_process(MODEL, value) for value in (1, 2)] == [1, 1]


def test_a_change_in_the_source_is_noticed(folder, monkeypatch, tmp_path_factory):
    package = tmp_path_factory.mktemp("package")
    (package / "models").mkdir()
    monkeypatch.setattr(store, "_PACKAGE", package)
    for value in (1, 2):
        (package / "models/mine.py").write_text(f"RATE = {value}")
        monkeypatch.setattr(store, "_VERSION", store._version())
        assert in_a_new_process(MODEL, value) == value


def test_a_damaged_entry_is_derived_again(folder):
    in_a_new_process(MODEL, "first")
    [entry] = folder.iterdir()
    entry.write_bytes(entry.read_bytes()[:-4])
    assert in_a_new_process(MODEL, "second") == "second"


def test_it_works_with_nowhere_to_write(folder):
    folder.rmdir()
    assert [in_a_new_process(MODEL, value) for value in (1, 2)] == [1, 2]


def test_nothing_is_kept_of_a_model_from_elsewhere(folder):
    in_a_new_process(replace(MODEL), 1)
    assert not list(folder.iterdir())


@every_model
def test_recalled_formulas_give_the_same_numbers(model, monkeypatch):
    def results():
        scenario = Scenario(model.name)
        found = equilibria(scenario), critical_values(scenario, model.axes[0])
        return repr(found), np.array(list(dict(elasticities(scenario)).values())).tolist()

    derived = results()
    for key, value in list(model.derived.items()):
        if hasattr(key[0], "__wrapped__"):  # it is stored
            monkeypatch.setitem(model.derived, key, pickle.loads(pickle.dumps(value)))
    assert results() == derived
