"""Test results in, material values out."""
