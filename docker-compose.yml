# Copy .env.example to .env and fill it in; docs/running.md has the rest.
x-aerio: &aerio
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [stores, outside]
  volumes: ["files:/data"]
  env_file: [.env]
  logging: &rotated {driver: local}  # It rotates the logs; the default driver lets them fill the disk.
  environment:
    AERIO_PUBLIC_URL: ${AERIO_PUBLIC_URL:?set it in .env}
    AERIO_SECRET_KEY: ${AERIO_SECRET_KEY:?set it in .env}
    AERIO_KEYS_SECRET: ${AERIO_KEYS_SECRET:?set it in .env}
    AERIO_LOG_LEVEL: ${AERIO_LOG_LEVEL:-INFO}
    DATABASE_URL: postgres://aerio:${POSTGRES_PASSWORD:?set it in .env}@postgres/aerio
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis/0
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-checked: &checked
  interval: 30s
  timeout: 60s  # A check starts Django, which is slow on a busy machine.
  start_period: 60s

services:
  migrate:
    <<: *aerio
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *aerio
    command: [web, --host, 0.0.0.0, --processes, "${AERIO_WEB_PROCESSES:-4}"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *checked
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/livez')"]

  documents:
    <<: *aerio
    command: [worker, documents, --concurrency, "2"]
    healthcheck:
      <<: *checked
      test: [CMD, aerio, health, "worker:documents"]

  calculations:
    <<: *aerio
    command: [worker, calculations, --concurrency, "2"]
    healthcheck:
      <<: *checked
      test: [CMD, aerio, health, "worker:calculations"]

  scheduler:
    <<: *aerio
    command: [scheduler]
    healthcheck:
      <<: *checked
      test: [CMD, aerio, health]

  postgres:
    image: postgres:17
    logging: *rotated
    restart: unless-stopped
    networks: [stores]
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: aerio
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, aerio]
      interval: 5s
      retries: 24

  # It keeps nothing: a job whose message is lost is sent again from its row.
  redis:
    image: redis:7.2
    logging: *rotated
    restart: unless-stopped
    user: redis
    networks: [stores]
    command: [sh, -c, 'exec redis-server --save "" --requirepass "$$REDISCLI_AUTH"']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

networks:
  stores: {internal: true}
  outside: {}

volumes:
  database: {}
  files: {}
