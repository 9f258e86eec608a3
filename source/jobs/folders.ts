import {join} from 'node:path';
import envPaths from 'env-paths';

const paths = envPaths('jsonwatch', {suffix: ''});

export const defaultJobsFile = join(paths.config, 'jobs.yaml');

// On Linux, what env-paths calls the log folder is XDG's state folder.
export const defaultStateFolder = process.platform === 'linux' ? paths.log : paths.data;
