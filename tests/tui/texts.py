"""The texts that the source marks for translation.

`python -m tests.tui.texts de` starts the German catalogue, or brings it up to date. Babel's own extractor is not used,
since under Python 3.11 it does not look inside f-strings.
"""

import ast
import sys

from babel.messages import Catalog, pofile

from wheelhouse.i18n import LOCALES


def marked_texts(pattern="**/*.py"):
    found = {}
    for path in sorted(LOCALES.parent.glob(pattern)):
        for node in ast.walk(ast.parse(path.read_text())):
            if (
                isinstance(node, ast.Call)
                and getattr(node.func, "id", "") in ("_", "N_")
                and isinstance(node.args[0], ast.Constant)
            ):
                found.setdefault(node.args[0].value, str(path.relative_to(LOCALES.parent)))
    return found


def catalogue(language):
    with (LOCALES / f"{language}.po").open("rb") as file:
        return pofile.read_po(file)


def update(language):
    path = LOCALES / f"{language}.po"
    old = catalogue(language) if path.exists() else Catalog(header_comment="# Wheelhouse.")
    new = Catalog(language, header_comment=old.header_comment, project="Wheelhouse", fuzzy=False)
    for text, place in marked_texts().items():
        new.add(text, old[text].string if text in old else "", [(place, None)])
    header = rf"Language: {language}\nContent-Type: text/plain; charset=utf-8\n"
    with path.open("wb") as file:
        file.write(f'{old.header_comment}\nmsgid ""\nmsgstr "{header}"\n\n'.encode())
        pofile.write_po(file, new, width=200, omit_header=True)


if __name__ == "__main__":
    update(sys.argv[1])
