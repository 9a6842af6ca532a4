"""Draws programs and queries from a seed."""
