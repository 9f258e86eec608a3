// A health check that answers 503 says in its body what is down. The screen shows that body in place of the last good
// document, if the two are of one kind.
import {interleave} from '../../base/slices.js';
import {absent, type Document} from '../../document/document.js';
import {scan} from '../../document/scan.js';
import {applyFilter} from '../../input/jq/jq.js';
import {sandboxLimits} from '../../input/limits.js';
import type {Settings} from '../../options/settings.js';
import type {Version} from '../../watch/events.js';

const maxBodySize = 1 << 20;

/** An object must have at least half of the good one's keys, and a list must not be empty. */
function isSameKind(body: Document, good: Document): boolean {
	if (body.root !== 0 || good.root !== 0 || body.kind(0) !== good.kind(0)) return false;
	if (good.kind(0) !== 'object') return good.kind(0) === 'list' ? body.size(0) > 1 : body.text(0) !== 'null';
	const members = good.children(0);
	const shared = members.filter(node => body.member(0, good.key(node)) !== absent).length;
	return shared > 0 && shared * 2 >= members.length;
}

/** Undefined too if the body is the same as the good document, and so tells nothing. */
export async function readFailureBody(bytes: Buffer, good: Version, settings: Settings): Promise<Document | undefined> {
	const {jq, collect, showHeaders} = settings;
	if (bytes.length > maxBodySize || good.shape.isText || collect || showHeaders) return undefined;
	try {
		const whole = await interleave(scan(Buffer.from(bytes)));
		const limits = sandboxLimits(settings, new AbortController().signal);
		const body = jq ? (await applyFilter(jq, whole, good.shape.isListed, limits)).document : whole;
		return isSameKind(body, good.document) && !body.sameSource(0, good.document, 0) ? body : undefined;
	} catch {
		// It is no JSON, or the filter fails on it.
		return undefined;
	}
}
