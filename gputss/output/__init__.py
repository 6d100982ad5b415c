"""Writing files: safely, and as text, CSV, workbooks and JSON."""
