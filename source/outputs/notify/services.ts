// The services by scheme. Each keeps to its service's length, and keeps watched text from becoming markup or a mention.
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
