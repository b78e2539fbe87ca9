"""The Celery application: thin tasks around the stages, and the schedule."""
