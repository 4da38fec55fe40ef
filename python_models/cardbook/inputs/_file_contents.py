"""What a Parquet file of accounts holds, in brief, so that a build can tell what has changed."""

import hashlib
from pathlib import Path
from typing import Any

from cardbook import months

# Those that account_rules allows. A file with others is checked whole, which names the row.
_POSSIBLE_YEARS = range(1950, 2200)


def describe(parquet: Path, footer: Any, date_header: str) -> dict[str, Any]:
    """Its digest, and its first and last months if the footer shows every date to be possible."""
    with parquet.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    groups = statistics(footer, date_header)
    try:
        is_known = all(group and group.has_min_max and group.null_count == 0 for group in groups)
        ends = [end for group in groups for end in (group.min, group.max)] if is_known else []
    except (OverflowError, ValueError):
        ends = []
    if not ends or any(end.year not in _POSSIBLE_YEARS for end in ends):
        return {"digest": digest}
    first, last = months.month_index([min(ends), max(ends)])
    return {"digest": digest, "first_month": first, "last_month": last}


def statistics(footer: Any, header: str) -> list[Any]:
    """A column's statistics in each row group; None where the writer kept none."""
    index = [footer.schema.column(i).path for i in range(footer.num_columns)].index(header)
    return [footer.row_group(i).column(index).statistics for i in range(footer.num_row_groups)]
