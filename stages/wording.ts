import { format } from 'playwright-stages';

/** An amount as the shop's pages show it: `€8.10`. */
export const euros = format.printf('€%.2f');
