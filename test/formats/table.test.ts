import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {convertTable, findTables} from '../../source/formats/table.js';
import {convertAll, convertOne} from './polls.js';
import {randomTable} from './random-tables.js';

/** The header and the rows, each with `|` between its cells. */
function cellsOf(json) {
	const records = JSON.parse(json);
	return [Object.keys(records[0]), ...records.map(Object.values)].map(cells => cells.join('|'));
}

/** Each line, and its cells if it has any. */
const tables = {
	'kubectl get -o wide': [
		[
			'NAME    READY   RESTARTS     AGE   NOMINATED NODE   READINESS GATES',
			'NAME|READY|RESTARTS|AGE|NOMINATED NODE|READINESS GATES',
		],
		['web-1   1/1     3 (5m ago)   2d    <none>           <none>', 'web-1|1/1|3 (5m ago)|2d|<none>|<none>'],
		['db      0/1     0            10m   <none>           <none>', 'db|0/1|0|10m|<none>|<none>'],
	],
	'docker ps': [
		[
			'CONTAINER ID   COMMAND         STATUS         PORTS             NAMES',
			'CONTAINER ID|COMMAND|STATUS|PORTS|NAMES',
		],
		[
			'1234567890e1   "sh -c  run…"   Up 2 hours                       web',
			'1234567890e1|"sh -c  run…"|Up 2 hours||web',
		],
		[
			'0a1b2c3d4e5f   "redis"         Up 5 seconds   80/tcp, 443/tcp   db',
			'0a1b2c3d4e5f|"redis"|Up 5 seconds|80/tcp, 443/tcp|db',
		],
	],
	'ps aux': [
		[
			'USER         PID %CPU %MEM    VSZ   RSS TTY      STAT START   TIME COMMAND',
			'USER|PID|%CPU|%MEM|VSZ|RSS|TTY|STAT|START|TIME|COMMAND',
		],
		[
			'root           1  0.0  0.1   2480   512 ?        Ss   Dec20   0:05 init  -v',
			'root|1|0|0.1|2480|512|?|Ss|Dec20|0:05|init  -v',
		],
		[
			'www        77001  101 12.5 1215343360 9012320 pts/0 Sl+ 10:02 1234:56 node a b',
			'www|77001|101|12.5|1215343360|9012320|pts/0|Sl+|10:02|1234:56|node a b',
		],
		[
			'www        77002  0.0  1.5 11534336 90123 ?      Sl   10:02   0:00 sh',
			'www|77002|0|1.5|11534336|90123|?|Sl|10:02|0:00|sh',
		],
	],
	'ps aux, with only an overflowing row': [
		[
			'USER         PID %CPU %MEM    VSZ   RSS TTY      STAT START   TIME COMMAND',
			'USER|PID|%CPU|%MEM|VSZ|RSS|TTY|STAT|START|TIME|COMMAND',
		],
		[
			'www        77001  1.0 12.5 1215343360 9012320 pts/0 Sl+ 10:02 1234:56 node a b',
			'www|77001|1|12.5|1215343360|9012320|pts/0|Sl+|10:02|1234:56|node a b',
		],
	],
	'df -h': [
		['Filesystem      Size  Used Avail Use% Mounted on', 'Filesystem|Size|Used|Avail|Use%|Mounted on'],
		['/dev/sda1       256G   12G  244G   5% /', '/dev/sda1|256G|12G|244G|5%|/'],
		['map auto_home      0     0     0    - /mnt/My Disk', 'map auto_home|0|0|0|-|/mnt/My Disk'],
	],
	free: [
		['               total        used   available', 'column1|total|used|available'],
		['Mem:        24683768      464988    24218780', 'Mem:|24683768|464988|24218780'],
		['Swap:              0           0', 'Swap:|0|0|'],
	],
	ss: [
		[
			'State  Recv-Q Send-Q Local Address:Port  Peer Address:PortProcess',
			'State|Recv-Q|Send-Q|Local Address:Port|Peer Address:Port|Process',
		],
		['LISTEN 0      128          0.0.0.0:22         0.0.0.0:*', 'LISTEN|0|128|0.0.0.0:22|0.0.0.0:*|'],
		[
			'ESTAB  0      0          127.0.0.1:41234    127.0.0.1:80   users:(("a b",pid=1))',
			'ESTAB|0|0|127.0.0.1:41234|127.0.0.1:80|users:(("a b",pid=1))',
		],
	],
	lsblk: [
		['NAME   MAJ:MIN RM  SIZE RO TYPE MOUNTPOINTS', 'NAME|MAJ:MIN|RM|SIZE|RO|TYPE|MOUNTPOINTS'],
		['sda      8:0    0  256G  0 disk', 'sda|8:0|0|256G|0|disk|'],
		['└─sda1   8:1    0  255G  0 part', '└─sda1|8:1|0|255G|0|part|'],
	],
	'wide characters, padded by width, characters and bytes': [
		['NAME                  NOTE   CITY', 'NAME|NOTE|CITY'],
		['日本語 の名前                a b', '日本語 の名前||a b'],
		['日本語 の名前               x      a b', '日本語 の名前|x|a b'],
		['日本語 の名前   x      a b', '日本語 の名前|x|a b'],
	],
	'df -PT, with wide and wrapped names': [
		[
			'Filesystem    Type 1024-blocks    Used Capacity Mounted on',
			'Filesystem|Type|1024-blocks|Used|Capacity|Mounted on',
		],
		['/dev/mapper/data-root ext4 51606140 5123456      11% /', '/dev/mapper/data-root|ext4|51606140|5123456|11%|/'],
		['tmpfs        tmpfs     1961452       0       0% /run', 'tmpfs|tmpfs|1961452|0|0%|/run'],
		['files.example:/export/home'],
		['               nfs     1961452     100       1% /home', 'files.example:/export/home|nfs|1961452|100|1%|/home'],
	],
	'headers one space apart over numbers': [
		['Disk    Avail Capacity ifree %iused  Mounted on', 'Disk|Avail|Capacity|ifree|%iused|Mounted on'],
		['disk1   315Gi    31%  4294967279    0%   /', 'disk1|315Gi|31%|4294967279|0%|/'],
		['devfs     0Bi   100%       0  100%   /dev', 'devfs|0Bi|100%|0|100%|/dev'],
	],
	'route -6': [
		['Kernel IPv6 routing table'],
		['Destination    Next Hop         Flag Met If', 'Destination|Next Hop|Flag|Met|If'],
		['fd00::/64      ::               U    256 eth0', 'fd00::/64|::|U|256|eth0'],
	],
	w: [
		[' 10:15:01 up 3 days,  2:01,  1 user,  load average: 0.00, 0.01, 0.05'],
		['USER     TTY       IDLE   JCPU   PCPU WHAT', 'USER|TTY|IDLE|JCPU|PCPU|WHAT'],
		['root     pts/0     5.00s  0.10s  0.00s vi a b', 'root|pts/0|5.00s|0.10s|0.00s|vi a b'],
	],
	'top -b': [
		['Tasks:  2 total,   1 running,   1 sleeping'],
		['MiB Mem :  24105.2 total,  22307.9 free'],
		['MiB Swap:      0.0 total,      0.0 free'],
		[''],
		['  PID USER      PR  %CPU COMMAND', 'PID|USER|PR|%CPU|COMMAND'],
		['   12 root      rt  18.8 node', '12|root|rt|18.8|node'],
	],
	'vmstat, which repeats its header': [
		['procs -----memory---- ---cpu--'],
		[' r  b   free   buff us id', 'r|b|free|buff|us|id'],
		[' 1  0 22765484  58764  0 100', '1|0|22765484|58764|0|100'],
		['procs -----memory---- ---cpu--'],
		[' r  b   free   buff us id'],
		[' 2  0   1024    512 30 70', '2|0|1024|512|30|70'],
	],
	'mpstat, with the time in its header': [
		['Linux 6.1.0 (host) \t03/04/24 \t(2 CPU)'],
		[''],
		['10:15:01     CPU    %usr    %sys   %idle', 'column1|CPU|%usr|%sys|%idle'],
		['10:15:01     all    2.51    1.25   96.24', '10:15:01|all|2.51|1.25|96.24'],
	],
	'/proc/net/dev': [
		['Inter-|   Receive      |  Transmit'],
		[' face |bytes    packets|bytes    packets', 'face|Receive bytes|Receive packets|Transmit bytes|Transmit packets'],
		['  eth0: 288435833    7404   701752    5274', 'eth0:|288435833|7404|701752|5274'],
	],
	psql: [
		['  List of items'],
		[' id | name | total amount ', 'id|name|total amount'],
		['----+------+--------------'],
		['  1 | a b  |           10', '1|a b|10'],
		['  2 |      |            5', '2||5'],
		['(2 rows)'],
	],
	Markdown: [
		['| item | n |', 'item|n'],
		['|:-|-:|'],
		['| tea | 2 |', 'tea|2'],
		['| - | - |', '-|-'],
		[''],
		['Counted in March.'],
	],
	'a box': [
		['+----+------+'],
		['| id | name |', 'id|name'],
		['+----+------+'],
		['|  1 | a    |', '1|a'],
		['+----+------+'],
		['1 row in set (0.00 sec)'],
	],
	'lsblk, with two mount points': [
		['NAME      RM  SIZE TYPE MOUNTPOINTS', 'NAME|RM|SIZE|TYPE|MOUNTPOINTS'],
		['├─sda1     0    1G part /boot', '├─sda1|0|1G|part|/boot\n/efi'],
		['│                       /efi'],
		['│ └─root   0  255G lvm  /', '│ └─root|0|255G|lvm|/'],
	],
	'one column': [
		['NAME', 'NAME'],
		['my app', 'my app'],
		['your db', 'your db'],
	],
	'sfdisk -l, with marks after its numbers and an empty cell': [
		['   Device Boot Start     End   #cyls    #blocks   Id  System', 'Device|Boot|Start|End|#cyls|#blocks|Id|System'],
		['/dev/vdb1   *      0+     63-     64-    512000   83  Linux', '/dev/vdb1|*|0+|63-|64-|512000|83|Linux'],
		[
			'/dev/vdb2         63+   1044-    981-   7875584   82  Linux swap',
			'/dev/vdb2||63+|1044-|981-|7875584|82|Linux swap',
		],
	],
	'lsof, with letters after its descriptors and empty cells': [
		[
			'COMMAND  PID  TID TASKCMD USER   FD      TYPE DEVICE SIZE/OFF  NODE NAME',
			'COMMAND|PID|TID|TASKCMD|USER|FD|TYPE|DEVICE|SIZE/OFF|NODE|NAME',
		],
		['nginx    410              www   cwd       DIR    8,1     4096     2 /', 'nginx|410|||www|cwd|DIR|8,1|4096|2|/'],
		[
			'nginx    410              www     6u     IPv4  24739      0t0   TCP *:80 (LISTEN)',
			'nginx|410|||www|6u|IPv4|24739|0t0|TCP|*:80 (LISTEN)',
		],
		[
			'nginx    410  411 worker  www     7u  netlink             0t0 18230 ROUTE',
			'nginx|410|411|worker|www|7u|netlink||0t0|18230|ROUTE',
		],
		[
			'sshd     502              root NOFD                                 /proc/502/fd (denied)',
			'sshd|502|||root|NOFD|||||/proc/502/fd (denied)',
		],
	],
	finger: [
		[
			'Login     Name       Tty      Idle  Login Time   Office     Office Phone',
			'Login|Name|Tty|Idle|Login Time|Office|Office Phone',
		],
		[
			'kim       Kim Park   pts/0          Jun  7 08:41 (gate.example.org)',
			'kim|Kim Park|pts/0||Jun  7 08:41|(gate.example.org)|',
		],
		['root      root      *tty1       3d  May 30 17:05', 'root|root|*tty1|3d|May 30 17:05||'],
	],
	'years as names': [
		['Region  Q1  2024', '2024|Region|Q1'],
		['north   12    15', '15|north|12'],
	],
	'unknown names of two words': [
		['JOB   DUE DATE     RUN BY', 'JOB|DUE DATE|RUN BY'],
		['a     2024-01-02   me', 'a|2024-01-02|me'],
	],
};

test.each(Object.entries(tables))('%s', (_, rows) => {
	const text = rows.map(([line]) => line).join('\n');
	expect(cellsOf(convertOne(convertTable, text))).toEqual(rows.flatMap(([, cells]) => cells ?? []));
});

test('numbers are numbers, and a rule under the header is skipped', () => {
	expect(convertOne(convertTable, 'Id  Version N\n--- ------- -\n007 1.10    5\n')).toBe(
		'[{"Id":"007","Version":"1.10","N":5}]',
	);
});

test('the columns stay the same while the header has the same words', () => {
	const polls = ['JOB  RUN BY\na    someone', 'JOB  RUN BY', '', 'JOB     RUN BY\nlonger  the CI'];
	expect(convertAll(convertTable, polls)).toEqual([
		'[{"JOB":"a","RUN BY":"someone"}]',
		'[]',
		'',
		'[{"JOB":"longer","RUN BY":"the CI"}]',
	]);
});

test('no-break spaces and tabs are padding too', () => {
	for (const text of ['A\u00A0\u00A0B\n1\u00A0\u00A02', 'A\tB\n1\t2'])
		expect(convertOne(convertTable, text)).toBe('[{"A":1,"B":2}]');
});

const recordsOf = (...lines) => JSON.parse(convertOne(convertTable, lines.join('\n')));

test('each table has its own header, after an empty line or a title', () => {
	const polls = [
		'NAME    RUN BY\npod/a   someone\n\nNAME    TYPE   PORT\nsvc/a   Node   80',
		'NAME    RUN BY\npod/a   me  too',
	];
	expect(convertAll(convertTable, polls)).toEqual([
		'[{"NAME":"pod/a","RUN BY":"someone"},{"NAME":"svc/a","TYPE":"Node","PORT":80}]',
		'[{"NAME":"pod/a","RUN BY":"me  too"}]',
	]);
	const internet = ['Active Internet connections', 'Proto Recv-Q State    Peer'];
	const unix = ['Active UNIX domain sockets', 'Proto RefCnt Flags   Type', 'unix  3      [ ]     STREAM'];
	const socket = {Proto: 'unix', RefCnt: 3, Flags: '[ ]', Type: 'STREAM'};
	expect(recordsOf(...internet, 'tcp        0 LISTEN   *', ...unix)).toEqual([
		{Proto: 'tcp', 'Recv-Q': 0, State: 'LISTEN', Peer: '*'},
		socket,
	]);
	expect(recordsOf(...internet, ...unix)).toEqual([socket]);
	expect(recordsOf(...internet)).toEqual([]);
});

test('a mark before a row is no part of its name, and a legend is no row', () => {
	const legend = [
		'',
		'LOAD   = Whether the unit was read.',
		'ACTIVE = Its state, in general.',
		'2 loaded units listed.',
	];
	expect(recordsOf('  UNIT          ACTIVE', '  db.service    active', '● web.service   failed', ...legend)).toEqual([
		{UNIT: 'db.service', ACTIVE: 'active'},
		{column1: '●', UNIT: 'web.service', ACTIVE: 'failed'},
	]);
});

test.each([
	[
		'root     tty1    2024-03-01 09:00\nweb      pts/0   2024-03-04 10:02 (192.0.2.1)',
		'line 1, column 1: there is no header',
	],
	['root     tty1    2024-03-01 09:00', 'there is no header'],
	['lo     UP     127.0.0.1/8\nifb0   DOWN\neth0   UP     192.0.2.2/24', 'there is no header'],
	['Name:   cat\nState:  R', 'there is no header'],
	['error: you must be logged in', 'there is no header'],
	['The server could not be reached\nPlease try again in a while', 'there is no header'],
	['NAME  NOTE  CITY\na     x y   z\nb     x     y z\nlonger-name x y z', 'line 4, column 1: cannot tell which column'],
	['NAME   N   STATE\na      1   up\nlost the connection to it\nb      2   up', 'line 3, column 1: cannot tell'],
	[' a | b \n---+---\n 1 | x | y', 'line 3, column 1: cannot tell'],
	[' a | b \n---+---\n x+| 1\n y | ', 'line 3, column 1: cannot tell'],
	['       CPU0   CPU1\n 24:      1      0  IO-APIC   5-edge', 'cannot tell'],
])('%j is refused', (text, message) => {
	expect(() => convertOne(convertTable, text)).toThrow(message);
});

test('error text does not empty the list', () => {
	expect(() => convertAll(convertTable, ['A  B\n1  2', 'connection refused'])).toThrow('expected the same header');
});

test('thousands of columns are read', () => {
	const line = cell => Array.from({length: 20_000}, (_, at) => cell(at).padStart(6)).join(' ');
	const records = recordsOf(
		line(at => `c${at}`),
		line(String),
		line(at => String(at * 1000)),
	);
	expect(records.map(record => record.c19999)).toEqual([19_999, 19_999_000]);
});

describe('random tables', () => {
	function outcomesOf(arbitrary) {
		const outcomes = {right: 0, refused: 0, misread: []};
		for (const {text, cells} of fc.sample(arbitrary, {seed: 22, numRuns: 300})) {
			try {
				const isRight =
					cellsOf(convertOne(convertTable, text)).join('\n') === cells.map(row => row.join('|')).join('\n');
				if (isRight) outcomes.right++;
				else outcomes.misread.push(text);
			} catch (error) {
				if (error.code !== 'syntax') throw error;
				outcomes.refused++;
			}
		}

		return outcomes;
	}

	test.each([
		['fitted', true],
		['fixed', false],
		['catching up', false],
	])('%s: right or refused, and nearly always right', (layout, hasEmptyCells) => {
		const {right, misread} = outcomesOf(randomTable(layout, hasEmptyCells));
		expect(misread).toEqual([]);
		expect(right).toBeGreaterThan(285);
	});

	// Where a wide value has run over an empty cell, two tables can print the same text.
	test.each(['fixed', 'catching up'])('%s, with empty cells too: seldom misread', layout => {
		const {right, misread} = outcomesOf(randomTable(layout, true));
		expect(misread.length).toBeLessThan(4);
		expect(right).toBeGreaterThan(270);
	});
});

describe('in any text', () => {
	const found = text =>
		findTables(text.split('\n')).map(({heading, names, rows}) => [
			heading,
			names.join('|'),
			...rows.map(({line, cells}) => `${line} ${cells.join('|')}`),
		]);

	test('tables are found below titles, and rows are named without marks and branches', () => {
		const text =
			'up 3 days, 2 users\n\n       total  used\nMem:      24     1\n\n  UNIT  STATE\n● web   failed\n\nNAME    SIZE\n└─sda1    1G';
		expect(found(text)).toEqual([
			[2, '|total|used', '3 Mem:|24|1'],
			[5, 'UNIT|STATE', '6 web|failed'],
			[8, 'NAME|SIZE', '9 sda1|1G'],
		]);
	});

	test.each([
		'It was read  twice by now\nand then it  was 2 days old',
		'commit 0a1b2c3\nAuthor: Some One <one@example.com>\nDate:   Mon Mar 4 10:02:01 2024\n\n    Mend it',
		'total 8\ndrwxr-xr-x  2 root root 4096 Mar  4 10:02 bin\n-rw-r--r--  1 root root   12 Mar  4 10:02 a',
		'Byte Order:   Little Endian\nCPU(s):       2',
		'const A   = 1;\nconst BCD = 2;',
	])('%j has none', text => {
		expect(found(text)).toEqual([]);
	});

	test('no text is an error, and every row has a cell for each name', () => {
		const line = fc.array(fc.constantFrom(' ', '  ', '\t', 'NAME', 'a', '1', '|', '---', '└─', '●', ':', '日'), {
			maxLength: 9,
		});
		fc.assert(
			fc.property(fc.array(line), lines => {
				for (const {names, rows} of findTables(lines.map(parts => parts.join(''))))
					for (const {cells} of rows) expect(cells).toHaveLength(names.length);
			}),
		);
	});
});
