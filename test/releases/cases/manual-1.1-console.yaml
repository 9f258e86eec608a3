# The console blocks in the manual of 1.1, a page at a time. The wording of a summary may change, so it is discarded.

- name: 1.1 readme.md, console examples
  since: '1.1'
  files:
    old.json: |
      {"pods": [{"name": "web", "phase": "Pending"}, {"name": "db", "phase": "Running"}]}
    new.json: |
      {"pods": [{"name": "cache"}, {"name": "web", "phase": "Running"}, {"name": "db", "phase": "Running"}]}
  run:
    - jsonwatch --labels diff old.json new.json

- name: 1.1 docs/changes.md, console examples
  since: '1.1'
  files:
    old.json: |
      {"id": 9007199254740992, "ratio": 1.0, "name": "web"}
    new.json: |
      {"name": "web", "ratio": 1, "id": 9007199254740993}
    monday.json: |
      [{"seat": "A1", "name": "web"}, {"seat": "A2", "name": "db"}]
    tuesday.json: |
      [{"seat": "A1", "name": "cache"}, {"seat": "A2", "name": "web"}]
  run:
    - jsonwatch diff old.json new.json
    - jsonwatch --labels diff monday.json tuesday.json
    - jsonwatch --labels --key seat diff monday.json tuesday.json
    - printf '{"load":1,"seen_at":100}\n{"load":2,"seen_at":160}\n' | jsonwatch --plain -DI --ignore '*_at'
    - printf '{"temp":20}\n{"temp":20.6}\n{"temp":21.2}\n' | jsonwatch --plain -DI --tolerance 1
    - 'echo ''{"items": [{"name": "api", "ready": true}, {"name": "db", "ready": false}]}'' > pods.json'
    - jsonwatch --once -D --jq '[.items[] | select(.ready | not) | .name]' file pods.json

- name: 1.1 docs/coming-from.md, console examples
  since: '1.1'
  run:
    - jsonwatch --plain -g -n 0.1 'echo x >> polls; echo "$(grep -c x polls) so far"'

- name: 1.1 docs/configuration.md, console examples
  since: '1.1'
  files:
    urls.yaml: |
      name: Kettle
      file: kettle.txt
      note: Buy below 30 EUR
    urlwatch.yaml: |
      display:
        new: false
  run:
    - echo 'In stock' > kettle.txt
    - jsonwatch run urls.yaml --config urlwatch.yaml --once
    - echo 'Sold out' > kettle.txt
    - jsonwatch run urls.yaml --config urlwatch.yaml --once

- name: 1.1 docs/filters.md, console examples
  since: '1.1'
  files:
    prices.csv: |
      Item,Price,Checked
      Tea,3.50,09:14
      Coffee,4.00,09:14
    jobs.yaml: |
      name: Tea
      file: prices.csv
      filter:
        - csv2text: '{item} costs {price}'
        - grep: Tea
    filters/first: |
      #!/bin/sh
      head -n "${1:-1}"
    top.yaml: |
      file: prices.csv
      filter:
        - first: 2
  run:
    - jsonwatch run jobs.yaml --test
    - chmod +x filters/first
    - jsonwatch run top.yaml --test

- name: 1.1 docs/formats.md, console examples
  since: '1.1'
  files:
    old.json: |
      {"tag": "v1", "pods": [{"name": "web", "up": false}]}
    new.json: |
      {"tag": "v2", "pods": [{"name": "db"}, {"name": "web", "up": true}]}
  run:
    - jsonwatch diff old.json new.json
    - jsonwatch --format summary diff old.json new.json > /dev/null
    - jsonwatch --format unified --jq '{tag}' diff old.json new.json
    - printf '{"up":false}\n{"up":true}\n' | jsonwatch --format jsonl
    - jsonwatch --format patch diff old.json new.json
    - 'echo ''{"version": "1.4"}'' > status.json'
    - jsonwatch --once -I --record status.jsonwatch status.json
    - 'echo ''{"version": "1.5"}'' > status.json'
    - jsonwatch --once -I --record status.jsonwatch status.json
    - jsonwatch replay status.jsonwatch --plain

- name: 1.1 docs/http.md, console examples
  since: '1.1'
  replies:
    /health:
      - status: 503
        headers:
          content-type: application/json
        body: '{"db": "down"}'
    /orders:
      - headers:
          link: </orders?page=2>; rel="next"
        body: '{"items": [1, 2]}'
    /orders?page=2:
      - '{"items": [3]}'
    /events:
      - headers:
          content-type: text/event-stream
        body: |+
          retry: 10
          data: {"n": 1}

          id: 2
          data: {"n": 2}

      - status: 204
  run:
    - jsonwatch --once url http://localhost:8080/health
    - jsonwatch --once --accept-status 503 url http://localhost:8080/health
    - jsonwatch --once --paginate url http://localhost:8080/orders
    - jsonwatch -DI url http://localhost:8080/events

- name: 1.1 docs/input-formats.md, console examples
  since: '1.1'
  files:
    monday.csv: |
      item,price
      tea,3.50
      coffee,4.00
    tuesday.csv: |
      item,price
      tea,3.50
      coffee,4.20
    app.toml: |
      released = 2024-01-31 09:00:00Z
      bytes = 9_007_199_254_740_993
    queue.xml: |
      <queue name="mail"><job>send</job><job><![CDATA[a < b]]></job><depth unit="jobs">2</depth></queue>
    prices.csv: |
      id;name;price
      007;"Nuts; salted";2,50
    pods.txt: |
      NAME    READY   RESTARTS     NOMINATED NODE
      web-1   1/1     3 (5m ago)   <none>
    app.prom: |
      # TYPE http_requests_total counter
      http_requests_total{code="200"} 1027 1700000000000
      queue_seconds +Inf
  run:
    - jsonwatch diff monday.csv tuesday.csv
    - jsonwatch --once printf '10%%\r100%%\n'
    - jsonwatch --once app.toml
    - jsonwatch --once queue.xml
    - jsonwatch --once prices.csv
    - jsonwatch --once --input table cat pods.txt
    - jsonwatch --once app.prom

- name: 1.1 docs/jobs.md, console examples
  since: '1.1'
  files:
    jobs.yaml: |
      name: Status
      file: status.json
      ignore: [uptime]
    shop.yaml: |
      name: Price
      file: price.txt
      differ: {name: wdiff, context_lines: 0}
  run:
    - 'echo ''{"version": "1.4", "uptime": 10}'' > status.json'
    - jsonwatch run jobs.yaml --once
    - 'echo ''{"version": "1.5", "uptime": 70}'' > status.json'
    - jsonwatch run jobs.yaml --once
    - "echo 'Price: 34.90 EUR' > price.txt"
    - jsonwatch run shop.yaml --once > /dev/null
    - "echo 'Price: 29.90 EUR' > price.txt"
    - jsonwatch run shop.yaml --once -D

- name: 1.1 docs/notifications.md, console examples
  since: '1.1'
  run:
    - printf '{"up":true}\n{"up":false}\n' | jsonwatch --plain -DI --notify 'exec:cat >> sent.jsonl'
    - cat sent.jsonl

- name: 1.1 docs/options.md, console examples
  since: '1.1'
  run:
    - jsonwatch --once echo 'replicas 3, ready 2'
    - 'jsonwatch --once echo ''{"replicas": 3, "ready": 2}'''
    - jsonwatch --once cmd sh -c 'echo "no such cluster" >&2; exit 1'
    - printf '{"ready":1}\n{"ready":3}\n' | jsonwatch --plain -DI --until '.ready == 3' --on-change 'cat > event.json'
    - cat event.json

- name: 1.1 docs/recipes.md, console examples
  since: '1.1'
  files:
    expected.json: |
      {"replicas": 3, "updated_at": "09:00"}
    actual.json: |
      {"replicas": 2, "updated_at": "09:05"}
  run:
    - jsonwatch diff expected.json actual.json --ignore '*_at'

- name: 1.1 docs/secrets.md, console examples
  since: '1.1'
  run:
    - 'jsonwatch --once cmd sh -c ''echo "GET /v1/pods?token=abc123: denied" >&2; exit 1'''

- name: 1.1 docs/streams.md, console examples
  since: '1.1'
  files:
    pods.jsonl: |
      {"name":"web","phase":"Running"}
      {"name":"db","phase":"Pending"}
      {"name":"db","phase":"Running"}
  run:
    - printf '{"jobs":1}\n{"jobs":2}\n' | jsonwatch --plain -DI
    - cat pods.jsonl | jsonwatch --plain -DI --collect

- name: 1.1 docs/tour.md, console examples
  since: '1.1'
  files:
    rollout.jsonl: |
      {"at":"09:00","pods":[{"name":"web-a","phase":"Running"},{"name":"db","phase":"Running"}]}
      {"at":"09:01","pods":[{"name":"web-b","phase":"Pending"},{"name":"web-a","phase":"Running"},{"name":"db","phase":"Running"}]}
      {"at":"09:02","pods":[{"name":"web-b","phase":"Running"},{"name":"web-a","phase":"Terminating"},{"name":"db","phase":"Running"}]}
      {"at":"09:03","pods":[{"name":"web-b","phase":"Running"},{"name":"db","phase":"Running"}]}
  run:
    - cat rollout.jsonl | jsonwatch --plain -I
    - cat rollout.jsonl | jsonwatch --plain -I --ignore at --labels
    - "cat rollout.jsonl | jsonwatch --plain -I --jq '{pods: .pods | length}'"
    - cat rollout.jsonl | jsonwatch --until 'all(.pods[]; .name != "web-a")' --deadline 5m > deploy.log && echo deployed
    - cat rollout.jsonl | jsonwatch --record deploy.jsonwatch > deploy.log
    - jsonwatch replay deploy.jsonwatch --labels | grep name=web-a
