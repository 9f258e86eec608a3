// Reads the cases and what each release made of them. readme.md in this folder describes the files.
import {readdirSync, readFileSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {parse} from 'yaml';

const pathOf = name => fileURLToPath(new URL(name, import.meta.url));
const readYaml = path => parse(readFileSync(path, 'utf8'), {maxAliasCount: -1});
const compareReleases = (a, b) => a.localeCompare(b, 'en', {numeric: true});

export const resultsPath = release => pathOf(`results/${release}.yaml`);
export const storedPath = (release, {folder}) => pathOf(`stored/${release}/${folder}`);

export const cases = readdirSync(pathOf('cases')).flatMap(file => readYaml(pathOf(`cases/${file}`)));

/** The captured releases, oldest first. */
export const releases = readdirSync(pathOf('results'))
	.map(file => file.replace(/\.yaml$/, ''))
	.sort(compareReleases);

/** Each release's transcripts, by the name of the case. */
export const results = Object.fromEntries(releases.map(release => [release, readYaml(resultsPath(release))]));

export const appliesTo = (release, {since = '1.0'}) => compareReleases(release, since) >= 0;
