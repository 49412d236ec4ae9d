"""Builds the extensions. The metadata is in pyproject.toml."""

import hashlib
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, LinkError

PACKAGE = Path("src/sepder")
RUNTIME = PACKAGE / "_runtime"
# Hoisting, and partial redundancy elimination, keep so many values alive that AVX-512 code spills.
AVX512_FLAGS = ["-fno-tree-pre", "-fno-tree-loop-im", "-fno-move-loop-invariants"]
EMPTY_PROBE = "int main(void) { return 0; }\n"
OPENMP_PROBE = "#include <omp.h>\nint main(void) { return omp_get_max_threads() + _OPENMP < 0; }\n"
# One wheel for this Python and every later one. It is not the default, since it starts 8 ms later.
ABI3 = bool(os.environ.get("SEPDER_ABI3"))
# No earlier one: 3.15 gives abi3 modules a file name that the earlier ones do not look for.
ABI3_TAG = f"cp3{sys.version_info.minor}"
# On macOS, the prefix of a libomp to put in the wheel. Otherwise _runtime/openmp.py finds one.
OWN_LIBOMP = os.environ.get("SEPDER_LIBOMP")
LIBOMP_PREFIXES = [sys.prefix, sys.base_prefix, "/opt/homebrew/opt/libomp", "/usr/local/opt/libomp"]


def files(folder: Path, pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in folder.glob(pattern))


def digested_sources() -> list[str]:
    """All that a cluster's workers run."""
    folders = ("_modular", "_automaton", "_formula", "_grammar", "_runs", "_classes")
    patterns = [f"{folder}/**/*.{end}" for folder in folders for end in ("py", "pyx", "[ch]")]
    return [source for pattern in patterns for source in files(PACKAGE, pattern)]


def digest() -> str:
    """Lets a cluster tell two builds with one version number apart."""
    text = "".join(Path(source).read_text(encoding="utf-8") for source in digested_sources())
    return hashlib.sha256(text.encode()).hexdigest()[:8]


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            flags, exact = ["/O2", "/fp:precise", "/std:c11"], []
        else:
            # These come last, and undo -Ofast and -ffast-math in CFLAGS. The linker needs them
            # too, or it adds code that turns on flush to zero for the whole process.
            exact = ["-O3", "-fno-fast-math", "-fno-unsafe-math-optimizations"]
            # The modular kernel's bounds count every rounding, so the compiler may fuse none.
            flags = [*exact, "-g0", "-ffp-contract=off"]
        compile_flags, link_flags = self.openmp_flags()
        for extension in self.extensions:
            extension.extra_compile_args += flags + compile_flags
            extension.extra_link_args += exact + link_flags
            extension.libraries += ["m"] if sys.platform == "linux" else []
        self.compile_sources_in_parallel(self.kernel_flags())
        super().build_extensions()
        if OWN_LIBOMP:
            beside = Path(self.get_ext_fullpath("sepder._runtime._openmp")).parent
            self.copy_file(f"{OWN_LIBOMP}/lib/libomp.dylib", str(beside))

    def kernel_flags(self) -> dict[str, list[str]]:
        """The flags for the kernel's sources whose names contain each key."""
        if self.compiler.compiler_type == "msvc":
            # Without it, MSVC gives 128-bit intrinsics the old encoding, and each change between
            # the two encodings stalls. No other file may have it, since any CPU runs those.
            return {"avx2": ["/arch:AVX2"]} if self.plat_name == "win-amd64" else {}
        # Python's own flags make signed sums wrap, at a cost of 2%.
        choices = {
            "": ["-fno-wrapv", "-fvisibility=hidden"],
            "avx512f": AVX512_FLAGS,
            "ifma": AVX512_FLAGS,
        }
        return {
            key: flags for key, flags in choices.items() if self.builds_with(flags, [], EMPTY_PROBE)
        }

    def compile_sources_in_parallel(self, kernel_flags: dict[str, list[str]]) -> None:
        """Setuptools compiles the sources of one extension in turn, and the kernel has many."""
        compile_in_turn = self.compiler.compile

        def compile_one(source: str, options: dict[str, Any]) -> str:
            for key, flags in kernel_flags.items():
                if "kernel" in Path(source).parts and key in Path(source).name:
                    options = options | {"extra_postargs": options["extra_postargs"] + flags}
            return compile_in_turn([source], **options)[0]

        def compile_each(sources: list[str], **options: Any) -> list[str]:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return list(pool.map(lambda source: compile_one(source, options), sources))

        self.compiler.compile = compile_each

    def openmp_flags(self) -> tuple[list[str], list[str]]:
        if sys.platform == "darwin":
            for prefix in [OWN_LIBOMP] if OWN_LIBOMP else LIBOMP_PREFIXES:
                flags = ["-Xpreprocessor", "-fopenmp", f"-I{prefix}/include"]
                if self.builds_with(flags, [f"{prefix}/lib/libomp.dylib"], OPENMP_PROBE):
                    # Naming a libomp here could load a second one, which aborts the process.
                    return flags, ["-Wl,-undefined,dynamic_lookup"]
        else:
            msvc = self.compiler.compiler_type == "msvc"
            choice = (["/openmp"], []) if msvc else (["-fopenmp"], ["-fopenmp"])
            if self.builds_with(*choice, OPENMP_PROBE):
                return choice
        self.warn("this compiler has no OpenMP: sepder's kernels will each use one thread")
        return [], []

    def builds_with(self, compile_flags: list[str], link_flags: list[str], program: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text(program)
            try:
                objects = self.compiler.compile(
                    [str(source)], output_dir=folder, extra_postargs=compile_flags
                )
                self.compiler.link_executable(
                    objects, "probe", output_dir=folder, extra_postargs=link_flags
                )
            except (CompileError, LinkError):
                return False
        return True


def extension(source: Path) -> Extension:
    """A `_kernel.pyx` wraps the C in the folder `kernel` beside it."""
    kernel = source.with_name("kernel")
    in_c = files(kernel, "**/*.c") if source.stem == "_kernel" else []
    depends = files(kernel, "**/*.h") + files(RUNTIME, "*.h")
    macros = [("Py_LIMITED_API", "0x030B0000")] * ABI3
    if source.stem == "_build":
        depends, macros = digested_sources(), [*macros, ("SEPDER_DIGEST", f"0x{digest()}u")]
    return Extension(
        ".".join(source.relative_to("src").with_suffix("").parts),
        [source.as_posix(), *in_c, (RUNTIME / "old_libomp.c").as_posix()],
        depends=depends,
        include_dirs=[str(kernel), str(RUNTIME)],
        define_macros=macros,
        py_limited_api=ABI3,
    )


setup(
    ext_modules=cythonize(
        [extension(source) for source in sorted(PACKAGE.rglob("*.pyx"))],
        build_dir="build",
        include_path=["src"],
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "cdivision": True,
            # No module changes a global after its import, and each object has one user at a time.
            "freethreading_compatible": True,
        },
    ),
    cmdclass={"build_ext": BuildExtensions},
    options={"bdist_wheel": {"py_limited_api": ABI3_TAG}} if ABI3 else {},
)
