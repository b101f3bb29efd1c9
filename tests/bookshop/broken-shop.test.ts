import { readFileSync } from 'node:fs';
import { expect, type Project } from '../support/project.js';
import { outcomes, sabotage, test } from './copy.js';

const only = (title: string) => ['--workers', '1', '--grep', title];
const statuses = (project: Project) => outcomes(project).map(({ title, status }) => `${status}: ${title}`);

test('a pre-order window that is a day too long turns that one case red', async ({ project }) => {
  sabotage(project, 'domain/orders.mjs', 'PRE_ORDER_DAYS = 30', 'PRE_ORDER_DAYS = 31');
  const { exitCode, output } = await project.run(only('the pre-order window'));

  expect(exitCode).toBe(1);
  expect(statuses(project)).toEqual([
    'passed: a premium order with a 30-day wait is accepted',
    'failed: a premium order with a 31-day wait is refused',
    'passed: a regular order with a 0-day wait is accepted',
    'passed: a regular order with a 1-day wait is refused',
  ]);
  expect(output).toContain('the order should be refused, and the shop says "Thank you for your order."');
});

test('an order without its mail turns the invoice scenario red, with what the shop logged', async ({ project }) => {
  sabotage(project, 'domain/orders.mjs', 'await sendOrderMail(customer, book, order)', 'true');
  const { exitCode, output } = await project.run(only('When the book is ordered'));

  expect(exitCode).toBe(1);
  expect(statuses(project)).toEqual(['passed: it goes into the library', 'failed: the invoice comes by mail']);
  expect(output).toContain('Then the customer receives a mail "Your order" (failed)');
  expect(output).toContain('With the attachment invoice-1001.txt (skipped)');
  const { failedStep, attempt } = outcomes(project)[1]!;
  expect(failedStep!.errors![0]!.message).toMatch(/Expected a mail.*"Your order".*none arrived/);
  expect(attempt.logs!.find(({ resource }) => resource === 'shop')!.text).toContain('order 1001 placed by customer');
});

test("a failure in the auction shows the failing bidder's page", async ({ project, page }) => {
  sabotage(project, 'web/auction-pages.mjs', 'You lead with', 'You trail with');
  // Bob acts last and has the newer page, so only the right choice gives Alice's.
  const paint = `<body style="background: \${customer?.name === 'Alice' ? '#f00' : '#00f'}">`;
  sabotage(project, 'web/layout.mjs', '<body>', paint);
  const { output } = await project.run(only('a bid must beat the highest one'));

  expect(output).toContain('And Alice sees "You lead with €20.00." (failed)');
  const shots = outcomes(project)[0]!.failedStep!.attachments!;
  expect(shots.map(({ title }) => title)).toEqual(["Screenshot of Alice's page"]);
  const png = readFileSync(project.path(`stages-report/${shots[0]!.path}`), 'base64');
  const colour = await page.evaluate(async (source) => {
    const image = await createImageBitmap(await (await fetch(source)).blob());
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
    canvas.drawImage(image, 0, 0);
    return [...canvas.getImageData(5, 300, 1, 1).data];
  }, `data:image/png;base64,${png}`);
  expect(colour).toEqual([255, 0, 0, 255]);
});

test('a retry with a new key turns the timeout scenario red', async ({ project }) => {
  sabotage(project, 'domain/payments.mjs', "'idempotency-key': reference", "'idempotency-key': randomUUID()");
  const { output } = await project.run(only('a timeout does not charge twice'));
  expect(output).toContain('But the card is charged €12.50 once (failed)');
});
