// The services that `--notify` knows, by URL scheme.
//
// To add one, describe it as a `Service` (see service.ts) in a file of services/, and give it a row here and in
// docs/notifications.md. services/gotify.ts is a short example. The description reads an address and builds a request;
// sending, retries and the outbox are shared. It must keep to the service's length limit (`fitMessage`), and keep
// watched text from becoming markup or a mention. To offer it as a reporter of a configuration too, add a row to
// `reporterTargets` in jobs/config/reporters.ts.
import type {Service} from './service.js';
import {discord} from './services/discord.js';
import {gotify} from './services/gotify.js';
import {ifttt} from './services/ifttt.js';
import {mailgun} from './services/mailgun.js';
import {matrix} from './services/matrix.js';
import {mattermost} from './services/mattermost.js';
import {ntfy} from './services/ntfy.js';
import {prowl} from './services/prowl.js';
import {pushbullet} from './services/pushbullet.js';
import {pushover} from './services/pushover.js';
import {slack} from './services/slack.js';
import {telegram} from './services/telegram.js';

export const services: Record<string, Service> = {
	slack,
	mmost: mattermost,
	discord,
	tgram: telegram,
	matrix,
	ntfy,
	gotify,
	pover: pushover,
	pbul: pushbullet,
	prowl,
	ifttt,
	mailgun,
};
