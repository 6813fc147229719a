import pytest

from tests.support.templates import Filled


@pytest.fixture
def filled(tmp_path):
    return lambda *args, **inputs: Filled(tmp_path / "filled.xlsx", *args, **inputs)
