"""Delimited text: fields, named columns, the layout of the first lines, and parsing."""
