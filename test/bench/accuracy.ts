import {accuracyOf, shapes} from '../helpers/feeds.js';
import {report} from './measure.js';

const lengths = [2, 3, 5, 12, 40, 300];

// Other seeds than the tests have.
const rows = Object.entries(shapes).map(([name, shape]) => [
	name,
	...lengths.map(
		length =>
			`${Math.round(100 * accuracyOf(shape, {lengths: [length], seeds: length > 100 ? 8 : 40, firstSeed: 1000}))}%`,
	),
]);

report('Polls told exactly right, by the length of the list', ['Shape', ...lengths.map(String)], rows);
