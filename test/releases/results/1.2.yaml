# What release 1.2 printed and returned. Written by scripts/capture-release.js.
text before a carriage return in a file or a reply: |
  $ jsonwatch diff a b --input text
  .0: "a|5\rend of report" -> "a|9\rend of report"
  [status 1]
  $ jsonwatch --once --input text url http://localhost:8080/report
  a|5\u{d}end of report
text before a backspace or a cleared screen in a file: |
  $ jsonwatch diff a b --input text
  .0: "5\bx" -> "9\bx"
  [status 1]
  $ jsonwatch diff c d --input text
  .0: "5" -> "9"
  [status 1]
JSON in a file with another format's extension: |
  $ jsonwatch diff a.csv b.csv
  .1: 2 -> 3
  [status 1]
  $ jsonwatch diff a.xml a.toml
  .n: 1 -> 2
  [status 1]
a saved file that git ignores: |
  $ jsonwatch --on-file s cmd cat s/x.json | after-first-line 'sleep 0.02; echo {} > s/x.json'
  {
    "n": 1
  }
  0000-00-00T00:00:00+0000 - .n: 1
a note on another job: |
  $ jsonwatch run jobs.yaml --once > /dev/null
  $ echo 'note: x' >> jobs.yaml; jsonwatch run jobs.yaml --once
  $ echo '<h1>v2.1</h1>' > page.html; jsonwatch run jobs.yaml --once
  CHANGED: A
  0000-00-00T00:00:00+0000 .0: "v2.0" -> "v2.1"
an empty header: |
  $ jsonwatch --once url http://localhost:8080/ -H 'X-E:' && grep -c '^x-e:' headers
  1
  1
JSON served as an event stream: |
  $ jsonwatch --once url http://localhost:8080/
  {
    "n": 1
  }
a wait that ends before its condition is met: |
  $ echo 1 1 | jsonwatch -g file -
  1
  [status 2]
  $ echo 1 2 | jsonwatch -c 1 --until '. == 5' file -
  1
  0000-00-00T00:00:00+0000 : 1 -> 2
  [status 2]
  $ jsonwatch -q 2 --until '. == 5' cmd echo 1
  1
  [status 2]
a stream that is empty or ends in a bad value: |
  $ true | jsonwatch file -
  [status 2]
  $ printf '1\n{' | jsonwatch file -
  1
  [status 2]
one poll of lines on stdin: |
  $ printf 'a\nb\n' | jsonwatch --once --input text file -
  a
  b
  $ printf '1\n2\n' | jsonwatch --once --input jsonl file -
  [
    1,
    2
  ]
a command's progress display: |
  $ jsonwatch --once --input text cmd printf '10%%\r100%%\n'
  100%
YAML tags and a wrong charset: |
  $ jsonwatch --once file a.yaml
  {
    "a": {
      "!Ref": "x"
    }
  }
  $ jsonwatch --once url http://localhost:8080/
  "café"
the environment in jq: |
  $ jsonwatch --once --jq env.SHELL cmd echo 1
  "/bin/sh"
matching and naming list elements: |
  $ jsonwatch diff a b --labels
  - .ports.0: 22
  + .ports.2: 8080
  - .disks[host=a,path=/x]: {"host":"a","path":"/x"}
  [status 1]
an event stream read as text: |
  $ jsonwatch --once --input text url http://localhost:8080/
  a
a default header with no value: |
  $ jsonwatch --once url http://localhost:8080/ -H 'Accept:' && grep -c '^accept:' headers
  1
  0
  [status 1]
keys of a job that did nothing: |
  $ jsonwatch run jobs.yaml --once
  CHANGED: echo a
  0000-00-00T00:00:00+0000 + .0: "a"
the text of HTML filters: |
  $ jsonwatch run jobs.yaml --once --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","job":"page.html","document":["# Tea","  * 5 EUR",""]}
a job whose filters were edited: |
  $ jsonwatch run jobs.yaml --once
  NEW: echo a b
  a b
  $ echo 'filter: [re.sub: " b"]' >> jobs.yaml; jsonwatch run jobs.yaml --once
  NEW: echo a b
  a
a mistake in one job: |
  $ jsonwatch run jobs.yaml --once
  NEW: echo 1
  1
  [status 2]
a string ordered against a number: |
  $ jsonwatch --once --until '.p > 100' cmd echo '{"p":"20.1"}' > /dev/null
  [status 2]
a condition on no document: |
  $ jsonwatch --allow-empty --until '. == null' --deadline 20 cmd true > /dev/null
a script's path after an operator that is an argument: |
  $ jsonwatch --once grep -c '||' "$PWD/cron/date"
  Usage: grep [OPTION]... PATTERNS [FILE]...
  Try 'grep --help' for more information.
  $ jsonwatch --once grep -c '|' "$PWD/notes/sort"
  [status 2]
  $ test ! -e was-run
  [status 1]
a missing file that is named like an assignment or a builtin: |
  $ jsonwatch --once region=north.json
  $ jsonwatch --once jobs
a CSV header that looks like a title: |
  $ for file in *.csv; do jsonwatch --once file $file | tr -d ' \n'; echo; done
  [{"A:12":"B:3","kim":"lee","1":2}]
  [{"Oslo":"Lima","north":"south"}]
  [{"city":"Oslo","column2":"north"},{"city":"Lima","column2":"south"}]
a CSV column whose rows come to hold a separator: |
  $ jsonwatch -D -c 1 --deadline 20 --input csv cmd report
  [
    {
      "remark": "fine"
    }
  ]
      - .0: {"remark":"fine"}
      + .0: {"late":"tries","call back":3}
a table with an empty cell under a narrow heading: |
  $ jsonwatch --once --input table file disks | tr -d '\n' | tr -s ' '
  [ { "Volume": "/srv/vol1", "Main": "*", "First": "0+", "Last": "511-", "#units": "512-", "#bytes": 4194304, "No": 12, "Format": "Plain" }, { "Volume": "/srv/vol2", "Main": "511+", "First": "8191-", "Last": "7680-", "#units": 62914560, "#bytes": "1f", "No": "Plain", "Format": "copy" }][no line break]
a condition that holds in spite of a string among numbers: |
  $ jsonwatch --until 'any(.[]; .lag < 10)' file mirrors.json
  [status 2]
  $ jsonwatch --until '.left <= 0 or .finished' file copy.json
  [status 2]
  $ jsonwatch --until '[.[] | select(.lag < 10)] != []' file mirrors.csv
  [status 2]
a condition on a field of an empty poll: |
  $ jsonwatch --until '.phase != "copying"' cmd backup
  $ jsonwatch --until '.unread < 1' cmd mailbox
  $ jsonwatch --until '.locked | not' cmd door
1.0 examples with kubectl: |
  $ jsonwatch cmd kubectl get pods -o json
  {
    "items": [
      {
        "metadata": {
          "name": "web",
          "resourceVersion": "1"
        },
        "status": {
          "phase": "Pending"
        }
      }
    ]
  }
  0000-00-00T00:00:00+0000
      .items.0.metadata.resourceVersion: "1" -> "2"
      .items.0.status.phase: "Pending" -> "Running"
  $ jsonwatch --ignore resourceVersion --ignore managedFields cmd kubectl get pods -o json
  {
    "items": [
      {
        "metadata": {
          "name": "web",
          "resourceVersion": "3"
        },
        "status": {
          "phase": "Running"
        }
      }
    ]
  }
  0000-00-00T00:00:00+0000 .items.0.status.phase: "Running" -> "Failed"
  $ kubectl get deployment web -w -o json | jsonwatch file -
  {
    "spec": {
      "replicas": 1
    }
  }
  0000-00-00T00:00:00+0000 .spec.replicas: 1 -> 2
1.0 examples with Docker: |
  $ jsonwatch --input jsonl --ignore RunningFor --ignore Status cmd docker ps --format json
  [
    {
      "ID": "a1",
      "Names": "web",
      "Status": "Up 1 second"
    }
  ]
  0000-00-00T00:00:00+0000 + .0: {"ID":"b2","Names":"db","Status":"Up 1 second"}
  $ jsonwatch url http://localhost:8080/containers/json --unix-socket ~/http.sock
  [
    {
      "Id": "a1",
      "State": "running"
    }
  ]
  0000-00-00T00:00:00+0000 .0.State: "running" -> "exited"
1.0 examples with a status page: |
  $ jsonwatch --plain --ignore '*_at' url http://localhost:8080/status
  {
    "n": 1,
    "seen_at": 1
  }
  0000-00-00T00:00:00+0000 .n: 1 -> 2
  $ jsonwatch -I --format jsonl url http://localhost:8080/status | jq -r '.changes[]?.label'
  .n
  $ jsonwatch --on-change 'cat >> changes.jsonl' url http://localhost:8080/status
  {
    "n": 5
  }
  0000-00-00T00:00:00+0000 .n: 5 -> 6
  $ jsonwatch url http://localhost:8080/status -H @headers.txt
  {
    "n": 7
  }
  0000-00-00T00:00:00+0000 .n: 7 -> 8
  $ jsonwatch url http://localhost:8080/graphql -H 'Content-Type: application/json' --data '{"query":"{ queue }"}'
  {
    "queue": 1
  }
  0000-00-00T00:00:00+0000 .queue: 1 -> 2
  $ jsonwatch --on-change 'jq -c "{body: .changes[0].label}" | curl -sS --json @- http://localhost:8080/push' url http://localhost:8080/status
  {
    "n": 9
  }
  0000-00-00T00:00:00+0000 .n: 9 -> 10
  $ cat changes.jsonl bodies; grep x-team headers
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["n"],"label":".n","old":5,"new":6}]}
  {"query":"{ queue }"}
  {"query":"{ queue }"}
  {"body":".n"}
  x-team: ops
  x-team: ops
1.0 examples in a script: |
  $ jsonwatch --until '.status == "ready"' --deadline 5m url http://localhost:8080/health
  0000-00-00T00:00:00+0000 + .status: "starting"
  0000-00-00T00:00:00+0000 .status: "starting" -> "ready"
  $ jsonwatch --plain --until '.status == "ready"' --deadline 5m url http://localhost:8080/health
  {
    "status": "ready"
  }
  $ jsonwatch --once --record status.jsonwatch url http://localhost:8080/status
  {
    "n": 1
  }
  $ jsonwatch --once --record status.jsonwatch url http://localhost:8080/status
  0000-00-00T00:00:00+0000 .n: 1 -> 2
  $ jsonwatch replay status.jsonwatch
  {
    "n": 1
  }
  0000-00-00T00:00:00+0000 .n: 1 -> 2
  $ jsonwatch --plain -I -q 5 url http://localhost:8080/status
  0000-00-00T00:00:00+0000 .n: 3 -> 4
  $ jsonwatch diff old.json new.json --labels --ignore '*_at'
  + .pods[name=db]: {"name":"db"}
  .pods[name=web].up: false -> true
  [status 1]
1.0 example with several keys: |
  $ jsonwatch --key host --key mount diff old.json new.json
  - .0: {"host":"a","mount":"/","used":1}
  .0.used: 2 -> 1
  [status 1]
1.0 examples with text: |
  $ jsonwatch --input text cmd df -h
  Mounted Use%
  / 10%
  0000-00-00T00:00:00+0000 .1: "/ 10%" -> "/ 11%"
  $ jsonwatch --input text --ansi cmd ls -l --color=always
  src
  0000-00-00T00:00:00+0000 + .1: "notes"
  $ jsonwatch --input text --shell cmd 'ps ax | grep "[n]ode"'
  7 node a.js
  0000-00-00T00:00:00+0000 + .1: "9 node b.js"
  $ jsonwatch cmd zsh -ic 'pods'
  {
    "pods": 1
  }
  0000-00-00T00:00:00+0000 .pods: 1 -> 2
1.0 example with a glob on save: |
  $ jsonwatch --input text --on-file 'src/**/*.ts' --shell cmd 'wc -l src/*.ts' | after-first-line 'echo two >> src/a.ts'
  1 src/a.ts
  0000-00-00T00:00:00+0000 .0: "1 src/a.ts" -> "2 src/a.ts"
1.0 examples with a list of files on save: |
  $ git ls-files -z | jsonwatch --input text --on-file - cmd git status --short | after-first-line 'echo two >> a'
  clean
  0000-00-00T00:00:00+0000 .0: "clean" -> "M a"
  $ echo a | jsonwatch --input text --on-file - --shell cmd 'make test 2>&1 || true' | after-first-line 'echo three >> a'
  1 passed
  0000-00-00T00:00:00+0000 .0: "1 passed" -> "2 passed"
1.0 example with a command that lists files: |
  $ cd repo && git init -q && git add a && jsonwatch --input text --on-file-from 'git ls-files -co' cmd git status --short | after-first-line 'echo two >> a'
  A  a
  0000-00-00T00:00:00+0000 .0: "A  a" -> "AM a"
1.0 example of jobs: |
  $ STATUS_TOKEN=t0ken jsonwatch run jobs.yaml --once | sort
    "uptime": 1
    "v": 1,
  / 10%
  5 EUR
  NEW: Disks
  NEW: Price
  NEW: Status
  {
  }
  $ STATUS_TOKEN=t0ken jsonwatch run jobs.yaml --once -D | sort
  .0: "/ 10%" -> "/ 11%"
  .0: "5 EUR" -> "4 EUR"
  .v: 1 -> 2
  CHANGED: Disks
  CHANGED: Price
  CHANGED: Status
  $ STATUS_TOKEN=t0ken jsonwatch run jobs.yaml --once
  $ grep authorization headers
  authorization: Bearer t0ken
  authorization: Bearer t0ken
  authorization: Bearer t0ken
1.0 examples of completions: |
  $ source <(jsonwatch init bash) && complete -p jsonwatch > /dev/null
  $ for shell in zsh fish elvish powershell; do jsonwatch init $shell | grep chgexit > /dev/null || exit; done
1.1 readme.md, console examples: |
  $ jsonwatch --labels diff old.json new.json
  + .pods[name=cache]: {"name":"cache"}
  .pods[name=web].phase: "Pending" -> "Running"
  [status 1]
1.1 docs/changes.md, console examples: |
  $ jsonwatch diff old.json new.json
  .id: 9007199254740992 -> 9007199254740993
  [status 1]
  $ jsonwatch --labels diff monday.json tuesday.json
  + .[name=cache]: {"seat":"A1","name":"cache"}
  .[name=web].seat: "A1" -> "A2"
  - .[name=db]: {"seat":"A2","name":"db"}
  [status 1]
  $ jsonwatch --labels --key seat diff monday.json tuesday.json
  .[seat=A1].name: "web" -> "cache"
  .[seat=A2].name: "db" -> "web"
  [status 1]
  $ printf '{"load":1,"seen_at":100}\n{"load":2,"seen_at":160}\n' | jsonwatch --plain -DI --ignore '*_at'
  .load: 1 -> 2
  $ printf '{"temp":20}\n{"temp":20.6}\n{"temp":21.2}\n' | jsonwatch --plain -DI --tolerance 1
  .temp: 20 -> 21.2
  $ echo '{"items": [{"name": "api", "ready": true}, {"name": "db", "ready": false}]}' > pods.json
  $ jsonwatch --once -D --jq '[.items[] | select(.ready | not) | .name]' file pods.json
  [
    "db"
  ]
1.1 docs/coming-from.md, console examples: |
  $ jsonwatch --plain -g -n 0.1 'echo x >> polls; echo "$(grep -c x polls) so far"'
  1 so far
  0000-00-00T00:00:00+0000 .0: "1 so far" -> "2 so far"
1.1 docs/configuration.md, console examples: |
  $ echo 'In stock' > kettle.txt
  $ jsonwatch run urls.yaml --config urlwatch.yaml --once
  $ echo 'Sold out' > kettle.txt
  $ jsonwatch run urls.yaml --config urlwatch.yaml --once
  CHANGED: Kettle
  kettle.txt
  Buy below 30 EUR
  ---------------------------------------------------------------------------
  -In stock
  +Sold out

  jsonwatch checked 1 job.
1.1 docs/filters.md, console examples: |
  $ jsonwatch run jobs.yaml --test
  Tea costs 3.50
  $ chmod +x filters/first
  $ jsonwatch run top.yaml --test
  Item,Price,Checked
  Tea,3.50,09:14
1.1 docs/formats.md, console examples: |
  $ jsonwatch diff old.json new.json
  .tag: "v1" -> "v2"
  + .pods.0: {"name":"db"}
  .pods.1.up: false -> true
  [status 1]
  $ jsonwatch --format summary diff old.json new.json > /dev/null
  [status 1]
  $ jsonwatch --format unified --jq '{tag}' diff old.json new.json
  --- old.json
  +++ new.json
  @@ -1,3 +1,3 @@
   {
  -  "tag": "v1"
  +  "tag": "v2"
   }
  [status 1]
  $ printf '{"up":false}\n{"up":true}\n' | jsonwatch --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","document":{"up":false}}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["up"],"label":".up","old":false,"new":true}]}
  $ jsonwatch --format patch diff old.json new.json
  [{"op":"add","path":"/pods/0","value":{"name":"db"}},{"op":"replace","path":"/tag","value":"v2"},{"op":"replace","path":"/pods/1/up","value":true}]
  [status 1]
  $ echo '{"version": "1.4"}' > status.json
  $ jsonwatch --once -I --record status.jsonwatch status.json
  $ echo '{"version": "1.5"}' > status.json
  $ jsonwatch --once -I --record status.jsonwatch status.json
  0000-00-00T00:00:00+0000 .version: "1.4" -> "1.5"
  $ jsonwatch replay status.jsonwatch --plain
  0000-00-00T00:00:00+0000 .version: "1.4" -> "1.5"
1.1 docs/http.md, console examples: |
  $ jsonwatch --once url http://localhost:8080/health
  [status 2]
  $ jsonwatch --once --accept-status 503 url http://localhost:8080/health
  {
    "db": "down"
  }
  $ jsonwatch --once --paginate url http://localhost:8080/orders
  {
    "items": [
      1,
      2,
      3
    ]
  }
  $ jsonwatch -DI url http://localhost:8080/events
  .n: 1 -> 2
1.1 docs/input-formats.md, console examples: |
  $ jsonwatch diff monday.csv tuesday.csv
  .1.price: 4.00 -> 4.20
  [status 1]
  $ jsonwatch --once printf '10%%\r100%%\n'
  100%
  $ jsonwatch --once app.toml
  {
    "released": "2024-01-31 09:00:00Z",
    "bytes": 9007199254740993
  }
  $ jsonwatch --once queue.xml
  {
    "queue": {
      "@name": "mail",
      "job": [
        "send",
        "a < b"
      ],
      "depth": {
        "@unit": "jobs",
        "#text": 2
      }
    }
  }
  $ jsonwatch --once prices.csv
  [
    {
      "id": "007",
      "name": "Nuts; salted",
      "price": 2.50
    }
  ]
  $ jsonwatch --once --input table cat pods.txt
  [
    {
      "NAME": "web-1",
      "READY": "1/1",
      "RESTARTS": "3 (5m ago)",
      "NOMINATED NODE": "<none>"
    }
  ]
  $ jsonwatch --once app.prom
  {
    "http_requests_total{code=\"200\"}": 1027,
    "queue_seconds": Infinity
  }
1.1 docs/jobs.md, console examples: |
  $ echo '{"version": "1.4", "uptime": 10}' > status.json
  $ jsonwatch run jobs.yaml --once
  NEW: Status
  {
    "version": "1.4",
    "uptime": 10
  }
  $ echo '{"version": "1.5", "uptime": 70}' > status.json
  $ jsonwatch run jobs.yaml --once
  CHANGED: Status
  0000-00-00T00:00:00+0000 .version: "1.4" -> "1.5"
  $ echo 'Price: 34.90 EUR' > price.txt
  $ jsonwatch run shop.yaml --once > /dev/null
  $ echo 'Price: 29.90 EUR' > price.txt
  $ jsonwatch run shop.yaml --once -D
  CHANGED: Price
  Price: [-34.90-]{+29.90+} EUR
1.1 docs/notifications.md, console examples: |
  $ printf '{"up":true}\n{"up":false}\n' | jsonwatch --plain -DI --notify 'exec:cat >> sent.jsonl'
  .up: true -> false
  $ cat sent.jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["up"],"label":".up","old":true,"new":false}]}
1.1 docs/options.md, console examples: |
  $ jsonwatch --once echo 'replicas 3, ready 2'
  replicas 3, ready 2
  $ jsonwatch --once echo '{"replicas": 3, "ready": 2}'
  {
    "replicas": 3,
    "ready": 2
  }
  $ jsonwatch --once cmd sh -c 'echo "no such cluster" >&2; exit 1'
  [status 2]
  $ printf '{"ready":1}\n{"ready":3}\n' | jsonwatch --plain -DI --until '.ready == 3' --on-change 'cat > event.json'
  .ready: 1 -> 3
  $ cat event.json
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["ready"],"label":".ready","old":1,"new":3}]}
1.1 docs/recipes.md, console examples: |
  $ jsonwatch diff expected.json actual.json --ignore '*_at'
  .replicas: 3 -> 2
  [status 1]
1.1 docs/secrets.md, console examples: |
  $ jsonwatch --once cmd sh -c 'echo "GET /v1/pods?token=abc123: denied" >&2; exit 1'
  [status 2]
1.1 docs/streams.md, console examples: |
  $ printf '{"jobs":1}\n{"jobs":2}\n' | jsonwatch --plain -DI
  .jobs: 1 -> 2
  $ cat pods.jsonl | jsonwatch --plain -DI --collect
  + .1: {"name":"db","phase":"Pending"}
  .1.phase: "Pending" -> "Running"
1.1 docs/tour.md, console examples: |
  $ cat rollout.jsonl | jsonwatch --plain -I
  0000-00-00T00:00:00+0000
      .at: "09:00" -> "09:01"
      + .pods.0: {"name":"web-b","phase":"Pending"}
  0000-00-00T00:00:00+0000
      .at: "09:01" -> "09:02"
      .pods.0.phase: "Pending" -> "Running"
      .pods.1.phase: "Running" -> "Terminating"
  0000-00-00T00:00:00+0000
      .at: "09:02" -> "09:03"
      - .pods.1: {"name":"web-a","phase":"Terminating"}
  $ cat rollout.jsonl | jsonwatch --plain -I --ignore at --labels
  0000-00-00T00:00:00+0000 + .pods[name=web-b]: {"name":"web-b","phase":"Pending"}
  0000-00-00T00:00:00+0000
      .pods[name=web-b].phase: "Pending" -> "Running"
      .pods[name=web-a].phase: "Running" -> "Terminating"
  0000-00-00T00:00:00+0000 - .pods[name=web-a]: {"name":"web-a","phase":"Terminating"}
  $ cat rollout.jsonl | jsonwatch --plain -I --jq '{pods: .pods | length}'
  0000-00-00T00:00:00+0000 .pods: 2 -> 3
  0000-00-00T00:00:00+0000 .pods: 3 -> 2
  $ cat rollout.jsonl | jsonwatch --until 'all(.pods[]; .name != "web-a")' --deadline 5m > deploy.log && echo deployed
  deployed
  $ cat rollout.jsonl | jsonwatch --record deploy.jsonwatch > deploy.log
  $ jsonwatch replay deploy.jsonwatch --labels | grep name=web-a
      .pods[name=web-a].phase: "Running" -> "Terminating"
      - .pods[name=web-a]: {"name":"web-a","phase":"Terminating"}
1.1 examples with kubectl: |
  $ jsonwatch kubectl get pods -o json
  {
    "items": [
      {
        "metadata": {
          "name": "web",
          "resourceVersion": "1"
        },
        "status": {
          "phase": "Pending"
        }
      }
    ]
  }
  0000-00-00T00:00:00+0000
      .items.0.metadata.resourceVersion: "1" -> "2"
      .items.0.status.phase: "Pending" -> "Running"
  $ jsonwatch --ignore resourceVersion --ignore managedFields kubectl get pods -o json
  {
    "items": [
      {
        "metadata": {
          "name": "web",
          "resourceVersion": "3"
        },
        "status": {
          "phase": "Running"
        }
      }
    ]
  }
  0000-00-00T00:00:00+0000 .items.0.status.phase: "Running" -> "Failed"
  $ kubectl get deployment web -w -o json | jsonwatch
  {
    "spec": {
      "replicas": 1
    }
  }
  0000-00-00T00:00:00+0000 .spec.replicas: 1 -> 2
  $ kubectl get pods -w -o json --output-watch-events | jsonwatch --collect
  [
    {
      "apiVersion": "v1",
      "kind": "Pod",
      "metadata": {
        "name": "web",
        "uid": "u1"
      }
    }
  ]
  0000-00-00T00:00:00+0000 - .0: {"apiVersion":"v1","kind":"Pod","metadata":{"name":"web","uid":"u1"}}
1.1 examples with Docker: |
  $ jsonwatch --input jsonl --ignore RunningFor --ignore Status docker ps --format json
  [
    {
      "ID": "a1",
      "Names": "web",
      "Status": "Up 1 second"
    }
  ]
  0000-00-00T00:00:00+0000 - .0: {"ID":"a1","Names":"web","Status":"Up 1 second"}
  $ jsonwatch --unix-socket ~/http.sock http://localhost:8080/containers/json
  [
    {
      "Id": "a1",
      "State": "running"
    }
  ]
  0000-00-00T00:00:00+0000 .0.State: "running" -> "exited"
1.1 examples with a URL: |
  $ jsonwatch http://localhost:8080/status
  {
    "n": 1
  }
  0000-00-00T00:00:00+0000 .n: 1 -> 2
  $ jsonwatch -H @headers.txt http://localhost:8080/status
  {
    "n": 3
  }
  0000-00-00T00:00:00+0000 .n: 3 -> 4
  $ jsonwatch -H 'Content-Type: application/json' --data '{"query":"{ queue }"}' http://localhost:8080/graphql
  {
    "n": 1
  }
  0000-00-00T00:00:00+0000 .n: 1 -> 2
  $ jsonwatch --record status.jsonwatch --keep 30d http://localhost:8080/status
  {
    "n": 5
  }
  0000-00-00T00:00:00+0000 .n: 5 -> 6
  $ jsonwatch --once --record status.jsonwatch --keep 30d url http://localhost:8080/status
  0000-00-00T00:00:00+0000 .n: 6 -> 7
  $ cat bodies; grep x-team headers
  {"query":"{ queue }"}
  {"query":"{ queue }"}
  x-team: ops
  x-team: ops
1.1 example of a repair: |
  $ sed 2s/source/damage/ "$FIXTURES/format-1.recording" > status.jsonwatch
  $ jsonwatch repair status.jsonwatch saved.jsonwatch > /dev/null && mv saved.jsonwatch status.jsonwatch
  $ jsonwatch replay status.jsonwatch --format patch
  [{"op":"move","from":"/pods/1","path":"/pods/0"},{"op":"add","path":"/pods/2","value":{"name":"é","up":null}},{"op":"replace","path":"/pods/0/up","value":true}]
  [{"op":"remove","path":"/pods/2"},{"op":"remove","path":"/pods/1"},{"op":"replace","path":"/load","value":2.0},{"op":"replace","path":"/id","value":9007199254740993}]
1.1 examples with a notification: |
  $ jsonwatch --notify 'slack://A/B/C?endpoint=http://localhost:8080' http://localhost:8080/status
  {
    "n": 1
  }
  0000-00-00T00:00:00+0000 .n: 1 -> 2
  $ PATH=$PATH:$PWD jsonwatch --notify 'exec:jq -r ".message // .changes // .type | tostring" | go-sendxmpp ops@example.org' url http://localhost:8080/status
  {
    "n": 3
  }
  0000-00-00T00:00:00+0000 .n: 3 -> 4
  $ grep POST requests; cat sent
  POST /services/A/B/C
  ops@example.org
  [{"op":"replace","path":["n"],"label":".n","old":3,"new":4}]
1.1 examples with a file: |
  $ jsonwatch config.yaml | after-first-line 'echo "replicas: 2" > new; mv new config.yaml'
  {
    "replicas": 1
  }
  0000-00-00T00:00:00+0000 .replicas: 1 -> 2
  $ jsonwatch status.json | after-first-line 'echo {} > new; mv new status.json'
  {
    "up": true
  }
  0000-00-00T00:00:00+0000 - .up: true
1.1 examples with text: |
  $ jsonwatch df -h
  Mounted Use%
  / 10%
  0000-00-00T00:00:00+0000 .1: "/ 10%" -> "/ 11%"
  $ jsonwatch --ansi ls -l --color=always
  src
  0000-00-00T00:00:00+0000 + .1: "notes"
  $ jsonwatch 'ps ax | grep "[n]ode"'
  7 node a.js
  0000-00-00T00:00:00+0000 + .1: "9 node b.js"
  $ jsonwatch --input table ps aux
  [
    {
      "USER": "root",
      "PID": 1,
      "%CPU": 0.0,
      "COMMAND": "init"
    },
    {
      "USER": "root",
      "PID": 7,
      "%CPU": 0.5,
      "COMMAND": "node a.js"
    }
  ]
  0000-00-00T00:00:00+0000 .1.%CPU: 0.5 -> 2.5
  $ jsonwatch zsh -ic 'pods'
  {
    "pods": 1
  }
  0000-00-00T00:00:00+0000 .pods: 1 -> 2
1.1 examples that rerun on save: |
  $ git init -q
  $ jsonwatch --on-file . npm test | after-first-line 'echo >> src/a.ts'
  1 passed
  2 passed
  $ jsonwatch --on-file 'src/**/*.ts' --on-file package.json make | after-first-line 'echo >> package.json'
  a
  b
  $ git add . && git ls-files -z | jsonwatch --on-file - make | after-first-line 'echo >> src/a.ts'
  c
  d
  $ jsonwatch --on-file-from 'git ls-files -co --exclude-standard' make | after-first-line 'echo >> src/a.ts'
  e
  f
  $ jsonwatch --on-file . --exclude build --exclude '*.log' --exclude 'docs/*.html' make | after-first-line 'echo >> src/a.ts'
  g
  h
  $ jsonwatch --poll-files --on-file . make | after-first-line 'echo >> src/a.ts'
  i
  j
1.1 example that restarts a server: |
  $ jsonwatch --restart --on-file src node src/server.js | after-first-line 'mv next.js src/server.js' | { sed 2q; kill $(cat pid); }
  first
  second
  [status 143]
1.1 example of a command that writes where it is watched: |
  $ jsonwatch --plain --on-file . cmd sh -c 'date +%N >> build/log; echo 1'
  1
1.1 examples of jobs: |
  $ ORDERS_TOKEN=t0ken jsonwatch run jobs.yaml --list | grep -oE 'Status|Disks'
  Status
  Disks
  $ ORDERS_TOKEN=t0ken jsonwatch run jobs.yaml --test --job Status
  [
    1
  ]
  $ mkdir -p ~/.config/jsonwatch && cp jobs.yaml ~/.config/jsonwatch
  $ ORDERS_TOKEN=t0ken jsonwatch run --keep 50MB --once --tag local
  NEW: Disks
  / 10%
  $ ORDERS_TOKEN=t0ken jsonwatch run jobs.yaml --config urlwatch.yaml --once > /dev/null
  $ grep -o 'NEW. .*' sent | sort -u
  NEW: Disks  df -h /
  NEW: Status  http://localhost:8080/orders
1.1 example of the demo: |
  $ jsonwatch demo > /dev/null
1.1 rules for lists: |
  $ jsonwatch --labels diff before after
  - .key[id=a]: {"id":"a","n":1}
  .key[id=b].n: 1 -> 2
  > .moves[id=c]: 2 -> 0
  .new_ids[name=a].id: "r1" -> "r3"
  .new_ids[name=b].id: "r2" -> "r4"
  .counter[box=a].n: 1 -> 2
  .counter[box=b].n: 2 -> 3
  - .unrelated.1: {"lat":3.5,"lon":4.5}
  + .unrelated.1: {"lat":7.5,"lon":8.5}
  - .series[ts=1]: {"ts":1,"v":5}
  + .series[ts=3]: {"ts":3,"v":5}
  - .two_keys[host=a,path=/x]: {"host":"a","path":"/x"}
  - .parallel.day.0: "d1"
  + .parallel.day.1: "d3"
  - .parallel.high.0: 10
  .parallel.high.0: 14 -> 15
  + .parallel.high.1: 9
  - .values.0: 22
  + .values.2: 8080
  .measurements.0: 0.5 -> 0.7
  .measurements.1: 0.7 -> 0.9
  + .similar.0: "new"
  .similar.1: "sda 10%" -> "sda 11%"
  [status 1]
output formats: |
  $ jsonwatch diff old.json new.json
  .tag: "v1" -> "v\u001b2"
  .big: 9007199254740992 -> 9007199254740993
  - .gone: [1]
  - .kind.a: 1
  + .kind.0: 1
  > .q.2 -> .q.0
  .q.0.n: 1 -> 1.50
  + .a.b/c: NaN
  [status 1]
  $ jsonwatch diff old.json new.json --labels --color | cat -v
  .tag: ^[[31m"v1"^[[0m -> ^[[32m"v\u001b2"^[[0m
  .big: ^[[31m9007199254740992^[[0m -> ^[[32m9007199254740993^[[0m
  ^[[31m- .gone: [1]^[[0m
  ^[[31m- .kind.a: 1^[[0m
  ^[[32m+ .kind.0: 1^[[0m
  ^[[36m> .q[id=c]: 2 -> 0^[[0m
  .q[id=c].n: ^[[31m1^[[0m -> ^[[32m1.50^[[0m
  ^[[32m+ .a.b/c: NaN^[[0m
  [status 1]
  $ jsonwatch diff old.json new.json --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["tag"],"label":".tag","old":"v1","new":"v\u001b2"},{"op":"replace","path":["big"],"label":".big","old":9007199254740992,"new":9007199254740993},{"op":"remove","path":["gone"],"label":".gone","old":[1]},{"op":"replace","path":["kind"],"label":".kind","old":{"a":1},"new":[1]},{"op":"move","path":["q",0],"label":".q[id=c]","from":["q",2]},{"op":"replace","path":["q",0,"n"],"label":".q[id=c].n","old":1,"new":1.50},{"op":"add","path":["a.b/c"],"label":".a.b/c","new":"NaN"}]}
  [status 1]
  $ jsonwatch diff old.json - --format patch < new.json
  [{"op":"move","from":"/q/2","path":"/q/0"},{"op":"replace","path":"/tag","value":"v\u001b2"},{"op":"replace","path":"/big","value":9007199254740993},{"op":"remove","path":"/gone"},{"op":"replace","path":"/kind","value":[1]},{"op":"replace","path":"/q/0/n","value":1.50},{"op":"add","path":"/a.b~1c","value":"NaN"}]
  [status 1]
output formats of 1.1: |
  $ jsonwatch diff old.json new.json --format unified --context 1
  --- old.json
  +++ new.json
  @@ -1,12 +1,13 @@
   {
  -  "tag": "v1",
  -  "big": 9007199254740992,
  -  "gone": [
  +  "tag": "v\u001b2",
  +  "big": 9007199254740993,
  +  "kind": [
       1
     ],
  -  "kind": {
  -    "a": 1
  -  },
     "q": [
       {
  +      "id": "c",
  +      "n": 1.50
  +    },
  +    {
         "id": "a"
  @@ -15,8 +16,5 @@
         "id": "b"
  -    },
  -    {
  -      "id": "c",
  -      "n": 1
       }
  -  ]
  +  ],
  +  "a.b/c": NaN
   }
  [status 1]
  $ cat old.json new.json | jsonwatch --format unified --jq '{big}'
  --- /dev/null
  +++ stdin	0000-00-00T00:00:00+0000
  @@ -0,0 +1,3 @@
  +{
  +  "big": 9007199254740992
  +}
  --- stdin	0000-00-00T00:00:00+0000
  +++ stdin	0000-00-00T00:00:00+0000
  @@ -1,3 +1,3 @@
   {
  -  "big": 9007199254740992
  +  "big": 9007199254740993
   }
options that choose changes: |
  $ jsonwatch diff old.json new.json --only .q --only big --ignore-order
  .big: 9007199254740992 -> 9007199254740993
  .q.0.n: 1 -> 1.50
  [status 1]
  $ jsonwatch diff old.json new.json --ignore '.q[id=c].n' --ignore '.**.kind' --ignore '."a.b/c"' --tolerance 5%
  .tag: "v1" -> "v\u001b2"
  - .gone: [1]
  > .q.2 -> .q.0
  [status 1]
  $ jsonwatch diff old.json new.json --jq '.q[].id' --no-color
  + .0: "c"
  - .2: "c"
  [status 1]
options for input: |
  $ jsonwatch --once file loose.json
  {
    "a": [
      1,
      Infinity
    ],
    "b": 1
  }
  $ jsonwatch --once --input json file loose.json
  [status 2]
  $ jsonwatch --once file two.yaml
  [
    {
      "a": {
        "b": 1
      },
      "c": {
        "b": 1,
        "d": "yes"
      }
    },
    [
      31
    ]
  ]
  $ jsonwatch --once --encoding latin1 c printf '"caf\351"'
  "café"
  $ jsonwatch --once --max-size 10 file loose.json
  [status 2]
  $ jsonwatch -D -c 1 --allow-empty --shell command 'test -e seen || echo [1]; touch seen'
  [
    1
  ]
  - .0: 1
events of an outage: |
  $ jsonwatch -g --format jsonl cmd status | jq -c 'if .message then .message |= type else . end'
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","document":{"n":1}}
  {"time":"0000-00-00T00:00:00.000Z","type":"error","message":"string"}
  {"time":"0000-00-00T00:00:00.000Z","type":"recovered"}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["n"],"label":".n","old":1,"new":2}]}
options of watch(1) and of the screen: |
  $ jsonwatch -n 0,01 -b -d -g -p -r -s . -t -w -x -vv --no-mouse --history 1MiB --beep-on-change cmd status | cat -v
  1
  0000-00-00T00:00:00+0000 : 1 -> 2
options for requests: |
  $ jsonwatch --once u http://localhost:8080/moved -X PUT -A probe -H 'X-A: 1' --data a=1 --data b=2 -k --timeout 1m
  1
  $ jsonwatch --once url http://localhost:8080/far --proxy http://localhost:8080
  1
  $ cat requests bodies; grep -E '^(user-agent|content-type|x-a|accept):' headers
  PUT /moved
  PUT /new
  GET http://localhost:8080/far
  a=1&b=2
  a=1&b=2
  accept: */*
  content-type: application/x-www-form-urlencoded
  user-agent: probe
  x-a: 1
  accept: */*
  content-type: application/x-www-form-urlencoded
  user-agent: probe
  x-a: 1
  accept: */*
  user-agent: curl/7.58.0
options of 1.1: |
  $ NETRC=netrc jsonwatch --once --netrc --cookie a=1 -H 'X-E;' http://localhost:8080/
  1
  $ grep -E '^(authorization|cookie|x-e):' headers | cat -E
  authorization: Basic YW5uOnB3$
  cookie: a=1$
  x-e: $
  $ jsonwatch --once --accept-exit 1,3 --jitter 1ms --columns a --sort a --expand cmd sh -c 'echo 1; exit 3'
  1
  $ jsonwatch -c 0 --cron '* * * * * *' --no-gitignore --debounce 10ms --on-file netrc cmd echo 1
  1
  $ printf 'a\tb\n1\tx\n' | jsonwatch --once --input tsv
  [
    {
      "a": 1,
      "b": "x"
    }
  ]
notifications: |
  $ echo 1 2 | jsonwatch -DI file - --notify http://localhost:8080/hook && cat bodies
  : 1 -> 2
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":[],"label":"","old":1,"new":2}]}
  $ echo 1 2 | jsonwatch -DI file - --notify 'slack://A/B/C?endpoint=http://localhost:8080' --notify 'discord://1/T?endpoint=http://localhost:8080' --notify 'tgram://1:T/2?endpoint=http://localhost:8080' --notify 'pover://U@T?endpoint=http://localhost:8080' --notify 'ntfy://topic?endpoint=http://localhost:8080' --notify 'mmost://localhost:8080/KEY'
  : 1 -> 2
  $ cut -d/ -f2 requests | sort
  1
  api
  bot1:T
  hook
  hooks
  services
  topic
keys of a job: |
  $ jsonwatch run jobs.yaml --once --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","job":"List","document":["cake 2","tea 3"]}
  $ jsonwatch run jobs.yaml --once --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"change","job":"List","changes":[{"op":"replace","path":[1],"label":".1","old":"tea 3","new":"tea 4"}],"diff":"+tea 4"}
  $ jsonwatch run jobs.yaml --once --format jsonl
exit statuses: |
  $ jsonwatch --help > /dev/null && jsonwatch help url > /dev/null && jsonwatch -V | tr 0-9 N
  jsonwatch N.N.N
  $ jsonwatch --no-such-option cmd true
  [status 2]
  $ jsonwatch diff missing missing
  [status 2]
  $ jsonwatch --once cmd false
  [status 2]
  $ jsonwatch --once --until '. == 2' cmd echo 1
  1
  [status 2]
  $ jsonwatch --once --timeout 50ms cmd sleep 60
  [status 2]
  $ jsonwatch --deadline 50ms cmd sleep 60
  [status 124]
  $ jsonwatch -e cmd sh -c 'exit 7'
  [status 7]
  $ jsonwatch cmd sh -c 'kill -TERM $PPID; sleep 60'
  [status 143]
  $ jsonwatch --once --record failing.yaml cmd echo 1
  [status 2]
  $ jsonwatch run failing.yaml --once
  [status 2]
  $ echo 1 2 | jsonwatch -DI file - --notify http://localhost:8080/refuse
  : 1 -> 2
  [status 2]
the recordings in test/fixtures: |
  $ jsonwatch replay "$FIXTURES/format-1.recording" --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","document":{"pods":[{"name":"db","up":true},{"name":"web","up":false}],"load":1.0,"id":9007199254740992}}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"move","path":["pods",0],"label":".pods[name=web]","from":["pods",1]},{"op":"replace","path":["pods",0,"up"],"label":".pods[name=web].up","old":false,"new":true},{"op":"add","path":["pods",2],"label":".pods[name=é]","new":{"name":"é","up":null}}]}
  {"time":"0000-00-00T00:00:00.000Z","type":"error","message":"not JSON at line 1, column 1: expected a value, near `oops`. To watch it as text, add --input text."}
  {"time":"0000-00-00T00:00:00.000Z","type":"recovered"}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"remove","path":["pods",1],"label":".pods[name=db]","old":{"name":"db","up":true}},{"op":"remove","path":["pods",2],"label":".pods[name=é]","old":{"name":"é","up":null}},{"op":"replace","path":["load"],"label":".load","old":1.0,"new":2.0},{"op":"replace","path":["id"],"label":".id","old":9007199254740992,"new":9007199254740993}]}
  $ jsonwatch replay "$FIXTURES/format-1.recording" --format patch
  [{"op":"move","from":"/pods/1","path":"/pods/0"},{"op":"add","path":"/pods/2","value":{"name":"é","up":null}},{"op":"replace","path":"/pods/0/up","value":true}]
  [{"op":"remove","path":"/pods/2"},{"op":"remove","path":"/pods/1"},{"op":"replace","path":"/load","value":2.0},{"op":"replace","path":"/id","value":9007199254740993}]
operators that are a program's own arguments: |
  $ jsonwatch --once cut -f2 -d '|' stock.txt
  4;kg
  9;g
  $ jsonwatch --once sort -t ';' "$PWD/stock.txt"
  bolt|9;g
  nut|4;kg
  $ jsonwatch --once find . -name '*.txt' -exec head -1 {} \; -print
  nut|4;kg
  ./stock.txt
  $ jsonwatch --once sh -c 'tr "$0" , < stock.txt' ';'
  nut|4,kg
  bolt|9,g
  $ jsonwatch --once echo '*.txt' '>' SIZE=2
  *.txt > SIZE=2
operators for a database client or another machine: |
  $ PATH=$PWD/tools:$PATH jsonwatch --once ssh build-1 df '|' sort
  <build-1><df><|><sort>
  $ PATH=$PWD/tools:$PATH jsonwatch --once psql -A -F ';' orders
  <-A><-F><;><orders>
  $ PATH=$PWD/tools:$PATH jsonwatch --once docker exec shop sh -c 'cd /srv && du | sort'
  <exec><shop><sh><-c><cd /srv && du | sort>
lines that a shell runs, and lines that none does: |
  $ jsonwatch --once seq 3 '|' tail -1
  3
  $ jsonwatch --once -x echo 3 '|' tail
  3 | tail
  $ jsonwatch --once --input text cmd echo 3 '&&' true
  3 && true
  $ jsonwatch --once 'seq 2 | tac' --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","document":["2","1"]}
  $ jsonwatch --once 'echo half; exit 5'
  half
files that are named like a builtin, an assignment or a host: |
  $ jsonwatch --once history
  {
    "n": 1
  }
  $ jsonwatch --once stage=test.json
  {
    "n": 2
  }
  $ jsonwatch --once cache:6379
  {
    "n": 3
  }
  $ jsonwatch --once 'weekly totals.json'
  [status 2]
spellings of a count: |
  $ seq 5 | jsonwatch -DIc2 file -
  : 1 -> 2
  : 2 -> 3
  $ seq 5 | jsonwatch -DI file - --changes=02
  : 1 -> 2
  : 2 -> 3
  $ seq 5 | jsonwatch -DI -c '' file -
  [status 2]
  $ seq 5 | jsonwatch -DI -c two file -
  [status 2]
CSV as other programs write it: |
  $ for file in *.csv; do jsonwatch --once file $file | tr -d ' \n'; echo; done
  [{"sku":"0042","label":"Rice;long","kg":1.5}]
  [{"column1":0,"city":"Oslo"},{"column1":1,"city":"Lima"}]
  [{"#":1,"city":"Oslo"}]
  [{"place":"Oslo,Norway"}]
  [{"city":"Oslo","zone":1}]
CSV under a title: |
  $ for file in *.csv; do jsonwatch --once file $file | tr -d ' \n'; echo; done
  [{"station":"Hill","mm":12}]
  [{"station":"Hill","mm":12}]
tables with gaps, capitals and numbers for headings: |
  $ for file in *.txt; do jsonwatch --once --input table file $file | tr -d '\n' | tr -s ' '; echo; done
  [ { "ACTIVE": "", "PROFILE": "test", "LAST USED": "3 weeks ago", "REGION": "" }, { "ACTIVE": "*", "PROFILE": "live", "LAST USED": "today", "REGION": "north" }]
  [ { "PORT": "ETH0", "LINK": "UP" }, { "PORT": "WLAN", "LINK": "DOWN" }]
  [ { "shop": "Leeds", "2030": 14, "2031": 19 }]
  []
untidy YAML, TOML and metrics: |
  $ for file in a.yaml b.toml c.prom d.yaml; do jsonwatch --once file $file | tr -d ' \n'; echo " $?"; done
  [{"base":{"cpu":1},"big":{"cpu":1,"top":Infinity}},"last"] 0
  {"day":"2030-05-06","limits":{"most":Infinity}} 0
  {"sent{to=\"x\"}":4} 0
   2
an XML list that gains its second item: |
  $ jsonwatch diff a.xml b.xml
  + .cart.item.1: "jam"
  [status 1]
  $ jsonwatch diff a.xml b.xml --format unified
  --- a.xml
  +++ b.xml
  @@ -1,7 +1,8 @@
   {
     "cart": {
       "item": [
  -      "tea"
  +      "tea",
  +      "jam"
       ]
     }
   }
  [status 1]
conditions on mixed values: |
  $ jsonwatch --once --until '.quantity < .depth and .tag > "a" and (.waits | max) > 30' file queue.json
  $ jsonwatch --once --until 'all(.waits[]; . < 30)' file queue.json
  [status 2]
  $ jsonwatch --once --until '.absent < 1' file queue.json
  $ jsonwatch --until '.behind < 10' cmd replica
  .behind: "unknown" -> 90
  .behind: 90 -> 1
polls that come back empty: |
  $ jsonwatch --allow-empty -c 2 cmd lease
  {
    "owner": "a"
  }
  - .owner: "a"
  + .owner: "b"
  $ jsonwatch --input table -c 1 cmd lister
  [
    {
      "JOB": "mail",
      "TRIES": 1
    }
  ]
  - .0: {"JOB":"mail","TRIES":1}
  $ jsonwatch --once cmd true
  [status 2]
collecting a stream with heartbeats and an error: |
  $ jsonwatch --collect -DI --labels file - < orders
  + .[id=o2]: {"id":"o2","step":"paid"}
  .[id=o1].step: "paid" -> "sent"
  $ jsonwatch --collect -DI file - < failure
  [status 2]
an event stream with comments and heartbeats: |
  $ jsonwatch -c 1 url http://localhost:8080/noisy
  .seats: 9 -> 8
text with colours, old line ends and another charset: |
  $ printf '\e[33mwarn\e[0m\n' > a; printf '\e[31mwarn\e[0m\n' > b; jsonwatch diff a b --input text
  $ printf 'x\ry\r' > a; printf 'x\rz\r' > b; jsonwatch diff a b --input text
  .1: "y" -> "z"
  [status 1]
  $ printf 'gr\xfcn\n' > a; jsonwatch --once --input text file a
  grün
lists that slide, side by side and as a tree: |
  $ jsonwatch diff a b --labels
  .hour.0: 6 -> 7
  .hour.1: 7 -> 8
  .hour.2: 8 -> 9
  .wind.0: 12 -> 30
  .wind.1: 30 -> 22
  .wind.2: 21 -> 5
  .parts.1.NAME: "└─vda1" -> "├─vda1"
  + .parts[NAME=└─vda2]: {"NAME":"└─vda2","GB":5}
  [status 1]
  $ jsonwatch diff a b --format patch
  [{"op":"add","path":"/parts/2","value":{"NAME":"└─vda2","GB":5}},{"op":"replace","path":"/hour/0","value":7},{"op":"replace","path":"/hour/1","value":8},{"op":"replace","path":"/hour/2","value":9},{"op":"replace","path":"/wind/0","value":30},{"op":"replace","path":"/wind/1","value":22},{"op":"replace","path":"/wind/2","value":5},{"op":"replace","path":"/parts/1/NAME","value":"├─vda1"}]
  [status 1]
a server that refuses, limits and pages: |
  $ jsonwatch --until '. == "served"' url http://localhost:8080/busy
  + : "served"
  $ jsonwatch --once --paginate url http://localhost:8080/first
  {
    "rows": [
      "a",
      "a"
    ],
    "notes": []
  }
  $ rm headers; jsonwatch --once --data q=1 -H 'Content-Type:' -H "X-Key:$UNSET" url http://localhost:8080/spent
  "last"
  $ grep -E '^(content-type|x-key)' headers
  x-key: 
what a hook and a webhook get around an outage: |
  $ jsonwatch -c 1 --on-change 'cat > event' --notify http://localhost:8080/hook url http://localhost:8080/level
  .cm: 40 -> 55
  $ cat event bodies | sed "s/$PORT/8080/g"
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["cm"],"label":".cm","old":40,"new":55}]}
  {"time":"0000-00-00T00:00:00.000Z","type":"error","message":"HTTP 502 Bad Gateway"}
  {"time":"0000-00-00T00:00:00.000Z","type":"recovered"}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":["cm"],"label":".cm","old":40,"new":55}]}
  $ seq 2 | jsonwatch --on-change false file -
  : 1 -> 2
a rerun of a failing line, with files named on stdin: |
  $ echo notes | jsonwatch --on-file - 'cat notes; exit 1' | after-first-line 'sleep 0.02; echo final > next; mv next notes'
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","document":["draft"]}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"replace","path":[0],"label":".0","old":"draft","new":"final"}]}
jobs with differs and filters of both dialects: |
  $ jsonwatch run jobs.yaml --test
  ==> A <==
  Lunch

     Soup 4 more

     (BUTTON) Order
  file:///soup

  ==> B <==
  ## Lunch
  Soup 4 [more](/soup)
  Order

  ==> C <==
  Soup 4 
  $ jsonwatch run jobs.yaml --once > /dev/null; sed -i 's/Soup 4/Soup 6/' menu.html
  $ jsonwatch run jobs.yaml --once -D | grep -vE '^(---|\+\+\+) ' | sort
      
      
         (BUTTON) Order
         Soup [-4-]{+6+} more
      Lunch
      file:///soup
  + .1: "Soup 6 [more](/soup)"
  -Soup 4
  CHANGED: A
  CHANGED: B
  CHANGED: C
a recording opens whole and continues: |
  $ jsonwatch replay data/pods.jsonwatch
  {
    "pods": [
      {
        "name": "web",
        "up": false
      },
      {
        "name": "db",
        "up": true
      }
    ],
    "load": 1.0,
    "seen_at": 1
  }
  0000-00-00T00:00:00+0000
      > .pods[name=db]: 1 -> 0
      .pods[name=web].up: false -> true
      .load: 1.0 -> 2.5
  0000-00-00T00:00:00+0000
      - .pods[name=db]: {"name":"db","up":true}
      + .pods[name=café]: {"name":"café"}
  $ jsonwatch replay data/pods.jsonwatch --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","document":{"pods":[{"name":"web","up":false},{"name":"db","up":true}],"load":1.0,"seen_at":1}}
  {"time":"0000-00-00T00:00:00.000Z","type":"error","message":"not JSON at line 1, column 1: expected a value, near `Bad Gateway`. To read it as text, add --input text."}
  {"time":"0000-00-00T00:00:00.000Z","type":"recovered"}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"move","path":["pods",0],"label":".pods[name=db]","from":["pods",1]},{"op":"replace","path":["pods",1,"up"],"label":".pods[name=web].up","old":false,"new":true},{"op":"replace","path":["load"],"label":".load","old":1.0,"new":2.5}]}
  {"time":"0000-00-00T00:00:00.000Z","type":"change","changes":[{"op":"remove","path":["pods",0],"label":".pods[name=db]","old":{"name":"db","up":true}},{"op":"add","path":["pods",1],"label":".pods[name=café]","new":{"name":"café"}}]}
  $ tail -1 polls | jsonwatch --record data/pods.jsonwatch --tolerance 1 --ignore '*_at' file -
  $ tail -1 polls | sed s/3.0/3.6/ | jsonwatch --record data/pods.jsonwatch --tolerance 1 --ignore '*_at' file -
  0000-00-00T00:00:00+0000 .load: 2.5 -> 3.6
  $ jsonwatch --record data/text.jsonwatch --input text --once cmd printf 'one\n\ttwo\n'
each job finds its history: |
  $ jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
  $ echo '{"v":2}' > status.json
  $ jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data -D | sort
  + .1: 2
  .0: "# Open" -> "# Closed"
  .0: "5 EUR" -> "4 EUR"
  .0: "v:1" -> "v:2"
  .v: 1 -> 2
  .version: 1 -> 2
  CHANGED: API
  CHANGED: File
  CHANGED: Page
  CHANGED: Page for webchanges
  CHANGED: Same file, with jq
  CHANGED: sed 's/[{}"]//g' status.json
  $ ls data/*.jsonwatch
  data/api-d93d-3a7f1064d8da.3619464d.jsonwatch
  data/file-2c3c-1379b7978fa6.eec71fe8.jsonwatch
  data/page-fb06-66d3d1475ca0.3055f406.jsonwatch
  data/page-for-webchanges-5f68-6c2938fb321d.c48170ef.jsonwatch
  data/same-file-with-jq-d0b8-1379b7978fa6.d293824f.jsonwatch
  data/sed-670422feeeb5.ba131fed.jsonwatch
  $ jsonwatch replay data/api-*
  [
    1
  ]
  + .1: 2
a digest goes once to the reporter that missed it: |
  $ jsonwatch run /proc/self/cwd/jobs.yaml --config /proc/self/cwd/config.yaml --once --state-dir data
  $ jsonwatch run /proc/self/cwd/jobs.yaml --config /proc/self/cwd/config.yaml --once --state-dir data
  $ test ! -e first && grep -E 'In stock|Sold out' second
  -In stock
  +Sold out
text that a later release reads differently is no change: |
  $ jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
a job in webchanges' dialect reports its first match: |
  $ echo '<a href="/may.pdf">Minutes</a>' > minutes.html
  $ jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data | grep -c may.pdf
  1
  $ echo '<a href="/june.pdf">Minutes</a>' > minutes.html
  $ jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data | grep -c june.pdf
  1
a change that was not delivered is sent once: |
  $ rm down; echo 2 | jsonwatch --record data/count.jsonwatch --notify 'exec:test ! -e down && cat >> sent' file -
  $ echo 2 | jsonwatch --record data/count.jsonwatch --notify 'exec:test ! -e down && cat >> sent' file -
  $ grep -c . sent
  1
the same input gives no change, or one with a caveat: |
  $ ./poll lines --input jsonl file - < lines
  $ ./poll environment --jq '[.n, $ENV.SHELL]' cmd head -1 lines
  $ ./poll charset url http://localhost:8080/charset
the same stream or CSV file gives no change, or one with a caveat: |
  $ ./poll nodes --collect file - < nodes
  $ ./poll events url http://localhost:8080/events
  $ ./poll rooms file rooms.csv
what 1.2 misread is no change: |
  $ jsonwatch --once -DI --record data/rooms.jsonwatch file rooms.csv
  $ jsonwatch --once -DI --record data/users.jsonwatch grep -c '&&' /etc/passwd
