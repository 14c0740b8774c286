# Two servers and one job worker, on ports 8050 and 8051 for a load balancer: docker compose up --build
x-app: &app
  build: .
  read_only: true
  tmpfs: [/tmp]
  restart: unless-stopped
  depends_on: [redis]
  environment:
    REDIS_URL: redis://redis:6379/0
    MAX_JOBS: "2"

services:
  web:
    <<: *app
    ports: ["8050-8051:8050"]
    deploy:
      replicas: 2

  worker:
    <<: *app
    command: [malaria-dash, worker]
    stop_grace_period: 630s  # it first finishes its jobs, and each may take ten minutes
    healthcheck:
      disable: true  # the image's check asks the web server

  redis:
    image: redis:7-alpine
    command: [redis-server, --save, "", --appendonly, "no"]  # users' series never reach a disk
    restart: unless-stopped
