import ctypes
from types import SimpleNamespace

import pytest
from support import python

from sepder._runtime import flint

ADVICE = "pip install .*python-flint"


def test_a_missing_symbol():
    with pytest.raises(ImportError, match=f"lacks fmpz_imaginary.*{ADVICE}"):
        flint._address(flint._library, "fmpz_imaginary")


def test_another_major_version():
    library = SimpleNamespace(flint_version=ctypes.create_string_buffer(b"4.0.0"))
    with pytest.raises(ImportError, match=f"not 4.0.0.*{ADVICE}"):
        flint._version(library)


def test_a_namesake_package(tmp_path):
    (tmp_path / "flint.py").touch()
    code = f"""
        import sys
        sys.path.insert(0, {str(tmp_path)!r})
        import sepder
        try:
            sepder.count(5, engine="fmpz")
        except ImportError as error:
            print(error)
    """
    assert "holds no FLINT library; install a python-flint wheel" in python(code)
