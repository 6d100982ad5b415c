"""Reading graphs from files and objects, and writing results."""
