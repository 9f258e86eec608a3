# Where the releases differ. `holds` names the release whose result is right.
# `why` gives the reason. If a script must adapt, docs/upgrading.md says so too.

- name: text before a carriage return in a file or a reply
  holds: '1.0'
  why: &text A file or a reply loses no text. Only a command's output or a pipe is drawn as a terminal would draw it.
  files: {a: "a|5\rend of report\n", b: "a|9\rend of report\n"}
  replies:
    /report: ["a|5\rend of report\n"]
  run:
    - jsonwatch diff a b --input text
    - jsonwatch --once --input text url http://localhost:8080/report

- name: text before a backspace or a cleared screen in a file
  holds: '1.0'
  why: *text
  files: {a: "5\bx\n", b: "9\bx\n", c: "5\n\e[2Jx\n", d: "9\n\e[2Jx\n"}
  run:
    - jsonwatch diff a b --input text
    - jsonwatch diff c d --input text

- name: JSON in a file with another format's extension
  holds: '1.0'
  why: A valid JSON list or object is JSON, whatever the file's extension.
  files: {a.csv: [1, 2], b.csv: [1, 3], a.xml: {n: 1}, a.toml: {n: 2}}
  run:
    - jsonwatch diff a.csv b.csv
    - jsonwatch diff a.xml a.toml

- name: a saved file that git ignores
  holds: '1.0'
  why: Under `cmd`, `url` and `file`, a file that git ignores starts a poll when it is saved between runs.
  options: -c 1 --deadline 20
  files: {.gitignore: "*.json\n", s/x.json: {n: 1}}
  # File times lag by up to a tick of the clock, so a save right after a run would seem to fall within it.
  run: jsonwatch --on-file s cmd cat s/x.json | after-first-line 'sleep 0.02; echo {} > s/x.json'

- name: a note on another job
  holds: '1.0'
  why: A job that has a history keeps its dialect when another job is edited.
  files:
    page.html: "<h1>v2.0</h1>\n"
    jobs.yaml: |
      name: A
      file: page.html
      filter: [html2text, grep: ^v2]
      ---
      name: B
      command: echo 1
  run:
    - jsonwatch run jobs.yaml --once > /dev/null
    - >-
      echo 'note: x' >> jobs.yaml; jsonwatch run jobs.yaml --once
    - echo '<h1>v2.1</h1>' > page.html; jsonwatch run jobs.yaml --once

- name: an empty header
  holds: '1.0'
  why: "`-H 'X-E:'` sends an empty header, unless it removes a default one."
  replies:
    /: ['1']
  run: jsonwatch --once url http://localhost:8080/ -H 'X-E:' && grep -c '^x-e:' headers

- name: JSON served as an event stream
  holds: '1.0'
  why: JSON that is served as `text/event-stream` is read as JSON.
  replies:
    /: [{headers: {content-type: text/event-stream}, body: '{"n":1}'}]
  run: jsonwatch --once url http://localhost:8080/

- name: a wait that ends before its condition is met
  holds: '1.1'
  why: With `--until` or `-g`, status 0 means that the condition was met. 1.0 also gave 0 when a count or a stream ended first.
  run:
    - echo 1 1 | jsonwatch -g file -
    - echo 1 2 | jsonwatch -c 1 --until '. == 5' file -
    - jsonwatch -q 2 --until '. == 5' cmd echo 1

- name: a stream that is empty or ends in a bad value
  holds: '1.1'
  why: A stream that gives no document, or ends in a bad value, exits with 2. 1.0 hid the failure.
  run:
    - true | jsonwatch file -
    - printf '1\n{' | jsonwatch file -

- name: one poll of lines on stdin
  holds: '1.1'
  why: '`--once` reads all of stdin with `--input text` or `jsonl`. 1.0 dropped all but the first line.'
  run:
    - printf 'a\nb\n' | jsonwatch --once --input text file -
    - printf '1\n2\n' | jsonwatch --once --input jsonl file -

- name: a command's progress display
  holds: '1.1'
  why: *text
  run: jsonwatch --once --input text cmd printf '10%%\r100%%\n'

- name: YAML tags and a wrong charset
  holds: '1.1'
  why: A custom YAML tag is part of its value, and JSON in valid UTF-8 is UTF-8 whatever charset the server names. 1.0 lost the tag and garbled the text.
  files: {a.yaml: "a: !Ref x\n"}
  replies:
    /: [{headers: {content-type: application/json; charset=iso-8859-1}, body: '"café"'}]
  run:
    - jsonwatch --once file a.yaml
    - jsonwatch --once url http://localhost:8080/

- name: the environment in jq
  holds: '1.1'
  why: "jq's `env` is the real environment, as in jq itself."
  run: jsonwatch --once --jq env.SHELL cmd echo 1

- name: matching and naming list elements
  holds: '1.1'
  why: List elements are matched and labelled by a better guess. Both results lead to the same document, and `--key` ends the guessing.
  files:
    a: {ports: [22, 80, 443], disks: [{host: a, path: /}, {host: a, path: /x}, {host: b, path: /}]}
    b: {ports: [80, 443, 8080], disks: [{host: a, path: /}, {host: b, path: /}]}
  run: jsonwatch diff a b --labels

- name: an event stream read as text
  holds: '1.1'
  why: Each event of an event stream is a version. 1.0 waited for the stream to end.
  replies:
    /: [{headers: {content-type: text/event-stream}, body: "data: a\n\ndata: b\n\n"}]
  run: jsonwatch --once --input text url http://localhost:8080/

- name: a default header with no value
  holds: '1.1'
  why: "`-H 'Accept:'` removes that default header, as in curl."
  replies:
    /: ['1']
  run: jsonwatch --once url http://localhost:8080/ -H 'Accept:' && grep -c '^accept:' headers

- name: keys of a job that did nothing
  holds: '1.1'
  why: Keys such as `differ`, `suppress_errors` and `treat_new_as_changed` do what they say. 1.0 ignored them.
  files:
    jobs.yaml: |
      command: echo a
      treat_new_as_changed: true
      ---
      command: exit 1
      suppress_errors: true
  run: jsonwatch run jobs.yaml --once

- name: the text of HTML filters
  holds: '1.1'
  why: HTML filters give the text that urlwatch or webchanges gives.
  files:
    page.html: <h1>Tea</h1><ul><li>5&nbsp;EUR</li></ul>
    jobs.yaml: |
      file: page.html
      filters: [html2text]
  run: jsonwatch run jobs.yaml --once --format jsonl

- name: a job whose filters were edited
  holds: '1.1'
  why: A job whose filters are edited starts a new history. 1.0 reported the edit as a change.
  files:
    jobs.yaml: "command: echo a b\n"
  run:
    - jsonwatch run jobs.yaml --once
    - >-
      echo 'filter: [re.sub: " b"]' >> jobs.yaml; jsonwatch run jobs.yaml --once

- name: a mistake in one job
  holds: '1.1'
  why: A mistake in one job does not stop the others. The status is still 2.
  files:
    jobs.yaml: "command: echo 1\n---\ncommand: echo 2\nbogus: 1\n"
  run: jsonwatch run jobs.yaml --once

- name: a string ordered against a number
  holds: '1.2'
  why: In `--until`, ordering a string against a number is an error, since jq puts every string above every number.
  run: jsonwatch --once --until '.p > 100' cmd echo '{"p":"20.1"}' > /dev/null

- name: a condition on no document
  holds: '1.2'
  why: No document is `null` to a condition
  run: jsonwatch --allow-empty --until '. == null' --deadline 20 cmd true > /dev/null

- name: a script's path after an operator that is an argument
  since: '1.1'
  holds: '1.1'
  why: An argument is not run just because a program has the same name.
  files: {cron/date: "#!/bin/sh\ntouch was-run || true\n", notes/sort: "a|b\n"}
  run:
    - jsonwatch --once grep -c '||' "$PWD/cron/date"
    - jsonwatch --once grep -c '|' "$PWD/notes/sort"
    - test ! -e was-run

- name: a missing file that is named like an assignment or a builtin
  since: '1.1'
  holds: '1.1'
  why: A missing file is an error, even if its name looks like an assignment or a shell's builtin.
  run:
    - jsonwatch --once region=north.json
    - jsonwatch --once jobs

- name: a CSV header that looks like a title
  since: '1.1'
  holds: '1.1'
  why: A first line of CSV that fits the rows is the header.
  files:
    a.csv: "# room:desk,user,floor\nA:12,kim,1\nB:3,lee,2\n"
    b.csv: "city, zone\n\nOslo,north\nLima,south\n"
    c.csv: "city,\nOslo,north\nLima,south\n"
  run: for file in *.csv; do jsonwatch --once file $file | tr -d ' \n'; echo; done

- name: a CSV column whose rows come to hold a separator
  since: '1.1'
  holds: '1.1'
  why: A CSV file of one column keeps its header when a row holds a separator.
  programs:
    report: ["remark\nfine\n", "remark\nlate; call back\ntries; 3\n"]
  run: jsonwatch -D -c 1 --deadline 20 --input csv cmd report

- name: a table with an empty cell under a narrow heading
  since: '1.1'
  holds: '1.1'
  why: An empty cell in a table does not shift the cells beside it.
  files:
    disks: |2
         Volume Main First    Last   #units    #bytes   No  Format
      /srv/vol1   *      0+    511-    512-   4194304   12  Plain
      /srv/vol2        511+   8191-   7680-  62914560   1f  Plain copy
  run: jsonwatch --once --input table file disks | tr -d '\n' | tr -s ' '

- name: a condition that holds in spite of a string among numbers
  since: '1.1'
  holds: '1.1'
  why: Where jq finds a comparison of a string with a number false, that answer stands.
  options: --once -I
  files:
    mirrors.json: [{lag: unreachable}, {lag: '-'}, {lag: 3}]
    copy.json: {left: '?', finished: true}
    mirrors.csv: "mirror,lag\neast,\nwest,3\n"
  run:
    - jsonwatch --until 'any(.[]; .lag < 10)' file mirrors.json
    - jsonwatch --until '.left <= 0 or .finished' file copy.json
    - jsonwatch --until '[.[] | select(.lag < 10)] != []' file mirrors.csv

- name: a condition on a field of an empty poll
  since: '1.1'
  holds: '1.1'
  why: An empty poll does not meet a condition on a field.
  options: -D --allow-empty --deadline 20
  programs:
    backup: ['', {phase: copying}, {phase: checked}]
    mailbox: ['', {unread: 30}, {unread: 0}]
    door: ['', {locked: true}, {locked: false}]
  run:
    - jsonwatch --until '.phase != "copying"' cmd backup
    - jsonwatch --until '.unread < 1' cmd mailbox
    - jsonwatch --until '.locked | not' cmd door
