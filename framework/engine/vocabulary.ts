import type { TestInfo } from '@playwright/test';
import { LIBRARY_FOLDER } from '../playwright/call-site.js';
import { declarationOf, isPublicMethod, locate } from '../playwright/declaration.js';
import {
  type Phase,
  RECORD_VERSION,
  type StepDefinitionRecord,
  VOCABULARY_ATTACHMENT,
  type VocabularyRecord,
} from '../record/record.js';
import { type Binding, PHASES } from '../scenario/binding.js';
import type { StepDefinition } from '../stage/definition.js';
import { parametersOf } from '../wording/parameters.js';
import { attachJson, sourceLine } from './attempt-recording.js';

const reported = new WeakSet<Binding>();

function describe(testInfo: TestInfo, step: StepDefinition, phases: Set<Phase>): StepDefinitionRecord {
  const site = declarationOf(step.method);
  const { description, hidden, pending } = step.options;
  return {
    id: step.id,
    sentence: step.sentence.outline,
    parameters: parametersOf(step.method).map(({ name }) => name),
    phases: PHASES.filter((phase) => phases.has(phase)),
    location: site?.file.startsWith(LIBRARY_FOLDER) ? undefined : sourceLine(testInfo, site),
    description,
    ...(hidden && { hidden: true }),
    ...(pending && { pending: true }),
  };
}

/** Tells the reporter of all the steps that a binding offers, used or not. */
export function reportVocabulary(testInfo: TestInfo, binding: Binding): void {
  if (reported.has(binding)) return;
  reported.add(binding);
  const steps = new Map<string, { step: StepDefinition; phases: Set<Phase> }>();
  for (const role of binding.roles) {
    for (const step of role.stage.steps.values()) {
      steps.set(step.id, { step, phases: new Set([...(steps.get(step.id)?.phases ?? []), ...role.phases]) });
    }
  }
  locate([...steps.values()].map(({ step }) => step.method));
  const record: VocabularyRecord = {
    version: RECORD_VERSION,
    steps: [...steps.values()]
      .filter(({ step }) => isPublicMethod(step.method, step.name))
      .map(({ step, phases }) => describe(testInfo, step, phases)),
  };
  attachJson(testInfo, VOCABULARY_ATTACHMENT, record);
}
