"""The one form in which ISBNs are compared."""

from stdnum import ean


def with_13_digits(digits: str) -> str:
    """An ISBN of 10 or 13 bare digits as `wemi:isbn_normalise` has it, with a right check digit."""
    stem = f"978{digits[:9]}" if len(digits) == 10 else digits[:12]
    return stem + str(ean.calc_check_digit(stem))
