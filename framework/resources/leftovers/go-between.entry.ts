/**
 * On Windows an editor stops a run by ending all its descendants. This starts the watchdog and exits, so that the
 * watchdog is none of them. Its owner writes to descriptor 3, and sees it go when the standard output closes.
 */
import { startSurvivor } from './survivors.js';

startSurvivor('watchdog.js', [3, 1, 'ignore']).unref();
