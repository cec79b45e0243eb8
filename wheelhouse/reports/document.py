"""Fills a template. A report is a list of plain blocks, so that one template prints them all alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from wheelhouse import __version__
from wheelhouse.amounts import unit_name
from wheelhouse.i18n import N_, _, current_language
from wheelhouse.stability.criteria import Criterion
from wheelhouse.wording import criterion_row

_STYLES = {N_("FAIL"): "bad", N_("NOT ASSESSED"): "bad", N_("OPEN"): "open", N_("pass"): "short", N_("advice"): "open"}
_FEW_COLUMNS = 3  # of figures: across the whole page, the eye would lose the row
_RUNNING = 70  # letters of a running title


class Subject(NamedTuple):
    """The vessel or convoy that a paper is about."""

    name: str
    number: str | None = None
    owner: str | None = None


class Signers(NamedTuple):
    """What is not given is left as a line to be filled in by hand."""

    date: str
    author: str | None = None
    checker: str | None = None


class Verdict(str):
    """In the reader's language. Only a cell of this type is coloured, so a user's name never is."""

    word: str  # in English
    style: str


def verdict(word: str) -> Verdict:
    shown = Verdict(_(word))
    shown.word, shown.style = word, _STYLES.get(word, "short")
    return shown


def passed(is_passed: bool) -> Verdict:
    return verdict("pass" if is_passed else "FAIL")


def column(name: str, unit: str) -> str:
    """The heading of a column of figures."""
    return f">{name}, {unit_name(unit)}" if unit else f">{name}"


def note_words(criterion: Criterion) -> str:
    _mark, is_marked, why = criterion.note.partition("not assessed: ")
    return why if is_marked else criterion.note


def clause_words(clause: str) -> str:
    return _(clause).replace("(unconfirmed)", f"({_('unconfirmed')})")


def _css_text(text: str) -> Markup:
    """As a string of a style sheet, in which none of a user's signs can end it."""
    return Markup('"{}"').format("".join(c if c.isalnum() or c == " " else f"\\{ord(c):x} " for c in text))


@cache
def _environment() -> Environment:
    loader = PackageLoader("wheelhouse.reports")
    made = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    made.filters["css_text"] = _css_text
    return made


def render(template: str, title: str, subject: Subject, signers: Signers, **context: Any) -> str:
    running = " · ".join(filter(None, (subject.name[:_RUNNING], subject.number)))
    words = {
        "number": _("Vessel number"),
        "owner": _("Owner"),
        "date": _("Date"),
        "author": _("Prepared by"),
        "checker": _("Checked by"),
        "signature": _("Date and signature"),
        "page": _("Page"),
        "made": _("Made by Wheelhouse {version}, which is not type-approved.").format(version=__version__),
    }
    return (
        _environment()
        .get_template(template)
        .render(
            title=title,
            subject=subject,
            signers=signers,
            running=running,
            language=current_language(),
            words=words,
            **context,
        )
    )


@dataclass
class Document:
    title: str
    subject: Subject
    signers: Signers
    verdict: str = ""
    blocks: list[dict[str, Any]] = field(default_factory=list)

    def heading(self, text: str, level: int = 2, new_page: bool = False) -> None:
        self.blocks.append({"kind": "heading", "text": text, "level": level, "new_page": new_page})

    def text(self, *paragraphs: str) -> None:
        self.blocks += [{"kind": "text", "text": paragraph} for paragraph in paragraphs]

    def points(self, items: Iterable[str]) -> None:
        self.blocks.append({"kind": "points", "points": list(items)})

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[object]], total: bool = False, empty: str | None = None
    ) -> None:
        """A heading that starts with > is of a column of figures, which is left out where it has none.

        With `total`, the last row is one.
        """
        columns = [own for own in zip(headings, *rows, strict=True) if own[0][:1] != ">" or set(own[1:]) != {""}]
        headings, *filled = zip(*columns, strict=True)
        if cells := [
            [(cell, _style(cell, heading)) for cell, heading in zip(row, headings, strict=True)] for row in filled
        ]:
            is_narrow = len(headings) <= _FEW_COLUMNS and all(heading.startswith(">") for heading in headings)
            self.blocks.append(
                {"kind": "table", "headings": headings, "rows": cells, "total": total, "is_narrow": is_narrow}
            )
        elif empty != "":
            self.text(empty or _("None."))

    def facts(self, pairs: Iterable[tuple[str, object]]) -> None:
        self.blocks.append({"kind": "facts", "pairs": [pair for pair in pairs if pair[1] not in (None, "")]})

    def figure(self, svg: Markup, caption: str = "") -> None:
        self.blocks.append({"kind": "figure", "svg": svg, "caption": caption})

    def criteria(self, criteria: Iterable[Criterion], as_advice: bool = False) -> None:
        rows = []
        for criterion in criteria:
            name, value, limit, word = criterion_row(criterion.as_json())
            word = "advice" if as_advice and word == "FAIL" else word
            rows.append([name, clause_words(criterion.clause), value, limit, verdict(word), note_words(criterion)])
        self.table([_("Criterion"), _("Clause"), f">{_('Result')}", f">{_('Limit')}", _("Verdict"), _("Remark")], rows)

    def signatures(self, *others: tuple[str, str]) -> None:
        """Of the author and the checker, and of anyone else by role and name."""
        self.blocks.append({"kind": "signatures", "others": others})

    def html(self) -> str:
        return render("report.html", self.title, self.subject, self.signers, verdict=self.verdict, blocks=self.blocks)


def _style(cell: object, heading: str) -> str:
    if isinstance(cell, Verdict):
        return cell.style
    size = len(str(cell))
    return "figure" if heading.startswith(">") else "short" if size < 15 else "long" if size > 40 else ""
