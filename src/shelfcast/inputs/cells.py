"""What a workbook knows of a cell beyond its value, carried as invisible marks after its text."""

import re
from datetime import date, time

#: A numeric cell, whose point is a decimal point whatever the locale.
EXACT = "\u2063"
#: A numeric cell that is shown as a percentage. It comes before EXACT.
SHARE = "\u2062"
#: A copy of the value of the merged cell that this one lies under.
MERGED = "\u2064"
MARKS = EXACT + SHARE + MERGED
#: In place of a formula whose result the workbook does not hold.
UNCALCULATED = "#UNCALCULATED"
#: What a formula gives when it fails, in Excel's larger languages.
ERROR = r"#(N/A|N/D|NV|N/B|REF!|BEZUG!|¡REF!|VALUE!|WERT!|VALEUR!|¡VALOR!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)"
#: In a number format: quoted text, a colour or locale, and a character that is escaped, padded for or repeated.
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].')


def shows_percentage(number_format: str) -> bool:
    """Whether Excel shows the number times a hundred."""
    return "%" in _LITERALS.sub("", number_format)


def text_of(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell!r}{EXACT}"
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


def unmarked(text: str) -> str:
    return text.rstrip(MARKS)
