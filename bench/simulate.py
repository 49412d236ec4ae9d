"""Figures for machines that are not at hand, from simulators. None is a measured time.

traffic       bytes that miss a last-level cache of 1 MB; needs valgrind and AVX2
instructions  on arm64; needs qemu-user and gcc-aarch64-linux-gnu
loops         the AVX-512 paths' inner loops on Zen 4; needs llvm-mca 16 or later
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

HERE = Path(__file__).parent
KERNEL = HERE.parent / "src/sepder/_modular/kernel"
LINE_BYTES = 64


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


def innermost_loops(assembly: str) -> list[tuple[str, list[str]]]:
    """Each function's name, with each of its loops that has no branch inside."""
    loops, function, label, body = [], "", "", list[str]()
    for line in assembly.splitlines():
        if line.endswith(":"):
            function = function if line.startswith(".") else line[:-1]
            label, body = line[:-1], []
        elif not line.lstrip().startswith((".", "#")):
            body.append(line)
            if line.startswith("\tj") and line.split()[-1] == label:
                loops.append((function, body[:]))
    return loops


def loops(folder: Path) -> None:
    interleave = ("-fschedule-insns", "-fsched-pressure")  # as in setup.py
    for path, product in (("ifma", "vpmadd"), ("avx512f", "vf")):
        assembly = Path(build(path, folder / "path.s", "-S", *interleave)).read_text()
        spills = Counter[str]()
        for part in re.split(r"(?m)^(?=[\w.]+:\n\.LFB)", assembly)[1:]:
            spills[part.partition(":")[0]] = len(re.findall(r"%zmm\d+, -?\d*\(%r[sb]p\)", part))
        print(f"{path}: vector stores to the stack:", dict(+spills))
        for function, body in innermost_loops(assembly):
            if (products := sum(product in line for line in body)) >= 12:
                command = ["llvm-mca", "-mcpu=znver4", "-iterations=100"]
                report = subprocess.check_output(command, input="\n".join(body), text=True)
                cycles = int(re.findall(r"Total Cycles: *(\d+)", report)[0]) / 100
                spilt = sum(bool(re.search(r"%zmm\d+, -?\d*\(%rsp\)", line)) for line in body)
                print(
                    f"  {function:<28}{len(body):4} instructions, {products:3} multiplies, "
                    f"{spilt:2} spills, {cycles:6.1f} cycles"
                )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (traffic, instructions, loops)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
