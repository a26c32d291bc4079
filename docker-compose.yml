# Run deploy/make-env once, then `docker compose up -d --build`. See docs/guides/deploying.md.
name: railops

x-container: &container
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-railops: &railops
  <<: *container
  image: railops:0.1.0
  # The tracker builds it for all.
  pull_policy: never
  user: "1654:1654"
  read_only: true
  tmpfs: ["/tmp:mode=1777"]
  # A service drains within 10 s.
  stop_grace_period: 15s

x-check: &check
  interval: 15s
  timeout: 10s
  retries: 3
  start_period: 60s

x-settings: &settings
  RAILOPS_Host__Address: 0.0.0.0
  RAILOPS_Host__Port: "8080"
  RAILOPS_Host__Name: railops
  RAILOPS_Host__LogFormat: ${LOG_FORMAT:-json}
  RAILOPS_Host__RabbitMq: amqp://railops:${RABBITMQ_PASSWORD:?run deploy/make-env}@rabbitmq
  RAILOPS_Host__Redis: redis:6379,password=${REDIS_PASSWORD:?run deploy/make-env}
  RAILOPS_Tokens__prometheus__Secret: ${PROMETHEUS_TOKEN:?run deploy/make-env}
  RAILOPS_Tokens__prometheus__Roles: viewer
  OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  TZ: ${TIME_ZONE:-UTC}

# For the three services that have an API. A token that is empty does not exist.
x-access: &access
  RAILOPS_Tokens__controller__Secret: ${CONTROLLER_TOKEN:-}
  RAILOPS_Tokens__controller__Roles: viewer,controller
  RAILOPS_Tokens__feed__Secret: ${FEED_TOKEN:-}
  RAILOPS_Tokens__feed__Roles: feed
  RAILOPS_Tokens__simulator__Secret: ${SIMULATOR_TOKEN:-}
  RAILOPS_Tokens__simulator__Roles: feed,controller
  RAILOPS_Access__Issuer: ${OIDC_ISSUER:-}
  RAILOPS_Access__Audience: ${OIDC_AUDIENCE:-}
  RAILOPS_Access__RoleClaim: ${OIDC_ROLE_CLAIM:-}

# The tracker, the partitioner and the control room must agree on these.
x-control: &control
  RAILOPS_Control__Zones: ${ZONES:-}

services:
  tracker:
    <<: *railops
    build: .
    command: [/app/RailOps.StateTracker]
    environment:
      <<: [*settings, *access, *control]
      RAILOPS_Tracker__Railway: /app/samples/railway.json
      RAILOPS_Tracker__Clock: ${CLOCK:-wall}
    ports: ["${BIND_ADDRESS:-127.0.0.1}:5411:8081"]
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.StateTracker, --ready]

  predictor:
    <<: *railops
    command: [/app/RailOps.DisruptionPredictor]
    environment: *settings
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.DisruptionPredictor, --ready]

  partitioner:
    <<: *railops
    command: [/app/RailOps.ZonePartitioner]
    environment:
      <<: [*settings, *control]
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.ZonePartitioner, --ready]

  macro-worker: &worker
    <<: *railops
    command: [/app/RailOps.ZoneSolver]
    environment:
      <<: *settings
      RAILOPS_Worker__Levels: macro
      RAILOPS_Worker__Threads: ${WORKER_THREADS:-}
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.ZoneSolver, --ready]

  meso-worker:
    <<: *worker
    environment:
      <<: *settings
      RAILOPS_Worker__Levels: meso
      RAILOPS_Worker__Threads: ${WORKER_THREADS:-}

  publisher:
    <<: *railops
    command: [/app/RailOps.PlanPublisher]
    environment:
      <<: [*settings, *access]
    ports: ["${BIND_ADDRESS:-127.0.0.1}:5440:8080", "${BIND_ADDRESS:-127.0.0.1}:5441:8081"]
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.PlanPublisher, --ready]

  gateway:
    <<: *railops
    command: [/app/RailOps.FeedGateway]
    environment: *settings
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.FeedGateway, --ready]

  room:
    <<: *railops
    command: [/app/RailOps.ControlRoom]
    environment:
      <<: [*settings, *access, *control]
      RAILOPS_Access__ClientId: ${OIDC_CLIENT_ID:-}
      RAILOPS_Access__ClientSecret: ${OIDC_CLIENT_SECRET:-}
      RAILOPS_Access__PublicAddress: ${ROOM_ADDRESS:-}
    ports: ["${BIND_ADDRESS:-127.0.0.1}:5400:8080"]
    healthcheck:
      <<: *check
      test: [CMD, /app/RailOps.ControlRoom, --ready]

  # Needs CLOCK=feed.
  simulator:
    <<: *railops
    profiles: [simulator]
    restart: "no"
    command: >-
      /app/railops simulate --railway /app/samples/railway.json --scenario /app/samples/scenarios/demo.json
      --crews /app/samples/crews --until 23:00 --speed 15 --out /tmp/day.json
      --connect http://tracker:8081 --plans http://publisher:8081
    environment:
      RAILOPS_TOKEN: ${SIMULATOR_TOKEN:-}
    # It is a client that runs once, so unlike the services it waits for its turn.
    depends_on:
      tracker: { condition: service_healthy }
      partitioner: { condition: service_healthy }
      publisher: { condition: service_healthy }

  rabbitmq:
    <<: *container
    image: rabbitmq:4.2.5
    user: "999:999"
    # Its data is filed under the host's name, which would otherwise change with each container.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: railops
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?run deploy/make-env}
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    stop_grace_period: 30s
    healthcheck:
      <<: *check
      test: [CMD, rabbitmq-diagnostics, -q, check_port_connectivity]

  redis:
    <<: *container
    # Redis 8 is offered under the AGPL, which 7.4 is not. Unlike Valkey, it opens a volume that 7.4 has written.
    image: redis:8.2.2-alpine
    user: "999:1000"
    read_only: true
    # A receipt promises that a report is on disk, and no key may be dropped to make room.
    command: >-
      redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction
      --requirepass ${REDIS_PASSWORD:?run deploy/make-env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run deploy/make-env}
    volumes: ["redis:/data"]
    healthcheck:
      <<: *check
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  # Its image holds no program that could check its health.
  collector:
    <<: *container
    image: otel/opentelemetry-collector:0.136.0
    user: "10001:10001"
    read_only: true
    command: [--config=/etc/otelcol/config.yaml]
    volumes: ["./deploy/collector.yml:/etc/otelcol/config.yaml:ro"]

  jaeger:
    <<: *container
    image: jaegertracing/jaeger:2.11.0
    user: "10001:10001"
    command: [--set=extensions.jaeger_storage.backends.some_storage.memory.max_traces=20000]
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:13133/status"]

  # Not read-only, because Compose copies the secret into it.
  prometheus:
    <<: *container
    image: prom/prometheus:v3.5.0
    user: "65534:65534"
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=30d
      - --storage.tsdb.retention.size=2GB
    secrets: [prometheus-token]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:9090/-/ready"]

  grafana:
    <<: *container
    image: grafana/grafana:12.3.1
    user: "472"
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run deploy/make-env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/railway.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    volumes:
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["${BIND_ADDRESS:-127.0.0.1}:3000:3000"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -qO, /dev/null, "http://127.0.0.1:3000/api/health"]

secrets:
  prometheus-token:
    environment: PROMETHEUS_TOKEN

volumes:
  rabbitmq:
  redis:
  prometheus:
  grafana:
