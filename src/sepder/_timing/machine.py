"""What a published timing should say about the machine and the software."""

import platform
import re
from importlib import metadata
from typing import Any

from sepder._modular import simd
from sepder._runtime import cgroups, memory, openmp
from sepder._runtime._build import DIGEST
from sepder._runtime.threads import physical_cores, resolve_threads, usable_cpus
from sepder._version import __version__


def _cpu_name() -> str:
    names = re.findall(r"^model name\s*: (.*)", cgroups.read_text("/proc/cpuinfo"), re.MULTILINE)
    return str(names[0]) if names else platform.processor() or platform.machine()


def _flint_version() -> str:
    try:
        from sepder._runtime import flint

        return f"{flint.VERSION} (python-flint {metadata.version('python-flint')})"
    except ImportError as error:
        return f"not usable: {error}"


def describe(threads: int | None = None) -> dict[str, Any]:
    return {
        "sepder": __version__,
        "build": DIGEST,
        "python": platform.python_version(),
        "flint": _flint_version(),
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": _cpu_name(),
        "usable_cpus": usable_cpus(),
        "physical_cores": physical_cores(),
        "threads": resolve_threads(threads),
        "openmp": openmp.DATE or None,
        "simd": simd.chosen(),
        "simd_supported": simd.supported(),
        "available_memory": memory.available(),
    }
