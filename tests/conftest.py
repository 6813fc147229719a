import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english_messages(monkeypatch):
    monkeypatch.setenv("BOILERXL_LANG", "en")
