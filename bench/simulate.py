"""Figures for machines that are not at hand, from simulators. None is a measured time.

traffic       bytes that miss a last-level cache of 1 MB; needs valgrind and AVX2
instructions  on arm64; needs qemu-user and gcc-aarch64-linux-gnu
loops         the AVX-512 paths' inner loops on Zen 4; needs llvm-mca 16 or later
"""

import re
import subprocess
import sys
import tempfile
from ast import literal_eval
from collections import Counter
from pathlib import Path

HERE = Path(__file__).parent
KERNEL = HERE.parent / "src/sepder/_modular/kernel"
LINE_BYTES = 64
MULTIPLICATION = re.compile(r"\t(?:vpmadd|vf|vmulpd)")
SPILL = re.compile(r"%zmm\d+, -?\d*\(%r[sb]p\).*%sfp")  # gcc's name for its spill slots


def build(path: str, target: Path, *flags: str, compiler: str = "gcc") -> str:
    common = ["-O3", "-ffp-contract=off", "-w", f"-I{KERNEL}", f'-DPATH_FILE="paths/path_{path}.c"']
    source = HERE / "one_path.c"
    subprocess.run([compiler, *common, *flags, source, "-o", target, "-lm"], check=True)
    return str(target)


def traffic(folder: Path) -> None:
    """The simulator ignores prefetches and write-backs, so it counts each line as it comes in."""
    program = build("avx2", folder / "avx2")

    def misses(n: int, passes: int) -> int:
        options = ["--tool=cachegrind", "--cache-sim=yes", f"--cachegrind-out-file={folder}/out"]
        caches = [f"--D1=32768,8,{LINE_BYTES}", f"--LL=1048576,16,{LINE_BYTES}"]
        command = ["valgrind", *options, *caches, program, str(n), str(passes)]
        log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        return int(re.findall(r"LLd misses: *([\d,]+)", log)[0].replace(",", ""))

    for n in (1000, 3000):
        size = LINE_BYTES * (misses(n, 2) - misses(n, 1))
        print(f"n = {n}: {size / (n * n / 4):.0f} bytes read in for each entry", flush=True)


def instructions(folder: Path) -> None:
    """qemu logs each block of instructions once, and its address whenever it runs."""
    n = 500
    for path in ("neon", "portable"):
        program = build(path, folder / path, "-static", compiler="aarch64-linux-gnu-gcc")
        logging = ["-d", "in_asm,exec,nochain", "-D", "/dev/stdout"]
        sizes, runs, block = Counter[int](), Counter[int](), None
        command = ["qemu-aarch64", *logging, program, str(n), "1"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                if line.startswith("Trace"):
                    runs[int(line.split("/")[1], 16)] += 1
                elif line.startswith("IN:"):
                    block = None
                elif line.startswith("0x"):
                    if block is None:
                        block = int(line.partition(":")[0], 16)
                        sizes[block] = 0
                    sizes[block] += 1
        total = sum(sizes[block] * times for block, times in runs.items())
        print(f"{path}, n = {n}: {total / (n * n / 4):.0f} instructions for each entry", flush=True)


def zen4_cycles(block: str) -> float:
    command = ["llvm-mca", "-mcpu=znver4", "-iterations=100"]
    report = subprocess.check_output(command, input=block, text=True)
    return int(re.findall(r"Total Cycles: *(\d+)", report)[0]) / 100


def loops(folder: Path) -> None:
    """Sums each function's stretches of straight code that hold at least 12 multiplications.
    Spills are counted in the whole function."""
    setup = (HERE.parent / "setup.py").read_text()
    flags = [*literal_eval(re.findall(r"AVX512_FLAGS = (.*)", setup)[0]), "-fverbose-asm"]
    for path in ("ifma", "avx512f"):
        assembly = Path(build(path, folder / "path.s", "-S", *flags)).read_text()
        print(f"{path:<24}instructions  multiplications  spills  cycles")
        for function in re.split(r"(?m)^(?=[\w.]+:\n\.LFB)", assembly)[1:]:
            code = re.sub(r"(?m)^\s*(?:\.(?!L\d)|#).*\n", "", function)
            blocks = re.split(r"(?m)^\S+:\n|^\t(?:j|call|ret).*\n", code)
            if blocks := [block for block in blocks if len(MULTIPLICATION.findall(block)) >= 12]:
                text = "".join(blocks)
                print(
                    f"  {function.partition(':')[0]:<26}{len(text.splitlines()):8}"
                    f"{len(MULTIPLICATION.findall(text)):17}{len(SPILL.findall(code)):8}"
                    f"{sum(map(zen4_cycles, blocks)):8.0f}"
                )
        print(f"  spills in all functions: {len(SPILL.findall(assembly))}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (traffic, instructions, loops)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
