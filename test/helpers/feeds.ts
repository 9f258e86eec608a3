// Seeded feeds whose truth is known: which record of each poll is which record of the next.
import {changesOf} from '../../source/diff/change.js';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {compare} from './compare.js';
import {randomFrom} from './values.js';

const word = random => Array.from({length: 7}, () => 'bcdfgklmnprstaeiou'[random(18)]).join('');
const moment = seconds => new Date(1.8e12 + seconds * 1000).toISOString();
const statuses = [
	['Crew assigned', 'Équipe affectée', 'Equipo asignado'],
	['On the way', 'En route', 'En camino'],
	['At work', 'Au travail', 'Trabajando'],
];

/** All that a shape may show of one thing in the world. */
function newThing(serial, poll, random) {
	return {
		serial,
		uid: `${word(random)}-${random(1e9).toString(16)}`,
		number: (100 + random(900)) * 1000 + serial,
		name: `${word(random)}-${serial}`,
		alias: word(random),
		owner: random(3),
		started: moment(poll * 5000 + serial * 60 + random(60)),
		place: [45 + random(1e7) / 1e7, -73 - random(1e7) / 1e7],
		status: random(3),
		hits: random(5000),
		load: random(12),
	};
}

function evolve(thing, random, {activity = 60, moves}) {
	if (random(100) >= activity) return thing;
	const status = random(3) === 0 ? (thing.status + 1) % 3 : thing.status;
	const place = moves ? thing.place.map(degrees => degrees + (1 + random(99)) / 1e4) : thing.place;
	return {...thing, status, place, hits: thing.hits + 1 + random(900), load: random(12)};
}

const state = ({status}) => ['pending', 'running', 'failed'][status];
const byHits = (a, b) => b.hits - a.hits;

/**
 * `show` makes a record from a thing, its index and the poll's number. `turnover` is `none`, `window` (the oldest leave)
 * or anywhere. `activity` is the percentage of things that change on a poll.
 */
export const shapes = {
	'Ids, counters and states': {show: t => ({id: t.uid, state: state(t), hits: t.hits, load: t.load})},
	'Ids, re-sorted': {show: t => ({hits: t.hits, id: t.number, state: state(t)}), order: byHits},
	'Nested ids, and names that are used again': {
		show: t => ({metadata: {name: `db-${t.slot}`, uid: t.uid}, phase: state(t), restarts: t.hits}),
		turnover: 'replace',
	},
	'An id that ends a longer name': {
		show: t => ({OUTAGE_ID: t.number, DEVICE_ID: `d${t.slot}`, CREW: statuses[t.status][0], CUSTOMERS: t.load}),
		turnover: 'replace',
	},
	"Another record's id comes first": {show: t => ({owner_id: t.owner, name: t.name, hits: t.hits}), order: byHits},
	'Names and clocks': {show: (t, _, poll) => ({name: t.name, seen: moment(poll), state: state(t)})},
	'Ids that are row numbers': {show: (t, index) => ({id: index + 1, name: t.name, mail: t.alias, hits: t.hits})},
	'Ids that are new on each poll': {show: (t, _, poll) => ({id: `${t.uid}${poll}`, name: t.name, load: t.load})},
	'Plain text as the key, with a rank': {
		show: (t, index) => ({rank: index + 1, team: t.name, points: t.hits}),
		order: byHits,
	},
	'A plain number as the key': {show: t => ({icao: t.number, climb: t.load, flown: t.hits}), order: byHits},
	'Two fields together': {
		show: t => ({host: `h${t.serial >> 2}`, mount: `/m${t.serial % 4}`, used: t.hits, busy: t.load}),
		order: byHits,
	},
	'A place and a start time': {
		show: (t, _, poll) => ({
			polled: moment(poll),
			start: t.started,
			lat: t.place[0],
			lon: t.place[1],
			status: statuses[t.status][0],
			n: t.load,
		}),
	},
	'Things that move': {show: t => ({plate: t.alias, fleet: t.name, lat: t.place[0], lon: t.place[1]}), moves: true},
	'A status in three languages': {
		show: ({alias, started, status}) => ({
			street: alias,
			since: started,
			en: statuses[status][0],
			fr: statuses[status][1],
			es: statuses[status][2],
		}),
		activity: 100,
	},
	'A line on a map as the key': {
		show: (t, _, poll) => ({
			geometry: {coordinates: [t.place, [0, 1]]},
			properties: {speed: t.load, updated: moment(poll * 999 + t.serial)},
		}),
	},
	'No identity: gauges in place': {show: t => ({user: t.load, idle: 100 - t.load, ticks: t.hits}), turnover: 'none'},
	'A window of events': {
		show: t => ({at: t.started, level: state(t), msg: `step ${t.load % 4}`}),
		turnover: 'window',
		activity: 0,
	},
	'A window of revised forecasts': {
		show: t => ({time: t.started.replaceAll(/\D/g, '').slice(0, 14), level: t.load}),
		turnover: 'window',
	},
	'Rows as lists': {show: t => [t.name, t.hits, t.load], order: byHits},
	'Parallel lists': {
		show: t => ({time: t.started, high: t.load, rain: t.status}),
		turnover: 'window',
		isByColumn: true,
	},
};

function nextThings(things, {turnover, order, ...habits}, make, random) {
	const next = things.map(thing => evolve(thing, random, habits));
	const leaving = turnover === 'none' ? 0 : random(Math.ceil(things.length / 5) + 1);
	for (let count = 0; count < leaving; count++) {
		const at = turnover === 'window' ? 0 : random(next.length);
		const [{slot}] = next.splice(at, 1);
		const to = {window: next.length, replace: at}[turnover] ?? random(next.length + 1);
		next.splice(to, 0, {...make(), slot});
	}

	return order ? next.sort(order) : next;
}

const asColumns = records =>
	Object.fromEntries(Object.keys(records[0]).map(key => [key, records.map(record => record[key])]));

/** The polls of one feed: each with its document, and for each of its records the serial number of the thing that it shows. */
export function feedOf(shape, length, seed, polls = 6) {
	const random = randomFrom(seed);
	let serial = 0;
	let poll = 0;
	const make = () => newThing(serial++, poll, random);
	let things = Array.from({length}, (_, slot) => ({...make(), slot}));
	if (shape.order) things.sort(shape.order);
	const feed = [];
	for (; poll < polls; poll++, things = nextThings(things, shape, make, random)) {
		const records = things.map((thing, index) => shape.show(thing, index, poll));
		feed.push({
			records,
			document: shape.isByColumn ? asColumns(records) : records,
			serials: things.map(thing => thing.serial),
		});
	}

	return feed;
}

function differingPaths(old, fresh, path) {
	if (typeof fresh !== 'object') return old === fresh ? [] : [path];
	return Object.keys(fresh).flatMap(key => differingPaths(old[key], fresh[key], [...path, key]));
}

/** The changes that the truth implies, but for moves, as `op path`. */
function trueChanges(before, after, isByColumn) {
	const whole = (op, index) =>
		isByColumn ? Object.keys(after.document).map(key => `${op} ${key},${index}`) : [`${op} ${index}`];
	const removed = before.serials.flatMap((serial, from) =>
		after.serials.includes(serial) ? [] : whole('remove', from),
	);
	const others = after.serials.flatMap((serial, to) => {
		const from = before.serials.indexOf(serial);
		if (from < 0) return whole('add', to);
		return differingPaths(before.records[from], after.records[to], [to]).map(
			path => `replace ${isByColumn ? path.reverse() : path}`,
		);
	});
	return [...removed, ...others].sort();
}

/** The share of polls whose changes are exactly right, over feeds of these lengths. One differ sees all polls of a feed. */
export function accuracyOf(shape, {lengths = [2, 3, 5, 12, 40], seeds = 6, firstSeed = 1} = {}) {
	let right = 0;
	let all = 0;
	for (const length of lengths) {
		for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
			const feed = feedOf(shape, length, seed * 7919 + length);
			const differ = new Differ(noRules);
			for (let poll = 1; poll < feed.length; poll++, all++) {
				const changes = [...changesOf(compare(feed[poll - 1].document, feed[poll].document, {}, differ))];
				const told = changes.filter(({op}) => op !== 'move').map(({op, path}) => `${op} ${path}`);
				right += Number(String(told.sort()) === String(trueChanges(feed[poll - 1], feed[poll], shape.isByColumn)));
			}
		}
	}

	return right / all;
}
