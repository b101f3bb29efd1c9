import { spawnSync } from 'node:child_process';
import { filesOf } from '../docs/pages.js';
import { test, withResources } from '../resources/projects.js';
import { expect } from '../support/project.js';

const RECIPES = {
  redis: {
    program: 'redis-server',
    count: `Number(execFileSync('redis-cli', ['-h', redis.host, '-p', String(redis.port), 'incr', 'visits']))`,
  },
  mariadb: {
    program: '/usr/sbin/mariadbd',
    count: `Number(sql(mariadb, 'insert into shop.visits values (); select max(id) from shop.visits'))`,
  },
};

for (const [name, { program, count }] of Object.entries(RECIPES)) {
  test(`the recipe for ${name} gives each scenario an empty server, and leaves nothing`, async ({
    project,
    traces,
  }) => {
    test.skip(spawnSync(program, ['--version']).status !== 0, `${program} is not installed`);
    project.write({
      ...filesOf('docs/recipes.md'),
      'schema.sql': 'create table visits (id int auto_increment primary key);',
      ...withResources(
        `import { ${name} } from './${name}'; export const resources = defineResources({ ${name} });`,
        `import { execFileSync } from 'node:child_process';
         import { sql } from './mariadb';
         for (const n of [1, 2, 3]) test('visit ' + n, ({ ${name} }) => {
           mark([${count}, ${count}, ${name}.pid]);
           expect(n).not.toBe(2);
         });`,
      ),
    });
    const { marks, output } = await project.run([], traces.env);
    expect(output).toContain('2 passed');
    expect(marks).toEqual(Array(3).fill(`1,2,${marks[0]!.split(',')[2]}`));
    await expect.poll(() => traces.left()).toEqual([]);
  });
}
