"""The plain result files: results.json, elements.csv and run.json."""
