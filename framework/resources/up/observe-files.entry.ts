import { observeFileUse } from './changes/file-use.js';

// The child of `up` loads this before all else.
observeFileUse();
