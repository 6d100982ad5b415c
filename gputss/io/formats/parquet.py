"""Parquet edge tables, read by PyArrow."""

from dataclasses import replace
from io import BytesIO

from ...errors import require
from ...graph import check_size
from ..edges import Edges
from ..files.input_file import InputFile
from ..files.unpack import MAX_UNPACKED_BYTES
from ..frames import from_frame
from ..tables import columns
from ..tables.nominations import families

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
        names = table.schema_arrow.names
        two_named = len(columns.requested(file.options.columns, names)) == 2
        if ends := two_named or (file.options.columns is None and columns.recognised(names) and not families(names)):
            wanted = [*columns.choose(names, file.options.columns, file.where), columns.type_column(names)]
            ends_named = [names[at] for at in wanted[:2] if at is not None]
            if not file.options.weights:
                names = list(dict.fromkeys(names[at] for at in wanted if at is not None))
        frame = table.read(names).to_pandas(ignore_metadata=bool(ends))
    except (arrow.ArrowException, OSError) as error:
        raise file.error(f"the Parquet file is truncated or damaged ({error})") from None
    return from_frame(frame, replace(file.options, columns=ends_named) if ends else file.options, file.where)
