# The other examples in the manual of 1.1, but for those that 1.0's has too. `options` ends those that watch for ever.

- name: 1.1 examples with kubectl
  since: '1.1'
  options: -c 1
  programs:
    kubectl:
      - {items: [{metadata: {name: web, resourceVersion: '1'}, status: {phase: Pending}}]}
      - {items: [{metadata: {name: web, resourceVersion: '2'}, status: {phase: Running}}]}
      - {items: [{metadata: {name: web, resourceVersion: '3'}, status: {phase: Running}}]}
      - {items: [{metadata: {name: web, resourceVersion: '4'}, status: {phase: Failed}}]}
      - '{"spec": {"replicas": 1}} {"spec": {"replicas": 2}}'
      - |
        {"type":"ADDED","object":{"apiVersion":"v1","kind":"Pod","metadata":{"name":"web","uid":"u1"}}}
        {"type":"BOOKMARK","object":{"kind":"Pod","metadata":{"annotations":{"k8s.io/initial-events-end":"true"}}}}
        {"type":"DELETED","object":{"apiVersion":"v1","kind":"Pod","metadata":{"name":"web","uid":"u1"}}}
  run:
    - jsonwatch kubectl get pods -o json
    - jsonwatch --ignore resourceVersion --ignore managedFields kubectl get pods -o json
    - kubectl get deployment web -w -o json | jsonwatch
    - kubectl get pods -w -o json --output-watch-events | jsonwatch --collect

- name: 1.1 examples with Docker
  since: '1.1'
  options: -c 1
  programs:
    docker: ['{"ID":"a1","Names":"web","Status":"Up 1 second"}', '']
  replies:
    socket /containers/json: ['[{"Id":"a1","State":"running"}]', '[{"Id":"a1","State":"exited"}]']
  run:
    - jsonwatch --input jsonl --ignore RunningFor --ignore Status docker ps --format json
    - jsonwatch --unix-socket ~/http.sock http://localhost:8080/containers/json

- name: 1.1 examples with a URL
  since: '1.1'
  options: -c 1
  files:
    headers.txt: "X-Team: ops\n"
  replies:
    '*': ['{"n":1}', '{"n":2}', '{"n":3}', '{"n":4}', '{"n":5}', '{"n":6}', '{"n":7}']
  run:
    - jsonwatch http://localhost:8080/status
    - jsonwatch -H @headers.txt http://localhost:8080/status
    - >-
      jsonwatch -H 'Content-Type: application/json' --data '{"query":"{ queue }"}' http://localhost:8080/graphql
    - jsonwatch --record status.jsonwatch --keep 30d http://localhost:8080/status
    - jsonwatch --once --record status.jsonwatch --keep 30d url http://localhost:8080/status
    - cat bodies; grep x-team headers

- name: 1.1 example of a repair
  since: '1.1'
  run:
    - sed 2s/source/damage/ "$FIXTURES/format-1.recording" > status.jsonwatch
    - jsonwatch repair status.jsonwatch saved.jsonwatch > /dev/null && mv saved.jsonwatch status.jsonwatch
    - jsonwatch replay status.jsonwatch --format patch

- name: 1.1 examples with a notification
  since: '1.1'
  options: -c 1
  files:
    go-sendxmpp: "#!/bin/sh\necho \"$@\" > sent\ncat >> sent\n"
  replies:
    '*': ['{"n":1}', '{"n":2}', '{"n":3}', '{"n":4}']
  run:
    - jsonwatch --notify 'slack://A/B/C?endpoint=http://localhost:8080' http://localhost:8080/status
    - PATH=$PATH:$PWD jsonwatch --notify 'exec:jq -r ".message // .changes // .type | tostring" | go-sendxmpp ops@example.org' url http://localhost:8080/status
    - grep POST requests; cat sent

- name: 1.1 examples with a file
  since: '1.1'
  options: -c 1
  files:
    config.yaml: "replicas: 1\n"
    status.json: {up: true}
  run:
    - >-
      jsonwatch config.yaml | after-first-line 'echo "replicas: 2" > new; mv new config.yaml'
    - jsonwatch status.json | after-first-line 'echo {} > new; mv new status.json'

- name: 1.1 examples with text
  since: '1.1'
  options: -c 1
  programs:
    df: ["Mounted Use%\n/ 10%\n", "Mounted Use%\n/ 11%\n"]
    ls: ["\e[01;34msrc\e[0m\n", "\e[01;34msrc\e[0m\nnotes\n"]
    ps:
      - "1 init\n7 node a.js\n"
      - "1 init\n7 node a.js\n9 node b.js\n"
      - "USER   PID %CPU COMMAND\nroot     1  0.0 init\nroot     7  0.5 node a.js\n"
      - "USER   PID %CPU COMMAND\nroot     1  0.0 init\nroot     7  2.5 node a.js\n"
    zsh: ['{"pods":1}', '{"pods":2}']
  run:
    - jsonwatch df -h
    - jsonwatch --ansi ls -l --color=always
    - jsonwatch 'ps ax | grep "[n]ode"'
    - jsonwatch --input table ps aux
    - jsonwatch zsh -ic 'pods'

- name: 1.1 examples that rerun on save
  since: '1.1'
  options: -c 1
  files: {src/a.ts: '', package.json: '{}'}
  programs:
    npm: ["1 passed\n", "2 passed\n"]
    make: ["a\n", "b\n", "c\n", "d\n", "e\n", "f\n", "g\n", "h\n", "i\n", "j\n"]
  run:
    - git init -q
    - jsonwatch --on-file . npm test | after-first-line 'echo >> src/a.ts'
    - jsonwatch --on-file 'src/**/*.ts' --on-file package.json make | after-first-line 'echo >> package.json'
    - git add . && git ls-files -z | jsonwatch --on-file - make | after-first-line 'echo >> src/a.ts'
    - jsonwatch --on-file-from 'git ls-files -co --exclude-standard' make | after-first-line 'echo >> src/a.ts'
    - jsonwatch --on-file . --exclude build --exclude '*.log' --exclude 'docs/*.html' make | after-first-line 'echo >> src/a.ts'
    - jsonwatch --poll-files --on-file . make | after-first-line 'echo >> src/a.ts'

- name: 1.1 example that restarts a server
  since: '1.1'
  files:
    src/server.js: "console.log('first'); setInterval(() => {}, 1000);\n"
    next.js: "require('fs').writeFileSync('pid', `${process.ppid}`); console.log('second');\n"
  run: >-
    jsonwatch --restart --on-file src node src/server.js | after-first-line 'mv next.js src/server.js' |
    { sed 2q; kill $(cat pid); }

- name: 1.1 example of a command that writes where it is watched
  since: '1.1'
  options: -c 0
  files: {build/log: ''}
  run: jsonwatch --plain --on-file . cmd sh -c 'date +%N >> build/log; echo 1'

- name: 1.1 examples of jobs
  since: '1.1'
  files:
    jobs.yaml: |
      name: Status
      url: http://localhost:8080/orders
      headers:
        Authorization: Bearer ${ORDERS_TOKEN}
      interval: 1m
      max_tries: 3
      ---
      name: Disks
      command: df -h /
      interval: 10m
      tags: [local]
    urlwatch.yaml: |
      report:
        shell:
          enabled: true
          command: [tee, sent]
  programs:
    df: ["/ 10%\n", "/ 11%\n"]
  replies:
    /orders: ['[1]']
  run:
    - ORDERS_TOKEN=t0ken jsonwatch run jobs.yaml --list | grep -oE 'Status|Disks'
    - ORDERS_TOKEN=t0ken jsonwatch run jobs.yaml --test --job Status
    - mkdir -p ~/.config/jsonwatch && cp jobs.yaml ~/.config/jsonwatch
    - ORDERS_TOKEN=t0ken jsonwatch run --keep 50MB --once --tag local
    - ORDERS_TOKEN=t0ken jsonwatch run jobs.yaml --config urlwatch.yaml --once > /dev/null
    - grep -o 'NEW. .*' sent | sort -u

- name: 1.1 example of the demo
  since: '1.1'
  options: --once
  run: jsonwatch demo > /dev/null

- name: 1.1 rules for lists
  since: '1.1'
  files:
    before: |
      {
        "key": [{"id":"a","n":1},{"id":"b","n":1}],
        "moves": [{"id":"a"},{"id":"b"},{"id":"c"}],
        "new_ids": [{"id":"r1","name":"a"},{"id":"r2","name":"b"}],
        "counter": [{"box":"a","n":1},{"box":"b","n":2}],
        "unrelated": [{"lat":1.5,"lon":2.5},{"lat":3.5,"lon":4.5}],
        "series": [{"ts":1,"v":5},{"ts":2,"v":5}],
        "two_keys": [{"host":"a","path":"/"},{"host":"a","path":"/x"},{"host":"b","path":"/"}],
        "parallel": {"day":["d1","d2"],"high":[10,14]},
        "values": [22,80,443],
        "measurements": [0.5,0.7,0.9],
        "similar": ["sda 10%"]
      }
    after: |
      {
        "key": [{"id":"b","n":2}],
        "moves": [{"id":"c"},{"id":"a"},{"id":"b"}],
        "new_ids": [{"id":"r3","name":"a"},{"id":"r4","name":"b"}],
        "counter": [{"box":"a","n":2},{"box":"b","n":3}],
        "unrelated": [{"lat":1.5,"lon":2.5},{"lat":7.5,"lon":8.5}],
        "series": [{"ts":2,"v":5},{"ts":3,"v":5}],
        "two_keys": [{"host":"a","path":"/"},{"host":"b","path":"/"}],
        "parallel": {"day":["d2","d3"],"high":[15,9]},
        "values": [80,443,8080],
        "measurements": [0.7,0.9,0.9],
        "similar": ["new","sda 11%"]
      }
  run: jsonwatch --labels diff before after
