#!/usr/bin/python3
"""A second reader, written from docs/format.md: reader.py FILE.h5 SET... > SECRET

The SETs are the numbers of an exact cover of the sets as encrypted. rows_of gives them from a cover
of the puzzle. Needs h5py, and PyNaCl for the kem scheme."""
import hashlib
import sys
from typing import Any, Iterator

import h5py

NUMBERS = "lambda kappa eta slots rho alpha beta nu message_bytes wif_form".split()


def number(value: int) -> bytes:
    return int(value).to_bytes(8, "little")


def field(value: bytes) -> bytes:
    return number(len(value)) + value


def digest(domain: bytes, *parts: bytes) -> bytes:
    return hashlib.blake2b(field(domain) + b"".join(parts), digest_size=32).digest()


def integer(limbs: Any) -> int:
    return int.from_bytes(limbs.tobytes(), "little")


def header_digest(file: Any) -> bytes:
    group, root = file["instance"], file.attrs
    instance = digest(
        b"witlock instance", field(group.attrs["kind"]), field(group["puzzle"][:].tobytes()),
        number(group.attrs["universe"]), field(group["offsets"][1:].tobytes()),
        field(group["elements"][:].tobytes()))
    names, groups = NUMBERS, b""
    if root["format_version"] == 2:
        names, groups = [*NUMBERS, "selector_rho"], field(group["groups"][:].tobytes())
    return digest(
        b"witlock header", number(root["format_version"]), field(root["scheme"]),
        field(root["model"]), *(number(root[name]) for name in names),
        number(len(file["public/x0"])), instance, groups)


def entries(file: Any) -> Iterator[bytes]:
    yield file["public/x0"][:].tobytes()
    yield file["public/pzt"][:].tobytes()
    for name in "sets", "selectors", "bits":
        yield from (row.tobytes() for row in file["encodings"].get(name, []))
    yield file["payload"][:].tobytes() if "payload" in file else b""


def fingerprint(file: Any) -> bytes:
    return digest(b"witlock fingerprint", header_digest(file), *(
        digest(b"witlock row", number(i), entry) for i, entry in enumerate(entries(file))))


def open_payload(file: Any, omega: int, x0: int) -> bytes:
    from nacl import bindings

    payload, kept = file["payload"][:].tobytes(), int(file.attrs["nu"]) - 32
    cell = ((omega << kept + 1) // x0 + payload[0]) // 2 % 2**kept
    key = digest(b"witlock kem key", header_digest(file),
                 field(cell.to_bytes((kept + 7) // 8, "little")))
    state = bindings.crypto_secretstream_xchacha20poly1305_state()
    bindings.crypto_secretstream_xchacha20poly1305_init_pull(state, payload[1:25], key)
    chunks = [bindings.crypto_secretstream_xchacha20poly1305_pull(state, payload[at:at + 65553])
              for at in range(25, len(payload), 65553)]
    if chunks[-1][1] != bindings.crypto_secretstream_xchacha20poly1305_TAG_FINAL:
        raise ValueError("the payload is cut short")
    return b"".join(plain for plain, _ in chunks)


def rows_of(file: Any, sets: list[set[int]], cover: list[int]) -> list[int]:
    """The rows of a version 2 file for `cover`, which numbers the puzzle's own `sets`."""
    offsets, elements = file["instance/offsets"][:], file["instance/elements"][:].tolist()
    rows = [set(elements[start:end]) for start, end in zip(offsets, offsets[1:])]
    unions: dict[int, set[int]] = {}
    for index in cover:
        # A loose set, of group 0, stands alone.
        group = int(file["instance/groups"][index]) or -1 - index
        unions.setdefault(group, set()).update(sets[index])
    return [rows.index(union) for union in unions.values()]


def decrypt(file: Any, cover: list[int]) -> bytes:
    if file.attrs["format_version"] not in (1, 2) or file["integrity/complete"][0] != 1:
        raise ValueError("unknown or unfinished")
    if fingerprint(file) != file["integrity/fingerprint"][:].tobytes():
        raise ValueError("damaged")
    offsets, elements = file["instance/offsets"][:], file["instance/elements"][:]
    covered = sorted(e for i in cover for e in elements[offsets[i]:offsets[i + 1]])
    if covered != list(range(file["instance"].attrs["universe"])):
        raise ValueError("not an exact cover")
    x0, pzt, product = integer(file["public/x0"][:]), integer(file["public/pzt"][:]), 1
    for index in cover:
        product = product * integer(file["encodings/sets"][index]) % x0
    if file.attrs["scheme"] == b"kem":
        return open_payload(file, product * pzt % x0, x0)
    bits = 0
    for d, e in zip(file["encodings/bits"], file["encodings/selectors"]):
        omega = (integer(d) - product * integer(e)) * pzt % x0
        bits = 2 * bits + (min(omega, x0 - omega) << int(file.attrs["nu"]) < x0)
    return bits.to_bytes(file.attrs["message_bytes"], "big")


if __name__ == "__main__":
    with h5py.File(sys.argv[1], "r") as ciphertext:
        sys.stdout.buffer.write(decrypt(ciphertext, [int(word) for word in sys.argv[2:]]))
