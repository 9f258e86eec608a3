# What scripts do, and no manual shows: odd arguments, untidy input and servers that misbehave.

- name: operators that are a program's own arguments
  since: '1.1'
  files: {stock.txt: "nut|4;kg\nbolt|9;g\n"}
  run:
    - jsonwatch --once cut -f2 -d '|' stock.txt
    - jsonwatch --once sort -t ';' "$PWD/stock.txt"
    - jsonwatch --once find . -name '*.txt' -exec head -1 {} \; -print
    - jsonwatch --once sh -c 'tr "$0" , < stock.txt' ';'
    - jsonwatch --once echo '*.txt' '>' SIZE=2

- name: operators for a database client or another machine
  since: '1.1'
  files:
    tools/ssh: &arguments "#!/bin/sh\nprintf '<%s>' \"$@\"; echo\n"
    tools/psql: *arguments
    tools/docker: *arguments
  run:
    - PATH=$PWD/tools:$PATH jsonwatch --once ssh build-1 df '|' sort
    - PATH=$PWD/tools:$PATH jsonwatch --once psql -A -F ';' orders
    - PATH=$PWD/tools:$PATH jsonwatch --once docker exec shop sh -c 'cd /srv && du | sort'

- name: lines that a shell runs, and lines that none does
  since: '1.2'
  run:
    - jsonwatch --once seq 3 '|' tail -1
    - jsonwatch --once -x echo 3 '|' tail
    - jsonwatch --once --input text cmd echo 3 '&&' true
    - jsonwatch --once 'seq 2 | tac' --format jsonl
    - jsonwatch --once 'echo half; exit 5'

- name: files that are named like a builtin, an assignment or a host
  since: '1.1'
  files: {history: {n: 1}, stage=test.json: {n: 2}, 'cache:6379': {n: 3}}
  run:
    - jsonwatch --once history
    - jsonwatch --once stage=test.json
    - jsonwatch --once cache:6379
    - jsonwatch --once 'weekly totals.json'

- name: spellings of a count
  run:
    - seq 5 | jsonwatch -DIc2 file -
    - seq 5 | jsonwatch -DI file - --changes=02
    - seq 5 | jsonwatch -DI -c '' file -
    - seq 5 | jsonwatch -DI -c two file -

- name: CSV as other programs write it
  since: '1.1'
  files:
    european.csv: "sku;label;kg\n0042;\"Rice; long\";1,5\n"
    indexed.csv: ",city\n0,Oslo\n1,Lima\n"
    numbered.csv: "#,city\n1,Oslo\n"
    spaced.csv: "city,zone\r\r\nOslo,1\r\r\n"
    single.csv: "place\n\"Oslo, Norway\"\n"
  run: for file in *.csv; do jsonwatch --once file $file | tr -d ' \n'; echo; done

- name: CSV under a title
  since: '1.2'
  files:
    a.csv: "Rainfall by station\n\nstation,mm\nHill,12\n"
    b.csv: "# written by: the logger\nstation,mm\nHill,12\n"
  run: for file in *.csv; do jsonwatch --once file $file | tr -d ' \n'; echo; done

- name: tables with gaps, capitals and numbers for headings
  since: '1.1'
  files:
    a.txt: |
      ACTIVE   PROFILE   LAST USED     REGION
               test      3 weeks ago
      *        live      today         north
    b.txt: |
      PORT   LINK
      ETH0   UP
      WLAN   DOWN
    c.txt: |
      shop    2030   2031
      Leeds   14     19
    d.txt: "QUEUE NAME   WAITING\n"
  run: for file in *.txt; do jsonwatch --once --input table file $file | tr -d '\n' | tr -s ' '; echo; done

- name: untidy YAML, TOML and metrics
  since: '1.1'
  files:
    a.yaml: "base: &base {cpu: 1}\nbig: {<<: *base, top: .inf}\n---\nlast\n"
    b.toml: "day = 2030-05-06\n[limits]\nmost = inf\n"
    c.prom: "# TYPE sent counter\nsent{to=\"x\"} 4 1000\n"
    d.yaml: "size: *missing\n"
  run: for file in a.yaml b.toml c.prom d.yaml; do jsonwatch --once file $file | tr -d ' \n'; echo " $?"; done

- name: an XML list that gains its second item
  since: '1.2'
  files: {a.xml: <cart><item>tea</item></cart>, b.xml: <cart><item>tea</item><item>jam</item></cart>}
  run:
    - jsonwatch diff a.xml b.xml
    - jsonwatch diff a.xml b.xml --format unified

- name: conditions on mixed values
  options: -DI --deadline 20
  files: {queue.json: {depth: 7, quantity: 2, tag: 'a<b', waits: [3, 40]}}
  programs:
    replica: [{behind: unknown}, {behind: 90}, {behind: 1}]
  run:
    - jsonwatch --once --until '.quantity < .depth and .tag > "a" and (.waits | max) > 30' file queue.json
    - jsonwatch --once --until 'all(.waits[]; . < 30)' file queue.json
    - jsonwatch --once --until '.absent < 1' file queue.json
    - jsonwatch --until '.behind < 10' cmd replica

- name: polls that come back empty
  since: '1.2'
  options: -D --deadline 20
  programs:
    lease: [{owner: a}, '', {owner: b}]
    lister: ["JOB    TRIES\nmail   1\n", '']
  run:
    - jsonwatch --allow-empty -c 2 cmd lease
    - jsonwatch --input table -c 1 cmd lister
    - jsonwatch --once cmd true

- name: collecting a stream with heartbeats and an error
  since: '1.2'
  files:
    orders: |
      {"id":"o1","step":"paid"}
      {}
      {"id":"o2","step":"paid"}
      {"id":"o1","step":"sent"}
    failure: {kind: Status, apiVersion: v1, status: Failure, message: not allowed, code: 403}
  run:
    - jsonwatch --collect -DI --labels file - < orders
    - jsonwatch --collect -DI file - < failure

- name: an event stream with comments and heartbeats
  since: '1.2'
  options: -DI --deadline 20
  replies:
    /noisy:
      - headers: {content-type: text/event-stream}
        body: "data: {\"seats\":9}\n\n: idle\n\ndata: {\"type\":\"ping\"}\n\ndata: {\"seats\":8}\n\n"
  run:
    - jsonwatch -c 1 url http://localhost:8080/noisy

- name: text with colours, old line ends and another charset
  since: '1.2'
  run:
    - printf '\e[33mwarn\e[0m\n' > a; printf '\e[31mwarn\e[0m\n' > b; jsonwatch diff a b --input text
    - printf 'x\ry\r' > a; printf 'x\rz\r' > b; jsonwatch diff a b --input text
    - printf 'gr\xfcn\n' > a; jsonwatch --once --input text file a

- name: lists that slide, side by side and as a tree
  since: '1.2'
  files:
    a: {hour: [6, 7, 8], wind: [12, 30, 21], parts: [{NAME: vda, GB: 9}, {NAME: └─vda1, GB: 4}]}
    b: {hour: [7, 8, 9], wind: [30, 22, 5], parts: [{NAME: vda, GB: 9}, {NAME: ├─vda1, GB: 4}, {NAME: └─vda2, GB: 5}]}
  run:
    - jsonwatch diff a b --labels
    - jsonwatch diff a b --format patch

- name: a server that refuses, limits and pages
  since: '1.2'
  options: -D --deadline 20
  replies:
    /busy: [{status: 429, headers: {retry-after: '0'}}, '"served"']
    /spent: [{headers: {x-ratelimit-remaining: '0', x-ratelimit-reset: '900'}, body: '"last"'}]
    /first: [{headers: {link: </second>; rel="next"}, body: '{"rows":["a"],"notes":[]}'}]
    /second: ['{"rows":["a"],"notes":[]}']
  run:
    - jsonwatch --until '. == "served"' url http://localhost:8080/busy
    - jsonwatch --once --paginate url http://localhost:8080/first
    - rm headers; jsonwatch --once --data q=1 -H 'Content-Type:' -H "X-Key:$UNSET" url http://localhost:8080/spent
    - grep -E '^(content-type|x-key)' headers

- name: what a hook and a webhook get around an outage
  since: '1.2'
  options: -DI --deadline 20
  replies:
    /level: ['{"cm":40}', {status: 502}, '{"cm":55}']
    /hook: ['']
  run:
    - jsonwatch -c 1 --on-change 'cat > event' --notify http://localhost:8080/hook url http://localhost:8080/level
    - cat event bodies | sed "s/$PORT/8080/g"
    - seq 2 | jsonwatch --on-change false file -

- name: a rerun of a failing line, with files named on stdin
  since: '1.2'
  options: -c 1 --deadline 20 --format jsonl
  files: {notes: "draft\n"}
  run: echo notes | jsonwatch --on-file - 'cat notes; exit 1' | after-first-line 'sleep 0.02; echo final > next; mv next notes'

- name: jobs with differs and filters of both dialects
  since: '1.2'
  files:
    menu.html: <h2>Lunch</h2><p>Soup 4 <a href="/soup">more</a></p><form><button>Order</button></form>
    jobs.yaml: |
      {name: A, file: menu.html, filter: [html2text: {method: lynx}], differ: wdiff}
      ---
      {name: B, file: menu.html, filters: [html2text], additions_only: true}
      ---
      {name: C, file: menu.html, filter: [xpath: //p/text()], diff_filter: [grep: '^[-]S']}
  run:
    - jsonwatch run jobs.yaml --test
    - jsonwatch run jobs.yaml --once > /dev/null; sed -i 's/Soup 4/Soup 6/' menu.html
    - jsonwatch run jobs.yaml --once -D | grep -vE '^(---|\+\+\+) ' | sort
