# nginx in front of three replicas that share a Redis. docs/cluster.md explains the variables.
services:
  balancer:
    image: ${NGINX_IMAGE:-nginx:1.28}
    entrypoint: [nginx, -e, stderr, -c, /etc/puzzlewave/nginx.conf]
    command: [-g, daemon off;]
    ports: ["${PUBLISH:-127.0.0.1:8080}:8080"]
    volumes: ["./config/nginx.conf:/etc/puzzlewave/nginx.conf:ro"]
    user: "10001:10001"
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    stop_signal: SIGQUIT
    restart: unless-stopped
    depends_on: [puzzlewave]

  puzzlewave:
    build:
      context: .
      args:
        BUILD_IMAGE: ${BUILD_IMAGE:-rust:1.95-slim-bookworm}
        RUNTIME_IMAGE: ${RUNTIME_IMAGE:-debian:bookworm-slim}
    deploy:
      replicas: 3
      resources:
        limits:
          cpus: "${REPLICA_CPUS:-1}"
          # Enough for a full queue of large maps: docs/operations.md.
          memory: 2560m
    environment:
      PUZZLEWAVE_REDIS_URL: redis://:${REDIS_PASSWORD:-puzzlewave}@redis:6379
      PUZZLEWAVE_DAILY_SECRET: ${PUZZLEWAVE_DAILY_SECRET:-}
      PUZZLEWAVE_CHANNELS: ${PUZZLEWAVE_CHANNELS:-}
      PUZZLEWAVE_API_KEYS: ${PUZZLEWAVE_API_KEYS:-}
      PUZZLEWAVE_PLAYER_KEYS: ${PUZZLEWAVE_PLAYER_KEYS:-}
      PUZZLEWAVE_PLAYER_HINTS: ${PUZZLEWAVE_PLAYER_HINTS:-}
      PUZZLEWAVE_RATE_LIMIT: ${PUZZLEWAVE_RATE_LIMIT:-}
      PUZZLEWAVE_RATE_BURST: ${PUZZLEWAVE_RATE_BURST:-}
      # Docker picks nginx's address from these ranges. Replicas publish no port, so clients come only through it.
      PUZZLEWAVE_TRUSTED_PROXIES: ${PUZZLEWAVE_TRUSTED_PROXIES:-10.0.0.0/8,172.16.0.0/12,192.168.0.0/16}
      PUZZLEWAVE_CORS_ORIGINS: ${PUZZLEWAVE_CORS_ORIGINS:-}
      PUZZLEWAVE_DEFAULT_REVISION: ${PUZZLEWAVE_DEFAULT_REVISION:-}
      PUZZLEWAVE_QUEUE: ${PUZZLEWAVE_QUEUE:-}
      PUZZLEWAVE_CACHE_MB: ${PUZZLEWAVE_CACHE_MB:-}
      # Longer than max_timeout_ms, so that a restart cuts no job short. nginx would not retry its 503.
      PUZZLEWAVE_DRAIN_TIMEOUT_MS: "61000"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # Longer than drain_delay_ms and drain_timeout_ms together.
    stop_grace_period: 65s
    restart: unless-stopped
    depends_on: [redis]

  redis:
    image: ${REDIS_IMAGE:-redis:7.4}
    command: [redis-server, --requirepass, "${REDIS_PASSWORD:-puzzlewave}", --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    user: "10001:10001"
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped
