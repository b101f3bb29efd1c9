/**
 * What setup tests leave, for `seedsDatabase`. They take turns, and each starts from what the one before left, so
 * their ids never collide. Each result is a file, which the workers of dependent projects lay over the template.
 */
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestInfo } from '@playwright/test';
import { replaceFile } from '../../support/replace-file.js';
import { connectedProjects, earlierProjects } from '../../resources/stores/project-order.js';
import type { Layer, WantedLayer } from './reset/resetter.js';
import { sourcesOfSetup } from './setup-sources.js';

interface Version {
  id: string;
  project: string;
  test: string;
  file: string;
}

export class SetupLayers {
  readonly #folder: string;
  /** `up` keeps the folder for many runs. */
  readonly #index: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#index = join(folder, `run-${process.ppid}.json`);
  }

  /** What a test starts from. */
  wantedBy(testInfo: TestInfo, seeds: boolean): WantedLayer | undefined {
    const versions = seeds ? this.#before(testInfo) : this.#versions();
    if (!versions.length) return undefined;
    const projects = seeds ? sourcesOfSetup(testInfo) : earlierProjects(testInfo);
    const id = versions.findLast(({ project }) => projects.has(project))?.id;
    return id === undefined ? undefined : { id, read: () => JSON.parse(readFileSync(this.#path(id), 'utf8')) as Layer };
  }

  async publish(testInfo: TestInfo, layer: Layer): Promise<void> {
    const { testId: test, file, project } = testInfo;
    const version = { id: randomUUID(), project: project.name, test, file };
    writeFileSync(this.#path(version.id), JSON.stringify(layer));
    writeFileSync(`${this.#index}.new`, JSON.stringify([...this.#before(testInfo), version]));
    await replaceFile(`${this.#index}.new`, this.#index);
  }

  /** A test that runs again, in UI mode or in the retry of a serial group, must not find its own rows. */
  #before(testInfo: TestInfo): Version[] {
    const versions = this.#versions();
    const own = versions.findIndex(({ test }) => test === testInfo.testId);
    if (own < 0) return versions;
    const related = connectedProjects(testInfo);
    const lost = versions.slice(own).filter(({ project }) => related.has(project));
    const isOthers = ({ file, project }: Version): boolean =>
      file !== testInfo.file || project !== testInfo.project.name;
    if (testInfo.retry && lost.some(isOthers)) {
      throw new Error(
        'This setup test passed and now runs again, but other setup tests have built on its rows since.\n' +
          'Give its project `workers: 1`, or take it out of its serial group.',
      );
    }
    return versions.filter((version) => !lost.includes(version));
  }

  #versions(): Version[] {
    return existsSync(this.#index) ? (JSON.parse(readFileSync(this.#index, 'utf8')) as Version[]) : [];
  }

  #path(id: string): string {
    return join(this.#folder, `${id}.json`);
  }
}
