import { signedIn, test as setup } from './fixtures.js';

for (const name of ['alice', 'bob', 'sam']) {
  setup(`sign in as ${name}`, async ({ signInPage, context }) => {
    await signInPage.signIn(name);
    await context.storageState({ path: signedIn(name) });
  });
}
