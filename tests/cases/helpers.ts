import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from '@playwright/test';
import { planCases } from '../../framework/cases/plan.js';
import { titlesOf } from '../../framework/cases/titles.js';

/** Saves a file for this test, and gives its path. */
export function saved(name: string, content: string | Buffer) {
  const path = test.info().outputPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export function planned(rows: unknown[], { title, format, classFormats, parameter } = {}) {
  const { planned, mask } = planCases(rows, { format, classFormats, parameter: () => parameter });
  return { cases: planned, rows: planned.map(({ row }) => row), titles: titlesOf(planned, title, mask) };
}
