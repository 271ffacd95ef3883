# docker compose up                          the service, on 127.0.0.1:8080
# docker compose --profile simulator up      the same, with a simulated tracker on the mission "example"
# docker compose --profile replicas up nginx two replicas behind nginx, on 127.0.0.1:8081
#
# Ports are published on loopback only, which is why running without keys is allowed. Before you publish them wider,
# set API_KEYS and ALLOW_ANONYMOUS=false.

x-access: &access
  API_KEYS: ${API_KEYS:-}
  TRACKER_KEYS: ${TRACKER_KEYS:-}
  ALLOW_ANONYMOUS: ${ALLOW_ANONYMOUS:-true}

x-replica: &replica
  build: .
  profiles: [replicas]
  restart: unless-stopped
  environment:
    <<: *access
    DATABASE_URL: postgres://scheduler@postgres/scheduler
    # Apart from the URL, where it would have to be percent-encoded.
    PGPASSWORD: ${POSTGRES_PASSWORD:-scheduler}
    TRUST_PROXY: 'true'
  depends_on:
    postgres:
      condition: service_healthy

services:
  scheduler:
    build: .
    restart: unless-stopped
    environment:
      <<: *access
      # RECORD_DIR=/data/journals records each stream on the volume.
      RECORD_DIR: ${RECORD_DIR:-}
      RECORD_MAX_MB: ${RECORD_MAX_MB:-}
    ports: ['127.0.0.1:8080:8080']
    volumes: ['data:/data']

  simulator:
    build: .
    profiles: [simulator]
    restart: unless-stopped
    command: simulate trial-20 --url http://scheduler:8080 --mission example --strategies revisit,queue --realtime --runs 1000
    environment:
      API_KEY: ${API_KEY:-}
    healthcheck:
      disable: true
    depends_on:
      scheduler:
        condition: service_healthy

  replica-1: *replica
  replica-2: *replica

  postgres:
    image: postgres:15
    profiles: [replicas]
    restart: unless-stopped
    environment:
      POSTGRES_USER: scheduler
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-scheduler}
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, because the server that first sets the database up listens only on its Unix socket.
      test: pg_isready --host 127.0.0.1 --username scheduler
      interval: 2s
      retries: 30

  nginx:
    image: nginx:stable
    profiles: [replicas]
    restart: unless-stopped
    ports: ['127.0.0.1:8081:8080']
    volumes: ['./deploy/nginx.conf:/etc/nginx/nginx.conf:ro']
    ulimits:
      nofile: 20000
    # Each request opens a connection to a replica, so closed ports must be free for use again at once.
    sysctls: ['net.ipv4.tcp_tw_reuse=1']
    depends_on:
      replica-1:
        condition: service_healthy
      replica-2:
        condition: service_healthy

volumes:
  data:
  postgres:
