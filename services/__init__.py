"""What users run: input files, the stages of an assessment, reports, commands and the API."""
