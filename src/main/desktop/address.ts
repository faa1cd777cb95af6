export const SCHEME = 'helmholtz'
export const PAGE_ADDRESS = `${SCHEME}://workbench/`

/** Compares protocol and host, since Node gives every custom scheme the origin "null". */
export function isOwnAddress(address: string | undefined): boolean {
  const url = URL.parse(address ?? '')
  return url?.protocol === `${SCHEME}:` && url.host === new URL(PAGE_ADDRESS).host
}
