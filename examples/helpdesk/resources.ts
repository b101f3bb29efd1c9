import { defineResources } from 'playwright-stages';
import { command } from 'playwright-stages/services';

export const resources = defineResources({ helpdesk: command({ run: ['node', 'app/server.mjs'] }) });
