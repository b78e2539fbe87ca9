"""The engineering: materials, sections, analysis, rule sets and sizing, in N, mm and MPa."""

__version__ = "0.1.0"
