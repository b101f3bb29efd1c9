/** Windows lists parents only through WMI, whose clients differ from one installation to the next. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

export interface WindowsProcess {
  pid: number;
  /** It stays when the parent has ended, and the id may then be another process's. */
  parent: number;
  /** Milliseconds since 1970. Only Wine does not tell. */
  created?: number;
}

const TIME_TO_LIST = 20_000;
const FIELDS = 'CreationDate,ParentProcessId,ProcessId';
const IN_POWERSHELL =
  `Get-WmiObject Win32_Process -Property ${FIELDS} | ` +
  `ForEach-Object { $_.CreationDate,$_.ParentProcessId,$_.ProcessId -join ' ' }`;

/** wmic is the quickest, but Windows 11 no longer comes with it. */
const LISTERS = [
  ['wbem/wmic.exe', 'process', 'get', FIELDS],
  ['WindowsPowerShell/v1.0/powershell.exe', '-NoProfile', '-NonInteractive', '-Command', IN_POWERSHELL],
] as const;
/** Without times, a stranger that has an old id would pass for ours. */
const ONLY_UNDER_WINE = ['wbem/wmic.exe', 'process', 'get', 'ParentProcessId,ProcessId'] as const;

/** The time is local, and ends in its offset in minutes: `20240131120000.123456+060`. */
const ROW = /^(?:(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d\.\d{3})\d*([+-]\d+) +)?(\d+) +(\d+)\s*$/gm;

/** By its whole path, so that neither the PATH nor the project has a say. */
export function systemProgram(name: string): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}

/** The output may be UTF-16. */
export function parseProcesses(output: string): WindowsProcess[] {
  return [...output.replaceAll('\0', '').matchAll(ROW)].map(([, year, month, day, h, m, s, offset, parent, pid]) => ({
    pid: Number(pid),
    parent: Number(parent),
    created: year ? Date.parse(`${year}-${month}-${day}T${h}:${m}:${s}Z`) - Number(offset) * 60_000 : undefined,
  }));
}

export async function listProcesses(): Promise<WindowsProcess[]> {
  const listers = existsSync(systemProgram('wineboot.exe')) ? [...LISTERS, ONLY_UNDER_WINE] : LISTERS;
  // With the module path of PowerShell 7, Windows PowerShell does not find its own commands.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^PSModulePath$/i.test(name)));
  for (const [program, ...args] of listers) {
    const output = await new Promise<string>((resolve) => {
      const options = { env, encoding: 'latin1', windowsHide: true, timeout: TIME_TO_LIST } as const;
      const lister = execFile(systemProgram(program), args, options, (error, stdout) => resolve(error ? '' : stdout));
      lister.stdin?.end();
    }).catch(() => '');
    const processes = parseProcesses(output);
    if (processes.some(({ pid }) => pid === process.pid)) return processes;
  }
  throw new Error('Neither wmic nor PowerShell lists the processes, so those that it started may still be running.');
}
