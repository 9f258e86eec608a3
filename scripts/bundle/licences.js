import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';

function noticeOf(folder) {
	const {name, version, license} = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
	const texts = readdirSync(folder, {recursive: true})
		.filter(file => /^(build[\\/])?licen[cs]es?(\.\w+)?$/i.test(file))
		.map(file => readFileSync(join(folder, file), 'utf8').trim());
	return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** The licence notices of the packages that these files belong to. */
export function licenceNotices(root, files) {
	const packages = new Set(files.flatMap(file => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
	const notices = [...packages].sort().map(folder => noticeOf(join(root, folder)));
	return `${notices.join(`\n\n${'-'.repeat(72)}\n\n`)}\n`;
}
