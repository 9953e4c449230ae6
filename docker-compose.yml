# POSTGRES_PASSWORD=… KEDGE_NETWORK=preview docker compose up
# `--profile replica` adds a streaming standby with an API of its own, on port 3001.
services:
  postgres:
    image: postgres:17
    command: [postgres, -c, shared_buffers=1GB, -c, maintenance_work_mem=512MB, -c, max_wal_size=16GB,
              -c, checkpoint_timeout=30min, -c, max_slot_wal_keep_size=50GB]
    environment:
      POSTGRES_USER: kedge
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, to letters and digits}
    shm_size: 1gb
    volumes:
      - primary:/var/lib/postgresql/data
      - ./deploy/allow-replication.sh:/docker-entrypoint-initdb.d/allow-replication.sh:ro
    healthcheck: &postgres-is-up
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, kedge]
      interval: 5s
      start_period: 2h
    # Docker kills after 10 seconds by default, and the last checkpoint can take minutes.
    stop_grace_period: 5m
    restart: unless-stopped

  kedge:
    build: .
    command: [run]
    environment:
      KEDGE_DB_URL: postgres://kedge:${POSTGRES_PASSWORD}@postgres/kedge
      KEDGE_NETWORK: ${KEDGE_NETWORK:-preview}
      KEDGE_RELAY: ${KEDGE_RELAY:-}
      KEDGE_SINCE: ${KEDGE_SINCE:-}
    ports: ["127.0.0.1:3000:3000"]
    depends_on:
      postgres: {condition: service_healthy}
    # Kedge gives its requests and its writer 25 seconds.
    stop_grace_period: 40s
    restart: unless-stopped

  replica:
    profiles: [replica]
    image: postgres:17
    user: postgres
    entrypoint: [sh, /standby.sh]
    # As a container's first process, the shell would ignore a stop while it copies the primary.
    init: true
    environment:
      PGHOST: postgres
      PGUSER: kedge
      PGPASSWORD: ${POSTGRES_PASSWORD}
    shm_size: 1gb
    volumes:
      - standby:/var/lib/postgresql/data
      - ./deploy/standby.sh:/standby.sh:ro
    healthcheck: *postgres-is-up
    depends_on:
      postgres: {condition: service_healthy}
    stop_grace_period: 5m
    restart: unless-stopped

  replica-api:
    profiles: [replica]
    build: .
    command: [serve]
    environment:
      KEDGE_DB_URL: postgres://kedge:${POSTGRES_PASSWORD}@replica/kedge
    ports: ["127.0.0.1:3001:3000"]
    depends_on:
      replica: {condition: service_healthy}
    stop_grace_period: 40s
    restart: unless-stopped

volumes:
  primary:
  standby:
