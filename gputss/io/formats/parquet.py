"""Parquet edge tables, read by PyArrow."""

from io import BytesIO

from ...errors import require
from ...graph import check_size
from .. import columns
from ..document import Document
from ..edges import Edges
from ..frames import from_frame
from ..unpack import MAX_UNPACKED_BYTES

MAGIC = b"PAR1"


def read(document: Document) -> Edges:
    arrow = require("pyarrow", "parquet", f"reading {document.where}")
    parquet = require("pyarrow.parquet", "parquet", f"reading {document.where}")
    try:
        file = parquet.ParquetFile(BytesIO(document.data))
        check_size(0, file.metadata.num_rows, document.where)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        if sum(group.total_byte_size for group in groups) > MAX_UNPACKED_BYTES:
            raise document.error(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 30} GiB")
        names = file.schema_arrow.names
        wanted = [*columns.choose(names, document.options.columns, document.where), columns.type_column(names)]
        chosen = list(dict.fromkeys(names[at] for at in wanted if at is not None))
        frame = file.read(chosen).to_pandas(ignore_metadata=True)[chosen]
    except (arrow.ArrowException, OSError) as error:
        raise document.error(f"the Parquet file is truncated or damaged ({error})") from None
    return from_frame(frame, chosen[:2], document.where)
