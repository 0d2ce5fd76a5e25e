"""The one table reader: any usual spreadsheet or delimited text in, named columns of text out."""

from .reader import Layout, is_text, read_rows, read_table, table_from_rows
from .rows import Rows
from .table import Table

__all__ = ["Layout", "Rows", "Table", "is_text", "read_rows", "read_table", "table_from_rows"]
