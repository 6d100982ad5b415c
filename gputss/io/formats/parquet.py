"""Parquet tables, read by PyArrow."""

from io import BytesIO

from ...errors import require
from ...graph import check_size
from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import MAX_UNPACKED_BYTES
from ..tables import columns
from .table import read_frame

MAGIC = b"PAR1"


def read(file: InputFile) -> Edges:
    arrow = require("pyarrow", "parquet", f"reading {file.where}")
    parquet = require("pyarrow.parquet", "parquet", f"reading {file.where}")
    try:
        table = parquet.ParquetFile(BytesIO(file.data))
        check_size(0, table.metadata.num_rows, file.where)
        groups = map(table.metadata.row_group, range(table.num_row_groups))
        if sum(group.total_byte_size for group in groups) > MAX_UNPACKED_BYTES:
            raise file.error(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 30} GiB")
        # pandas would move the columns that were an index back into one.
        is_named = file.options.columns is not None or columns.recognised(table.schema_arrow.names) is not None
        frame = table.read().to_pandas(ignore_metadata=is_named)
    except (arrow.ArrowException, OSError) as error:
        raise file.error(f"the Parquet file is truncated or damaged ({error})") from None
    return read_frame(frame, file.options, file.where)
