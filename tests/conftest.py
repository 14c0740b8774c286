import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def need():
    """Skips a test whose tool is missing, except in CI, where that is a failure."""

    def check(found, tool):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(
                f"This test needs {tool}, which is not installed."
            )
        return found

    return check
