# docs/guides/deploying.md explains these.

image:
  # Build the Dockerfile and push it to your own registry.
  repository: railops
  # The chart's appVersion if empty.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Required: an existing Secret with the keys rabbitmq, redis and prometheus-token, NAME-token for each of the tokens below,
# and client-secret if access.clientId is set.
existingSecret: ""

# Names and roles. Only the tracker, the publisher and the room know them. Set one to null to do without it.
tokens:
  controller: [viewer, controller]
  feed: [feed]

# OpenID Connect.
access:
  issuer: ""
  audience: ""
  roleClaim: ""
  clientId: ""
  # The room's address as browsers see it. The ingress's if empty.
  publicAddress: ""

tls:
  # A Secret with tls.crt and tls.key. Both ports of every service then speak TLS.
  secret: ""
  # A ConfigMap with ca.crt: the authorities of RabbitMQ, Redis and the issuer.
  trustedRoots: ""

# That of the times in a railway file.
timeZone: UTC
otlpEndpoint: ""

# For every service, such as "Host:Name": north.
settings: {}

# The Control settings, on which the tracker, the partitioner and the room must agree, such as Zones: 8.
control: {}

# What each component has unless it gives its own.
defaults:
  resources:
    requests: { cpu: 100m, memory: 512Mi }
    limits: { memory: 2Gi }
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

# Each also takes settings, env, volumes, volumeMounts, and any key of defaults.
components:
  tracker:
    settings:
      Tracker:Railway: /app/samples/railway.json
      # Add Tracker:Crews for duties, such as /app/samples/crews. They name people, so mount real ones from a Secret.
  predictor:
    replicas: 1
  partitioner:
    replicas: 2
    resources:
      requests: { cpu: 500m }
  macro-worker:
    replicas: 1
    maxReplicas: 4
    # A worker would otherwise count the node's cores, and hold a copy of the day for each.
    settings:
      Worker:Threads: 2
    resources:
      requests: { cpu: "1" }
  meso-worker:
    replicas: 1
    maxReplicas: 4
    settings:
      Worker:Threads: 2
    resources:
      requests: { cpu: "1" }
  publisher:
    replicas: 2
  gateway: {}
  room:
    replicas: 2
    resources:
      requests: { cpu: 500m }

autoscaling:
  # keda, hpa or none. Each level has from its replicas to its maxReplicas.
  mode: hpa
  # One worker for this many of a step's zone jobs.
  jobsPerWorker: 4
  keda:
    # The address of the Prometheus that scrapes the services.
    prometheus: ""
    # Picks this railway's series.
    selector: job="railops"
    # If Prometheus needs a login: a TriggerAuthentication, and its authModes.
    authentication: ""
    authModes: bearer
  hpa:
    # Low, since a worker is idle between steps.
    cpuPercent: 20
    # The name under which an adapter serves the jobs of a step, with the label level.
    externalMetric: ""

ingress:
  # The room's name. There is no ingress if it is empty.
  host: ""
  className: ""
  tlsSecret: ""
  annotations: {}

networkPolicy:
  enabled: true
  # Who may connect, as a NetworkPolicy's peers. An empty list admits nobody.
  monitoring:
    - namespaceSelector:
        matchLabels: { kubernetes.io/metadata.name: monitoring }
  # To the room.
  browsers:
    - namespaceSelector: {}
  # To the tracker and the publisher.
  programs:
    - podSelector: {}
  # Where every service may connect, besides DNS: RabbitMQ, Redis, the collector and the issuer.
  egress:
    - ports: [{ port: 5671 }, { port: 5672 }, { port: 6379 }, { port: 6380 }, { port: 4317 }, { port: 4318 }, { port: 443 }]
  # Where the gateway may also connect: anywhere.
  feeds:
    - {}
