# Postgres, Redis and any number of workers. See docs/operations.md.
# The passwords come from a file named .env, and go into URLs: use letters and digits only.
services:
  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: tandemline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    command: ["postgres", "-c", "max_connections=300", "-c", "max_wal_size=4GB"]
    # Parallel queries over a large sweep need more than Docker's 64 MB.
    shm_size: 1gb
    ports:
      - "127.0.0.1:${POSTGRES_PORT:-5432}:5432"
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, since the server that sets up a new volume listens on a socket only.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "tandemline"]
      interval: 5s
      retries: 12
    restart: unless-stopped

  redis:
    image: redis:7
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}
    command:
      [
        "redis-server",
        "--appendonly",
        "yes",
        "--maxmemory-policy",
        "noeviction",
        "--requirepass",
        "${REDIS_PASSWORD}",
      ]
    ports:
      - "127.0.0.1:${REDIS_PORT:-6379}:6379"
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 12
    restart: unless-stopped

  worker:
    build: .
    command: ["worker", "--threads", "${WORKER_THREADS:-2}"]
    environment:
      DATABASE_URL: postgresql://tandemline:${POSTGRES_PASSWORD}@postgres:5432/tandemline
      REDIS_URL: redis://:${REDIS_PASSWORD}@redis:6379
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "node", "/app/dist/bin/tandemline.cjs", "worker", "--check"]
      interval: 30s
      timeout: 15s
    init: true
    # Longer than the worker's own drain of 20 seconds.
    stop_grace_period: 30s
    restart: unless-stopped

volumes:
  postgres:
  redis:
