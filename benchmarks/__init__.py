"""Measurements of speed and memory. They are commands, not tests: see docs/performance.md."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in the product, and before numpy is loaded
