import { expect, test } from '../support/project.js';

const PROJECT = {
  'prices.csv': 'title,price\nEmma,12\n"Two\nlines",7\n',
  'a.spec.ts': `
    import { expect, test } from '@playwright/test';
    import { cases, column, scenarios, stage, step } from 'playwright-stages';
    class Shop extends stage() {
      @step('$title costs $price')
      costs(
        title: string, // as on the cover
        price: number,
      ) {
        this.check(price);
      }
      private check(price: number) {
        expect(price).toBeGreaterThan(7);
      }
    }
    const columns = { title: column.text, price: column.number };
    const table = cases.table(\`
      title | price
      Dune  | 9\`, columns);
    scenarios(test, Shop).each([...table, ...cases.csvFile('prices.csv', columns)])('prices', ({ then }, { title, price }) =>
      then.costs(title, price),
    );`,
};

test('a project that is checked out with CRLF gives the same report', async ({ project }) => {
  const reportWith = async (ending: string) => {
    project.write(
      Object.fromEntries(Object.entries(PROJECT).map(([name, text]) => [name, text.replaceAll('\n', ending)])),
    );
    await project.run();
    const { scenarios, catalogue } = project.json('stages-report/report.json');
    return [
      project.read('stages-report/scenarios.txt'),
      catalogue,
      scenarios[0].cases[2].executions[0].attempts[0].entries[0].errors,
    ];
  };
  const plain = await reportWith('\n');
  expect(plain[0]).toMatch(/Then <title> costs <price>[^]*Dune +\| +9 \| Passed[^]*7 \| Failed/);
  expect(await reportWith('\r\n')).toEqual(plain);
});
