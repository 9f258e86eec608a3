# What release 1.0 printed and returned. Written by scripts/capture-release.js.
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
  $ echo 1 2 | jsonwatch -c 1 --until '. == 5' file -
  1
  0000-00-00T00:00:00+0000 : 1 -> 2
  $ jsonwatch -q 2 --until '. == 5' cmd echo 1
  1
a stream that is empty or ends in a bad value: |
  $ true | jsonwatch file -
  $ printf '1\n{' | jsonwatch file -
  1
one poll of lines on stdin: |
  $ printf 'a\nb\n' | jsonwatch --once --input text file -
  a
  $ printf '1\n2\n' | jsonwatch --once --input jsonl file -
  1
a command's progress display: |
  $ jsonwatch --once --input text cmd printf '10%%\r100%%\n'
  10%\u{d}100%
YAML tags and a wrong charset: |
  $ jsonwatch --once file a.yaml
  {
    "a": "x"
  }
  $ jsonwatch --once url http://localhost:8080/
  "cafÃ©"
the environment in jq: |
  $ jsonwatch --once --jq env.SHELL cmd echo 1
  null
matching and naming list elements: |
  $ jsonwatch diff a b --labels
  .ports.0: 22 -> 80
  .ports.1: 80 -> 443
  .ports.2: 443 -> 8080
  - .disks.1: {"host":"a","path":"/x"}
  [status 1]
an event stream read as text: |+
  $ jsonwatch --once --input text url http://localhost:8080/
  data: a

  data: b

a default header with no value: |
  $ jsonwatch --once url http://localhost:8080/ -H 'Accept:' && grep -c '^accept:' headers
  1
  1
keys of a job that did nothing: |
  $ jsonwatch run jobs.yaml --once
  NEW: echo a
  a
  [status 2]
the text of HTML filters: |
  $ jsonwatch run jobs.yaml --once --format jsonl
  {"time":"0000-00-00T00:00:00.000Z","type":"initial","job":"page.html","document":["# Tea","","*   5 EUR"]}
a job whose filters were edited: |
  $ jsonwatch run jobs.yaml --once
  NEW: echo a b
  a b
  $ echo 'filter: [re.sub: " b"]' >> jobs.yaml; jsonwatch run jobs.yaml --once
  CHANGED: echo a b
  0000-00-00T00:00:00+0000 .0: "a b" -> "a"
a mistake in one job: |
  $ jsonwatch run jobs.yaml --once
  [status 2]
a string ordered against a number: |
  $ jsonwatch --once --until '.p > 100' cmd echo '{"p":"20.1"}' > /dev/null
a condition on no document: |
  $ jsonwatch --allow-empty --until '. == null' --deadline 20 cmd true > /dev/null
  [status 124]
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
conditions on mixed values: |
  $ jsonwatch --once --until '.quantity < .depth and .tag > "a" and (.waits | max) > 30' file queue.json
  $ jsonwatch --once --until 'all(.waits[]; . < 30)' file queue.json
  [status 2]
  $ jsonwatch --once --until '.absent < 1' file queue.json
  $ jsonwatch --until '.behind < 10' cmd replica
  .behind: "unknown" -> 90
  .behind: 90 -> 1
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
  {"time":"0000-00-00T00:00:00.000Z","type":"error","message":"not JSON at line 1, column 1: expected a value, near `Bad Gateway`. To watch it as text, add --input text."}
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
  data/api-d93d-3a7f1064d8da.jsonwatch
  data/file-2c3c-1379b7978fa6.jsonwatch
  data/page-fb06-66d3d1475ca0.jsonwatch
  data/page-for-webchanges-5f68-6c2938fb321d.jsonwatch
  data/same-file-with-jq-d0b8-1379b7978fa6.jsonwatch
  data/sed-670422feeeb5.jsonwatch
  $ jsonwatch replay data/api-*
  [
    1
  ]
  + .1: 2
text that a later release reads differently is no change: |
  $ jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
the same input gives no change, or one with a caveat: |
  $ ./poll lines --input jsonl file - < lines
  $ ./poll environment --jq '[.n, $ENV.SHELL]' cmd head -1 lines
  $ ./poll charset url http://localhost:8080/charset
