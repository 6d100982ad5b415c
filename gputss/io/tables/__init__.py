"""Text, sheets, Stata files and frames as one typed `table`.

`layout` finds its header and remarks, `infer` gives each column a role, and `apply` reads the rows by those roles. Then
`evidence` refuses a doubtful guess, and `remarks` adds warnings. `formats/table.py` calls them in that order.
"""
