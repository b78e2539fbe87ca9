"""Runs the service's steps as Celery tasks, and starts the nightly reruns."""
