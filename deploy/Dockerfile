# From the root of a checkout: docker build -f deploy/Dockerfile -t gts-switch .
ARG NODE_VERSION=22

# The full image has the compiler that better-sqlite3 needs where it has no ready binary.
FROM node:${NODE_VERSION}-bookworm AS build
WORKDIR /opt/gts-switch
# Dependencies first, so that a change of source does not compile SQLite again.
COPY package.json package-lock.json ./
# npm 12 runs the script because package.json allows it. It would skip it without failing, so the result is tried.
RUN npm ci --ignore-scripts && npm rebuild better-sqlite3 && node -e "require('better-sqlite3')(':memory:')"
COPY tsconfig.json ./
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts && chmod +x dist/cli/bin.cjs

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /opt/gts-switch
COPY package.json LICENSE ./
COPY --from=build /opt/gts-switch/node_modules node_modules
COPY --from=build /opt/gts-switch/dist dist
# A new volume takes its owner from the folder that it covers.
RUN ln -s /opt/gts-switch/dist/cli/bin.cjs /usr/local/bin/gts-switch \
  && install -d -o 1000 -g 1000 /var/lib/gts-switch /srv/gts/in /srv/gts/out
# The image's "node" user, by number so that an orchestrator can tell that it is not root.
USER 1000:1000
WORKDIR /var/lib/gts-switch
VOLUME /var/lib/gts-switch
ENV GTS_SWITCH_CONFIG=/etc/gts-switch/switch.yaml
# Change it if the console has another port, or TLS.
ENV HEALTH_URL=http://127.0.0.1:8386/healthz
EXPOSE 8386
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(process.env.HEALTH_URL).then((reply) => process.exit(reply.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["gts-switch"]
CMD ["run"]
