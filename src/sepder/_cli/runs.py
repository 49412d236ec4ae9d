"""plan and verify."""

from __future__ import annotations

from argparse import ArgumentTypeError, Namespace
from typing import TYPE_CHECKING

import sepder
from sepder._arguments import byte_count
from sepder._cli import output
from sepder._cli.options import (
    add_command,
    add_length,
    add_running,
    add_start,
    computing,
    running,
    whole_number,
)
from sepder._cli.subject import Subject, add_by, add_subject
from sepder._counting.engines import MODULAR

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def plan(options: Namespace) -> None:
    """name the method, and estimate the memory and time of `terms N`"""
    from sepder._runtime.memory import describe
    from sepder._runtime.threads import usable_cpus

    subject = Subject(options)
    with running(options) as keywords:
        del keywords["progress"]
        keywords |= {"by": options.by, "worker_memory": options.worker_memory}
        found = sepder.plan(options.n, **subject.keywords, **keywords)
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
        tasks = {"last length" if found.passes > 1 else "whole run": f"{one_task} on one thread"}
    memory = f"{describe(found.memory)} ({available})"
    room = {"memory": memory + ("" if found.passes_in_flight else ": this does not fit here")}
    if found.worker_memory is not None:
        workers = f"at least {found.workers} of" if found.workers else "no number can do it with"
        each = f"{workers} {describe(found.worker_memory)}"
        room = {"memory": describe(found.memory), "workers": each}
    output.print_fields(
        {
            "n": found.n,
            "engine": f"{found.engine} ({found.method})",
            **({"side": f"{found.side}, {found.direction}"} if found.side else {}),
            "threads": f"{found.threads} ({found.simd})",
            **tasks,
            **room,
            "checkpoint": describe(found.checkpoint_size),
            "b-file": describe(found.bfile_size),
            "estimated time": output.duration(found.seconds) + imagined,
        }
    )


def _verdict(found: sepder.Verification) -> str:
    read_as = f", as {found.counts} of {found.class_name}"
    read_as += f" ({found.shape})" * bool(found.shape)
    if found.first_wrong is not None:
        names = "j" if found.layout == "triangle" else "jk"[2 - len(found.wrong_columns) :]
        columns = "".join(f", {a} = {b}" for a, b in zip(names, found.wrong_columns, strict=False))
        verdict = f"WRONG: the first wrong term is at n = {found.first_wrong}{columns}{read_as}"
        return f"{verdict}. {found.note}" if found.note else verdict
    last = found.last if found.first_unchecked is None else found.first_unchecked - 1
    right = f"every term for n = {found.first}..{last} is right{read_as} (checked {found.method})"
    if found.first_unchecked is None:
        return f"OK: {right}" + f". {found.note}" * bool(found.note)
    rest = "UNCHECKED: the terms " + (
        f"from n = {found.first_unchecked} on"  # where a table ends may be unknown
        if found.layout == "distribution"
        else f"for n = {found.first_unchecked}..{found.last}"
    )
    return (
        f"OK so far: {right}. {rest}" if last >= found.first else f"{rest}, which are all of them"
    )


def verify(options: Namespace) -> int:
    """check the terms in a file; exit 1 if one is wrong, and 3 if some are left unchecked"""
    subject = Subject(options)
    output.preface.clear()  # the file may say more
    given = {name: getattr(options, name) for name in ("modulus", "start", "up_to", "by")}
    found = sepder.verify(options.file, **given, **subject.keywords, **computing(options))
    output.preface[:] = [f"this counts {found.counts} of {found.class_name}"]
    output.say()
    if options.json:
        output.print_json({"ok": found.ok, **subject.fields, **vars(found)})
    else:
        print(_verdict(found))
    return 0 if found.ok else output.UNFINISHED if found.first_wrong is None else 1


def _size(text: str) -> int:
    try:
        return byte_count("it", text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def add_commands(commands: Commands) -> None:
    checking = add_command(commands, "verify", verify, json=True)
    checking.add_argument("file", metavar="FILE", help="b-file, CSV, JSON or list; - for stdin")
    add_start(checking)
    meaning = "the last n to check; default: all, or what a minute allows if that is out of reach"
    checking.add_argument("--up-to", type=whole_number, metavar="N", help=meaning)
    checking.add_argument("--modulus", type=whole_number, metavar="M", help="for terms modulo M")
    planning = add_command(commands, "plan", plan, json=True)
    add_length(planning)
    add_running(planning)
    meaning = "say how many Dask workers of this size, such as 16GB, the run needs"
    planning.add_argument("--worker-memory", type=_size, metavar="SIZE", help=meaning)
    for parser in (checking, planning):
        add_subject(parser)
        add_by(parser)
