"""Which of the kernel's instruction sets to use."""

import warnings

from sepder._errors import SelfCheckError
from sepder._modular import _kernel, known_answers
from sepder._runtime.simd import PATHS, asked_path


def number(path: str) -> int:
    return list(PATHS).index(path)


def supported() -> list[str]:
    return [path for path in PATHS if _kernel.path_supported(number(path))]


def forced() -> str | None:
    name = asked_path()
    if name and name not in supported():
        raise ValueError(
            f"SEPDER_SIMD={name} needs {PATHS[name]}, which this CPU or its operating system "
            f"lacks; it has {', '.join(supported())}"
        )
    return name


def chosen(of_system: bool = False) -> str:
    """The path that SEPDER_SIMD forces, or else the first that this CPU has and gets right."""
    only = forced()
    paths = [only] if only else supported()
    for path in paths:
        if known_answers.hold(number(path), of_system):
            return path
        fault = f"the {path} path fails its known-answer test on this machine"
        if path != paths[-1]:
            warnings.warn(f"{fault}, and is not used", RuntimeWarning, stacklevel=1)
    raise SelfCheckError(f"{fault}, and {'SEPDER_SIMD forces it' if only else 'no other is left'}")
