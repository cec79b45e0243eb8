"""CSV that a spreadsheet opens as data: text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

# At the start of a cell; and after a separator, for a spreadsheet that splits at another than the file's own.
_FORMULA = re.compile(r"(^|[;,\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")


def _cell(value: object, decimal_comma: bool) -> object:
    if isinstance(value, str):
        return _FORMULA.sub(r"\1'", value)
    return str(value).replace(".", ",") if decimal_comma and isinstance(value, float) else value


def csv_lines(rows: Iterable[Sequence[object]], semicolons: bool = False) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=";" if semicolons else ",")
    for row in rows:
        writer.writerow([_cell(value, semicolons) for value in row])
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()
