"""Members as one table of sections and actions, which every check reads."""
