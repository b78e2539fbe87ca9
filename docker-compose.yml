# RENFORT_TOKEN=$(openssl rand -hex 24) docker compose up --detach --scale worker=3
# docs/service.md explains the settings.
name: renfort

x-renfort: &renfort
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  depends_on:
    redis:
      condition: service_healthy

x-environment: &environment
  RENFORT_BROKER: redis://redis:6379/0
  RENFORT_NIGHTLY_AT: ${RENFORT_NIGHTLY_AT:-}
  RENFORT_TIME_ZONE: ${RENFORT_TIME_ZONE:-}
  RENFORT_KEEP_DAYS: ${RENFORT_KEEP_DAYS:-}
  RENFORT_MAX_UPLOAD_MB: ${RENFORT_MAX_UPLOAD_MB:-}
  RENFORT_MAX_QUEUE: ${RENFORT_MAX_QUEUE:-}
  RENFORT_TIME_LIMIT_S: ${RENFORT_TIME_LIMIT_S:-}
  RENFORT_MEMORY_LIMIT_MB: ${RENFORT_MEMORY_LIMIT_MB:-}

x-health: &health
  interval: 30s
  timeout: 15s
  start_period: 60s

services:
  redis:
    image: redis:7.2-alpine
    command: ["redis-server", "--appendonly", "yes", "--maxmemory-policy", "noeviction"]
    user: redis
    restart: unless-stopped
    volumes: ["broker:/data"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

  api:
    <<: *renfort
    command: ["renfort", "serve", "--host", "0.0.0.0", "--port", "8000"]
    environment:
      <<: *environment
      RENFORT_TOKEN: ${RENFORT_TOKEN:?set RENFORT_TOKEN to a long secret}
    ports: ["${RENFORT_PUBLISH:-127.0.0.1:8000}:8000"]
    healthcheck:
      <<: *health
      test: ["CMD", "python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health')"]

  worker:
    <<: *renfort
    command: ["renfort", "worker", "--concurrency", "1"]
    environment: *environment
    healthcheck:
      <<: *health
      test: ["CMD", "renfort", "worker", "--check"]

  scheduler:
    <<: *renfort
    command: ["renfort", "scheduler"]
    environment: *environment
    healthcheck:
      <<: *health
      test: ["CMD", "renfort", "scheduler", "--check"]

volumes:
  data:
  broker:
