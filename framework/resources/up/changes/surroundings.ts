import { homedir } from 'node:os';
import { delimiter, relative } from 'node:path';
import { PLAYWRIGHT_VARIABLES } from '../../../playwright/standalone/variables.js';

/** What a resource inherits from the command that starts it. */
export interface CommandSurroundings {
  cwd: string;
  env: Record<string, string | undefined>;
}

/** A package manager hands its settings on as variables, and also a team's own, as in `npm test --tenant=north`. */
const NPM_SETTINGS = `user_agent (user|global)config (local_|global_)?prefix cache call yes (no|https_)?proxy node_gyp
  nodedir npm_version init_(module|license|version) (metrics_|_jsr_)?registry argv loglevel color progress audit fund
  cafile strict_ssl update_notifier (allow|ignore)_scripts save_(exact|prefix) engine_strict frozen_lockfile package_lock
  omit_lockfile_registry_resolved legacy_peer_deps auto_install_peers strict_peer_dependencies shamefully_hoist
  node_linker store_dir verify_deps_before_run version_(git_.*|tag_prefix|commit_hooks) bin_links`
  .split(/\s+/)
  .join('|');

/**
 * What shells, terminals, editors, package managers and Playwright set for themselves. Any other variable counts.
 * A pattern must not reach a team's own names, such as PLAYWRIGHT_ENV or HISTORY_DAYS.
 */
const INCIDENTAL = new RegExp(
  `^(${`
    _ __(CF.*|INTELLIJ_.*|fish_.*|MISE_.*) PWD OLDPWD SHLVL SHELL SHELL_SESSION_.* PS[1-4] PROMPT PROMPT_(COMMAND|DIRTRIM|EOL_MARK)
    HIST(FILE|FILESIZE|SIZE|CONTROL|IGNORE|TIMEFORMAT) ZDOTDIR USER_ZDOTDIR ZSH.* STARSHIP_.* ATUIN_.*
    DIRENV_.* FNM_MULTISHELL_PATH EDITOR VISUAL PAGER LESS(OPEN|CLOSE|CHARSET|HISTFILE|_TERMCAP_.*)?
    LS_?COLORS LINES COLUMNS GPG_TTY SSH_(AUTH_SOCK|AGENT_.*|ASKPASS.*|CLIENT|CONNECTION|TTY) GIT_ASKPASS
    GIT_EDITOR TERM TERM_(PROGRAM.*|SESSION_ID|FEATURES) TERMINAL_EMULATOR
    TERMINFO.* COLOR COLORTERM COLORFGBG FORCE_COLOR NO_COLOR DEBUG_COLORS TMUX.* STY
    WINDOW WINDOWID ITERM_.* LC_TERMINAL.* KITTY_.* WEZTERM_.* ALACRITTY_.* GHOSTTY_.* KONSOLE_.* GNOME_TERMINAL_.* VTE_.*
    WT_(SESSION|PROFILE_ID) WSL_INTEROP XPC_.* SECURITYSESSIONID LaunchInstanceID XDG_SESSION_.* XDG_ACTIVATION_TOKEN DESKTOP_STARTUP_ID
    GIO_LAUNCHED_.* INVOCATION_ID JOURNAL_STREAM SYSTEMD_EXEC_PID VSCODE_.* ELECTRON_(RUN_AS_NODE|NO_ATTACH_CONSOLE) CHROME_DESKTOP
    ORIGINAL_XDG_CURRENT_DESKTOP APPLICATION_?INSIGHTS_(NO_.*|CONFIGURATION_CONTENT) JETBRAINS_.* INTELLIJ_.*
    npm_(command|execpath|node_execpath|lifecycle_.*|package_(?!config_).*) p?npm_config_(${NPM_SETTINGS})
    PNPM_SCRIPT_.* PNPM_PACKAGE_NAME YARN_.* BERRY_BIN_FOLDER COREPACK_.* INIT_CWD PROJECT_CWD NODE ${PLAYWRIGHT_VARIABLES}
    BROWSERSLIST_IGNORE_OLD_DATA
    COMMAND_MODE MallocNanoZone SESSIONNAME EFC_.* FPS_BROWSER_.* CHROME_CRASHPAD_PIPE_NAME PSModulePath
    PSExecutionPolicyPreference POWERSHELL_.* PATHEXT NODE_EXE NP[MX]_CLI_JS NPM_PREFIX_(NP[MX]_CLI_)?JS dp0 _prog
    STAGES_RESOURCE_HOST STAGES_PROCESS_.* STAGES_REPORT_FOLDER CI`
    .trim()
    .split(/\s+/)
    .join('|')})$`,
  process.platform === 'win32' ? 'i' : '',
);

export function ownSurroundings(): CommandSurroundings {
  // On Windows, `Path` in one shell is PATH in another.
  const spelt = (name: string): string => (process.platform === 'win32' && /^path$/i.test(name) ? 'PATH' : name);
  const env = Object.fromEntries(Object.entries(process.env).map(([name, value]) => [spelt(name), value]));
  return { cwd: process.cwd(), env };
}

/** `npx` and `npm run` put folders of their own on the PATH, and each shell may repeat some. */
function essenceOf(name: string, value: string | undefined): string | undefined {
  if (INCIDENTAL.test(name)) return undefined;
  // On Windows it is npx that sets it.
  if (name === 'HOME' && process.platform === 'win32' && value === homedir()) return undefined;
  if (name === 'DEBUG' && /^pw:[\w:*]+$/.test(value ?? '')) return undefined;
  if (name !== 'PATH') return value;
  const folders = value?.split(delimiter).filter((folder) => !/node_modules|fnm_multishells|[\\/]xfs-/.test(folder));
  return [...new Set(folders)].join(delimiter);
}

/** The variables of this process that count, by name. */
export function teamVariables(): Map<string, string> {
  const entries = Object.entries(ownSurroundings().env).map(([name, value]) => [name, essenceOf(name, value)]);
  return new Map(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
}

/** Such as `the variable TZ is different`. It never tells a value, which may be a secret. */
export function differenceIn(ours: CommandSurroundings, theirs: CommandSurroundings): string | undefined {
  if (relative(ours.cwd, theirs.cwd)) return 'the run was started in another folder';
  const name = Object.keys({ ...ours.env, ...theirs.env }).find(
    (each) => essenceOf(each, ours.env[each]) !== essenceOf(each, theirs.env[each]),
  );
  return name && `the run has another value for the variable ${name}`;
}

/** A run's surroundings, without what only its own terminal and its Playwright should have. */
export function adopted({ cwd, env }: CommandSurroundings): CommandSurroundings {
  const own = Object.entries(process.env).filter(([name]) => INCIDENTAL.test(name));
  return { cwd, env: Object.fromEntries([...Object.entries(env).filter(([name]) => !INCIDENTAL.test(name)), ...own]) };
}
