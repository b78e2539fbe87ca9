"""What users write: project files, member files, survey tables and force tables."""
