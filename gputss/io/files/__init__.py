"""Bytes in and out: unpacking, decoding and atomic writes."""
