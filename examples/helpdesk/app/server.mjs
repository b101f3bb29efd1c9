// A small helpdesk. Customers see their own tickets, and agents see and close all of them.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** @type {{ id: number, author: string, subject: string, closed: boolean }[]} */
const tickets = [];
const AGENTS = ['sam'];

/** @param {string} words */
const escaped = (words) => words.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const SIGN_IN = `<form method="post" action="/sign-in"><label>Name <input name="name"></label><button>Sign in</button></form>`;

const SCRIPT = `<script>
  fetch('/partner/status').then((reply) => reply.json()).then(({ text }) => {
    document.querySelector('[role=status]').textContent = text;
  });
</script>`;

/** @param {string} user */
function ticketsPage(user) {
  const isAgent = AGENTS.includes(user);
  const rows = tickets
    .filter(({ author }) => isAgent || author === user)
    .map(({ id, subject, closed }) => {
      const close = isAgent && !closed ? `<form method="post" action="/close/${id}"><button>Close</button></form>` : '';
      return `<tr><th>#${id}<td>${escaped(subject)}<td>${closed ? 'Closed' : 'Open'}<td>${close}`;
    });
  return `<h1>Tickets for ${escaped(user)}</h1><p role="status"></p><table>${rows.join('')}</table>
    <form method="post" action="/open"><label>Subject <input name="subject"></label><button>Send</button></form>${SCRIPT}`;
}

createServer(async (request, response) => {
  const user = decodeURIComponent(/user=([^;]+)/.exec(request.headers.cookie ?? '')?.[1] ?? '');
  const [, action, id] = new URL(request.url ?? '/', 'http://helpdesk').pathname.split('/');
  if (action === 'partner') return response.writeHead(502).end('The status provider cannot be reached from a test.');
  if (request.method !== 'POST') {
    return response.writeHead(200, { 'content-type': 'text/html' }).end(user ? ticketsPage(user) : SIGN_IN);
  }
  const form = new URLSearchParams(await text(request));
  let location = '/';
  if (action === 'sign-in') response.setHeader('set-cookie', `user=${encodeURIComponent(form.get('name') ?? '')}`);
  if (action === 'open' && user) {
    const ticket = { id: tickets.length + 1, author: user, subject: form.get('subject') ?? '', closed: false };
    location = `/?opened=${tickets.push(ticket)}`;
  }
  const ticket = tickets[Number(id) - 1];
  if (action === 'close' && ticket && AGENTS.includes(user)) ticket.closed = true;
  return response.writeHead(303, { location }).end();
}).listen(Number(process.env.PORT), '127.0.0.1');
