"""Compiled code: arrays in, arrays out. Nothing here reads a clock or imports from gputss."""
