"""The primes that passes use."""

from collections.abc import Iterator

from sepder._modular import _kernel
from sepder._runtime.flint import is_prime

# Enough roots of unity for every n. Checkpoints name their primes, so this rule must not change.
_STEP = 8192
_TOP = 1 << 46


def takes_one_pass(modulus: int, n: int) -> bool:
    return (
        n < modulus < 1 << _kernel.PRIME_BITS
        and modulus % _kernel.root_order(n) == 1
        and is_prime(modulus)
    )


def descending(below: int = _TOP) -> Iterator[int]:
    """The primes that exact runs take, from the largest that is below a given one."""
    return filter(is_prime, range((below - 2) // _STEP * _STEP + 1, _TOP // 2, -_STEP))


def exact_primes(spread: int, divisor: int = 1) -> list[int]:
    """The spare prime, and then enough that their product exceeds the spread of the answers."""
    candidates = (prime for prime in descending() if divisor % prime)
    primes, product = [next(candidates)], 1
    while product <= spread:
        primes.append(next(candidates))
        product *= primes[-1]
    return primes


def fresh_primes(count: int) -> list[int]:
    """Distinct primes drawn uniformly from [2^44, 2^45), below any that an exact run uses."""
    from random import SystemRandom

    primes: set[int] = set()
    while len(primes) < count:
        candidate = SystemRandom().randrange(_TOP // 4 + 1, _TOP // 2, _STEP)
        if is_prime(candidate):
            primes.add(candidate)
    return sorted(primes)
