import pytest

from boilerxl.hosts.excel import xlam
from tests.support.windows_xlwings import com_server


@pytest.fixture(scope="module")
def xlpython():
    with com_server() as server:
        yield server


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("excel") / "boilerxl.xlam"
    path.write_bytes(xlam.build("C:\\Котлы & Co\\boilerxl\\Scripts\\python.exe", "ru"))
    return path
