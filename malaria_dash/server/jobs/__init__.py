"""Where long work runs: in processes on this machine by default, or on Celery workers with `REDIS_URL`."""
