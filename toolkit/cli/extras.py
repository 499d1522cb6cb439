"""The optional dependencies that some commands need."""

from importlib.util import find_spec

from refdata.errors import RefdataError

_MODULES = {"plot": ("matplotlib",), "serve": ("fastapi", "uvicorn", "python_multipart")}


def require_extra(extra: str) -> None:
    """Stop with one line on how to install an extra, unless it is there."""
    if missing := [module for module in _MODULES[extra] if find_spec(module) is None]:
        raise RefdataError(
            f'This needs {missing[0]}. In your clone of refdata, run: pip install ".[{extra}]"'
        )
