"""PyArrow's tables and record batches."""

from __future__ import annotations

from typing import Any

from .._columns import to_pyarrow
from .base import Adapter, Made


def may_hold_text(kind: Any) -> bool:
    import pyarrow

    kind = kind.value_type if pyarrow.types.is_dictionary(kind) else kind
    return str(kind) in ("string", "large_string", "string_view") or pyarrow.types.is_nested(kind)


class ArrowAdapter(Adapter):
    def __init__(self, table: Any) -> None:
        super().__init__(table.schema.names, table.num_rows)
        self.table = table

    def read(self, at: int, lenient: bool) -> object:
        return self.table.column(at)

    def audit(self, at: int) -> object:
        return self.table.column(at) if may_hold_text(self.table.column(at).type) else None

    def build(self, outputs: list[Made]) -> Any:
        import pyarrow

        table, fields, columns = self.table, [], []
        for name, source in outputs:
            column = table.column(source) if isinstance(source, int) else to_pyarrow(source)
            if isinstance(table, pyarrow.RecordBatch) and isinstance(column, pyarrow.ChunkedArray):
                column = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
            fields.append(table.field(source) if isinstance(source, int) else pyarrow.field(name, column.type))
            columns.append(column)
        # The schema's metadata stays behind: pandas and others describe the original values there.
        return type(table).from_arrays(columns, schema=pyarrow.schema(fields))
