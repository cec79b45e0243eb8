"""Fills a template. A report is a list of plain blocks, so that one template prints them all alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from wheelhouse import __version__
from wheelhouse.stability.criteria import Criterion
from wheelhouse.wording import criterion_row


@cache
def _environment() -> Environment:
    loader = PackageLoader("wheelhouse.reports")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(version=__version__, **context)


@dataclass
class Document:
    title: str
    subtitle: str
    verdict: str = ""
    blocks: list[dict[str, Any]] = field(default_factory=list)

    def heading(self, text: str, level: int = 2, new_page: bool = False) -> None:
        self.blocks.append({"kind": "heading", "text": text, "level": level, "new_page": new_page})

    def text(self, *paragraphs: str) -> None:
        self.blocks += [{"kind": "text", "text": paragraph} for paragraph in paragraphs]

    def points(self, items: Iterable[str]) -> None:
        self.blocks.append({"kind": "points", "points": list(items)})

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[object]], total: bool = False, empty: str = "None."
    ) -> None:
        """A heading that starts with > is of a column of figures. With `total`, the last row is one."""
        if rows := list(rows):
            self.blocks.append({"kind": "table", "headings": headings, "rows": rows, "total": total})
        elif empty:
            self.text(empty)

    def facts(self, pairs: Iterable[tuple[str, object]]) -> None:
        self.blocks.append({"kind": "facts", "pairs": [pair for pair in pairs if pair[1] not in (None, "")]})

    def figure(self, svg: Markup, caption: str = "") -> None:
        self.blocks.append({"kind": "figure", "svg": svg, "caption": caption})

    def criteria(self, criteria: Iterable[Criterion]) -> None:
        rows = []
        for criterion in criteria:
            name, value, limit, verdict = criterion_row(criterion.as_json())
            rows.append([name, criterion.clause, value, limit, verdict, criterion.note])
        self.table(["Criterion", "Clause", ">Result", ">Limit", "Verdict", "Remark"], rows)

    def html(self) -> str:
        return render("report.html", document=self)
