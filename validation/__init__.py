"""Renfort's own functions against published laboratory tests."""
