"""Slips on a command line: unknown or repeated options, and patterns parted by spaces."""

import re
from argparse import Action, ArgumentError, ArgumentParser, Namespace
from collections.abc import Iterator, Sequence


class Once(Action):
    """Stores a value. Argparse's own action would let a second one replace it."""

    def __call__(
        self,
        parser: ArgumentParser,
        namespace: Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        if vars(namespace).setdefault("given_once", {}).setdefault(self.dest, values) != values:
            raise ArgumentError(self, "it is given twice, but takes one value")
        setattr(namespace, self.dest, values)


def _is_pattern(word: str, first: str) -> bool:
    return 2 <= len(word) < 10 and sorted(word) == list("0123456789"[int(first) :][: len(word)])


def _stray_patterns(words: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each that follows a basis after a space, with the way to write them all."""
    for place, option in enumerate(words[:-2]):
        basis = words[place + 1].rstrip(",")
        if option == "--basis":
            run = []
            for word in (word.rstrip(",") for word in words[place + 2 :]):
                if not _is_pattern(word, "0" if re.match(r"[1-9]*0", basis) else "1"):
                    break
                run.append(word)
            yield from ((word, f"{option} {','.join([basis, *run])}") for word in run)


def refuse_unknown_options(parser: ArgumentParser, words: Sequence[str]) -> None:
    """Before parsing, which would take such an option's value for something else."""
    for word in words[: words.index("--") if "--" in words else None]:
        name = word.partition("=")[0] if word.startswith("--") else word[:2]
        if re.match("--?[A-Za-z]", name) and name not in parser._option_string_actions:
            parser.error(f"this command does not take {name[:40]}")


def refuse_a_bare_length(parser: ArgumentParser, words: Sequence[str]) -> None:
    if words and re.fullmatch(r"[0-9][0-9,_e^]{0,19}", words[0]):
        parser.error(
            f"a command must come first; for the terms, try: sepder terms {' '.join(words)[:80]}"
        )


def refuse_extras(parser: ArgumentParser, words: Sequence[str], extras: Sequence[str]) -> None:
    if extras:
        hints = [f"; for several patterns write {right}" for _, right in _stray_patterns(words)]
        parser.error(f"this command does not take {' '.join(extras)[:60]}{''.join(hints[:1])}")


def refuse_lengths_like_patterns(parser: ArgumentParser, words: Sequence[str]) -> None:
    for word, right in _stray_patterns(words):
        if len(word) > 2:  # 12 and 21 are far likelier to be lengths
            parser.error(
                f"{word} may be a pattern or a length; for a pattern write {right}, "
                "and for a length put it before --basis"
            )
