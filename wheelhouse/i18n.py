"""The language of what the crew reads. A language is one gettext catalogue, `locale/<code>.po`."""

import gettext
import io
from functools import cache
from pathlib import Path

LOCALES = Path(__file__).parent / "locale"
_current, _language = gettext.NullTranslations(), "en"


def languages() -> list[str]:
    return ["en", *sorted(path.stem for path in LOCALES.glob("*.po"))]


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    # Compiled when it is loaded, so that no binary file can fall behind its source.
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (LOCALES / f"{language}.po").open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def set_language(language: str) -> None:
    global _current, _language
    _current, _language = _catalogue(language), language


def current_language() -> str:
    return _language


def _(message: str) -> str:
    return _current.gettext(message) if message else ""


def N_(message: str) -> str:
    """Marks a text for the catalogue, to be translated when it is shown."""
    return message


def capital(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters alone, as German needs."""
    return text[:1].upper() + text[1:]
