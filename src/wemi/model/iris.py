"""The parts that IRIs are minted from. docs/model.md lists the resulting patterns."""

from hashlib import blake2b
from typing import Final
from urllib.parse import quote

IDREF: Final = "http://www.idref.fr/"

KEY_PATHS: Final = {
    "bibliographic": "",
    "authority": "autorite/",
    "holdings": "exemplaire/",
    "finding-aid": "ead/",
    "archival-authority": "eac/",
}
"""By kind of record: what stands between a catalogue's base and the record's number."""

_ARK_ALPHABET = "0123456789bcdfghjkmnpqrstvwxz"
_BLANK_DIGEST: Final = blake2b(digest_size=8)


def segment(identifier: str) -> str:
    """An identifier as one path segment. Different identifiers give different segments."""
    if identifier.isalnum() and identifier.isascii():
        return identifier
    escaped = quote(identifier, safe="")
    # Parsers would read "." and ".." as steps of a relative path.
    return escaped if escaped.strip(".") else escaped.replace(".", "%2E")


def record_key(base: str, kind: str, number: str) -> str:
    """The IRI that a record is known by, and that the IRIs of its own nodes start with."""
    return f"{base}{KEY_PATHS[kind]}{segment(number)}"


def digest(content: str) -> str:
    """The name of a node that is identified by its content."""
    return digest_of((content,))


def digest_of(parts: tuple[str, ...]) -> str:
    """The digest of these texts, end to end. Encoding each is quicker, since most are ASCII."""
    hashed = _BLANK_DIGEST.copy()
    hashed.update(b"".join([part.encode() for part in parts]))
    return hashed.hexdigest()


def is_ppn(number: str) -> bool:
    """Whether this is a Sudoc or IdRef number, check digit included."""
    return len(number) == 9 and checks_modulo_11(number)


def checks_modulo_11(number: str) -> bool:
    """Whether these are digits, the last of which is the check digit of a PPN or an ISBN-10."""
    total = 0
    for place in range(len(number)):
        weight, digit = len(number) - place, ord(number[place]) - ord("0")
        if weight == 1 and number[place] == "X":
            digit = 10
        elif not 0 <= digit <= 9:
            return False
        total += weight * digit
    return total % 11 == 0


def bnf_ark(number: str) -> str:
    """The ARK of an eight-digit BnF number, as an address."""
    name = f"cb{number}"
    total = sum(_ARK_ALPHABET.index(char) * place for place, char in enumerate(name, 1))
    return f"http://catalogue.bnf.fr/ark:/12148/{name}{_ARK_ALPHABET[total % 29]}"
