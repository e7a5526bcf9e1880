#!/usr/bin/python3
"""Prints docs/walkthrough.md: one bit, locked and opened with numbers small enough to read."""
from math import prod

Pair = tuple[int, int]  # one number for each slot

P: Pair = (999_983, 1_000_003)
G: Pair = (5, 7)
H: Pair = (2, 3)
X0 = prod(P)
Z: dict[str, Pair] = {"a": (271_828, 314_159), "b": (141_421, 173_205), "c": (577_215, 161_803)}
VALUES: dict[str, Pair] = {"a": (2, 3), "b": (4, 5), "c": (3, 2)}
NOISE: dict[str, Pair] = {"ab": (2, -1), "bc": (-2, 1), "c": (1, 2)}
BIT_NOISE: Pair = (-31, 24)
SLOTS = range(2)


def value_of(elements: str) -> list[int]:
    return [prod(VALUES[e][i] for e in elements) % G[i] for i in SLOTS]


def numerators(value: list[int], noise: Pair) -> list[int]:
    return [noise[i] * G[i] + value[i] for i in SLOTS]


def z_of(elements: str, slot: int) -> int:
    return prod(Z[e][slot] for e in elements)


def encode(tops: list[int], elements: str) -> int:
    """The one number below x0 that is tops[i] / z modulo each p."""
    return sum(tops[i] * pow(z_of(elements, i) * (X0 // P[i]), -1, P[i]) * (X0 // P[i])
               for i in SLOTS) % X0


PZT = sum(H[i] * z_of("abc", i) * pow(G[i], -1, P[i]) * (X0 // P[i]) for i in SLOTS) % X0
TOPS = {name: numerators(value_of(name), noise) for name, noise in NOISE.items()}
SETS = {name: encode(tops, name) for name, tops in TOPS.items()}
DECOY = [(value_of("abc")[i] + 2) % G[i] for i in SLOTS]
BITS = {1: encode(numerators(value_of("abc"), BIT_NOISE), "abc"),
        0: encode(numerators(DECOY, BIT_NOISE), "abc")}


def distance(bit: int, first: str, second: str) -> float:
    """How far the zero test lands from a multiple of x0, as a fraction of x0."""
    rest = (BITS[bit] - SETS[first] * SETS[second]) * PZT % X0
    return min(rest, X0 - rest) / X0


def pair(numbers: "list[int] | Pair") -> str:
    return f"({numbers[0]}, {numbers[1]})"


def main() -> None:
    elements = "\n".join(f"| {e} | {pair(VALUES[e])} | {pair(Z[e])} |" for e in Z)
    sets = "\n".join(f"| {{{', '.join(name)}}} | {pair(value_of(name))} | {pair(NOISE[name])} | "
                     f"{pair(TOPS[name])} | {SETS[name]} |" for name in SETS)
    product = [TOPS["ab"][i] * TOPS["c"][i] for i in SLOTS]
    tests = "\n".join(f"| {label} | {distance(1, 'ab', other):.5f} | "
                      f"{distance(0, 'ab', other):.5f} |"
                      for label, other in (("{a, b} and {c}", "c"), ("{a, b} and {b, c}", "bc")))
    print(f"""\
# A lock small enough to read

This page locks one bit. [A script](examples/walkthrough.py) works out every number in it.

## The puzzle

There are three *elements*, a, b and c, and three *sets*: {{a, b}}, {{b, c}} and {{c}}. The task
is to choose sets that hold each element exactly once. Such a choice is a *cover*.
Here it is {{a, b}} and {{c}}.

## The secrets

The lock has two *slots*, so each quantity is a pair. Each slot has a large prime,
p = {pair(P)}, and a small one, g = {pair(G)}.
Only the product x0 = {X0} of the large ones is public.
Each element gets a random *value* modulo g, and a random z modulo p:

| Element | Value | z |
|---|---|---|
{elements}

The product of all three values, modulo g, is A = {pair(value_of("abc"))}.
The setter knows it without knowing a cover.

## Encoding the sets

A set's value is the product of its elements' values. A small random multiple of g, the *noise*, is
added to make a *numerator*. The *encoding* is the number that, modulo each p, is the numerator
divided by the z of each element in the set. Those elements are the encoding's *level*.

| Set | Value | Noise | Numerator | Encoding, which is public |
|---|---|---|---|---|
{sets}

The bit is one more encoding, d, at the *top level* {{a, b, c}}. For a 1 it has the value A, and is
{BITS[1]}. For a 0 it has another value, here {pair(DECOY)}, and is {BITS[0]}.

## Opening

Multiplying encodings modulo x0 multiplies their numerators and joins their levels. The cover's
product has the numerators {pair(product)}, which are A modulo g, and it is at the top level.
So for a 1, d minus that product has numerators that are multiples of g: it encodes zero.

The public number pzt = {PZT} detects that. In each slot it multiplies by all three z,
divides by g, and scales by a small multiple of x0/p. If the z cancel and g divides the numerator,
the result is close to a multiple of x0. Otherwise it lands anywhere. This *zero test* gives these
distances from a multiple of x0, as fractions of x0:

| Sets multiplied | If the bit is 1 | If it is 0 |
|---|---|---|
{tests}

Only a cover tells the two apart. The other choice divides by the z of b twice, and learns nothing.

## A real lock

Anyone can factor this x0. A real one has tens of thousands of slots, and primes of about 1,000
bits. It also blinds each bit, since two encodings of A would give a zero without a cover.
[The scheme](scheme.md) has the rest.""")


if __name__ == "__main__":
    main()
