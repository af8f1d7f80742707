# Postgres, a coordinator and a worker on one machine:
#
#     JOB='--genus 80' POSTGRES_PASSWORD=choose-one docker compose up --build
#
# The result is in the coordinator's log. With the same variables, this prints the link to the live
# page, which has a token in it:
#
#     docker compose exec coordinator coordinator status
#
# Pause the count with `docker compose stop`. After any other stop, Compose starts it again.

name: gapcount

x-program: &program
  build:
    context: ../..
    dockerfile: deploy/container/Containerfile
  restart: on-failure:5

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: gapcount
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new database answers on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gapcount]
      interval: 2s
      retries: 30

  coordinator:
    <<: *program
    command: coordinator start ${JOB:?name the job, such as --genus 80} --http 0.0.0.0:50052
    environment:
      DATABASE_URL: postgres://gapcount@postgres/gapcount
      PGPASSWORD: ${POSTGRES_PASSWORD}
    ports:
      - 127.0.0.1:50052:50052
    volumes:
      - state:/var/lib/gapcount
    stop_grace_period: 30s
    depends_on:
      postgres:
        condition: service_healthy

  worker:
    <<: *program
    command: [worker, --connect, "coordinator:50051", --job, "${JOB}"]
    volumes:
      - state:/var/lib/gapcount:ro
    depends_on:
      - coordinator

volumes:
  database:
  state:
