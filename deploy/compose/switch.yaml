# For both nodes of compose.yaml. The database's password comes from PGPASSWORD.
centre: BABJ # put your own CCCC here
store: postgres://gts@postgres:5432/gts
node: ${GTS_NODE}
data: /var/lib/gts-switch/data
routes: [main.routes]
# compose.yaml publishes it on the host's loopback only.
console: { listen: 0.0.0.0:8386 }
requests: { answer: routed } # a neighbour can ask only for what the tables send it

links:
  inbox:
    in: { type: directory, path: /srv/gts/in }
  archive:
    out: { type: directory, path: /srv/gts/out/archive }
