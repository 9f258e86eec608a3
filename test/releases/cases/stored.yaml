# Each release ran `store`, and its folder `data` is kept in ../stored. `run` then starts with a copy of that folder.
#
# A job's history and a digest's spool belong to the absolute path of a jobs file or a configuration. A path through
# /proc/self/cwd is the same in every temporary folder, so the files do not look as if they had been moved.

- name: a recording opens whole and continues
  folder: recording
  files:
    polls: |
      {"pods":[{"name":"web","up":false},{"name":"db","up":true}],"load":1.0,"seen_at":1}
      Bad Gateway
      {"pods":[{"name":"db","up":true},{"name":"web","up":true}],"load":2.5,"seen_at":2}
      {"pods":[{"name":"web","up":true},{"name":"café"}],"load":3.0,"seen_at":3}
  store:
    - jsonwatch --record data/pods.jsonwatch --tolerance 1 --ignore '*_at' --labels file - < polls
    - jsonwatch --record data/text.jsonwatch --input text --once cmd printf 'one\n\ttwo\n'
  run:
    - jsonwatch replay data/pods.jsonwatch
    - jsonwatch replay data/pods.jsonwatch --format jsonl
    - tail -1 polls | jsonwatch --record data/pods.jsonwatch --tolerance 1 --ignore '*_at' file -
    - tail -1 polls | sed s/3.0/3.6/ | jsonwatch --record data/pods.jsonwatch --tolerance 1 --ignore '*_at' file -
    - jsonwatch --record data/text.jsonwatch --input text --once cmd printf 'one\n\ttwo\n'

- name: each job finds its history
  folder: jobs
  files:
    status.json: {v: 1}
    jobs.yaml: |
      name: File
      file: status.json
      ---
      name: Same file, with jq
      file: status.json
      jq: '{version: .v}'
      ---
      command: sed 's/[{}"]//g' status.json
      ---
      name: API
      url: http://127.0.0.1:${PORT}/api
      data: {q: tea}
      ---
      name: Page
      url: http://127.0.0.1:${PORT}/page
      user_visible_url: the shop
      filter: [css: .price, html2text, strip]
      ---
      name: Page for webchanges
      url: http://127.0.0.1:${PORT}/other-page
      filters: [xpath: //h1, html2text]
  replies:
    /api: ['[1]', '[1,2]']
    /page: ['<p class="price">5 EUR</p>', '<p class="price">4 EUR</p>']
    /other-page: ['<h1>Open</h1>', '<h1>Closed</h1>']
  store: jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
  run:
    - jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
    - echo '{"v":2}' > status.json
    - jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data -D | sort
    - ls data/*.jsonwatch
    - jsonwatch replay data/api-*

- name: a digest goes once to the reporter that missed it
  since: '1.1'
  folder: digest
  files:
    kettle.txt: "Sold out\n"
    jobs.yaml: |
      name: Kettle
      file: kettle.txt
    config.yaml: |
      display: {new: false}
      report:
        stdout: {enabled: false}
        shell:
          - {enabled: true, command: [tee, -a, first]}
          - {enabled: true, command: [sh, -c, 'test ! -e down && cat >> second']}
  store:
    - echo 'In stock' > kettle.txt; touch down
    - jsonwatch run /proc/self/cwd/jobs.yaml --config /proc/self/cwd/config.yaml --once --state-dir data
    - echo 'Sold out' > kettle.txt
    - jsonwatch run /proc/self/cwd/jobs.yaml --config /proc/self/cwd/config.yaml --once --state-dir data
  run:
    - jsonwatch run /proc/self/cwd/jobs.yaml --config /proc/self/cwd/config.yaml --once --state-dir data
    - jsonwatch run /proc/self/cwd/jobs.yaml --config /proc/self/cwd/config.yaml --once --state-dir data
    - test ! -e first && grep -E 'In stock|Sold out' second

- name: text that a later release reads differently is no change
  folder: text
  files:
    page.html: <p>5&nbsp;EUR</p>
    jobs.yaml: |
      name: Price
      file: page.html
      filter: [css: p, html2text]
      ---
      name: Progress
      command: printf '10%%\r100%%\n'
  store: jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
  run: jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data

- name: a job in webchanges' dialect reports its first match
  since: '1.1'
  folder: dialect
  files:
    minutes.html: <p>Nothing yet</p>
    jobs.yaml: |
      name: Minutes
      file: minutes.html
      filter: [html2text, keep_lines_containing: .pdf]
  store: jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data
  run:
    - echo '<a href="/may.pdf">Minutes</a>' > minutes.html
    - jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data | grep -c may.pdf
    - echo '<a href="/june.pdf">Minutes</a>' > minutes.html
    - jsonwatch run /proc/self/cwd/jobs.yaml --once --state-dir data | grep -c june.pdf

- name: a change that was not delivered is sent once
  since: '1.1'
  folder: undelivered
  files: {down: ''}
  store:
    - echo 1 | jsonwatch --record data/count.jsonwatch --notify 'exec:test ! -e down && cat >> sent' file -
    - echo 2 | jsonwatch --record data/count.jsonwatch --notify 'exec:test ! -e down && cat >> sent' --deadline 3 file -
  run:
    - rm down; echo 2 | jsonwatch --record data/count.jsonwatch --notify 'exec:test ! -e down && cat >> sent' file -
    - echo 2 | jsonwatch --record data/count.jsonwatch --notify 'exec:test ! -e down && cat >> sent' file -
    - grep -c . sent

- name: the same input gives no change, or one with a caveat
  folder: readings
  files:
    # Polls once with a recording, and prints any change that comes without the caveat.
    poll: &poll |
      #!/bin/sh
      name=$1; shift
      jsonwatch --once -DI --record data/$name.jsonwatch "$@" > changes 2> messages || exit
      grep -q 'due to the upgrade' messages || cat changes
    lines: "{\"n\":1}\n{\"n\":2}\n"
  replies:
    /charset: [{headers: {content-type: application/json; charset=windows-1252}, body: '{"town":"Tromsø"}'}]
  store: &polls
    - ./poll lines --input jsonl file - < lines
    - ./poll environment --jq '[.n, $ENV.SHELL]' cmd head -1 lines
    - ./poll charset url http://localhost:8080/charset
  run: *polls

- name: the same stream or CSV file gives no change, or one with a caveat
  since: '1.1'
  folder: streams
  files:
    poll: *poll
    rooms.csv: "# room:desk,user\nA:12,kim\nB:3,lee\n"
    nodes: |
      {"apiVersion":"v1","kind":"Node","metadata":{"name":"n1","uid":"u1","resourceVersion":"7"}}
      {"apiVersion":"v1","kind":"Node","metadata":{"name":"n2","uid":"u2","resourceVersion":"8"}}
  replies:
    /events: [{headers: {content-type: text/event-stream}, body: "event: ping\ndata: {}\n\ndata: {\"seats\":9}\n\n"}]
  store: &streamPolls
    - ./poll nodes --collect file - < nodes
    - ./poll events url http://localhost:8080/events
    - ./poll rooms file rooms.csv
  run: *streamPolls

- name: what 1.2 misread is no change
  since: '1.2'
  folder: misread
  files:
    rooms.csv: "# room:desk,user\nA:12,kim\nB:3,lee\n"
  store: &misreadPolls
    - jsonwatch --once -DI --record data/rooms.jsonwatch file rooms.csv
    - jsonwatch --once -DI --record data/users.jsonwatch grep -c '&&' /etc/passwd
  run: *misreadPolls
