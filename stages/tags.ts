import { tag } from 'playwright-stages';

export const Sales = tag('sales', { description: 'Everything that earns the shop money.', color: '#1f4d3f' });
export const Ordering = tag('ordering', { description: 'From the Order button to the library.', parents: [Sales] });
export const Auctions = tag('auctions', { description: 'Signed copies go to the highest bidder.', parents: [Sales] });
export const Accounts = tag('accounts', { description: 'Signing up and signing in.', color: '#35508f' });
export const Smoke = tag('smoke', { description: 'If one of these fails, the shop is closed.', color: '#a3281c' });
export const Plan = tag('plan', { description: "The customer's plan.", values: ['regular', 'premium'] });
export const Ticket = tag<number>('ticket', { link: (id) => `https://tracker.example/SHOP-${id}` });
