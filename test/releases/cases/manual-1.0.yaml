# The examples in the manual of 1.0. `options` ends those that would watch for ever.

- name: 1.0 examples with kubectl
  options: -c 1
  programs:
    kubectl:
      - {items: [{metadata: {name: web, resourceVersion: '1'}, status: {phase: Pending}}]}
      - {items: [{metadata: {name: web, resourceVersion: '2'}, status: {phase: Running}}]}
      - {items: [{metadata: {name: web, resourceVersion: '3'}, status: {phase: Running}}]}
      - {items: [{metadata: {name: web, resourceVersion: '4'}, status: {phase: Running}}]}
      - {items: [{metadata: {name: web, resourceVersion: '5'}, status: {phase: Failed}}]}
      - '{"spec": {"replicas": 1}} {"spec": {"replicas": 2}}'
  run:
    - jsonwatch cmd kubectl get pods -o json
    - jsonwatch --ignore resourceVersion --ignore managedFields cmd kubectl get pods -o json
    - kubectl get deployment web -w -o json | jsonwatch file -

- name: 1.0 examples with Docker
  options: -c 1
  programs:
    docker:
      - '{"ID":"a1","Names":"web","Status":"Up 1 second"}'
      - "{\"ID\":\"b2\",\"Names\":\"db\",\"Status\":\"Up 1 second\"}\n{\"ID\":\"a1\",\"Names\":\"web\",\"Status\":\"Up 3 seconds\"}"
  replies:
    socket /containers/json: ['[{"Id":"a1","State":"running"}]', '[{"Id":"a1","State":"exited"}]']
  run:
    - jsonwatch --input jsonl --ignore RunningFor --ignore Status cmd docker ps --format json
    - jsonwatch url http://localhost:8080/containers/json --unix-socket ~/http.sock

- name: 1.0 examples with a status page
  options: -c 1
  files:
    headers.txt: "X-Team: ops\n"
  replies:
    /status:
      - '{"n":1,"seen_at":1}'
      - '{"n":1,"seen_at":2}'
      - '{"n":2,"seen_at":3}'
      - '{"n":3}'
      - '{"n":4}'
      - '{"n":5}'
      - '{"n":6}'
      - '{"n":7}'
      - '{"n":8}'
      - '{"n":9}'
      - '{"n":10}'
    /graphql: ['{"queue":1}', '{"queue":2}']
    /push: ['']
  run:
    - jsonwatch --plain --ignore '*_at' url http://localhost:8080/status
    - jsonwatch -I --format jsonl url http://localhost:8080/status | jq -r '.changes[]?.label'
    - jsonwatch --on-change 'cat >> changes.jsonl' url http://localhost:8080/status
    - jsonwatch url http://localhost:8080/status -H @headers.txt
    - >-
      jsonwatch url http://localhost:8080/graphql -H 'Content-Type: application/json' --data '{"query":"{ queue }"}'
    - >-
      jsonwatch --on-change 'jq -c "{body: .changes[0].label}" | curl -sS --json @- http://localhost:8080/push' url http://localhost:8080/status
    - cat changes.jsonl bodies; grep x-team headers

- name: 1.0 examples in a script
  files:
    old.json: {pods: [{name: web, up: false, seen_at: 1}]}
    new.json: {pods: [{name: db}, {name: web, up: true, seen_at: 2}]}
  replies:
    /health: [{status: 503}, '{"status":"starting"}', '{"status":"ready"}']
    /status: ['{"n":1}', '{"n":2}', '{"n":3}', '{"n":4}']
  run:
    - jsonwatch --until '.status == "ready"' --deadline 5m url http://localhost:8080/health
    - jsonwatch --plain --until '.status == "ready"' --deadline 5m url http://localhost:8080/health
    - jsonwatch --once --record status.jsonwatch url http://localhost:8080/status
    - jsonwatch --once --record status.jsonwatch url http://localhost:8080/status
    - jsonwatch replay status.jsonwatch
    - jsonwatch --plain -I -q 5 url http://localhost:8080/status
    - jsonwatch diff old.json new.json --labels --ignore '*_at'

- name: 1.0 example with several keys
  files:
    old.json: [{host: a, mount: /, used: 1}, {host: a, mount: /x, used: 2}, {host: b, mount: /, used: 3}]
    new.json: [{host: a, mount: /x, used: 1}, {host: b, mount: /, used: 3}]
  run: jsonwatch --key host --key mount diff old.json new.json

- name: 1.0 examples with text
  options: -c 1
  programs:
    df: ["Mounted Use%\n/ 10%\n", "Mounted Use%\n/ 11%\n"]
    ls: ["\e[01;34msrc\e[0m\n", "\e[01;34msrc\e[0m\nnotes\n"]
    ps: ["1 init\n7 node a.js\n", "1 init\n7 node a.js\n9 node b.js\n"]
    zsh: ['{"pods":1}', '{"pods":2}']
  run:
    - jsonwatch --input text cmd df -h
    - jsonwatch --input text --ansi cmd ls -l --color=always
    - jsonwatch --input text --shell cmd 'ps ax | grep "[n]ode"'
    - jsonwatch cmd zsh -ic 'pods'

- name: 1.0 example with a glob on save
  options: -c 1
  files: {src/a.ts: "one\n"}
  run: jsonwatch --input text --on-file 'src/**/*.ts' --shell cmd 'wc -l src/*.ts' | after-first-line 'echo two >> src/a.ts'

- name: 1.0 examples with a list of files on save
  options: -c 1
  files: {a: "one\n"}
  programs:
    git: ["a\0", "clean\n", "M a\n"]
    make: ["1 passed\n", "2 passed\n"]
  run:
    - git ls-files -z | jsonwatch --input text --on-file - cmd git status --short | after-first-line 'echo two >> a'
    - echo a | jsonwatch --input text --on-file - --shell cmd 'make test 2>&1 || true' | after-first-line 'echo three >> a'

- name: 1.0 example with a command that lists files
  options: -c 1
  files: {repo/a: "one\n"}
  run: >-
    cd repo && git init -q && git add a &&
    jsonwatch --input text --on-file-from 'git ls-files -co' cmd git status --short | after-first-line 'echo two >> a'

- name: 1.0 example of jobs
  files:
    jobs.yaml: |
      name: Status
      url: http://localhost:8080/status
      headers:
        Authorization: Bearer ${STATUS_TOKEN}
      interval: 1m
      ignore: [uptime, '*_at']
      ---
      name: Price
      url: http://localhost:8080/shop
      interval: 1h
      max_tries: 3
      filter:
        - css: .price
        - html2text
        - strip
      ---
      name: Disks
      command: df -h /
      interval: 10m
  programs:
    df: ["/ 10%\n", "/ 11%\n"]
  replies:
    /status: ['{"v":1,"uptime":1}', '{"v":2,"uptime":2}']
    /shop: ['<p class="price"> 5 EUR </p>', '<p class="price"> 4 EUR </p>']
  # Jobs run at once, so the lines are sorted.
  run:
    - STATUS_TOKEN=t0ken jsonwatch run jobs.yaml --once | sort
    - STATUS_TOKEN=t0ken jsonwatch run jobs.yaml --once -D | sort
    - STATUS_TOKEN=t0ken jsonwatch run jobs.yaml --once
    - grep authorization headers

# The scripts grow with each new option, so only their use is held.
- name: 1.0 examples of completions
  run:
    - source <(jsonwatch init bash) && complete -p jsonwatch > /dev/null
    - for shell in zsh fish elvish powershell; do jsonwatch init $shell | grep chgexit > /dev/null || exit; done
