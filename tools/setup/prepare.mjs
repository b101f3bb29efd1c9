// npm runs this after an install and before it packs, which is how an install from a git URL gets its dist/.
import { ensureBuild } from './build.mjs';

ensureBuild();
