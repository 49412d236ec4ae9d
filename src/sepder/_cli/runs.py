"""plan and verify."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._cli import output
from sepder._cli.options import add_command, add_length, computing, whole_number
from sepder._cli.subject import Subject, add_subject
from sepder._counting.engines import MODULAR

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def plan(options: Namespace) -> None:
    """name the method, and estimate the memory and time of `terms N`"""
    from sepder._runtime.memory import describe
    from sepder._runtime.threads import usable_cpus

    subject = Subject(options)
    found = sepder.plan(
        options.n,
        **subject.keywords,
        threads=options.threads,
        engine=options.engine,
        modulus=options.modulus,
    )
    if options.json:
        output.print_json(subject.fields | vars(found))
        return
    imagined = ", on more CPUs than this machine has" * (found.threads > usable_cpus())
    available = f"{describe(found.available_memory)} is available"
    one_task = output.duration(found.pass_seconds)
    tasks = {
        "passes": f"{found.passes}, {found.passes_in_flight} at a time",
        "pass on one thread": f"{describe(found.pass_memory)}, {one_task}",
    }
    if found.engine != MODULAR.name:
        tasks = {"last length": f"{one_task} on one thread"}
    output.print_fields(
        {
            "n": found.n,
            "engine": f"{found.engine} ({found.method})",
            **({"side": found.side} if found.side else {}),
            "threads": f"{found.threads} ({found.simd})",
            **tasks,
            "memory": f"{describe(found.memory)} ({available})"
            + ("" if found.passes_in_flight else ": this does not fit here"),
            "checkpoint": describe(found.checkpoint_size),
            "b-file": describe(found.bfile_size),
            "estimated time": output.duration(found.seconds) + imagined,
        }
    )


def _verdict(found: sepder.Verification) -> str:
    is_plain = (found.class_name, found.counts) == ("Av(2413, 3142)", "the derangements")
    read_as = "" if is_plain else f", as {found.counts} of {found.class_name}"
    if found.first_wrong is None:
        span = f"n = {found.first}..{found.last}"
        return f"OK: every term for {span} is right{read_as} (checked {found.method})"
    name = "j" if found.layout == "triangle" else "k"
    column = "" if found.wrong_column is None else f", {name} = {found.wrong_column}"
    verdict = f"WRONG: the first wrong term is at n = {found.first_wrong}{column}{read_as}"
    return f"{verdict}. {found.note}" if found.note else verdict


def verify(options: Namespace) -> int:
    """check every term in a file; exit 1 if one is wrong"""
    subject = Subject(options)
    keywords = subject.keywords | computing(options)
    found = sepder.verify(options.file, modulus=options.modulus, start=options.start, **keywords)
    if options.json:
        output.print_json({"ok": found.ok, **subject.fields, **vars(found)})
    else:
        print(_verdict(found))
    return 0 if found.ok else 1


def add_commands(commands: Commands) -> None:
    checking = add_command(commands, "verify", verify, json=True)
    checking.add_argument("file", metavar="FILE", help="b-file, CSV, JSON or list; - for stdin")
    meaning = "the first n, for terms without indices"
    checking.add_argument("--start", type=whole_number, metavar="N", help=meaning)
    planning = add_command(commands, "plan", plan, json=True)
    add_length(planning)
    for parser in (checking, planning):
        add_subject(parser)
        parser.add_argument("--modulus", type=whole_number, metavar="M", help="for terms modulo M")
