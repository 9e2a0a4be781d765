# The service can write only under /var/lib/gts-switch, /srv/gts and /var/backups/gts-switch.
centre: BABJ # put your own CCCC here
data: /var/lib/gts-switch/data
routes: [main.routes]
console: { listen: 127.0.0.1:8386 }
requests: { answer: routed } # a neighbour can ask only for what the tables send it

links:
  inbox:
    in: { type: directory, path: /srv/gts/in }
  archive:
    out: { type: directory, path: /srv/gts/out/archive }
