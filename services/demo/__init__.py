"""The sample building, and its project file."""
