/** Elsewhere than on Windows, a child leads a process group, so that a mesher which it started ends with it. */
export const LEADS_GROUP = process.platform !== 'win32'

/** Ends a child at once, even inside native code. That is safe because all it writes is in transactions. */
export function killTree(pid: number): void {
  try {
    process.kill(LEADS_GROUP ? -pid : pid, 'SIGKILL')
  } catch {
    // It has already ended.
  }
}
