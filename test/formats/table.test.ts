import {expect, test} from 'vitest';
import {convertTable} from '../../source/formats/table.js';
import {convertAll, convertOne} from './polls.js';

/** The header and the rows, each with `|` between its cells. */
function cellsOf(json) {
	const records = JSON.parse(json);
	return [Object.keys(records[0]), ...records.map(Object.values)].map(cells => cells.join('|'));
}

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
	'unknown names of two words': [
		['JOB   DUE DATE     RUN BY', 'JOB|DUE DATE|RUN BY'],
		['a     2024-01-02   me', 'a|2024-01-02|me'],
	],
};

test.each(Object.entries(tables))('%s', (_, rows) => {
	const text = rows.map(([line]) => line).join('\n');
	expect(cellsOf(convertOne(convertTable, text))).toEqual(rows.map(([, cells]) => cells));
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

test('error text and tables with borders fail', () => {
	expect(() => convertAll(convertTable, ['A  B\n1  2', 'connection refused'])).toThrow('expected the same header');
	expect(() => convertOne(convertTable, '+---+\n| a |\n+---+')).toThrow('not by borders');
});
