"""A file's bytes: unpacking and decoding them."""
