# Each output format, family of options and exit status, where no example of a manual has it.

- name: output formats
  files: &documents
    old.json: '{"tag":"v1","big":9007199254740992,"gone":[1],"kind":{"a":1},"q":[{"id":"a"},{"id":"b"},{"id":"c","n":1}]}'
    new.json: '{"tag":"v\u001b2","big":9007199254740993,"kind":[1],"q":[{"id":"c","n":1.50},{"id":"a"},{"id":"b"}],"a.b/c":NaN}'
  run:
    - jsonwatch diff old.json new.json
    - jsonwatch diff old.json new.json --labels --color | cat -v
    - jsonwatch diff old.json new.json --format jsonl
    - jsonwatch diff old.json - --format patch < new.json

- name: output formats of 1.1
  since: '1.1'
  files: *documents
  run:
    - jsonwatch diff old.json new.json --format unified --context 1
    - cat old.json new.json | jsonwatch --format unified --jq '{big}'

- name: options that choose changes
  files: *documents
  run:
    - jsonwatch diff old.json new.json --only .q --only big --ignore-order
    - jsonwatch diff old.json new.json --ignore '.q[id=c].n' --ignore '.**.kind' --ignore '."a.b/c"' --tolerance 5%
    - jsonwatch diff old.json new.json --jq '.q[].id' --no-color

- name: options for input
  files:
    loose.json: '{"a": [1, Infinity,], /* note */ "b": 1}'
    two.yaml: "a: &x {b: 1}\nc: {<<: *x, d: yes}\n---\n- 0x1F\n"
  run:
    - jsonwatch --once file loose.json
    - jsonwatch --once --input json file loose.json
    - jsonwatch --once file two.yaml
    - jsonwatch --once --encoding latin1 c printf '"caf\351"'
    - jsonwatch --once --max-size 10 file loose.json
    - jsonwatch -D -c 1 --allow-empty --shell command 'test -e seen || echo [1]; touch seen'

- name: events of an outage
  programs:
    status: ['{"n":1}', '', '{"n":2}']
  run: jsonwatch -g --format jsonl cmd status | jq -c 'if .message then .message |= type else . end'

- name: options of watch(1) and of the screen
  programs:
    status: ['1', '2']
  run: jsonwatch -n 0,01 -b -d -g -p -r -s . -t -w -x -vv --no-mouse --history 1MiB --beep-on-change cmd status | cat -v

- name: options for requests
  replies:
    '*': ['1']
    /moved: [{status: 307, headers: {location: /new}}]
  run:
    - >-
      jsonwatch --once u http://localhost:8080/moved -X PUT -A probe -H 'X-A: 1' --data a=1 --data b=2 -k --timeout 1m
    - jsonwatch --once url http://localhost:8080/far --proxy http://localhost:8080
    - cat requests bodies; grep -E '^(user-agent|content-type|x-a|accept):' headers

- name: options of 1.1
  since: '1.1'
  files:
    netrc: machine 127.0.0.1 login ann password pw
  replies:
    /: ['1']
  run:
    - NETRC=netrc jsonwatch --once --netrc --cookie a=1 -H 'X-E;' http://localhost:8080/
    - grep -E '^(authorization|cookie|x-e):' headers | cat -E
    - jsonwatch --once --accept-exit 1,3 --jitter 1ms --columns a --sort a --expand cmd sh -c 'echo 1; exit 3'
    - jsonwatch -c 0 --cron '* * * * * *' --no-gitignore --debounce 10ms --on-file netrc cmd echo 1
    - printf 'a\tb\n1\tx\n' | jsonwatch --once --input tsv

- name: notifications
  replies:
    '*': ['{"ok":true,"status":1}']
  run:
    - echo 1 2 | jsonwatch -DI file - --notify http://localhost:8080/hook && cat bodies
    - >-
      echo 1 2 | jsonwatch -DI file -
      --notify 'slack://A/B/C?endpoint=http://localhost:8080'
      --notify 'discord://1/T?endpoint=http://localhost:8080'
      --notify 'tgram://1:T/2?endpoint=http://localhost:8080'
      --notify 'pover://U@T?endpoint=http://localhost:8080'
      --notify 'ntfy://topic?endpoint=http://localhost:8080'
      --notify 'mmost://localhost:8080/KEY'
    - cut -d/ -f2 requests | sort

- name: keys of a job
  files:
    jobs.yaml: |
      name: List
      command: list
      filter: [grepi: '^#', re.sub: {pattern: '(?P<n>\d+) EUR', repl: '\g<n>'}, sort]
      compared_versions: 2
      diff_filter: [grep: '^[+]']
      ---
      url: http://localhost:8080/missing
      ignore_http_error_codes: 4xx
      ---
      command: exit 1
      enabled: false
  programs:
    list: ["# 1\ntea 3 EUR\ncake 2 EUR\n", "# 2\ntea 4 EUR\ncake 2 EUR\n", "# 3\ntea 3 EUR\ncake 2 EUR\n"]
  run:
    - jsonwatch run jobs.yaml --once --format jsonl
    - jsonwatch run jobs.yaml --once --format jsonl
    - jsonwatch run jobs.yaml --once --format jsonl

- name: exit statuses
  files:
    failing.yaml: 'command: exit 1'
  replies:
    /refuse: [{status: 403}]
  run:
    - jsonwatch --help > /dev/null && jsonwatch help url > /dev/null && jsonwatch -V | tr 0-9 N
    - jsonwatch --no-such-option cmd true
    - jsonwatch diff missing missing
    - jsonwatch --once cmd false
    - jsonwatch --once --until '. == 2' cmd echo 1
    - jsonwatch --once --timeout 50ms cmd sleep 60
    - jsonwatch --deadline 50ms cmd sleep 60
    - jsonwatch -e cmd sh -c 'exit 7'
    - jsonwatch cmd sh -c 'kill -TERM $PPID; sleep 60'
    - jsonwatch --once --record failing.yaml cmd echo 1
    - jsonwatch run failing.yaml --once
    - echo 1 2 | jsonwatch -DI file - --notify http://localhost:8080/refuse

- name: the recordings in test/fixtures
  run:
    - jsonwatch replay "$FIXTURES/format-1.recording" --format jsonl
    - jsonwatch replay "$FIXTURES/format-1.recording" --format patch
