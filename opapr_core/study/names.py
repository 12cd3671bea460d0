"""When two spellings of a name are the same name."""

import unicodedata


def normalised(name: str) -> str:
    """Return the name in a form for comparing, never for showing.

    Case, character width, spaces, invisible marks and punctuation at either end make no difference in it. Accents do.
    """
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).replace("İ", "i")
        name = "".join(letter for letter in name if unicodedata.category(letter) != "Cf")
    return "".join(name.casefold().split()).strip(".,;:")
