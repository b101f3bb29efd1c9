// Stands in for your application. It knows nothing of the tests, and reads its settings from the environment.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import nodemailer from 'nodemailer';
import pg from 'pg';

const { PORT, PUBLIC_URL, DATABASE_URL, SMTP_URL } = process.env;
const db = new pg.Pool({ connectionString: DATABASE_URL }).on('error', console.error);
const mailer = nodemailer.createTransport(SMTP_URL);

const FORM = `<form method="post" action="/sign-up">
  <label>Email <input name="email" type="email" required></label>
  <button>Sign up</button>
</form>`;

/** @param {string} email */
async function signUp(email) {
  const { rows } = await db.query('insert into readers (email) values ($1) on conflict do nothing returning token', [
    email,
  ]);
  if (rows.length === 0) return 'This address already has an account.';
  await mailer.sendMail({
    from: 'Book club <hello@club.test>',
    to: email,
    subject: 'Welcome to the book club',
    html: `<p>Is this your address? <a href="${PUBLIC_URL}/confirm?token=${rows[0].token}">Confirm</a></p>`,
  });
  return 'We have sent you a mail.';
}

/** @param {string} token */
async function confirm(token) {
  const { rowCount } = await db.query('update readers set confirmed = true where token::text = $1', [token]);
  return rowCount ? 'Your address is confirmed.' : 'This link is not valid.';
}

/** @param {import('node:http').IncomingMessage} request */
async function contentFor(request) {
  const { pathname, searchParams } = new URL(request.url ?? '/', PUBLIC_URL);
  switch (`${request.method} ${pathname}`) {
    case 'GET /':
      return FORM;
    case 'POST /sign-up':
      return `<p role="status">${await signUp(new URLSearchParams(await text(request)).get('email') ?? '')}</p>`;
    case 'GET /confirm':
      return `<p role="status">${await confirm(searchParams.get('token') ?? '')}</p>`;
    default:
      return undefined;
  }
}

createServer(async (request, response) => {
  try {
    const content = await contentFor(request);
    response.writeHead(content ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' });
    response.end(`<!doctype html><html lang="en"><title>Book club</title><h1>Book club</h1>${content ?? 'Not found'}`);
  } catch (error) {
    console.error(error);
    response.writeHead(500).end('Something went wrong.');
  }
}).listen(Number(PORT), '127.0.0.1', () => console.log(`The book club is at ${PUBLIC_URL}`));
