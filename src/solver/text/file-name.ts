/** A user's name for something, as the stem of a file name that every system accepts. */
export const fileNameOf = (name: string): string =>
  name
    .replace(/[\p{C}<>:"/\\|?*\s]+/gu, '-')
    .replace(/^[.-]+|[.-]+$/g, '')
    .slice(0, 60)
    .toWellFormed() || 'untitled'
