"""Reading graphs, and tables about their vertices, from files and objects."""
