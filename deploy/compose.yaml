# The app, PostgreSQL and Caddy on one machine. Its variables are in deploy/.env: start from deploy/.env.example.
name: opapr

services:
  app:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    environment:
      OPAPR_PUBLIC_URL: https://${DOMAIN:?Set DOMAIN in deploy/.env}
      OPAPR_ANALYST_PASSWORD: ${OPAPR_ANALYST_PASSWORD:?Set OPAPR_ANALYST_PASSWORD in deploy/.env}
      OPAPR_DATABASE_URL: postgresql://opapr@database/opapr
      OPAPR_CACHE_MB: ${OPAPR_CACHE_MB:-}
      # Kept out of the URL, where some characters would have to be escaped.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in deploy/.env}
      # No port of the app is published, so every request comes from Caddy, which writes X-Forwarded-For itself.
      FORWARDED_ALLOW_IPS: "*"
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: opapr
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in deploy/.env}
    volumes:
      - studies:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "opapr"]
      interval: 5s
      retries: 24

  caddy:
    image: caddy:2
    restart: unless-stopped
    environment:
      DOMAIN: ${DOMAIN:?Set DOMAIN in deploy/.env}
      CADDY_OPTIONS: ${CADDY_OPTIONS:-}
    ports:
      - "80:80"
      - "443:443"
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on:
      - app

volumes:
  studies:
  certificates:
