# docker compose up -d
# STREAMGEN_SCHEDULER=tcp://scheduler:8786 docker compose --profile dask up -d
x-common: &common
  image: streamgen
  build:
    context: ..
    dockerfile: deploy/Containerfile
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  ulimits:
    nofile: {soft: 8192, hard: 8192}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  streamgen:
    <<: *common
    environment:
      STREAMGEN_CONFIG: /etc/streamgen.toml
      STREAMGEN_SCHEDULER: ${STREAMGEN_SCHEDULER:-}
      STREAMGEN_TOKEN: ${STREAMGEN_TOKEN:-}
    ports: ["127.0.0.1:8765:8765"]
    networks: [default, cluster]
    volumes:
      - data:/data
      - ./streamgen.toml:/etc/streamgen.toml:ro
    healthcheck:
      # The image has the test, a request for /healthz.
      interval: 30s
      retries: 3

  scheduler:
    <<: *common
    profiles: [dask]
    command: [dask, scheduler, --port, "8786", --no-dashboard]
    networks: [cluster]
    healthcheck: {disable: true}

  worker:
    <<: *common
    profiles: [dask]
    command: [dask, worker, "tcp://scheduler:8786", --no-dashboard]
    depends_on: [scheduler]
    networks: [cluster]
    healthcheck: {disable: true}

networks:
  # Dask runs any code that reaches it, so its network has no way in or out.
  cluster: {internal: true}

volumes:
  data:
